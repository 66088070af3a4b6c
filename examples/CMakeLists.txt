# Each folder step-N is a project of its own that builds the program step-N. Here it is built
# against this tree, and CTest holds what it prints against the folder's file expected_output.

file(GLOB tutorials CONFIGURE_DEPENDS step-*/CMakeLists.txt)
foreach(tutorial IN LISTS tutorials)
  get_filename_component(folder ${tutorial} DIRECTORY)
  get_filename_component(name ${folder} NAME)
  add_subdirectory(${name})
  arcwave_setup_target(${name})
  arcwave_compile_quickly(${name})
  add_test(NAME ${name}
    COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/check_output.py
      ${folder}/expected_output $<TARGET_FILE:${name}>
    WORKING_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/${name})
  set_tests_properties(${name} PROPERTIES
    LABELS tutorial ENVIRONMENT "${arcwave_test_environment}")
endforeach()

# The same for each script in the folder python, and the file of its name that ends in .expected.
if(TARGET python)
  file(GLOB scripts CONFIGURE_DEPENDS python/*.py)
  foreach(script IN LISTS scripts)
    get_filename_component(name ${script} NAME_WE)
    add_test(NAME python-${name}
      COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/check_output.py
        ${CMAKE_CURRENT_SOURCE_DIR}/python/${name}.expected ${Python3_EXECUTABLE} -B ${script})
    set_tests_properties(python-${name} PROPERTIES
      LABELS tutorial ENVIRONMENT "${arcwave_python_environment}")
  endforeach()
endif()
