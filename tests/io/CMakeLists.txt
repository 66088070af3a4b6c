if(ARCWAVE_BUILD_PROGRAM)
  arcwave_add_test(io SOURCES bad_input.cc file_forms.cc grids.cc pictures.cc
    LIBRARIES arcwave_app PkgConfig::CAIRO)
endif()
