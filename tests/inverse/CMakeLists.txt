arcwave_add_test(inverse SOURCES derivatives.cc fits.cc)
