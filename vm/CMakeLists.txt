find_package(CURL REQUIRED)
find_package(OpenSSL REQUIRED)
find_package(nlohmann_json REQUIRED)
find_library(ASPELL_LIBRARY aspell REQUIRED)
pkg_check_modules(VM_PACKAGES REQUIRED IMPORTED_TARGET
  libargon2 libpcre2-8 libpcre2-32 libxcrypt)

mood_library(vm)
target_link_libraries(mood_vm
  PUBLIC mood_parser
  PRIVATE ${ASPELL_LIBRARY} CURL::libcurl OpenSSL::Crypto PkgConfig::VM_PACKAGES
          nlohmann_json::nlohmann_json)

# GCC would otherwise merge the dispatch loop's computed gotos, which predict better apart.
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  set_source_files_properties(interpreter/dispatch.cpp PROPERTIES COMPILE_OPTIONS
    "-fno-gcse;-fno-crossjumping;-fno-tree-slp-vectorize")
endif()
