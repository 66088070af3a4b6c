cmake_minimum_required(VERSION 3.22)
project(step-8 LANGUAGES C CXX)

if(NOT TARGET arcwave::arcwave)
  find_package(arcwave REQUIRED)
endif()

add_executable(step-8 step-8.cc)
target_link_libraries(step-8 PRIVATE arcwave::arcwave)
