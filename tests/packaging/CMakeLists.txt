if(NOT ARCWAVE_BUILD_PROGRAM)
  return()
endif()

foreach(route install deb git)
  add_test(NAME package-${route} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/route.sh
    ${route} ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
endforeach()
add_test(NAME package-reference
  COMMAND ${CMAKE_COMMAND} --build ${PROJECT_BINARY_DIR} --target reference)
set_tests_properties(package-install package-deb package-git package-reference PROPERTIES
  LABELS packaging RUN_SERIAL ON ENVIRONMENT "${arcwave_test_environment}")
