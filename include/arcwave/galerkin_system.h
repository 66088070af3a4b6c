#pragma once

/**
 * @file
 * The linear system of a problem, for those who bring their own solver.
 */

#include <deal.II/base/index_set.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/lac/solver_control.h>

#include <arcwave/operator.h>
#include <arcwave/scattering_problem.h>

namespace arcwave
{
  /** The basis in which a GalerkinSystem is written. */
  enum class Scaling
  {
    /** The shape functions of FE_Crack and FE_Rigid: the system is A x = b. */
    none,
    /**
     * Each shape function times its entry of S = GalerkinSystem::scales(): the system is
     * (S A S) y = S b, with x = S y. Its diagonal is of the order of 1 in any units, so the norm of
     * a residual weighs all equations alike. Without it, SI units put V near 1e-11 and W near 1e11,
     * and a Krylov solver sees only the cracks.
     */
    balanced
  };

  /**
   * The Galerkin equations A x = b of a ScatteringProblem, in the numbering of a DoFHandler.
   *
   * Entry i of A x is the integral along an arc of shape function i times the displacement (on a
   * rigid arc) or the traction sigma nu (on a crack) of the field that the densities x radiate.
   * Entry i of b is the same integral of what that field must equal: the boundary data, or minus
   * the trace of the incident field. A is complex symmetric.
   *
   * @code
   * const GalerkinSystem system(problem, Scaling::balanced);
   * const Vector<double> b = real_form(system.right_hand_side(load));
   * Vector<double>       x(b.size());
   * SolverGMRES<Vector<double>>(control).solve(system.matrix(), x, b, system.preconditioner());
   * const Solution solution = system.make_solution(load, complex_form(x));
   * @endcode
   *
   * A system is the one that the problem solved with when the system was made, so either give the
   * degrees, or let the problem choose them by solving one load first. It shares the problem's
   * storage, is cheap to copy, and outlives both the problem and the DoFHandler.
   */
  class GalerkinSystem
  {
  public:
    /**
     * Assembles @p problem if need be. Throws ExcInvalidInput unless @p dof_handler has the cells
     * and elements of an ArcSpace of the problem, in any numbering. If the problem was given its
     * degrees, those are one cell for each smooth, separate arc.
     */
    GalerkinSystem(ScatteringProblem              &problem,
                   const dealii::DoFHandler<1, 2> &dof_handler,
                   Scaling                         scaling = Scaling::none);

    /** In the numbering of a new ArcSpace. */
    explicit GalerkinSystem(ScatteringProblem &problem, Scaling scaling = Scaling::none);

    /** A: it is V if all arcs are rigid, and W if all are cracks. */
    Operator
    matrix() const;

    /** An approximate inverse of matrix(), and the exact one for a single arc. */
    Operator
    preconditioner() const;

    /**
     * The rows and columns of matrix() that belong to two kinds of arc, in the order of dofs(). V
     * is the block (rigid, rigid), and W is (crack, crack). A product costs as much as one with the
     * whole matrix. Throws ExcInvalidInput if the problem has no arc of a kind.
     */
    Operator
    matrix(ArcKind rows, ArcKind columns) const;

    /**
     * A diagonal block of preconditioner(). It is an approximate inverse of the Schur complement
     * for this kind of arc, and a rougher one of V or W.
     */
    Operator
    preconditioner(ArcKind kind) const;

    /** The unknowns on all arcs of one kind. */
    dealii::IndexSet
    dofs(ArcKind kind) const;

    /**
     * The unknowns that are held at zero: mode 0 of rigid arcs in a static problem, which would be
     * a net force. Their rows and columns are empty but for the diagonal. Set these entries to zero
     * in a right-hand side that you assemble yourself.
     *
     * On panels they are those of ArcSpace::constraints(), and the system is condensed as by
     * dealii::AffineConstraints. make_solution() ignores their values.
     */
    dealii::IndexSet
    constrained_dofs() const;

    /** The positive diagonal S of Scaling::balanced, whichever scaling this system has. */
    dealii::Vector<double>
    scales() const;

    /** The right-hand side of @p load. */
    ComplexVector
    right_hand_side(const Load &load) const;

    /**
     * Makes a Solution of @p x, a vector that solves this system for @p load. Its error estimate
     * includes the residual of @p x. coefficients() goes the other way.
     */
    Solution
    make_solution(const Load &load, const ComplexVector &x, unsigned int n_iterations = 0) const;

    /**
     * Solves with dealii::SolverGMRES, and throws dealii::SolverControl::NoConvergence if
     * @p control says so. It sees the residual of the balanced system, over its right-hand side.
     */
    Solution
    solve(const Load &load, dealii::SolverControl &control) const;

  private:
    struct State;

    std::shared_ptr<const State> state;
    Scaling                      scaling;
  };
} // namespace arcwave
