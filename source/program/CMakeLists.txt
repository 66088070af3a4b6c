find_package(nlohmann_json 3.9 REQUIRED)
find_package(ZLIB REQUIRED)
pkg_check_modules(CAIRO REQUIRED IMPORTED_TARGET GLOBAL cairo)
pkg_check_modules(MATIO REQUIRED IMPORTED_TARGET matio)
pkg_check_modules(ICU REQUIRED IMPORTED_TARGET GLOBAL icu-uc)
pkg_check_modules(GDAL REQUIRED gdal>=3.4)
# GDAL is not linked, but loaded by the runs that need it, under the name that its version keeps.
file(REAL_PATH ${pkgcfg_lib_GDAL_gdal} gdal_file)
string(REGEX REPLACE "(\\.so\\.([0-9]+)).*" "\\1" gdal_library ${gdal_file})
set(arcwave_gdal_package libgdal${CMAKE_MATCH_2} CACHE INTERNAL "Debian's name for that library")
# Two builds of HDF5 would clash, so array.mfmc is written with the one that deal.II brings.
if(NOT DEAL_II_WITH_HDF5)
  message(FATAL_ERROR "The program needs a deal.II that was configured with DEAL_II_WITH_HDF5=ON. "
    "Set ARCWAVE_BUILD_PROGRAM=OFF to build the library alone.")
endif()

file(GLOB_RECURSE io_sources CONFIGURE_DEPENDS *.cc)
list(FILTER io_sources EXCLUDE REGEX "/program/run/")
arcwave_bundle(program io_sources)
add_library(arcwave_io STATIC ${io_sources} $<TARGET_OBJECTS:arcwave_common>)
arcwave_setup_target(arcwave_io)
arcwave_compile_quickly(arcwave_io)
target_include_directories(arcwave_io PUBLIC ${PROJECT_SOURCE_DIR}/source)
target_include_directories(arcwave_io SYSTEM PRIVATE ${GDAL_INCLUDE_DIRS})
target_compile_definitions(arcwave_io PRIVATE ARCWAVE_GDAL_LIBRARY="${gdal_library}")
target_link_libraries(arcwave_io
  PUBLIC arcwave::arcwave nlohmann_json::nlohmann_json
  PRIVATE PkgConfig::CAIRO PkgConfig::FFTW PkgConfig::MATIO PkgConfig::MUPARSER PkgConfig::ICU
  ZLIB::ZLIB ${CMAKE_DL_LIBS})

add_subdirectory(run)
