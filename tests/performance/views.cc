// What a product costs through each view, against the stored operator's own.

#include <deal.II/base/mpi.h>

#include "base/dense/blas.h"
#include "performance/program_run.h"
#include "performance/yardstick.h"
#include "program/read/problem/problem.h"
#include "solver/access.h"
#include "solver/solver.h"

#include <arcwave/galerkin_system.h>
#include <arcwave/tpetra.h>

#ifdef ARCWAVE_WITH_EPETRA
#  include <arcwave/epetra.h>
#endif

int
main(int argc, char **argv)
{
  using namespace arcwave;
  using namespace arcwave::testing;
  const dealii::Utilities::MPI::MPI_InitFinalize mpi(argc, argv);

  const io::Problem file(case_file("wavy10-rigid-50"));
  ScatteringProblem problem(file.arcs, file.material, file.omegas[0],
                            io::make_settings(file, false));
  const Operator    op = GalerkinSystem(problem).matrix();

  const auto            &stored = *internal::Access::solver(problem).system().matrix;
  const internal::Matrix source = internal::random_phases(op.n(), 1, 0);
  internal::Matrix       target = source;
  // The two take turns, so that a busy moment of the machine hits both.
  const auto compare = [&](const std::string &name, const std::function<void()> &product) {
    double native = HUGE_VAL, viewed = HUGE_VAL;
    for (int round = 0; round < 200; ++round)
      {
        native = std::min(native, best_seconds(1, [&] { stored.apply(source, target, false); }));
        viewed = std::min(viewed, best_seconds(1, product));
      }
    report_at_most("a product through " + name + " against the native one", viewed / native, 1.1);
  };

  const ComplexVector x(source.data(), source.data() + op.n());
  ComplexVector       y(op.m());
  const auto          complex = op.complex_operator();
  compare("the complex LinearOperator", [&] { complex.vmult(y, x); });

  const dealii::Vector<double> real_x = real_form(x);
  dealii::Vector<double>       real_y = real_x;
  const auto                   real   = op.real_operator();
  compare("the real LinearOperator", [&] { real.vmult(real_y, real_x); });

  const auto                  tpetra = make_tpetra_operator(op);
  Tpetra::MultiVector<double> tpetra_x(tpetra->getDomainMap(), 1),
    tpetra_y(tpetra->getRangeMap(), 1);
  copy_to_tpetra(x, tpetra_x);
  compare("Tpetra", [&] { tpetra->apply(tpetra_x, tpetra_y); });

#ifdef ARCWAVE_WITH_EPETRA
  const auto         epetra = make_epetra_operator(op);
  Epetra_MultiVector epetra_x(epetra->OperatorDomainMap(), 1),
    epetra_y(epetra->OperatorRangeMap(), 1);
  epetra_x.Random();
  compare("Epetra", [&] { epetra->Apply(epetra_x, epetra_y); });
#endif
}
