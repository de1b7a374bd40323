find_package(SQLite3 REQUIRED)
find_package(ZLIB REQUIRED)
pkg_check_modules(UTF8PROC REQUIRED IMPORTED_TARGET libutf8proc)
pkg_check_modules(XXHASH REQUIRED IMPORTED_TARGET libxxhash)

mood_library(db)
target_link_libraries(mood_db
  PUBLIC Threads::Threads SQLite::SQLite3 ZLIB::ZLIB PkgConfig::UTF8PROC PkgConfig::XXHASH)
