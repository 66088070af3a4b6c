arcwave_add_test(trilinos RANKS 2 SOURCES views.cc)
