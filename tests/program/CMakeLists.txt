if(NOT ARCWAVE_BUILD_PROGRAM)
  return()
endif()

foreach(topic cases files networks release sweeps ranks)
  add_test(NAME program-${topic}
    COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/test_${topic}.py)
  set(environment ${arcwave_test_environment}
    ARCWAVE=$<TARGET_FILE:arcwave_program> MPIEXEC=${MPIEXEC_EXECUTABLE})
  set_tests_properties(program-${topic} PROPERTIES ENVIRONMENT "${environment}")
endforeach()
