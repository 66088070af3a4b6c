arcwave_add_test(solver UNBUNDLED SOURCES closed_forms.cc host.cc identities.cc misuse.cc
  LIBRARIES PkgConfig::FFTW)
arcwave_add_test(tolerance SOURCES convergence.cc tolerance.cc)
arcwave_add_test(ranks RANKS 2 3 SOURCES ranks.cc)
