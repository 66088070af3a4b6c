# The relocatable package, the Debian package and the reference manual.

include(CMakePackageConfigHelpers)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/arcwave)
set_target_properties(arcwave PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS arcwave EXPORT arcwaveTargets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/arcwave TYPE INCLUDE)
install(EXPORT arcwaveTargets NAMESPACE arcwave:: DESTINATION ${package_folder})
configure_file(cmake/arcwaveConfig.cmake.in package/arcwaveConfig.cmake @ONLY)
write_basic_package_version_file(package/arcwaveConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/deal_ii.cmake
  ${PROJECT_BINARY_DIR}/package/arcwaveConfig.cmake
  ${PROJECT_BINARY_DIR}/package/arcwaveConfigVersion.cmake
  DESTINATION ${package_folder})

if(ARCWAVE_BUILD_PROGRAM)
  file(RELATIVE_PATH way_to_library ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
  set_target_properties(arcwave_program PROPERTIES
    INSTALL_RPATH "$ORIGIN/${way_to_library}" INSTALL_RPATH_USE_LINK_PATH ON)
  install(TARGETS arcwave_program)
endif()

if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()

install(FILES README.md TYPE DOC)
install(DIRECTORY doc examples TYPE DOC)

find_package(Doxygen)
if(DOXYGEN_FOUND)
  set(DOXYGEN_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/reference)
  set(DOXYGEN_STRIP_FROM_PATH ${PROJECT_SOURCE_DIR}/include)
  set(DOXYGEN_STRIP_FROM_INC_PATH ${PROJECT_SOURCE_DIR}/include)
  set(DOXYGEN_JAVADOC_AUTOBRIEF YES)
  set(DOXYGEN_HAVE_DOT NO)
  set(DOXYGEN_QUIET YES)
  set(DOXYGEN_WARN_AS_ERROR FAIL_ON_WARNINGS)
  doxygen_add_docs(reference include/arcwave)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The arcwave developers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_DEPENDS libdeal.ii-dev)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libopenblas-dev, fonts-dejavu-core")
if(ARCWAVE_BUILD_PROGRAM)
  string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", ${arcwave_gdal_package}")
endif()
if(TARGET python)
  string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", python3-numpy")
  string(APPEND CPACK_DEBIAN_PACKAGE_RECOMMENDS ", python3-matplotlib")
endif()
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
include(CPack)
