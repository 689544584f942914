# The install, its CMake and pkg-config files, and CPack. All of it can be moved to another prefix.

include(CMakePackageConfigHelpers)
set(config_directory ${CMAKE_INSTALL_LIBDIR}/cmake/juc)

install(TARGETS juc juc_core juc_aqs juc_queues juc_executors EXPORT juc)
install(DIRECTORY ${PROJECT_BINARY_DIR}/include/juc TYPE INCLUDE)
install(FILES LICENSE TYPE DOC)
install(EXPORT juc NAMESPACE juc:: FILE juc-targets.cmake DESTINATION ${config_directory})

write_basic_package_version_file(juc-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/juc-config.cmake ${PROJECT_BINARY_DIR}/juc-config-version.cmake
        DESTINATION ${config_directory})

file(RELATIVE_PATH includes_from_pc
     ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/juc.pc.in juc.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/juc.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB TGZ)
  set(CPACK_PACKAGE_CONTACT "The juc authors")
  set(CPACK_DEBIAN_PACKAGE_NAME libjuc-dev)
  set(CPACK_DEBIAN_PACKAGE_SECTION libdevel)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  include(CPack)
endif()
