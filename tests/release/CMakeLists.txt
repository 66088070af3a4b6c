file(GLOB tutorials CONFIGURE_DEPENDS */step-*/step-*.cc)
foreach(source IN LISTS tutorials)
  get_filename_component(folder ${source} DIRECTORY)
  file(RELATIVE_PATH name ${CMAKE_CURRENT_SOURCE_DIR} ${folder})
  string(REPLACE / - name release-${name})
  add_executable(${name} ${source})
  arcwave_setup_target(${name})
  arcwave_compile_quickly(${name})
  # They are frozen, and a later deal.II deprecates some of what they use.
  target_compile_options(${name} PRIVATE -Wno-deprecated-declarations)
  target_link_libraries(${name} PRIVATE arcwave::arcwave)
  file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/${name}-output)
  add_test(NAME ${name}
    COMMAND Python3::Interpreter ${PROJECT_SOURCE_DIR}/examples/check_output.py
      ${folder}/expected_output $<TARGET_FILE:${name}>
    WORKING_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/${name}-output)
  set_tests_properties(${name} PROPERTIES
    LABELS release ENVIRONMENT "${arcwave_test_environment}")
endforeach()
