# The packages' tests, for platforms that the Bazel build does not reach.

set(JUC_GOOGLETEST /usr/src/googletest CACHE PATH "GoogleTest's sources")
set(BUILD_GMOCK OFF)
set(INSTALL_GTEST OFF)
add_subdirectory(${JUC_GOOGLETEST} googletest EXCLUDE_FROM_ALL)

# Each target is one translation unit, so that the templates are instantiated once and not for each
# file. tools/lint already keeps two files in a directory from defining the same name.
set(CMAKE_UNITY_BUILD ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
if(MINGW)
  # A COFF object cannot hold the section names of all the queues' tests.
  set(CMAKE_UNITY_BUILD_BATCH_SIZE 3)
endif()

file(GLOB support CONFIGURE_DEPENDS support/*.cc)
add_library(juc_test_support OBJECT ${support} executors/pools.cc)
target_include_directories(juc_test_support PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(juc_test_support PUBLIC juc gtest_main)
if(CMAKE_CROSSCOMPILING_EMULATOR MATCHES qemu)
  target_compile_definitions(juc_test_support PUBLIC JUC_UNDER_QEMU)
endif()

function(juc_test_program name)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE juc_test_support)
  set(script ${CMAKE_CURRENT_BINARY_DIR}/${name}.cmake)
  file(GENERATE OUTPUT ${script} CONTENT "include([[${PROJECT_SOURCE_DIR}/cmake/add_suites.cmake]])
juc_add_suites(${name} [[${CMAKE_CROSSCOMPILING_EMULATOR}]] [[$<TARGET_FILE:${name}>]])\n")
  set_property(DIRECTORY APPEND PROPERTY TEST_INCLUDE_FILES ${script})
endfunction()

foreach(package IN ITEMS juc atomic aqs synchronizers queues executors collections)
  file(GLOB sources CONFIGURE_DEPENDS ${package}/*_test.cc)
  list(FILTER sources EXCLUDE REGEX "/(process_exit|reentrant_lock)_test.cc$")
  juc_test_program(${package}_test ${sources})
endforeach()

# This one starts threads before `main`, which would disturb the others.
juc_test_program(process_exit_test executors/process_exit_test.cc)
juc_test_program(reentrant_lock_test aqs/reentrant_lock_test.cc)
target_compile_options(reentrant_lock_test PRIVATE -fno-access-control)
