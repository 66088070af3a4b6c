# Settings that all of arcwave's own targets share.

function(arcwave_setup_target target)
  target_compile_features(${target} PUBLIC cxx_std_17)
  if(arcwave_flavor STREQUAL "RELEASE")
    target_compile_definitions(${target} PRIVATE NDEBUG)
  endif()
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF POSITION_INDEPENDENT_CODE ON)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wno-psabi -fopenmp-simd
    $<$<BOOL:${ARCWAVE_WARNINGS_AS_ERRORS}>:-Werror>)
  # deal.II names over a hundred libraries, and loading the unused ones slows every start.
  target_link_options(${target} PRIVATE LINKER:--as-needed)
endfunction()

# For code that does no heavy arithmetic, but takes long to optimise for deal.II's templates.
function(arcwave_compile_quickly target)
  target_compile_options(${target} PRIVATE $<IF:$<CONFIG:Debug>,-g1,-O1>)
endfunction()

# Replaces the sources in a list by one file for each room, which includes them. deal.II's headers
# take longer to compile than most sources, and are then read once. The paths are relative, as those
# of CMake's unity builds are not, so that ccache serves any copy of the tree.
function(arcwave_bundle prefix list)
  set(bundles)
  # GCC would take the sources for headers, which must not use types of an anonymous namespace.
  set(head "#ifndef __clang__\n#pragma GCC diagnostic ignored \"-Wsubobject-linkage\"\n#endif\n")
  foreach(source IN LISTS ${list})
    cmake_path(ABSOLUTE_PATH source)
    cmake_path(RELATIVE_PATH source OUTPUT_VARIABLE folder)
    string(REGEX MATCH "^[^/]*/" name ${folder})
    string(REPLACE "/" "" name "${name}")
    cmake_path(RELATIVE_PATH source BASE_DIRECTORY ${PROJECT_BINARY_DIR}/bundles)
    list(APPEND bundles ${prefix}-${name}.cc)
    string(APPEND text_of_${prefix}-${name}.cc "#include \"${source}\"\n")
  endforeach()
  list(REMOVE_DUPLICATES bundles)
  foreach(bundle IN LISTS bundles)
    file(GENERATE OUTPUT ${PROJECT_BINARY_DIR}/bundles/${bundle}
      CONTENT "${head}${text_of_${bundle}}")
  endforeach()
  list(TRANSFORM bundles PREPEND ${PROJECT_BINARY_DIR}/bundles/)
  set(${list} ${bundles} PARENT_SCOPE)
endfunction()
