# The four packages' tests, for platforms that the Bazel build does not reach.

set(JUC_GOOGLETEST /usr/src/googletest CACHE PATH "GoogleTest's sources")
set(BUILD_GMOCK OFF)
set(INSTALL_GTEST OFF)
add_subdirectory(${JUC_GOOGLETEST} googletest EXCLUDE_FROM_ALL)

file(GLOB support support/*.cc)
add_library(juc_test_support OBJECT ${support} executors/pools.cc)
target_include_directories(juc_test_support PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(juc_test_support PUBLIC juc gtest_main)

file(GLOB tests juc/*_test.cc aqs/*_test.cc queues/*_test.cc executors/*_test.cc)
foreach(source IN LISTS tests)
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE juc_test_support)
  add_test(NAME ${name} COMMAND ${name})
endforeach()
target_compile_options(reentrant_lock_test PRIVATE -fno-access-control)
