arcwave_add_test(inverse SOURCES array_fits.cc derivatives.cc fits.cc)
