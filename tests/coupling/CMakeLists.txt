if(ARCWAVE_BUILD_PROGRAM)
  arcwave_add_test(coupling SOURCES body.cc LIBRARIES arcwave_app)
endif()
