if(TARGET python)
  add_test(NAME python COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/test_package.py)
  set_tests_properties(python PROPERTIES ENVIRONMENT "${arcwave_python_environment}")
endif()
