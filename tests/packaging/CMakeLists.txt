if(NOT ARCWAVE_BUILD_PROGRAM)
  return()
endif()

set(routes install deb git)
if(TARGET python)
  list(APPEND routes pip)
  set(python ${Python3_EXECUTABLE})
endif()
foreach(route IN LISTS routes)
  add_test(NAME package-${route} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/route.sh
    ${route} ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR} ${python})
endforeach()
add_test(NAME package-reference
  COMMAND ${CMAKE_COMMAND} --build ${PROJECT_BINARY_DIR} --target reference)
if(TARGET python)
  add_test(NAME package-backend
    COMMAND ${python} -B ${CMAKE_CURRENT_SOURCE_DIR}/test_backend.py ${PROJECT_BINARY_DIR})
  list(APPEND routes backend)
endif()
list(TRANSFORM routes PREPEND package-)
set_tests_properties(${routes} package-reference PROPERTIES
  LABELS packaging RUN_SERIAL ON ENVIRONMENT "${arcwave_test_environment}")
