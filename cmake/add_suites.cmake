# Read by ctest. Makes a test of each GoogleTest suite in a program, so that each has a process of its
# own, and a crash loses only that suite's results.
function(juc_add_suites name emulator program)
  execute_process(COMMAND ${emulator} ${program} --gtest_list_tests
                  OUTPUT_VARIABLE listing RESULT_VARIABLE status TIMEOUT 120)
  if(NOT status EQUAL 0)
    # The program is missing or cannot start. ctest reports a test without a command as failed.
    add_test(${name} ${name}-cannot-list-its-tests)
    return()
  endif()
  string(REGEX MATCHALL "\n[A-Za-z0-9_/]+\\." suites "\n${listing}")
  foreach(line IN LISTS suites)
    string(REGEX REPLACE "[\n.]" "" suite "${line}")
    string(REPLACE / - test ${name}.${suite})
    add_test(${test} ${emulator} ${program} --gtest_filter=${suite}.*
             --gtest_output=xml:reports/${test}.xml)
  endforeach()
endfunction()
