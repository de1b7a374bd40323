cmake_minimum_required(VERSION 3.25)
project(mood VERSION 0.1.0 DESCRIPTION "A MOO server" LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")

option(MOOD_TESTS "Build the tests" ON)
option(MOOD_FUZZ "Build the fuzzers in place of the tests" OFF)
option(MOOD_UNITY "Compile each folder as one unit, which halves a build from cold" ON)
option(MOOD_WERROR "Treat warnings as errors" OFF)

find_program(CCACHE_PROGRAM ccache)
if(CCACHE_PROGRAM AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CCACHE_PROGRAM})
endif()

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)

add_compile_options(-Wall -Wextra -Wno-missing-field-initializers)
# GCC's plain -Wshadow objects to a scoped enumerator named after a type, such as Type::Int.
add_compile_options($<IF:$<CXX_COMPILER_ID:GNU>,-Wshadow=local,-Wshadow>)
# To GCC, a source in a folder's unit looks like a header, where this warning would be right.
add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
# GCC stops inlining once a large unit has grown by some share. A folder's unit would reach that limit
# where its files alone did not, and its hot paths would be up to a tenth slower.
add_compile_options($<$<CXX_COMPILER_ID:GNU>:--param=large-unit-insns=100000>)
if(MOOD_WERROR)
  add_compile_options(-Werror)
endif()

# Most of a small file's time goes to the standard headers, so the target's sources are compiled a
# folder at a time. A source that has compile options of its own stays apart.
function(compile_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${MOOD_UNITY} UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source ${sources})
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(RELATIVE_PATH folder BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
    string(REPLACE "/" "_" group ${folder})
    set_property(SOURCE ${source} PROPERTY UNITY_GROUP ${group})
  endforeach()
endfunction()

# Makes the library mood_<name> from every source under the current folder but main.cpp.
function(mood_library name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp *.h)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  add_library(mood_${name} STATIC ${sources})
  set_target_properties(mood_${name} PROPERTIES LINKER_LANGUAGE CXX)
  target_include_directories(mood_${name} PUBLIC ${PROJECT_SOURCE_DIR})
  compile_by_folder(mood_${name})
endfunction()

foreach(folder config net db parser vm server)
  add_subdirectory(${folder})
endforeach()
add_subdirectory(config/package)

if(MOOD_FUZZ)
  add_subdirectory(tests/fuzz)
elseif(MOOD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
