arcwave_add_test(compression SOURCES hierarchy.cc patches.cc slivers.cc)
