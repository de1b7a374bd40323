find_package(Catch2 REQUIRED)
find_package(Python3 COMPONENTS Interpreter)

# Optimising test code costs far more time than it saves.
add_compile_options(-O0)
# Catch2 records each test's file. Without the clone's path in it, ccache serves every clone.
add_compile_options(-fmacro-prefix-map=${PROJECT_SOURCE_DIR}/=)
add_subdirectory(fuzz)

add_library(mood_test_main STATIC support/main.cpp)
target_include_directories(mood_test_main PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(mood_test_main PUBLIC Catch2::Catch2)

# Each source folder has one test program, <folder>_tests, made from the folder of its name here.
foreach(folder config net db parser vm server)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(${folder}_tests ${sources})
  compile_by_folder(${folder}_tests)
  target_link_libraries(${folder}_tests PRIVATE mood_${folder} mood_test_main)
  add_test(NAME ${folder} COMMAND ${folder}_tests WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
endforeach()

add_library(mood_test_vm STATIC support/test_vm.cpp)
target_link_libraries(mood_test_vm PUBLIC mood_vm)
target_link_libraries(vm_tests PRIVATE mood_test_vm)
target_link_libraries(server_tests PRIVATE mood_test_vm)

# Each folder of transcripts is written for one world.
set(transcript_world_starter ${PROJECT_SOURCE_DIR}/db/starter)
set(transcript_world_tiny ${CMAKE_CURRENT_SOURCE_DIR}/system/tiny_world.db)
file(GLOB_RECURSE transcripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
     transcripts/*.transcript)
foreach(path ${transcripts})
  string(REGEX REPLACE "^transcripts/([^/]*).*" "\\1" world ${path})
  cmake_path(REMOVE_EXTENSION path OUTPUT_VARIABLE name)
  add_test(NAME ${name} COMMAND mood test --world "${transcript_world_${world}}" ${path}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
endforeach()

# Each of these drives the real binary, and is a test of its own so that they can run side by side.
file(GLOB system_tests CONFIGURE_DEPENDS system/test_*.py)
if(Python3_FOUND AND TARGET mood)
  foreach(path ${system_tests})
    cmake_path(GET path STEM module)
    string(REGEX REPLACE "^test_" "system/" name ${module})
    add_test(NAME ${name} COMMAND Python3::Interpreter -B -m unittest -v ${module}
             WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/system)
    set_tests_properties(${name} PROPERTIES ENVIRONMENT "MOOD=$<TARGET_FILE:mood>")
  endforeach()
  # The longest starts first, so that the others run beside it.
  set_tests_properties(system/every_builtin PROPERTIES COST 100)
else()
  message(STATUS "The system tests are left out: they need Python 3")
endif()
