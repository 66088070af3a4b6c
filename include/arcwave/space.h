#pragma once

/**
 * @file
 * A dealii::DoFHandler on arcs, and tools for the vectors that belong to one.
 *
 * The tools take any DoFHandler on a mesh from make_triangulation(), in any numbering, whose
 * element on each cell is an FE_Crack, an FE_Rigid or a dealii::FESystem of copies of one of them.
 * They throw ExcInvalidInput for any other, and for a vector of the wrong size.
 */

#include <deal.II/base/function.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/hp/fe_collection.h>
#include <deal.II/hp/q_collection.h>
#include <deal.II/lac/affine_constraints.h>
#include <deal.II/lac/diagonal_matrix.h>

#include <arcwave/finite_elements.h>
#include <arcwave/mapping.h>
#include <arcwave/scattering_problem.h>

/** @cond */
namespace arcwave::internal
{
  class Discretization;
}

/** @endcond */

namespace arcwave
{
  /**
   * The mesh, mapping, elements, quadrature rules and DoFHandler of some arcs, for those who do not
   * want to set them up by hand.
   *
   * @code
   * const ArcSpace space(problem);
   * const hp::MappingCollection<1, 2> mappings(space.mapping());
   * hp::FEValues<1, 2> values(mappings, space.dof_handler().get_fe_collection(),
   *                           space.quadrature(), flags);
   * @endcode
   */
  class ArcSpace
  {
  public:
    /** Takes one degree for all arcs, or one for each. */
    ArcSpace(const std::vector<Arc>          &arcs,
             const std::vector<unsigned int> &degrees,
             unsigned int                     n_components = 2);

    /**
     * The space in which @p problem solves at present. An arc with one series is one cell, as
     * above. The problem's panels are cells with FE_Panel: it has them on networks and, if it
     * chooses the degrees, on an arc that another arc or a force nearly touches. Cells are in the
     * order of the networks, their arcs and t, and a cell's material id is its arc.
     */
    explicit ArcSpace(const ScatteringProblem &problem);

    /** The same for the space in which @p solution lies. */
    explicit ArcSpace(const Solution &solution);

    /**
     * What joins panels, in the numbering that the space was made with: openings are continuous,
     * vanish at tips, and those that leave a vertex add up to those that arrive. In statics, the
     * forces on rigid panels that are connected have no sum. It is empty without panels.
     */
    const dealii::AffineConstraints<double> &
    constraints() const;

    /** The exact geometry. */
    const MappingArc &
    mapping() const;

    /** A rule for each element of the collection, with about twice as many points as modes. */
    const dealii::hp::QCollection<1> &
    quadrature() const;

    /** It numbers the unknowns by arc, then component, then mode. */
    const dealii::DoFHandler<1, 2> &
    dof_handler() const;

    /** For renumbering. */
    dealii::DoFHandler<1, 2> &
    dof_handler();

  private:
    explicit ArcSpace(const internal::Discretization &space);

    /** @p tips has that of FE_Panel for each cell that is a panel. */
    void
    distribute(const std::vector<Arc>                &cells,
               const std::vector<unsigned int>       &degrees,
               const std::vector<std::optional<int>> &tips,
               unsigned int                           n_components);

    dealii::Triangulation<1, 2>       triangulation;
    MappingArc                        geometry;
    dealii::hp::QCollection<1>        rules;
    dealii::DoFHandler<1, 2>          dofs;
    dealii::AffineConstraints<double> joints;
  };

  /**
   * The mass matrix in the inner product that makes the basis orthogonal. Its weight is
   * sqrt(1 - t^2) |r'| on a rigid arc, whose functions have no L2 norm, and the inverse of that on
   * a crack.
   *
   * It is also the duality between the basis and the traces: if b holds the integrals of a trace
   * against the basis, M^-1 b holds its coefficients in T_n on a rigid arc, and in U_n / |r'| on a
   * crack.
   */
  dealii::DiagonalMatrix<dealii::Vector<double>>
  mass_matrix(const dealii::DoFHandler<1, 2> &dof_handler);

  /**
   * The duality between the two spaces on one curve: entry (i, j) is the integral along the curve
   * of function i of @p rows times function j of @p columns. It is the same for every curve.
   */
  dealii::FullMatrix<double>
  duality_matrix(const FE_Rigid &rows, const FE_Crack &columns);

  /**
   * The projection of @p function that is orthogonal in the inner product of mass_matrix().
   * @p Number is `double` or `std::complex<double>`.
   *
   * The Chebyshev rules suit a function that behaves at the tips as the basis does. For one that is
   * smooth there, take dealii::QGauss.
   */
  template <typename Number>
  dealii::Vector<Number>
  project(const MappingArc                  &mapping,
          const dealii::DoFHandler<1, 2>    &dof_handler,
          const dealii::hp::QCollection<1>  &quadrature,
          const dealii::Function<2, Number> &function);

  /**
   * Carries @p vector to other degrees or another numbering on the same arcs. Modes that @p to
   * lacks are dropped, which is the best approximation in the norm of energy_norm().
   */
  template <typename Number>
  dealii::Vector<Number>
  transfer(const dealii::DoFHandler<1, 2> &from,
           const dealii::Vector<Number>   &vector,
           const dealii::DoFHandler<1, 2> &to);

  /** The norm of Solution::energy_norm(): of order -1/2 on rigid arcs and +1/2 on cracks. */
  template <typename Number>
  double
  energy_norm(const dealii::DoFHandler<1, 2> &dof_handler, const dealii::Vector<Number> &vector);

  /**
   * The densities of @p solution as a vector of @p dof_handler. They are exact in an ArcSpace of
   * the solution. A DoFHandler with a cell for each arc may have any degrees, and gets their
   * projection.
   */
  dealii::Vector<std::complex<double>>
  coefficients(const Solution &solution, const dealii::DoFHandler<1, 2> &dof_handler);
} // namespace arcwave
