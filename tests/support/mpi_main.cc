#include <deal.II/base/mpi.h>

#include <gtest/gtest.h>

#ifdef __SANITIZE_ADDRESS__
#  include <sanitizer/lsan_interface.h>
#endif

int
main(int argc, char **argv)
{
  // Open MPI leaks as it starts and ends, from plugins that it has unloaded by the time a
  // suppression could name them. So only what the tests leak is counted.
#ifdef __SANITIZE_ADDRESS__
  __lsan_disable();
#endif
  const dealii::Utilities::MPI::MPI_InitFinalize mpi(argc, argv);
#ifdef __SANITIZE_ADDRESS__
  __lsan_enable();
#endif
  ::testing::InitGoogleTest(&argc, argv);
  const int status = RUN_ALL_TESTS();
#ifdef __SANITIZE_ADDRESS__
  __lsan_do_leak_check();
#endif
  return status;
}
