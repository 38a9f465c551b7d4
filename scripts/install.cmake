# What `cmake --install` puts where, and the Debian package that CPack makes of that.
include(GNUInstallDirs)

add_custom_command(OUTPUT wheeltap.1 wheeltap.bash DEPENDS wheeltap
  COMMAND wheeltap --man-page > wheeltap.1
  COMMAND wheeltap --bash-completion > wheeltap.bash)
add_custom_target(manual ALL DEPENDS wheeltap.1 wheeltap.bash)

install(TARGETS wheeltap)
install(PROGRAMS scripts/slurm-shards TYPE BIN RENAME wheeltap-slurm-shards)
install(FILES engine/suites/include/wheeltap_controller.h TYPE INCLUDE)
install(FILES ${CMAKE_BINARY_DIR}/wheeltap.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${CMAKE_BINARY_DIR}/wheeltap.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions
  RENAME wheeltap)
install(DIRECTORY rules/packs DESTINATION ${CMAKE_INSTALL_DATADIR}/wheeltap)
install(FILES README.md TYPE DOC)
install(DIRECTORY docs examples TYPE DOC)

# Libraries that are loaded on demand are unknown to dpkg-shlibdeps, so their packages are looked up here.
# libgccjit assembles and links what it compiles, and libclang needs its own headers: gcc and these bring all that.
file(GLOB CLANG_HEADERS ${CLANG_ROOT}/lib/clang/*/include/stddef.h)
set(DEPENDS gcc binutils libc6-dev libgccjit0)
find_program(DPKG_QUERY dpkg-query)
foreach(path ${LOADED_ON_DEMAND} ${CLANG_ROOT}/lib/libclang.so.1 ${CLANG_HEADERS})
  file(REAL_PATH ${path} path)
  string(REGEX REPLACE "^/usr/" "*/" pattern ${path})
  execute_process(COMMAND ${DPKG_QUERY} --search ${pattern} OUTPUT_VARIABLE owner ERROR_QUIET)
  string(REGEX MATCH "^[^:]+" owner "${owner}")
  list(APPEND DEPENDS ${owner})
endforeach()
list(REMOVE_DUPLICATES DEPENDS)
list(JOIN DEPENDS ", " CPACK_DEBIAN_PACKAGE_DEPENDS)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Wheeltap project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "mutation testing of the rules and test suites of railway signalling")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
  "Wheeltap damages control tables and controllers on purpose, and measures\nwhat their verification rules and test suites notice.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_STRIP_FILES ON)
include(CPack)
