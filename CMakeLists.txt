cmake_minimum_required(VERSION 3.22)
project(arcwave VERSION 0.1.0 LANGUAGES C CXX
  DESCRIPTION "Elastic waves scattered by cracks and rigid arcs, for deal.II and Trilinos")

option(ARCWAVE_BUILD_PROGRAM "Build the arcwave program" ${PROJECT_IS_TOP_LEVEL})
option(ARCWAVE_BUILD_TESTS "Build the tests, tutorials and benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(ARCWAVE_WARNINGS_AS_ERRORS "Treat the compiler's warnings as errors" OFF)
option(ARCWAVE_SANITIZE "Use AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Release or Debug" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  find_program(CMAKE_CXX_COMPILER_LAUNCHER ccache)
  if(NOT CMAKE_CXX_COMPILER_LAUNCHER)
    set(CMAKE_CXX_COMPILER_LAUNCHER "")
  endif()
endif()

include(GNUInstallDirs)
include(cmake/dependencies.cmake)
include(cmake/targets.cmake)

add_subdirectory(source)
if(ARCWAVE_BUILD_PROGRAM)
  add_subdirectory(source/app)
endif()
# Only the readers and the numerical layers are instrumented, which keeps that build short.
if(ARCWAVE_SANITIZE)
  foreach(target arcwave_numerics arcwave_common arcwave_io)
    target_compile_options(${target} PRIVATE
      -fsanitize=address,undefined -fno-sanitize-recover=all -O1 -g1 -Wno-error)
  endforeach()
  target_link_options(arcwave PUBLIC -fsanitize=address,undefined)
endif()
include(cmake/install.cmake)

if(ARCWAVE_BUILD_TESTS)
  # The first Python on the path may be one that does not see the system's packages.
  find_program(Python3_EXECUTABLE python3 HINTS /usr/bin)
  find_package(Python3 3.11 REQUIRED COMPONENTS Interpreter)
  enable_testing()
  add_subdirectory(tests)
  get_directory_property(arcwave_test_environment
    DIRECTORY tests DEFINITION arcwave_test_environment)
  add_subdirectory(examples)
endif()
