arcwave_add_test(kernels UNBUNDLED SOURCES derivatives.cc simd.cc LIBRARIES PkgConfig::HIGHWAY)
