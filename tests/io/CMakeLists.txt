if(ARCWAVE_BUILD_PROGRAM)
  file(GLOB io_tests CONFIGURE_DEPENDS *.cc)
  arcwave_add_test(io SOURCES ${io_tests} LIBRARIES arcwave_app PkgConfig::CAIRO)
endif()
