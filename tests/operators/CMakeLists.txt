arcwave_add_test(operators SOURCES hierarchy.cc)
