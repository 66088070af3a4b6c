#include "solver/linear/gmres.h"

#include "operators/trilinos/tpetra_view.h"

// Belos's timers belong to the whole process, and are not safe on two threads. No other code sees
// this change, since all that is instantiated here depends on a type of this file.
#include <BelosConfigDefs.hpp>
#undef BELOS_TEUCHOS_TIME_MONITOR

#include <BelosLinearProblem.hpp>
#include <BelosPseudoBlockGmresSolMgr.hpp>
#include <BelosTpetraAdapter.hpp>

#include <mutex>

namespace arcwave::internal
{
  namespace
  {
    using MultiVector = TpetraView::MultiVector;
    using Lock        = std::unique_lock<std::mutex>;

#ifdef ARCWAVE_BELOS_HAS_POOL
    /// Belos's pool of vectors is a static object that Kokkos empties when it ends, which may be at
    /// exit. It outlives that only if it was made before Kokkos began.
    [[maybe_unused]] const auto &pool = ::impl::getPool<double,
                                                        MultiVector::local_ordinal_type,
                                                        MultiVector::global_ordinal_type,
                                                        MultiVector::node_type>();
#endif

    /// Kokkos serves one thread at a time. Problems on several threads take turns in it, and give
    /// way while they apply their own matrices, which is nearly all the time.
    class YieldingMap : public LinearMap
    {
    public:
      YieldingMap(const LinearMap &map, Lock &turn)
        : map(map)
        , turn(turn)
      {}

      Index
      n_rows() const override
      {
        return map.n_rows();
      }

      const Communicator &
      ranks() const override
      {
        return map.ranks();
      }

      std::optional<std::vector<Index>>
      own_rows() const override
      {
        return map.own_rows();
      }

      void
      apply(const ConstView x, const View y, const bool transpose) const override
      {
        out_of_turn([&] { map.apply(x, y, transpose); });
      }

      void
      apply_to_own_rows(const ConstView x, const View y, const bool transpose) const override
      {
        out_of_turn([&] { map.apply_to_own_rows(x, y, transpose); });
      }

    private:
      void
      out_of_turn(const std::function<void()> &work) const
      {
        const bool had_turn = turn.owns_lock();
        if (had_turn)
          turn.unlock();
        work();
        if (had_turn)
          turn.lock();
      }

      const LinearMap &map;
      Lock            &turn;
    };

    struct Operator : TpetraView
    {
      Operator(const LinearMap &map, Lock &turn, const Teuchos::RCP<const Map> &layout)
        : TpetraView(std::make_shared<const YieldingMap>(map, turn), layout)
      {}
    };
  } // namespace
} // namespace arcwave::internal

template <>
class Belos::OperatorTraits<double, arcwave::internal::MultiVector, arcwave::internal::Operator>
  : public OperatorTraits<double, arcwave::internal::MultiVector, Tpetra::Operator<double>>
{};

namespace arcwave::internal
{
  GmresResult
  solve_with_gmres(const std::shared_ptr<const LinearMap> &matrix,
                   const std::shared_ptr<const LinearMap> &preconditioner,
                   const ConstView                         b,
                   const double                            reduction,
                   const Teuchos::ParameterList           *overrides)
  {
    // Ranks that wait for each other must not wait for a turn too.
    static std::mutex kokkos;
    Lock              turn(kokkos, std::defer_lock);
    if (matrix->ranks().size() == 1)
      turn.lock();
    // The own rows of a preconditioner do not overlap. If the vectors lie there, only the borders
    // of the ranks' regions travel.
    const auto layout     = TpetraView::layout_of(*preconditioner);
    const auto view       = Teuchos::rcp(new Operator(*matrix, turn, layout));
    const auto x          = Teuchos::rcp(new MultiVector(view->getDomainMap(), b.n_columns));
    const auto right_side = Teuchos::rcp(new MultiVector(view->getRangeMap(), b.n_columns));
    TpetraView::scatter(b, 1, 0, *right_side);

    const auto problem =
      Teuchos::rcp(new Belos::LinearProblem<double, MultiVector, Operator>(view, x, right_side));
    problem->setRightPrec(Teuchos::rcp(new Operator(*preconditioner, turn, layout)));
    // The first guess is zero, which saves its product.
    problem->setInitResVec(right_side);
    problem->setProblem();

    // Belos allocates all Krylov vectors at the start, so many loads go in groups with short
    // cycles, and so do long vectors.
    const Index group = std::clamp<Index>(1000000 / b.n_rows, 1, std::min<Index>(b.n_columns, 128));
    const Index cycle = group > 8 ? 12 : group * b.n_rows > 100000 ? 16 : 40;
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
    return {view->gather(*x), static_cast<Index>(solver.getNumIters()), converged,
            !converged && !solver.isLOADetected()};
  }
} // namespace arcwave::internal
