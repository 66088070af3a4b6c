#include "solver/gmres.h"

#include "solver/tpetra_view.h"

#include <BelosLinearProblem.hpp>
#include <BelosPseudoBlockGmresSolMgr.hpp>
#include <BelosTpetraAdapter.hpp>

namespace arcwave::internal
{
  GmresResult
  solve_with_gmres(const std::shared_ptr<const LinearMap> &matrix,
                   const std::shared_ptr<const LinearMap> &preconditioner,
                   const ConstView                         b,
                   const double                            reduction,
                   const Teuchos::ParameterList           *overrides)
  {
    using Operator        = Tpetra::Operator<double>;
    using MultiVector     = TpetraView::MultiVector;
    const auto view       = Teuchos::rcp(new TpetraView(matrix));
    const auto x          = Teuchos::rcp(new MultiVector(view->getDomainMap(), b.n_columns));
    const auto right_side = Teuchos::rcp(new MultiVector(view->getRangeMap(), b.n_columns));
    TpetraView::scatter(b, 1, 0, *right_side);

    const auto problem =
      Teuchos::rcp(new Belos::LinearProblem<double, MultiVector, Operator>(view, x, right_side));
    problem->setRightPrec(Teuchos::rcp(new TpetraView(preconditioner)));
    problem->setProblem();

    // Belos allocates all Krylov vectors at the start, so many loads go in groups with short
    // cycles, and so do long vectors.
    const Index group = std::clamp<Index>(1000000 / b.n_rows, 1, std::min<Index>(b.n_columns, 128));
    const Index cycle = group > 8 ? 12 : group * b.n_rows > 500000 ? 20 : 40;
    const auto  parameters = Teuchos::parameterList();
    parameters->set("Convergence Tolerance", reduction);
    parameters->set("Block Size", static_cast<int>(group));
    parameters->set("Num Blocks", static_cast<int>(std::min<Index>(cycle, 2 * b.n_rows - 1)));
    parameters->set("Maximum Iterations", 40);
    parameters->set("Maximum Restarts", 40);
    parameters->set("Implicit Residual Scaling", "Norm of RHS");
    parameters->set("Verbosity", 0);
    if (overrides != nullptr)
      parameters->setParameters(*overrides);

    Belos::PseudoBlockGmresSolMgr<double, MultiVector, Operator> solver(problem, parameters);
    bool                                                         converged = false;
    try
      {
        converged = solver.solve() == Belos::Converged;
      }
    catch (const Belos::BelosError &)
      {
        // A breakdown is one more way not to converge, and the caller judges the true residual.
        x->putScalar(0);
      }
    return {view->gather(*x), static_cast<Index>(solver.getNumIters()), converged};
  }
} // namespace arcwave::internal
