find_package(GTest REQUIRED)

# Lets mpirun start more ranks than there are cores, as any user, and keeps it on this host. Open MPI
# 5 reads the last two.
set(arcwave_test_environment
  OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1
  OMPI_MCA_btl=self,vader OMPI_MCA_oob_tcp_if_include=lo
  PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe PRTE_MCA_if_include=lo)
set(arcwave_python_environment ${arcwave_test_environment}
  PYTHONPATH=${PROJECT_BINARY_DIR}/python MPLBACKEND=Agg)

find_program(MPIEXEC_EXECUTABLE NAMES mpiexec mpirun REQUIRED)
add_library(mpi_main OBJECT support/mpi_main.cc)
arcwave_setup_target(mpi_main)
target_link_libraries(mpi_main PRIVATE arcwave::deal_ii GTest::gtest)
target_compile_options(mpi_main PRIVATE $<$<BOOL:${ARCWAVE_SANITIZE}>:-fsanitize=address>)

# arcwave_add_test(NAME [UNBUNDLED] [RANKS counts...] SOURCES files... [LIBRARIES targets...])
# One program for each suite, because a program that is linked with deal.II is slow to start. With
# RANKS it starts MPI, and also runs on each of those numbers of ranks.
function(arcwave_add_test name)
  cmake_parse_arguments(PARSE_ARGV 1 test "UNBUNDLED" "" "RANKS;SOURCES;LIBRARIES")
  if(NOT test_UNBUNDLED)
    arcwave_bundle(test-${name} test_SOURCES)
  endif()
  add_executable(test_${name} ${test_SOURCES})
  arcwave_setup_target(test_${name})
  arcwave_compile_quickly(test_${name})
  target_include_directories(test_${name} PRIVATE
    ${PROJECT_SOURCE_DIR}/source ${PROJECT_SOURCE_DIR}/tests)
  target_link_libraries(test_${name} PRIVATE arcwave::arcwave GTest::gmock
    $<IF:$<BOOL:${test_RANKS}>,mpi_main,GTest::gtest_main> ${test_LIBRARIES})
  add_test(NAME ${name} COMMAND test_${name})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${arcwave_test_environment}")
  foreach(n IN LISTS test_RANKS)
    add_test(NAME ${name}-${n} COMMAND ${MPIEXEC_EXECUTABLE} -n ${n} $<TARGET_FILE:test_${name}>)
    set_tests_properties(${name}-${n} PROPERTIES
      ENVIRONMENT "${arcwave_test_environment}" PROCESSORS ${n} TIMEOUT 900)
  endforeach()
endfunction()

file(GLOB suites CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(suite IN LISTS suites)
  get_filename_component(folder ${suite} DIRECTORY)
  add_subdirectory(${folder})
endforeach()
