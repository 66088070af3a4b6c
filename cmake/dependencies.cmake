# Finds what the library needs.

include("${CMAKE_CURRENT_LIST_DIR}/deal_ii.cmake")

find_package(PkgConfig REQUIRED)
pkg_check_modules(FFTW REQUIRED IMPORTED_TARGET fftw3)
pkg_check_modules(HIGHWAY REQUIRED IMPORTED_TARGET libhwy>=1.0)
