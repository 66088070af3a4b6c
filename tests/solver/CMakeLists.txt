arcwave_add_test(solver SOURCES closed_forms.cc identities.cc misuse.cc)
arcwave_add_test(tolerance SOURCES convergence.cc tolerance.cc)

arcwave_add_test(ranks OWN_MAIN SOURCES ranks.cc)
find_program(MPIEXEC_EXECUTABLE NAMES mpiexec mpirun REQUIRED)
foreach(n 2 3)
  add_test(NAME ranks-${n} COMMAND ${MPIEXEC_EXECUTABLE} -n ${n} $<TARGET_FILE:test_ranks>)
  set_tests_properties(ranks-${n} PROPERTIES
    ENVIRONMENT "${arcwave_test_environment}" PROCESSORS ${n} TIMEOUT 600)
endforeach()
