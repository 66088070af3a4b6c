arcwave_add_test(hmatrix UNBUNDLED RANKS 2 3 SOURCES point_kernel.cc h2_matrix.cc)
