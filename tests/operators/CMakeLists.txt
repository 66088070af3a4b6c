arcwave_add_test(operators UNBUNDLED SOURCES panels.cc series.cc slivers.cc)
