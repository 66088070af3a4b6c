arcwave_add_test(compression UNBUNDLED SOURCES hierarchy.cc patches.cc slivers.cc)
