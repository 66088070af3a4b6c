arcwave_add_test(base SOURCES factors.cc threads.cc)
