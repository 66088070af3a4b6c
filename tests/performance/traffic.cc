// What each rank holds and sends for a field of cracks. Run it under mpirun with any number of
// ranks, which need not have a core each. It counts through MPI's profiling interface, so that
// Tpetra's messages count too. A collective call counts as its buffer, once.

#include <deal.II/base/mpi.h>

#include "base/common/memory.h"
#include "operators/trilinos/tpetra_view.h"
#include "solver/access.h"
#include "solver/solver.h"
#include "support/problems.h"

#include <cstdio>

namespace
{
  double bytes_sent = 0;

  void
  count(const int n, MPI_Datatype type)
  {
    int size = 0;
    PMPI_Type_size(type, &size);
    bytes_sent += static_cast<double>(n) * size;
  }
} // namespace

// NOLINTBEGIN(readability-identifier-naming,readability-inconsistent-declaration-parameter-name)
extern "C" {
int
MPI_Send(const void *data, int n, MPI_Datatype type, int to, int tag, MPI_Comm ranks)
{
  count(n, type);
  return PMPI_Send(data, n, type, to, tag, ranks);
}

int
MPI_Isend(
  const void *data, int n, MPI_Datatype type, int to, int tag, MPI_Comm ranks, MPI_Request *request)
{
  count(n, type);
  return PMPI_Isend(data, n, type, to, tag, ranks, request);
}

int
MPI_Allreduce(const void *data, void *sum, int n, MPI_Datatype type, MPI_Op op, MPI_Comm ranks)
{
  count(n, type);
  return PMPI_Allreduce(data, sum, n, type, op, ranks);
}

int
MPI_Bcast(void *data, int n, MPI_Datatype type, int root, MPI_Comm ranks)
{
  count(n, type);
  return PMPI_Bcast(data, n, type, root, ranks);
}
}

// NOLINTEND(readability-identifier-naming,readability-inconsistent-declaration-parameter-name)

int
main(int argc, char **argv)
{
  using namespace arcwave;
  using namespace arcwave::internal;
  using namespace arcwave::testing;
  const dealii::Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
  const double                                   at_start = common::peak_bytes();

  auto data             = settings(1e-4);
  data.mpi_communicator = MPI_COMM_WORLD;
  ScatteringProblem problem(small_cracks(10000), Material(2, 1, 1), 2, data);
  problem.solve(Load::plane_wave(Wave::P, 0.35));
  const double in_all = bytes_sent, peak = common::peak_bytes();

  const System    &system = Access::solver(problem).system();
  const auto       layout = TpetraView::layout_of(*system.preconditioner);
  const TpetraView matrix(system.matrix, layout), preconditioner(system.preconditioner, layout);
  TpetraView::MultiVector x(matrix.getDomainMap(), 1), y(matrix.getDomainMap(), 1);
  x.putScalar(1);
  bytes_sent = 0;
  preconditioner.apply(x, y, Teuchos::NO_TRANS, 1, 0);
  matrix.apply(y, x, Teuchos::NO_TRANS, 1, 0);

  std::vector<double> bytes{static_cast<double>(system.matrix->n_bytes()),
                            static_cast<double>(system.preconditioner->n_bytes()), peak - at_start,
                            bytes_sent, in_all};
  const Communicator &ranks = system.matrix->ranks();
  ranks.max(bytes);
  if (ranks.rank() == 0)
    std::printf(
      "%2zu ranks, the most MiB of one: operator %.0f, preconditioner %.0f, peak over the "
      "start %.0f; sent in an iteration %.2f, in all %.0f\n",
      ranks.size(), bytes[0] / 0x1p20, bytes[1] / 0x1p20, bytes[2] / 0x1p20, bytes[3] / 0x1p20,
      bytes[4] / 0x1p20);
}
