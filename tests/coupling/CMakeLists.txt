if(ARCWAVE_BUILD_PROGRAM)
  arcwave_add_test(coupling SOURCES body.cc edge_cracks.cc krylov.cc loads.cc matrices.cc
    LIBRARIES arcwave_app)
endif()
