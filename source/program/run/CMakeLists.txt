file(GLOB_RECURSE app_sources CONFIGURE_DEPENDS *.cc)
list(FILTER app_sources EXCLUDE REGEX "/(main|elastic_model).cc$")
arcwave_bundle(run app_sources)
add_library(arcwave_app STATIC ${app_sources} studies/elastic_model.cc)
arcwave_setup_target(arcwave_app)
arcwave_compile_quickly(arcwave_app)
set_source_files_properties(studies/elastic_model.cc PROPERTIES COMPILE_OPTIONS -O2)
target_compile_definitions(arcwave_app PUBLIC ARCWAVE_PROGRAM_VERSION="${PROJECT_VERSION}")
target_link_libraries(arcwave_app PUBLIC arcwave_io)

# mold would take OpenBLAS's functions, which are declared weak, for absent.
if("-fuse-ld=mold" IN_LIST arcwave_linker_flags)
  target_link_options(arcwave_app INTERFACE LINKER:-z,dynamic-undefined-weak)
endif()

add_executable(arcwave_program main.cc)
arcwave_setup_target(arcwave_program)
arcwave_compile_quickly(arcwave_program)
find_package(mimalloc 2 QUIET)
if(mimalloc_FOUND AND NOT ARCWAVE_SANITIZE)
  # The standard library comes first and keeps operator new: mimalloc's own aborts when memory ends.
  target_link_libraries(arcwave_program PRIVATE stdc++ mimalloc)
  target_compile_definitions(arcwave_program PRIVATE ARCWAVE_WITH_MIMALLOC)
endif()
target_link_libraries(arcwave_program PRIVATE arcwave_app)
set_target_properties(arcwave_program PROPERTIES
  OUTPUT_NAME arcwave RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
