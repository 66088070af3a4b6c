#include <deal.II/lac/solver_gmres.h>

#include "operators/trilinos/operator_access.h"
#include "operators/trilinos/selected_map.h"
#include "solver/access.h"
#include "solver/solver.h"
#include "spaces/dealii/cells.h"
#include "spaces/dealii/numbering.h"

#include <arcwave/galerkin_system.h>
#include <arcwave/space.h>

namespace arcwave
{
  using namespace internal;

  namespace
  {
    /// What is known of one of the DoFHandler's unknowns.
    struct Unknown
    {
      /// Its place in the stored system, which is the balanced one, unless it is constrained to
      /// others.
      std::optional<Index> stored;
      double               scale;
      ArcKind              kind;
      bool                 is_constrained;
    };

    void
    check_series(const ScatteringProblem &problem, const dealii::DoFHandler<1, 2> &dof_handler)
    {
      const std::vector<ArcDofs> arcs =
        dofs_by_arc(dof_handler, problem.arcs(), problem.n_components());
      const std::vector<unsigned int> degrees = problem.degrees();
      for (Index arc = 0; arc < arcs.size(); ++arc)
        if (arcs[arc].n_modes() != degrees[arc] + 1)
          reject("the element on arc ", arc, " has the degree ", arcs[arc].n_modes() - 1,
                 ", but the problem has the degree ", degrees[arc], " there");
    }

    std::vector<Unknown>
    match_unknowns(const Discretization &space, const dealii::DoFHandler<1, 2> &dof_handler)
    {
      const std::vector<std::vector<Index>> dofs = dofs_by_element(dof_handler, space);
      std::vector<Unknown>                  unknowns(dof_handler.n_dofs());
      for (Index element = 0; element < dofs.size(); ++element)
        for (const Index dof : dofs[element])
          unknowns[dof] = {{}, 1, space.domain().condition(space.edge_of(element)).kind(), true};

      const std::vector<Index> free = free_dofs(dofs, space);
      const Index              c    = space.domain().n_components();
      for (Index network = 0; network < space.n_networks(); ++network)
        for (Index k = 0; k < space.size(network); ++k)
          {
            Unknown &unknown = unknowns[free[space.offset(network) + k]];
            unknown          = {space.offset(network) + k, space.basis(network).scales()[k / c],
                                unknown.kind, k / c < space.basis(network).n_held()};
          }
      return unknowns;
    }

    /// Without scaling, the stored equations are divided by S and the stored unknowns multiplied.
    enum class ScaledSide
    {
      equations,
      unknowns
    };

    Selection
    select(const std::vector<Unknown>  &unknowns,
           const Scaling                scaling,
           const ScaledSide             side,
           const std::optional<ArcKind> kind = {})
    {
      Selection selection;
      for (const Unknown &unknown : unknowns)
        if (!kind || unknown.kind == *kind)
          {
            const double scale = scaling == Scaling::balanced ? 1 : unknown.scale;
            selection.stored.push_back(unknown.stored);
            selection.factors.push_back(side == ScaledSide::unknowns ? scale : 1 / scale);
          }
      if (selection.size() == 0)
        reject("the problem has no ", kind == ArcKind::crack ? "crack" : "rigid arc",
               ", and so no block for one");
      return selection;
    }

    Operator
    view(std::shared_ptr<const LinearMap> stored, const Selection &rows, const Selection &columns)
    {
      return OperatorAccess::make(std::make_shared<SelectedMap>(std::move(stored), rows, columns));
    }

    template <typename Condition>
    dealii::IndexSet
    indices_where(const std::vector<Unknown> &unknowns, const Condition &condition)
    {
      dealii::IndexSet indices(unknowns.size());
      for (Index i = 0; i < unknowns.size(); ++i)
        if (condition(unknowns[i]))
          indices.add_index(i);
      indices.compress();
      return indices;
    }
  } // namespace

  struct GalerkinSystem::State
  {
    std::vector<Unknown> unknowns;
    System               stored;
    /// A copy, which shares the problem's storage but keeps its degrees. Each use copies it again,
    /// so that no call changes the state.
    Solver solver;
  };

