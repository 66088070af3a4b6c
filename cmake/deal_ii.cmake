# Finds deal.II, checks its features, and wraps it as the target arcwave::deal_ii. deal.II's own
# macro passes neither include paths nor linker flags on to those who link a target.

if(TARGET arcwave::deal_ii)
  return()
endif()

find_package(deal.II 9.4 REQUIRED HINTS ${DEAL_II_DIR} $ENV{DEAL_II_DIR} ${arcwave_deal_ii_hint})

foreach(feature COMPLEX_VALUES LAPACK MPI TBB TRILINOS UMFPACK)
  if(NOT DEAL_II_WITH_${feature})
    message(FATAL_ERROR "arcwave needs a deal.II that was configured with "
      "DEAL_II_WITH_${feature}=ON. The one in ${DEAL_II_PATH} was not.")
  endif()
endforeach()
foreach(header Tpetra_Operator.hpp BelosTpetraAdapter.hpp)
  unset(arcwave_header_path)
  find_file(arcwave_header_path ${header} PATHS ${DEAL_II_INCLUDE_DIRS} NO_CACHE)
  if(NOT arcwave_header_path)
    message(FATAL_ERROR "arcwave needs a Trilinos with Tpetra and Belos, but deal.II's has no "
      "${header}.")
  endif()
endforeach()

if(NOT arcwave_flavor)
  if(CMAKE_BUILD_TYPE STREQUAL "Debug" AND DEAL_II_BUILD_TYPE MATCHES "Debug")
    set(arcwave_flavor DEBUG)
  else()
    set(arcwave_flavor RELEASE)
  endif()
endif()
if(NOT TARGET ${DEAL_II_TARGET_${arcwave_flavor}})
  include(${DEAL_II_TARGET_CONFIG})
  set(DEAL_II_TARGET_CONFIG_INCLUDED TRUE)
endif()

separate_arguments(arcwave_linker_flags UNIX_COMMAND "${DEAL_II_LINKER_FLAGS}")
# Flags for the instruction set decide the layout of deal.II's types, so they must be passed on.
string(REGEX MATCHALL " -m[^ ]+" arcwave_machine_flags " ${DEAL_II_CXX_FLAGS}")
string(REPLACE " " "" arcwave_machine_flags "${arcwave_machine_flags}")

add_library(arcwave::deal_ii INTERFACE IMPORTED GLOBAL)
target_compile_features(arcwave::deal_ii INTERFACE cxx_std_17)
target_compile_options(arcwave::deal_ii INTERFACE ${arcwave_machine_flags})
target_compile_definitions(arcwave::deal_ii INTERFACE
  ${DEAL_II_USER_DEFINITIONS} ${DEAL_II_USER_DEFINITIONS_${arcwave_flavor}})
target_include_directories(arcwave::deal_ii INTERFACE ${DEAL_II_INCLUDE_DIRS})
target_link_libraries(arcwave::deal_ii INTERFACE ${DEAL_II_TARGET_${arcwave_flavor}})
target_link_options(arcwave::deal_ii INTERFACE ${arcwave_linker_flags})
