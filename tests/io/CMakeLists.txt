if(ARCWAVE_BUILD_PROGRAM)
  arcwave_add_test(io SOURCES bad_input.cc file_forms.cc grids.cc LIBRARIES arcwave_app)
endif()
