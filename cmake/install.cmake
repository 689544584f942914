# The install, its CMake and pkg-config files, and CPack. All of it can be moved to another prefix.

include(CMakePackageConfigHelpers)
set(config_directory ${CMAKE_INSTALL_LIBDIR}/cmake/juc)

install(TARGETS juc juc_core juc_atomic juc_aqs juc_synchronizers juc_queues juc_executors
                juc_collections EXPORT juc)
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

set(gdb_directory ${CMAKE_INSTALL_DATADIR}/juc/gdb)
install(DIRECTORY tools/gdb/ DESTINATION ${gdb_directory}
        FILES_MATCHING PATTERN *.py PATTERN __pycache__ EXCLUDE)

# A compiler describes a polymorphic class only beside its vtable, so a program's own -g leaves most
# of juc's classes unknown to gdb. This object describes them all. It is loaded by the printers and
# never linked, so that neither the libraries nor the programs that use them grow.
if(CMAKE_CXX_COMPILER_ID MATCHES "^(GNU|Clang)$" AND NOT APPLE)
  set(includes ${headers})
  list(FILTER includes INCLUDE REGEX "\\.h$")
  list(FILTER includes EXCLUDE REGEX "/sanitizers\\.h$")  # It has no types, and must come first.
  list(TRANSFORM includes REPLACE "^juc/" "")
  list(TRANSFORM includes REPLACE "(.+)" "#include \"juc/\\1\"\n")
  list(JOIN includes "" includes)
  file(CONFIGURE OUTPUT debug_types.cc CONTENT "${includes}")
  add_library(juc_debug_types OBJECT ${PROJECT_BINARY_DIR}/debug_types.cc)
  target_link_libraries(juc_debug_types PRIVATE juc_core)
  target_compile_options(juc_debug_types PRIVATE
      -frtti -fexceptions -g -fno-lto -fno-eliminate-unused-debug-types
      $<IF:$<CXX_COMPILER_ID:GNU>,-femit-class-debug-always,-fstandalone-debug>)
  install(FILES $<TARGET_OBJECTS:juc_debug_types> DESTINATION ${gdb_directory}
          RENAME juc-types.debug)
endif()

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB TGZ)
  set(CPACK_PACKAGE_CONTACT "The juc authors")
  set(CPACK_DEBIAN_PACKAGE_NAME libjuc-dev)
  set(CPACK_DEBIAN_PACKAGE_SECTION libdevel)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  include(CPack)
endif()
