arcwave_add_test(fe SOURCES spaces.cc postprocessing.cc)
