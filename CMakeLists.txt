cmake_minimum_required(VERSION 3.20)
file(STRINGS base/version.h VERSION REGEX "define WHEELTAP_VERSION")
string(REGEX MATCH "[0-9.]+" VERSION "${VERSION}")
project(wheeltap VERSION ${VERSION} LANGUAGES C CXX)

option(WHEELTAP_TESTS "Build the tests and the benchmarks" OFF)
option(WHEELTAP_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE RelWithDebInfo)
endif()
set(CMAKE_C_STANDARD 17)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
# Assertions stay on: a wrong figure is worse than a stop.
set(CMAKE_C_FLAGS_RELWITHDEBINFO "-O2 -g")

if(WHEELTAP_SANITIZE)
  set(CMAKE_C_FLAGS_RELWITHDEBINFO "-O1 -g1")
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=address,undefined)
  # An empty array is a null pointer and a count of 0. Clang alone objects to adding the two.
  add_compile_options($<$<C_COMPILER_ID:Clang>:-fno-sanitize=pointer-overflow>)
endif()

find_package(PkgConfig REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS C)
pkg_check_modules(LIBRARIES REQUIRED IMPORTED_TARGET glib-2.0>=2.74 jansson msgpack yaml-0.1 libcgraph)
find_library(CSV_LIBRARY csv REQUIRED)

# libgccjit is loaded only when something is compiled, so only its header is needed here. That lies among
# GCC's own headers, which other tools must not see, so it is linked into a folder by itself.
execute_process(COMMAND gcc -print-file-name=include OUTPUT_VARIABLE GCC_HEADERS OUTPUT_STRIP_TRAILING_WHITESPACE)
find_file(JIT_HEADER libgccjit.h HINTS ${GCC_HEADERS} REQUIRED)
file(MAKE_DIRECTORY ${CMAKE_BINARY_DIR}/include)
file(CREATE_LINK ${JIT_HEADER} ${CMAKE_BINARY_DIR}/include/libgccjit.h SYMBOLIC)

# So are libclang and these, which are loaded by the names of the versions that they were built against.
pkg_check_modules(ON_DEMAND REQUIRED libxml-2.0 libzip uchardet xlsxwriter z3)
foreach(name xml2 zip uchardet xlsxwriter z3)
  find_library(${name}_LIBRARY ${name} REQUIRED)
  execute_process(COMMAND ${CMAKE_OBJDUMP} -p ${${name}_LIBRARY} OUTPUT_VARIABLE headers)
  string(REGEX MATCH "SONAME +([^\n]+)" found "${headers}")
  string(TOUPPER ${name} macro)
  list(APPEND LOADED_ON_DEMAND ${${name}_LIBRARY})
  string(APPEND SONAMES "#define SONAME_${macro} \"${CMAKE_MATCH_1}\"\n")
endforeach()
file(CONFIGURE OUTPUT ${CMAKE_BINARY_DIR}/include/sonames.h CONTENT "${SONAMES}")
file(GLOB LLVM_FOLDERS /usr/lib/llvm-*)
list(SORT LLVM_FOLDERS COMPARE NATURAL ORDER DESCENDING)
find_path(CLANG_ROOT include/clang-c/Index.h HINTS ${LLVM_FOLDERS} REQUIRED)
file(CREATE_LINK ${CLANG_ROOT}/include/clang-c ${CMAKE_BINARY_DIR}/include/clang-c SYMBOLIC)
file(CONFIGURE OUTPUT ${CMAKE_BINARY_DIR}/include/clang_root.h CONTENT "#define CLANG_ROOT \"${CLANG_ROOT}\"\n")

file(GLOB_RECURSE SOURCES CONFIGURE_DEPENDS base/*.c base/*.cpp datasets/*.c rules/*.c gp/*.c reports/*.c engine/*.c)
list(FILTER SOURCES EXCLUDE REGEX "engine/cli/main\\.c$|/runtime\\.c$")

add_library(core STATIC ${SOURCES})
target_include_directories(core PUBLIC ${CMAKE_SOURCE_DIR} ${CMAKE_SOURCE_DIR}/engine/suites/include)
target_include_directories(core SYSTEM PUBLIC ${CMAKE_BINARY_DIR}/include ${ON_DEMAND_INCLUDE_DIRS})
target_compile_definitions(core PUBLIC _GNU_SOURCE)
# Fused multiplication would let evolution take another path on another processor.
target_compile_options(core PUBLIC -ffp-contract=off)
target_link_libraries(core PUBLIC PkgConfig::LIBRARIES OpenMP::OpenMP_C ${CSV_LIBRARY} ${CMAKE_DL_LIBS} m)
# Loading the C++ library, of which PCG needs next to nothing, would take longer than reading a small project.
target_link_options(core PUBLIC LINKER:--as-needed -static-libstdc++)

# Files that `EMBED` makes part of the program.
target_compile_options(core PRIVATE -Wa,-I${CMAKE_SOURCE_DIR})
foreach(source ${SOURCES})
  file(STRINGS ${source} embedded REGEX "^EMBED\\(")
  string(REGEX MATCHALL "\"[^\"]+\"" embedded "${embedded}")
  list(TRANSFORM embedded REPLACE "\"(.*)\"" "${CMAKE_SOURCE_DIR}/\\1")
  set_source_files_properties(${source} PROPERTIES OBJECT_DEPENDS "${embedded}")
endforeach()

add_executable(wheeltap engine/cli/main.c)
target_link_libraries(wheeltap PRIVATE core)

foreach(target core wheeltap)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wconversion -Wshadow
    $<$<COMPILE_LANGUAGE:C>:-Wstrict-prototypes -Wmissing-prototypes>)
endforeach()

include(scripts/install.cmake)

if(WHEELTAP_TESTS)
  add_subdirectory(tests)
endif()
