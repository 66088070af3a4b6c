// Many arcs, with Tpetra, Belos and a choice of solvers and preconditioners. It runs on any number
// of ranks.

#include <deal.II/base/conditional_ostream.h>
#include <deal.II/base/mpi.h>

#include <arcwave/galerkin_system.h>
#include <arcwave/postprocessing.h>
#include <arcwave/tpetra.h>

#include <BelosGCRODRSolMgr.hpp>
#include <BelosPseudoBlockGmresSolMgr.hpp>
#include <BelosTpetraAdapter.hpp>

#include <fstream>
#include <iostream>

using namespace arcwave;
using MultiVector    = Tpetra::MultiVector<double>;
using TpetraOperator = Tpetra::Operator<double>;
using Gmres          = Belos::PseudoBlockGmresSolMgr<double, MultiVector, TpetraOperator>;
using RecyclingGmres = Belos::GCRODRSolMgr<double, MultiVector, TpetraOperator>;

// Nine wavy arcs, of which every third is rigid.
std::vector<Arc>
make_arcs()
{
  std::vector<Arc> arcs;
  for (int row = 0; row < 3; ++row)
    for (int column = 0; column < 3; ++column)
      arcs.emplace_back((row + column) % 3 == 0 ? ArcKind::rigid : ArcKind::crack, [&](double t) {
        return dealii::Point<2>(2.6 * column + t,
                                1.1 * row + 0.25 * std::sin(3 * t + row + 2 * column));
      });
  return arcs;
}

// Any of Belos's solver managers serves, and any Tpetra operator as the preconditioner, or none.
template <typename Manager>
Solution
solve(const GalerkinSystem               &system,
      const Load                         &load,
      const Teuchos::RCP<TpetraOperator> &preconditioner)
{
  const auto matrix = make_tpetra_operator(system.matrix());
  const auto x      = Teuchos::rcp(new MultiVector(matrix->getDomainMap(), 1));
  const auto b      = Teuchos::rcp(new MultiVector(matrix->getRangeMap(), 1));
  copy_to_tpetra(system.right_hand_side(load), *b);

  const auto problem =
    Teuchos::rcp(new Belos::LinearProblem<double, MultiVector, TpetraOperator>(matrix, x, b));
  problem->setRightPrec(preconditioner);
  problem->setProblem();

  const auto parameters = Teuchos::parameterList();
  parameters->set("Convergence Tolerance", 1e-11);
  parameters->set("Num Blocks", 1000);
  parameters->set("Maximum Iterations", 5000);
  Manager solver(problem, parameters);
  AssertThrow(solver.solve() == Belos::Converged, dealii::ExcMessage("Belos did not converge"));

  // Back in arcwave, the vector gets an error estimate that includes its residual.
  return system.make_solution(load, copy_from_tpetra(*x), solver.getNumIters());
}

int
main(int argc, char **argv)
{
  const dealii::Utilities::MPI::MPI_InitFinalize mpi(argc, argv);
  const dealii::ConditionalOStream               out(
                  std::cout, dealii::Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0);

  // The ranks share the blocks of the operator. A first solve chooses the degrees.
  ScatteringProblem::AdditionalData data;
  data.mpi_communicator = MPI_COMM_WORLD;
  ScatteringProblem problem(make_arcs(), Material(2, 1, 1), /*omega=*/3, data);
  const Load        load = Load::plane_wave(Wave::S, 0.5);

  const auto report = [&](const char *name, const Solution &solution) {
    out << name << ": " << solution.n_iterations() << " iterations, cross-section "
        << solution.cross_sections().extinction << ", error estimate " << solution.error_estimate()
        << '\n';
  };
  const Solution solution = problem.solve(load);
  report("built in", solution);

  // In the balanced scaling, a residual weighs cracks and rigid arcs alike.
  const GalerkinSystem system(problem, Scaling::balanced);
  const auto           preconditioner = make_tpetra_operator(system.preconditioner());
  report("GMRES, preconditioned", solve<Gmres>(system, load, preconditioner));
  report("GCRO-DR, preconditioned", solve<RecyclingGmres>(system, load, preconditioner));
  report("GMRES alone", solve<Gmres>(system, load, Teuchos::null));

  if (out.is_active())
    {
      dealii::DataOut<1, 2> data_out;
      build_density_patches(data_out, solution);
      std::ofstream file("arcs.vtu");
      data_out.write_vtu(file);
    }
}
