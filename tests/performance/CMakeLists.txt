# Benchmarks are built with the tests, so that they stay in step, but CTest does not time anything.
if(NOT ARCWAVE_BUILD_PROGRAM)
  return()
endif()

add_library(benchmark_tools STATIC yardstick.cc program_run.cc)
target_compile_definitions(benchmark_tools PRIVATE
  ARCWAVE_PROGRAM="$<TARGET_FILE:arcwave_program>" ARCWAVE_MPIEXEC="${MPIEXEC_EXECUTABLE}"
  ARCWAVE_CASES="${PROJECT_SOURCE_DIR}/tests/cases")
target_include_directories(benchmark_tools PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(benchmark_tools PUBLIC arcwave_app)
arcwave_setup_target(benchmark_tools)
arcwave_compile_quickly(benchmark_tools)
add_dependencies(benchmark_tools arcwave_program)

set(topics paper speed limits views body)
find_library(HMAT_LIBRARY hmat)
if(HMAT_LIBRARY)
  list(APPEND topics hmat)
endif()

set(commands)
foreach(topic IN LISTS topics)
  add_executable(benchmark_${topic} ${topic}.cc)
  arcwave_setup_target(benchmark_${topic})
  target_compile_options(benchmark_${topic} PRIVATE -O2)
  target_link_libraries(benchmark_${topic} PRIVATE benchmark_tools)
  list(APPEND commands
    COMMAND ${CMAKE_COMMAND} -E env ${arcwave_test_environment} $<TARGET_FILE:benchmark_${topic}>)
endforeach()
add_executable(benchmark_traffic traffic.cc)
arcwave_setup_target(benchmark_traffic)
arcwave_compile_quickly(benchmark_traffic)
target_link_libraries(benchmark_traffic PRIVATE benchmark_tools)
set_target_properties(benchmark_traffic PROPERTIES ENABLE_EXPORTS ON)
foreach(n_ranks 1 2 4 8 16)
  list(APPEND commands COMMAND ${CMAKE_COMMAND} -E env ${arcwave_test_environment}
    ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} ${n_ranks} $<TARGET_FILE:benchmark_traffic>)
endforeach()

add_library(without_avx512 MODULE without_avx512.cc)
arcwave_setup_target(without_avx512)
target_link_libraries(without_avx512 PRIVATE PkgConfig::HIGHWAY)
target_compile_definitions(benchmark_tools PRIVATE
  ARCWAVE_WITHOUT_AVX512="$<TARGET_FILE:without_avx512>")
add_dependencies(benchmark_tools without_avx512)
target_compile_definitions(benchmark_speed PRIVATE ARCWAVE_EXAMPLES="${PROJECT_SOURCE_DIR}/examples")

if(HMAT_LIBRARY)
  target_link_libraries(benchmark_hmat PRIVATE ${HMAT_LIBRARY})
endif()
add_custom_target(benchmark ${commands} USES_TERMINAL)
if(TARGET python)
  set(path ${PROJECT_BINARY_DIR}/python:${PROJECT_SOURCE_DIR}/examples/python)
  target_compile_definitions(benchmark_speed PRIVATE ARCWAVE_PYTHON_PATH="${path}"
    ARCWAVE_PYTHON="${Python3_EXECUTABLE}" ARCWAVE_DRAWS="${CMAKE_CURRENT_SOURCE_DIR}/draws.py")
  add_dependencies(benchmark python)
endif()
