arcwave_add_test(fields SOURCES potential.cc)
