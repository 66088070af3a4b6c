arcwave_add_test(studies SOURCES pulses.cc statistics.cc trust_region.cc velocities.cc)
