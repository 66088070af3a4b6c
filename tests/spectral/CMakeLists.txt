arcwave_add_test(spectral SOURCES series.cc)
