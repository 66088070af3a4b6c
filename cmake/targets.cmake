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
