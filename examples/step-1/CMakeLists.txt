cmake_minimum_required(VERSION 3.22)
project(step-1 LANGUAGES C CXX)

if(NOT TARGET arcwave::arcwave)
  find_package(arcwave REQUIRED)
endif()

add_executable(step-1 step-1.cc)
target_link_libraries(step-1 PRIVATE arcwave::arcwave)
