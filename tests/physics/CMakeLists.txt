arcwave_add_test(physics SOURCES arc_fit.cc fracture.cc pulse.cc scattering_matrix.cc)
