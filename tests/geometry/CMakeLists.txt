arcwave_add_test(geometry SOURCES curves.cc repair.cc)
