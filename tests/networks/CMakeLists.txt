arcwave_add_test(networks SOURCES bad_geometry.cc closed_forms.cc nearly_free.cc spaces.cc studies.cc)
arcwave_add_test(maps SOURCES maps.cc)
arcwave_add_test(random-networks SOURCES properties.cc random_network.cc tolerance.cc)
