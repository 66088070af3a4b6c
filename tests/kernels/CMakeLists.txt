arcwave_add_test(kernels UNBUNDLED SOURCES simd.cc LIBRARIES PkgConfig::HIGHWAY)
