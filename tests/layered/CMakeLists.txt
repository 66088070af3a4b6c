arcwave_add_test(layered SOURCES modes.cc sources.cc)
