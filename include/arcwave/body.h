#pragma once

/**
 * @file
 * Cracks and rigid arcs in a finite element body.
 */

#include <deal.II/base/function.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/mapping.h>
#include <deal.II/lac/affine_constraints.h>
#include <deal.II/lac/sparse_matrix.h>
#include <deal.II/lac/vector.h>

#include <arcwave/scattering_problem.h>

#include <iosfwd>

/** @cond */
namespace arcwave::internal
{
  class BodyModel;
  struct CoupledField;
} // namespace arcwave::internal

/** @endcond */

namespace arcwave
{
  /**
   * The state of a Body with arcs under one load: the sum of a smooth finite element field and of
   * the field that the arcs radiate. It is cheap to copy, and may outlive its Body and the mesh.
   */
  class BodySolution
  {
  public:
    /** The free ends of the cracks, by arc and then by t. An end on the boundary is no tip. */
    std::vector<CrackTip>
    tips() const;

    /**
     * The total field. More than half a cell away from the boundary it converges as fast as the
     * stress intensity factors do, up to the faces of the arcs; nearer the boundary it has the
     * accuracy of the finite elements. Throws ExcInvalidInput for a point outside the body.
     */
    std::vector<FieldSample>
    evaluate(const std::vector<dealii::Point<2>> &points) const;

    /** Whether each of @p points lies in the body. */
    std::vector<bool>
    contains(const std::vector<dealii::Point<2>> &points) const;

    /**
     * An estimate of the largest error of the stress intensity factors and of the densities on the
     * arcs, relative to the largest value of its kind. It includes the error of the mesh. With @p
     * points it also covers evaluate() at them.
     */
    double
    error_estimate(const std::vector<dealii::Point<2>> &points = {}) const;

    /** The part of error_estimate() that only a finer mesh or a higher element degree lowers. */
    double
    mesh_error_estimate(const std::vector<dealii::Point<2>> &points = {}) const;

    /** Whether the rest of error_estimate(), that of the arcs, is within the tolerance. */
    bool
    converged() const;

    /**
     * The share of each active cell in the error of the stress intensity factors, for the functions
     * of dealii::GridRefinement.
     */
    dealii::Vector<float>
    error_indicators() const;

    /** The iterations of the coupled system, each of which solves with the body's matrix once. */
    unsigned int
    n_iterations() const;

    /** The openings, forces and degrees of the arcs, and their own part of the field. */
    const Solution &
    arc_part() const;

    /** The other part of the displacement, as a vector on the DoFHandler. */
    dealii::Vector<std::complex<double>>
    smooth_part() const;

    /**
     * Writes the total displacement and stress in VTK's XML format. Cells are cut along the arcs,
     * so that a viewer which warps the mesh by the displacement shows the cracks open. Each cell is
     * divided @p n_subdivisions times in both directions; 0 stands for the element's degree.
     */
    void
    write_vtu(std::ostream &out, unsigned int n_subdivisions = 0) const;

  private:
    template <typename>
    friend class Body;

    explicit BodySolution(std::shared_ptr<const internal::CoupledField> field);

    std::shared_ptr<const internal::CoupledField> field;
  };

  /**
   * A finite element model of a part, to which arcs are added without a change of its mesh or
   * matrix. Cracks may turn corners, branch, and end on the boundary.
   *
   * @code
   * const Body<double> body(mapping, dof_handler, constraints, system_matrix, material);
   * const BodySolution solution = body.solve({crack}, system_rhs);
   * std::cout << solution.tips()[0].K_I << '\n';
   * @endcode
   *
   * The model must meet these conditions. A breach that can be detected throws ExcInvalidInput.
   * - The element is an `FESystem<2>` of the same `FE_Q<2>` for both components. The mesh is
   *   serial, of quadrilaterals, may be curved and adaptively refined, and may have holes.
   * - The matrix is that of `sigma(u) : epsilon(v) - density omega^2 u . v` for one Material
   *   throughout, best integrated with `QGauss<2>(degree + 1)`. Springs on the boundary may be
   *   added to it.
   * - The constraints hold the hanging nodes. Conditions on the boundary are among them too,
   *   or were put into the system by `MatrixTools::apply_boundary_values()`.
   * - Loads act on the boundary, but for the InnerLoads that solve() is told of.
   *
   * A static body that is free to move needs no extra constraints. Its load must be in balance, and
   * its boundary gets no mean translation or rotation. Rigid arcs are clamped, so they hold such a
   * body in place, and its load need not be in balance then.
   *
   * @tparam Number `double` or, as a material with loss needs, `std::complex<double>`.
   */
  template <typename Number>
  class Body
  {
  public:
    /**
     * Writes the solution of the body's linear system for the right-hand side `src` to `dst`. The
     * `vmult` member of a dealii::LinearOperator is such a function.
     */
    using Inverse =
      std::function<void(dealii::Vector<Number> &dst, const dealii::Vector<Number> &src)>;

    /** What acts inside the body. Its functions are called from the calling thread alone. */
    struct InnerLoads
    {
      /**
       * The force on a unit volume, with two components, as of gravity or rotation. The right-hand
       * side must hold its integrals `f . v`.
       */
      std::shared_ptr<const dealii::Function<2, Number>> volume_force;

      /**
       * The strain of free expansion, alpha times the change of temperature, which is continuous
       * and has one component. The right-hand side must hold the integrals of `m strain div v`,
       * where m is 3 lambda + 2 mu in plane strain, and 2 (lambda + mu) with the lambda of a sheet.
       */
      std::shared_ptr<const dealii::Function<2, Number>> thermal_strain;

      /** A pressure on both faces of all cracks. It has no part in the right-hand side. */
      Number face_pressure = 0;
    };

    /**
     * Factors @p matrix with UMFPACK. None of the arguments is needed afterwards.
     * Throws ExcInvalidInput if @p omega is a resonance of the lossless body without arcs.
     */
    Body(const dealii::Mapping<2>                &mapping,
         const dealii::DoFHandler<2>             &dof_handler,
         const dealii::AffineConstraints<Number> &constraints,
         const dealii::SparseMatrix<Number>      &matrix,
         const Material                          &material,
         double                                   omega = 0);

    /**
     * Uses the caller's factorisation, or preconditioned iteration, which must be more accurate
     * than the tolerance of solve(). The matrix of a free static body is singular: @p inverse then
     * gets right-hand sides that are in balance, and may return any of the solutions. Such a body
     * has no springs, and all its conditions are among the constraints.
     */
    Body(const dealii::Mapping<2>                &mapping,
         const dealii::DoFHandler<2>             &dof_handler,
         const dealii::AffineConstraints<Number> &constraints,
         const Inverse                           &inverse,
         const Material                          &material,
         double                                   omega = 0);

    /**
     * Solves for the load that @p rhs and the inhomogeneities of the constraints describe. The
     * tolerance in @p data governs the arcs and the coupling, not the mesh. Throws ExcInvalidInput
     * for an arc that leaves the body or cuts it in two, a load out of balance, or a resonance.
     * With a thermal strain among the further @p loads, stresses are net of it.
     */
    BodySolution
    solve(const std::vector<Arc>                  &arcs,
          const dealii::Vector<Number>            &rhs,
          const ScatteringProblem::AdditionalData &data  = {},
          const InnerLoads                        &loads = {}) const;

  private:
    std::shared_ptr<const internal::BodyModel> model;
  };
} // namespace arcwave
