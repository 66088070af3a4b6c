# The target `python` makes the package python/arcwave in the build folder.
set(package ${PROJECT_BINARY_DIR}/python/arcwave)
set(destination lib/python3/dist-packages/arcwave)

file(GLOB binding_sources CONFIGURE_DEPENDS *.cc)
arcwave_bundle(package binding_sources)
Python3_add_library(python MODULE WITH_SOABI ${binding_sources})
arcwave_setup_target(python)
arcwave_compile_quickly(python)
target_link_libraries(python PRIVATE arcwave_app pybind11::headers)

# A wheel has the library beside the module.
file(RELATIVE_PATH way_to_library ${CMAKE_INSTALL_PREFIX}/${destination} ${CMAKE_INSTALL_FULL_LIBDIR})
set_target_properties(python PROPERTIES
  OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package} CXX_VISIBILITY_PRESET hidden
  INSTALL_RPATH "$ORIGIN;$ORIGIN/${way_to_library}" INSTALL_RPATH_USE_LINK_PATH ON)

file(GLOB files CONFIGURE_DEPENDS arcwave/*.py arcwave/*.pyi arcwave/py.typed)
foreach(file IN LISTS files)
  get_filename_component(name ${file} NAME)
  configure_file(${file} ${package}/${name} COPYONLY)
endforeach()
install(TARGETS python DESTINATION ${destination} COMPONENT python OPTIONAL)
install(FILES ${files} DESTINATION ${destination} COMPONENT python)
