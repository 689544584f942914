cmake_minimum_required(VERSION 3.21)
project(juc VERSION 0.1.0 LANGUAGES CXX DESCRIPTION "java.util.concurrent, ported to C++20")

option(JUC_JDK8 "Use JDK 8's AQS in place of JDK 17's" OFF)
option(JUC_PORTABLE_PARKER "Park on a mutex and a condition variable even on Linux" OFF)
option(JUC_BUILD_TESTS "Build the classes' tests; they need GoogleTest's sources" OFF)
option(JUC_INSTALL "Add the rules for installing and packaging" ${PROJECT_IS_TOP_LEVEL})

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()

include(GNUInstallDirs)
include(cmake/sources.cmake)
find_package(Threads REQUIRED)

# The headers are included as juc/aqs/..., which is not where they lie, so they are copied into place.
file(GLOB_RECURSE headers RELATIVE ${PROJECT_SOURCE_DIR} CONFIGURE_DEPENDS
     juc/*.h juc/*.inc aqs/*.h aqs/*.inc queues/*.h executors/*.h
     atomic/*.h synchronizers/*.h collections/*.h)
foreach(header IN LISTS headers)
  string(REGEX REPLACE "^juc/" "" path ${header})
  configure_file(${header} include/juc/${path} COPYONLY)
endforeach()

function(juc_package name below)
  add_library(juc_${name} ${ARGN})
  add_library(juc::${name} ALIAS juc_${name})
  target_compile_features(juc_${name} PUBLIC cxx_std_20)
  target_compile_options(juc_${name} PRIVATE
      -frtti -fexceptions "SHELL:-include juc/internal/platform/sanitizers.h")
  if(BUILD_SHARED_LIBS AND CMAKE_EXECUTABLE_FORMAT STREQUAL ELF)
    # Threads and nodes that outlive a plugin still need this code.
    target_link_options(juc_${name} PRIVATE LINKER:-z,nodelete)
  endif()
  target_include_directories(juc_${name} PUBLIC
      $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include>
      $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  target_link_libraries(juc_${name} PUBLIC ${below})
  set_target_properties(juc_${name} PROPERTIES
      EXPORT_NAME ${name}
      CXX_VISIBILITY_PRESET default
      POSITION_INDEPENDENT_CODE ON
      INSTALL_RPATH $ORIGIN
      VERSION ${PROJECT_VERSION}
      SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
endfunction()

if(JUC_JDK8)
  set(engine ${JUC_SOURCES_jdk8})
else()
  set(engine ${JUC_SOURCES_jdk17})
endif()

juc_package(core Threads::Threads ${JUC_SOURCES_juc})
juc_package(atomic juc_core ${JUC_SOURCES_atomic})
juc_package(aqs juc_core ${JUC_SOURCES_aqs} ${engine})
juc_package(synchronizers juc_aqs ${JUC_SOURCES_synchronizers})
juc_package(queues juc_aqs ${JUC_SOURCES_queues})
juc_package(executors juc_queues ${JUC_SOURCES_executors})
juc_package(collections "juc_executors;juc_atomic" ${JUC_SOURCES_collections})
if(JUC_PORTABLE_PARKER)
  target_compile_definitions(juc_core PUBLIC $<BUILD_INTERFACE:JUC_PORTABLE_PARKER>)
endif()

add_library(juc INTERFACE)
add_library(juc::juc ALIAS juc)
target_link_libraries(juc INTERFACE juc_collections juc_synchronizers)

if(JUC_INSTALL)
  include(cmake/install.cmake)
endif()

if(JUC_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
