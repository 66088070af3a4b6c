arcwave_add_test(kernels SOURCES simd.cc LIBRARIES PkgConfig::HIGHWAY)