  GalerkinSystem::GalerkinSystem(ScatteringProblem              &problem,
                                 const dealii::DoFHandler<1, 2> &dof_handler,
                                 const Scaling                   scaling)
    : scaling(scaling)
  {
    Solver &solver = Access::solver(problem);
    if (!has_panels(*solver.discretization()))
      check_series(problem, dof_handler);
    // The braces fix the order, so that the copy of the solver has the assembled system.
    state = std::make_shared<const State>(
      State{match_unknowns(*solver.discretization(), dof_handler), solver.system(), solver});
  }

  GalerkinSystem::GalerkinSystem(ScatteringProblem &problem, const Scaling scaling)
    : GalerkinSystem(problem, ArcSpace(problem).dof_handler(), scaling)
  {}

  Operator
  GalerkinSystem::matrix() const
  {
    const Selection all = select(state->unknowns, scaling, ScaledSide::equations);
    return view(state->stored.matrix, all, all);
  }

  Operator
  GalerkinSystem::preconditioner() const
  {
    const Selection all = select(state->unknowns, scaling, ScaledSide::unknowns);
    return view(state->stored.preconditioner, all, all);
  }

  Operator
  GalerkinSystem::matrix(const ArcKind rows, const ArcKind columns) const
  {
    return view(state->stored.matrix, select(state->unknowns, scaling, ScaledSide::equations, rows),
                select(state->unknowns, scaling, ScaledSide::equations, columns));
  }

  Operator
  GalerkinSystem::preconditioner(const ArcKind kind) const
  {
    const Selection part = select(state->unknowns, scaling, ScaledSide::unknowns, kind);
    return view(state->stored.preconditioner, part, part);
  }

  dealii::IndexSet
  GalerkinSystem::dofs(const ArcKind kind) const
  {
    return indices_where(state->unknowns, [kind](const Unknown &one) { return one.kind == kind; });
  }

  dealii::IndexSet
  GalerkinSystem::constrained_dofs() const
  {
    return indices_where(state->unknowns, [](const Unknown &one) { return one.is_constrained; });
  }

  dealii::Vector<double>
  GalerkinSystem::scales() const
  {
    const std::vector<double> all =
      select(state->unknowns, Scaling::none, ScaledSide::unknowns).factors;
    return dealii::Vector<double>(all.begin(), all.end());
  }

  ComplexVector
  GalerkinSystem::right_hand_side(const Load &load) const
  {
    const Index   n = state->unknowns.size();
    ComplexVector b(n);
    select(state->unknowns, scaling, ScaledSide::equations)
      .pick(Solver(state->solver).right_hand_side(load), {b.data(), n, 1, n});
    return b;
  }

  Solution
  GalerkinSystem::make_solution(const Load          &load,
                                const ComplexVector &x,
                                const unsigned int   n_iterations) const
  {
    const Index n = state->unknowns.size();
    check_size(x.size(), n);
    if (!std::all_of(x.begin(), x.end(), is_finite))
      reject("the vector of a solution has an entry that is not finite");
    // Dividing by S, as the equations are, leads back to the stored unknowns.
    Matrix stored = select(state->unknowns, scaling, ScaledSide::equations)
                      .spread({x.data(), n, 1, n}, state->stored.matrix->n_rows());
    for (const Unknown &unknown : state->unknowns)
      if (unknown.is_constrained && unknown.stored)
        stored(*unknown.stored, 0) = 0;
    return Solver(state->solver).adopt(load, stored, n_iterations);
  }

  Solution
  GalerkinSystem::solve(const Load &load, dealii::SolverControl &control) const
  {
    GalerkinSystem balanced = *this;
    balanced.scaling        = Scaling::balanced;

    dealii::Vector<double> b    = real_form(balanced.right_hand_side(load));
    const double           size = b.l2_norm();
    if (size > 0)
      b /= size;

    // On the right, the preconditioner leaves the residual that the control sees as it is.
    dealii::SolverGMRES<dealii::Vector<double>>::AdditionalData settings;
    settings.right_preconditioning = true;
    dealii::Vector<double> x(b.size());
    dealii::SolverGMRES<dealii::Vector<double>>(control, settings)
      .solve(balanced.matrix(), x, b, balanced.preconditioner());
    x *= size;
    return balanced.make_solution(load, complex_form(x), control.last_step());
  }
} // namespace arcwave
