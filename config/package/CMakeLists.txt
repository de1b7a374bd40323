# What `cmake --install` puts in place, and the Debian package that `cpack` makes of it.
include(GNUInstallDirs)

install(TARGETS mood)
install(FILES ../mood.socket ../mood-tls.socket ../mood-proxy.socket ../mood-proxy-tls.socket
        DESTINATION lib/systemd/system)
install(FILES ../litestream.yml DESTINATION ${CMAKE_INSTALL_DATADIR}/mood)
install(FILES ../mood.sysusers DESTINATION lib/sysusers.d RENAME mood.conf)
install(FILES ${PROJECT_SOURCE_DIR}/LICENSE TYPE DOC RENAME copyright)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs/ TYPE DOC PATTERN __pycache__ EXCLUDE)

# The prefix is known only when installing, since --prefix and cpack each choose their own.
install(CODE "
  set(built_program [[$<TARGET_FILE:mood>]])
  set(version [[${PROJECT_VERSION}]])
  set(CMAKE_INSTALL_BINDIR [[${CMAKE_INSTALL_BINDIR}]])
  set(CMAKE_INSTALL_DOCDIR [[${CMAKE_INSTALL_DOCDIR}]])
  set(CMAKE_INSTALL_MANDIR [[${CMAKE_INSTALL_MANDIR}]])
  set(CMAKE_INSTALL_SYSCONFDIR [[${CMAKE_INSTALL_SYSCONFDIR}]])")
install(SCRIPT install_generated.cmake)

set(CPACK_GENERATOR DEB)
set(CPACK_SET_DESTDIR ON)
set(CPACK_INSTALL_PREFIX /usr)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The mood authors")
set(CPACK_PACKAGE_VENDOR "The mood authors")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "MOO server for ToastStunt's and LambdaMOO's worlds")
set(CPACK_PACKAGE_DESCRIPTION
  "A MOO is a text world that its players build and program from inside.
mood keeps one in SQLite, and shows players nothing until it is on disk.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION net)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Symbols do not show the need for STRICT tables or for CURLOPT_PROTOCOLS_STR.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "passwd, libsqlite3-0 (>= 3.37), libcurl4 (>= 7.85)")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "aspell-en, ca-certificates")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA conffiles postinst prerm postrm)
list(TRANSFORM CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/)
include(CPack)
