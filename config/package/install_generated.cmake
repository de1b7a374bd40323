# Runs at install time: writes the files that name other installed files by their full paths.
cmake_policy(VERSION 3.25)
include(${CMAKE_CURRENT_LIST_DIR}/man_page.cmake)

cmake_path(ABSOLUTE_PATH CMAKE_INSTALL_PREFIX NORMALIZE OUTPUT_VARIABLE prefix)
if(prefix STREQUAL "/usr" AND CMAKE_INSTALL_SYSCONFDIR STREQUAL "etc")
  set(CMAKE_INSTALL_SYSCONFDIR /etc)
endif()
cmake_path(APPEND prefix "${CMAKE_INSTALL_BINDIR}" mood OUTPUT_VARIABLE program)
cmake_path(APPEND prefix "${CMAKE_INSTALL_SYSCONFDIR}" mood mood.toml OUTPUT_VARIABLE config)
cmake_path(APPEND prefix "${CMAKE_INSTALL_DOCDIR}" OUTPUT_VARIABLE docs)
cmake_path(APPEND prefix "${CMAKE_INSTALL_MANDIR}" man1 mood.1 OUTPUT_VARIABLE man_page)
cmake_path(APPEND prefix lib systemd system OUTPUT_VARIABLE units)
cmake_path(REPLACE_FILENAME config litestream.yml OUTPUT_VARIABLE replica_config)

function(install_text path text)
  message(STATUS "Installing: $ENV{DESTDIR}${path}")
  cmake_path(GET path PARENT_PATH folder)
  # Installing nothing makes the folder with the usual permissions, whatever the umask.
  file(INSTALL DESTINATION "${folder}" TYPE DIRECTORY MESSAGE_NEVER FILES "")
  file(WRITE "$ENV{DESTDIR}${path}" "${text}")
  file(CHMOD "$ENV{DESTDIR}${path}" PERMISSIONS OWNER_READ OWNER_WRITE GROUP_READ WORLD_READ)
  set(CMAKE_INSTALL_MANIFEST_FILES ${CMAKE_INSTALL_MANIFEST_FILES} "${path}" PARENT_SCOPE)
endfunction()

foreach(service mood.service mood-replica.service)
  file(READ ${CMAKE_CURRENT_LIST_DIR}/../${service}.in text)
  string(CONFIGURE "${text}" text @ONLY)
  install_text("${units}/${service}" "${text}")
endforeach()

man_commands("${built_program}" commands)
file(READ ${CMAKE_CURRENT_LIST_DIR}/mood.1.in text)
string(CONFIGURE "${text}" text @ONLY)
install_text("${man_page}" "${text}")

if(EXISTS "$ENV{DESTDIR}${config}")
  message(STATUS "Keeping: $ENV{DESTDIR}${config}")
else()
  # With the world named in full, `mood status --config` finds it from any directory.
  file(READ ${CMAKE_CURRENT_LIST_DIR}/../mood.toml text)
  string(REPLACE "\n#world = \"" "\nworld = \"/var/lib/mood/" text "${text}")
  install_text("${config}" "${text}")
endif()
