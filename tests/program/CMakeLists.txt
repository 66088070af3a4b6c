if(NOT ARCWAVE_BUILD_PROGRAM)
  return()
endif()

file(GLOB scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} test_*.py)
foreach(script IN LISTS scripts)
  string(REGEX REPLACE "^test_(.*)\\.py$" "\\1" topic ${script})
  add_test(NAME program-${topic}
    COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/${script})
  set(environment ${arcwave_test_environment}
    ARCWAVE=$<TARGET_FILE:arcwave_program> MPIEXEC=${MPIEXEC_EXECUTABLE})
  set_tests_properties(program-${topic} PROPERTIES ENVIRONMENT "${environment}")
endforeach()
