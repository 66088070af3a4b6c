# The numerical layers see none of deal.II's headers. They are optimised in Debug builds too, whose
# purpose is deal.II's assertions.
file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS *.cc)
list(FILTER library_sources EXCLUDE REGEX "/source/(base/common|program|python)/")
set(framework_folders "spaces/dealii|operators/trilinos|solver|boundaries/body|api")
string(APPEND framework_folders "|studies/(array|pulse|inversion)|preprocess/signals")
set(framework_pattern "/source/((${framework_folders})/.*|(boundaries|studies/derivative)/[a-z_]+.cc)$")
set(numerical_sources ${library_sources})
list(FILTER numerical_sources EXCLUDE REGEX ${framework_pattern})
add_library(arcwave_numerics OBJECT ${numerical_sources})
arcwave_setup_target(arcwave_numerics)
target_include_directories(arcwave_numerics PRIVATE . ../include)
target_include_directories(arcwave_numerics SYSTEM PRIVATE
  ${arcwave_deal_ii_includes} ${FFTW_INCLUDE_DIRS} ${HIGHWAY_INCLUDE_DIRS} ${EIGEN_INCLUDE_DIRS})
target_compile_definitions(arcwave_numerics PRIVATE OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
target_compile_options(arcwave_numerics PRIVATE -O3 -fno-math-errno -fno-semantic-interposition
  $<$<CXX_COMPILER_ID:GNU>:-fcx-limited-range>)

find_package(ZLIB REQUIRED)

# The program has its own copy of these, so that it needs nothing of the library but the public API.
file(GLOB common_sources CONFIGURE_DEPENDS base/common/*.cc)
add_library(arcwave_common OBJECT ${common_sources})
arcwave_setup_target(arcwave_common)
target_include_directories(arcwave_common PRIVATE . ../include)
target_link_libraries(arcwave_common PRIVATE arcwave::deal_ii PkgConfig::MUPARSER ZLIB::ZLIB)

set(framework_sources ${library_sources})
list(FILTER framework_sources INCLUDE REGEX ${framework_pattern})
if(NOT ARCWAVE_WITH_EPETRA)
  list(FILTER framework_sources EXCLUDE REGEX "trilinos/epetra.cc$")
endif()
arcwave_bundle(library framework_sources)
add_library(arcwave SHARED ${framework_sources}
  $<TARGET_OBJECTS:arcwave_numerics> $<TARGET_OBJECTS:arcwave_common>)
add_library(arcwave::arcwave ALIAS arcwave)
arcwave_setup_target(arcwave)
if(ARCWAVE_WITH_EPETRA)
  target_compile_definitions(arcwave INTERFACE ARCWAVE_WITH_EPETRA)
endif()
# Trilinos 16.1 has no macro for it.
find_file(belos_traits BelosMultiVecTraits_Tpetra.hpp PATHS ${arcwave_deal_ii_includes} NO_CACHE)
if(belos_traits)
  file(STRINGS ${belos_traits} belos_pool REGEX "static MultiVecPool<")
  if(belos_pool)
    target_compile_definitions(arcwave PRIVATE ARCWAVE_BELOS_HAS_POOL)
  endif()
endif()
target_compile_options(arcwave PRIVATE $<IF:$<CONFIG:Debug>,-g1,-O2>)
target_include_directories(arcwave
  PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
  PRIVATE .)
target_link_libraries(arcwave
  PUBLIC arcwave::deal_ii
  PRIVATE ${FFTW_THREADS_LIBRARY} PkgConfig::FFTW PkgConfig::HIGHWAY PkgConfig::MUPARSER ZLIB::ZLIB)
set_target_properties(arcwave PROPERTIES
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
