arcwave_add_test(surfaces SOURCES arrays.cc bad_input.cc half_plane.cc plates.cc)
