# Finds what the library needs.

include("${CMAKE_CURRENT_LIST_DIR}/deal_ii.cmake")

find_file(arcwave_epetra_header Epetra_Operator.h PATHS ${arcwave_deal_ii_includes} NO_CACHE)
if(arcwave_epetra_header)
  set(arcwave_has_epetra ON)
endif()
option(ARCWAVE_WITH_EPETRA "Build the Epetra views" ${arcwave_has_epetra})
if(ARCWAVE_WITH_EPETRA AND NOT arcwave_has_epetra)
  message(FATAL_ERROR "ARCWAVE_WITH_EPETRA is on, but deal.II's Trilinos has no Epetra.")
endif()

find_package(PkgConfig REQUIRED)
pkg_check_modules(FFTW REQUIRED IMPORTED_TARGET fftw3)
find_library(FFTW_THREADS_LIBRARY fftw3_threads HINTS ${FFTW_LIBDIR} REQUIRED)
pkg_check_modules(MUPARSER REQUIRED IMPORTED_TARGET muparser)
pkg_check_modules(EIGEN REQUIRED eigen3>=3.4)
pkg_check_modules(HIGHWAY REQUIRED IMPORTED_TARGET libhwy>=1.0)
