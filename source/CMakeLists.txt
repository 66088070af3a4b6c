# The numerical layers see none of deal.II's headers. They are optimised in Debug builds too, whose
# purpose is deal.II's assertions.
file(GLOB numerical_sources CONFIGURE_DEPENDS
  base/*.cc spectral/*.cc geometry/*.cc kernels/*.cc operators/*.cc fields/*.cc)
list(FILTER numerical_sources EXCLUDE REGEX "base/errors.cc$")
add_library(arcwave_numerics OBJECT ${numerical_sources})
arcwave_setup_target(arcwave_numerics)
target_include_directories(arcwave_numerics PRIVATE . ../include)
target_include_directories(arcwave_numerics SYSTEM PRIVATE
  ${DEAL_II_INCLUDE_DIRS} ${FFTW_INCLUDE_DIRS} ${HIGHWAY_INCLUDE_DIRS})
target_compile_definitions(arcwave_numerics PRIVATE OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
target_compile_options(arcwave_numerics PRIVATE -O3 -fno-math-errno -fno-semantic-interposition
  $<$<CXX_COMPILER_ID:GNU>:-fcx-limited-range>)

file(GLOB framework_sources CONFIGURE_DEPENDS
  base/errors.cc fe/*.cc trilinos/*.cc solver/*.cc coupling/*.cc)
add_library(arcwave SHARED ${framework_sources} $<TARGET_OBJECTS:arcwave_numerics>)
add_library(arcwave::arcwave ALIAS arcwave)
arcwave_setup_target(arcwave)
target_compile_options(arcwave PRIVATE $<IF:$<CONFIG:Debug>,-g1,-O2>)
target_include_directories(arcwave
  PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
  PRIVATE .)
target_link_libraries(arcwave
  PUBLIC arcwave::deal_ii
  PRIVATE PkgConfig::FFTW PkgConfig::HIGHWAY)
set_target_properties(arcwave PROPERTIES
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
