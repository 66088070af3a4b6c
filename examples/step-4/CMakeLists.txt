cmake_minimum_required(VERSION 3.22)
project(step-4 LANGUAGES C CXX)

if(NOT TARGET arcwave::arcwave)
  find_package(arcwave REQUIRED)
endif()

add_executable(step-4 step-4.cc)
target_link_libraries(step-4 PRIVATE arcwave::arcwave)
