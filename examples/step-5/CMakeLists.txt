cmake_minimum_required(VERSION 3.22)
project(step-5 LANGUAGES C CXX)

if(NOT TARGET arcwave::arcwave)
  find_package(arcwave REQUIRED)
endif()

add_executable(step-5 step-5.cc)
target_link_libraries(step-5 PRIVATE arcwave::arcwave)
