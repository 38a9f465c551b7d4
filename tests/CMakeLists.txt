pkg_check_modules(CRITERION REQUIRED IMPORTED_TARGET criterion)

file(GLOB_RECURSE TESTS CONFIGURE_DEPENDS *.c)
list(FILTER TESTS EXCLUDE REGEX "/tests/(bench|data)/|/fuzzer\\.c$")
add_executable(tests ${TESTS})
target_link_libraries(tests PRIVATE core PkgConfig::CRITERION z)
target_compile_definitions(tests PRIVATE ROOT="${CMAKE_SOURCE_DIR}" PROGRAM="$<TARGET_FILE:wheeltap>")
add_dependencies(tests wheeltap)

file(GLOB BENCHMARKS CONFIGURE_DEPENDS bench/*.c)
foreach(source ${BENCHMARKS})
  get_filename_component(name ${source} NAME_WE)
  add_executable(bench-${name} ${source})
  target_link_libraries(bench-${name} PRIVATE core)
endforeach()

# SQLite is linked to its benchmark alone. A test runs that, to see that the verdicts agree.
pkg_check_modules(SQLITE REQUIRED IMPORTED_TARGET sqlite3)
target_sources(bench-sqlite PRIVATE bench/sqlite/peer.c)
target_link_libraries(bench-sqlite PRIVATE PkgConfig::SQLITE)
target_compile_options(bench-sqlite PRIVATE -Wa,-I${CMAKE_SOURCE_DIR})
set_source_files_properties(bench/sqlite/peer.c PROPERTIES OBJECT_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/bench/sqlite/routes.sql)
target_compile_definitions(tests PRIVATE BENCH_SQLITE="$<TARGET_FILE:bench-sqlite>")
add_dependencies(tests bench-sqlite)

add_executable(fuzzer EXCLUDE_FROM_ALL fuzz/fuzzer.c fuzz/readers.c)
target_link_libraries(fuzzer PRIVATE core z -fsanitize=fuzzer)
