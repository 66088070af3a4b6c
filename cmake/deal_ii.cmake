# Finds deal.II, checks its features, and wraps one flavour of it as the target arcwave::deal_ii.
# deal.II's own macro passes neither include paths nor linker flags on to those who link a target.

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

if(NOT arcwave_flavor)
  if(NOT DEAL_II_BUILD_TYPE MATCHES "Release" OR
      (CMAKE_BUILD_TYPE STREQUAL "Debug" AND DEAL_II_BUILD_TYPE MATCHES "Debug"))
    set(arcwave_flavor DEBUG)
  else()
    set(arcwave_flavor RELEASE)
  endif()
endif()
set(arcwave_deal_ii_target ${DEAL_II_TARGET_${arcwave_flavor}})
if(NOT TARGET ${arcwave_deal_ii_target})
  include(${DEAL_II_TARGET_CONFIG})
  set(DEAL_II_TARGET_CONFIG_INCLUDED TRUE)
endif()

# Up to 9.4, variables say what a user of deal.II needs. From 9.5 on, its targets do.
function(arcwave_gather result property target)
  foreach(name ${property} LINK_LIBRARIES)
    get_property(own_${name} TARGET ${target} PROPERTY INTERFACE_${name})
  endforeach()
  list(APPEND ${result} ${own_${property}})
  foreach(library IN LISTS own_LINK_LIBRARIES)
    if(TARGET ${library})
      arcwave_gather(${result} ${property} ${library})
    endif()
  endforeach()
  list(REMOVE_DUPLICATES ${result})
  set(${result} ${${result}} PARENT_SCOPE)
endfunction()
set(arcwave_deal_ii_includes ${DEAL_II_INCLUDE_DIRS})
set(arcwave_deal_ii_definitions
  ${DEAL_II_USER_DEFINITIONS} ${DEAL_II_USER_DEFINITIONS_${arcwave_flavor}})
set(arcwave_deal_ii_options)
arcwave_gather(arcwave_deal_ii_includes INCLUDE_DIRECTORIES ${arcwave_deal_ii_target})
arcwave_gather(arcwave_deal_ii_definitions COMPILE_DEFINITIONS ${arcwave_deal_ii_target})
arcwave_gather(arcwave_deal_ii_options COMPILE_OPTIONS ${arcwave_deal_ii_target})
# Whether a program's own assertions are live is for that program to say.
list(REMOVE_ITEM arcwave_deal_ii_definitions NDEBUG)

foreach(header Tpetra_Operator.hpp BelosTpetraAdapter.hpp)
  unset(arcwave_header_path)
  find_file(arcwave_header_path ${header} PATHS ${arcwave_deal_ii_includes} NO_CACHE)
  if(NOT arcwave_header_path)
    message(FATAL_ERROR "arcwave needs a Trilinos with Tpetra and Belos, but deal.II's has no "
      "${header}.")
  endif()
endforeach()

# deal.II names the linker that built it, which need not be installed.
separate_arguments(arcwave_linker_flags UNIX_COMMAND "${DEAL_II_LINKER_FLAGS}")
if(DEAL_II_LINKER_FLAGS MATCHES "-fuse-ld=([a-z]+)")
  set(arcwave_linker ${CMAKE_MATCH_1})
  unset(arcwave_linker_path)
  find_program(arcwave_linker_path ld.${arcwave_linker} NO_CACHE)
  if(NOT arcwave_linker_path)
    list(REMOVE_ITEM arcwave_linker_flags -fuse-ld=${arcwave_linker})
  endif()
elseif(NOT CMAKE_LINKER_TYPE AND NOT CMAKE_EXE_LINKER_FLAGS MATCHES "-fuse-ld")
  # The default linker takes a minute for each program.
  include(CheckLinkerFlag)
  check_linker_flag(CXX -fuse-ld=mold arcwave_has_mold)
  if(arcwave_has_mold)
    list(APPEND arcwave_linker_flags -fuse-ld=mold)
  endif()
endif()
# Flags for the instruction set decide the layout of deal.II's types, so they must be passed on.
string(REGEX MATCHALL " -m[^ ]+" arcwave_machine_flags " ${DEAL_II_CXX_FLAGS}")
string(REPLACE " " "" arcwave_machine_flags "${arcwave_machine_flags}")

add_library(arcwave::deal_ii INTERFACE IMPORTED GLOBAL)
target_compile_features(arcwave::deal_ii INTERFACE cxx_std_17)
target_compile_options(arcwave::deal_ii INTERFACE
  ${arcwave_machine_flags} ${arcwave_deal_ii_options})
target_compile_definitions(arcwave::deal_ii INTERFACE ${arcwave_deal_ii_definitions})
target_include_directories(arcwave::deal_ii INTERFACE ${arcwave_deal_ii_includes})
target_link_libraries(arcwave::deal_ii INTERFACE $<LINK_ONLY:${arcwave_deal_ii_target}>)
target_link_options(arcwave::deal_ii INTERFACE ${arcwave_linker_flags})

# A program with both flavours would have two of everything in deal.II. CMake stops if two targets
# that are linked together differ in this property, and prints its name.
set(arcwave_rule DEAL_II_FLAVOR_WHICH_MUST_BE_THAT_OF_ARCWAVE)
set_target_properties(arcwave::deal_ii PROPERTIES
  COMPATIBLE_INTERFACE_STRING ${arcwave_rule} INTERFACE_${arcwave_rule} ${arcwave_flavor})
foreach(flavor DEBUG RELEASE)
  if(TARGET "${DEAL_II_TARGET_${flavor}}")
    set_target_properties(${DEAL_II_TARGET_${flavor}} PROPERTIES INTERFACE_${arcwave_rule} ${flavor})
  endif()
endforeach()
