# Benchmarks are built with the tests, so that they stay in step, but CTest does not time anything.
file(GLOB benchmarks CONFIGURE_DEPENDS *.cc)
foreach(source IN LISTS benchmarks)
  get_filename_component(topic ${source} NAME_WE)
  add_executable(benchmark_${topic} ${source})
  arcwave_setup_target(benchmark_${topic})
  target_compile_options(benchmark_${topic} PRIVATE -O2)
  target_include_directories(benchmark_${topic} PRIVATE
    ${PROJECT_SOURCE_DIR}/source ${PROJECT_SOURCE_DIR}/tests)
  target_link_libraries(benchmark_${topic} PRIVATE arcwave::arcwave)
endforeach()
