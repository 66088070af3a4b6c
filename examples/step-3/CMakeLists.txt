cmake_minimum_required(VERSION 3.22)
project(step-3 LANGUAGES C CXX)

if(NOT TARGET arcwave::arcwave)
  find_package(arcwave REQUIRED)
endif()

add_executable(step-3 step-3.cc)
target_link_libraries(step-3 PRIVATE arcwave::arcwave)
