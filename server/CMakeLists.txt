find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(OpenSSL REQUIRED)
find_package(spdlog REQUIRED)
find_library(HTTP_PARSER_LIBRARY http_parser REQUIRED)
pkg_check_modules(SYSTEMD REQUIRED IMPORTED_TARGET libsystemd)

mood_library(server)
set(allocator_source ${CMAKE_CURRENT_SOURCE_DIR}/process/counting_allocator.cpp)
get_target_property(server_sources mood_server SOURCES)
list(REMOVE_ITEM server_sources ${allocator_source})
set_property(TARGET mood_server PROPERTY SOURCES ${server_sources})
target_link_libraries(mood_server
  PUBLIC mood_config mood_net mood_vm
  PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json OpenSSL::Crypto PkgConfig::SYSTEMD
          spdlog::spdlog ${HTTP_PARSER_LIBRARY})
set_property(SOURCE process/version.cpp PROPERTY COMPILE_DEFINITIONS
  MOOD_VERSION="${PROJECT_VERSION}" MOOD_VERSION_MAJOR=${PROJECT_VERSION_MAJOR}
  MOOD_VERSION_MINOR=${PROJECT_VERSION_MINOR} MOOD_VERSION_PATCH=${PROJECT_VERSION_PATCH})

# This runs at every build, since any commit or edit can change the answer.
set(origin_source ${CMAKE_CURRENT_BINARY_DIR}/source_origin.cpp)
add_custom_target(mood_source_origin
  COMMAND ${CMAKE_COMMAND} -DFOLDER=${PROJECT_SOURCE_DIR} -DOUTPUT=${origin_source}
          -P ${CMAKE_CURRENT_SOURCE_DIR}/process/record_origin.cmake
  BYPRODUCTS ${origin_source}
  COMMENT "Noting the commit"
  VERBATIM)
add_dependencies(mood_server mood_source_origin)
target_sources(mood_server PRIVATE ${origin_source})

# CLI11 takes longer to compile than the rest of its folder, and runs once, so it is not optimised.
set_property(SOURCE commands/command_line.cpp PROPERTY COMPILE_OPTIONS -O0)

set(starter_folder ${PROJECT_SOURCE_DIR}/db/starter)
set(starter_source ${CMAKE_CURRENT_BINARY_DIR}/starter_files.cpp)
file(GLOB_RECURSE starter_files CONFIGURE_DEPENDS ${starter_folder}/*.moo)
# The list is a dependency too, so that removing a file embeds the tree again.
file(CONFIGURE OUTPUT starter_files.txt CONTENT "${starter_files}")
add_custom_command(
  OUTPUT ${starter_source}
  COMMAND ${CMAKE_COMMAND} -DFOLDER=${starter_folder} -DOUTPUT=${starter_source}
          -P ${CMAKE_CURRENT_SOURCE_DIR}/commands/embed_starter.cmake
  DEPENDS ${starter_files} ${CMAKE_CURRENT_BINARY_DIR}/starter_files.txt
          commands/embed_starter.cmake
  COMMENT "Embedding the starter world"
  VERBATIM)
target_sources(mood_server PRIVATE ${starter_source})

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS commands/set_password.moo)
file(READ commands/set_password.moo set_password_code)
file(CONFIGURE OUTPUT set_password_code.cpp @ONLY CONTENT [[
#include "server/commands/set_password_code.h"

std::string_view mood::set_password_code() {
  return R"moo(@set_password_code@)moo";
}
]])
target_sources(mood_server PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/set_password_code.cpp)

add_executable(mood main.cpp)
set_target_properties(mood PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
# The sanitizers bring their own allocator.
get_directory_property(inherited_options COMPILE_OPTIONS)
if(NOT "${CMAKE_CXX_FLAGS};${inherited_options}" MATCHES "-fsanitize=")
  find_library(MIMALLOC_LIBRARY mimalloc REQUIRED)
  # It comes first, so that it also replaces the functions that the counting allocator leaves out.
  target_link_libraries(mood PRIVATE ${MIMALLOC_LIBRARY})
  target_sources(mood PRIVATE ${allocator_source})
  set_property(SOURCE ${allocator_source} PROPERTY COMPILE_OPTIONS -fno-plt -fno-builtin)
endif()
target_link_libraries(mood PRIVATE mood_server)
