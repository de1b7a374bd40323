# With MOOD_FUZZ, each target here is a libFuzzer program. Without it, each replays inputs as a test.

add_library(fuzz_driver OBJECT libfuzzer.cpp)
if(NOT MOOD_FUZZ)
  target_sources(fuzz_driver PRIVATE replay.cpp)
endif()
target_include_directories(fuzz_driver PRIVATE ${PROJECT_SOURCE_DIR})
add_library(fuzz_worlds STATIC encodings.cpp world_checks.cpp)
target_link_libraries(fuzz_worlds PUBLIC mood_vm)

add_executable(fuzz_seeds seeds.cpp)
target_link_libraries(fuzz_seeds PRIVATE fuzz_worlds)
add_test(NAME fuzz/seeds COMMAND fuzz_seeds ${PROJECT_SOURCE_DIR} seeds)
set_tests_properties(fuzz/seeds PROPERTIES FIXTURES_SETUP fuzz_seeds)

function(fuzz_target name)
  add_executable(fuzz_${name} ${name}.cpp)
  target_link_libraries(fuzz_${name} PRIVATE fuzz_driver ${ARGN})
  if(MOOD_FUZZ)
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  else()
    add_test(NAME fuzz/${name}
             COMMAND fuzz_${name} seeds/${name} ${CMAKE_CURRENT_SOURCE_DIR}/inputs/${name})
    set_tests_properties(fuzz/${name} PROPERTIES FIXTURES_REQUIRED fuzz_seeds)
  endif()
endfunction()

fuzz_target(command mood_server)
fuzz_target(pattern mood_vm)
fuzz_target(source mood_parser)
fuzz_target(stored fuzz_worlds)
fuzz_target(telnet mood_net mood_db)
fuzz_target(textdump fuzz_worlds)
fuzz_target(tree fuzz_worlds)
