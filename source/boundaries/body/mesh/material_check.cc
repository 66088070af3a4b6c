#include "boundaries/body/mesh/material_check.h"

#include "base/dense/blas.h"

namespace arcwave::internal
{
  namespace
  {
    /// A smaller difference is left to the error estimate.
    constexpr double least_difference = 1e-3;
    /// Another rule of quadrature leaves far more than this share of a difference unexplained.
    constexpr double most_unexplained = 0.2;
    /// Picks the least change where the displacement cannot tell the moduli apart.
    constexpr double ridge = 1e-10;
  } // namespace

  double
  check_material(const BodyMesh          &mesh,
                 const Medium            &medium,
                 const Constraints       &constraints,
                 const Field             &displacement,
                 const Field             &forces,
                 const std::vector<bool> &counts)
  {
    const auto counted = [&](const Field &field) {
      Matrix column(field.size(), 1);
      for (Index i = 0; i < field.size(); ++i)
        column(i, 0) = counts[i] ? field[i] : 0;
      return column;
    };
    const auto forces_in = [&](const Medium &own) {
      Field field = Stiffness(mesh, own).apply(displacement);
      constraints.condense(field);
      return counted(field);
    };
    Matrix       difference = counted(forces);
    const double size = frobenius_norm(difference), largest = largest_magnitude(difference);
    add(-1, forces_in(medium), difference);
    const double norm   = frobenius_norm(difference),
                 result = largest > 0 ? largest_magnitude(difference) / largest : 0;
    if (!(norm > least_difference * size))
      return result;

    // The least squares fit by the parts of lambda, of mu and of the inertia.
    Matrix                parts(forces.size(), 3);
    std::array<double, 3> norms{};
    for (Index k = 0; k < 3; ++k)
      {
        Medium unit       = medium;
        unit.lambda       = k == 0 ? 1 : 0;
        unit.mu           = k == 1 ? 1 : 0;
        unit.inertia      = k == 2 ? 1 : 0;
        const Matrix part = forces_in(unit);
        norms[k]          = std::max(frobenius_norm(part), std::numeric_limits<double>::min());
        add(1 / norms[k], part, parts.view().columns(k, 1));
      }
    Matrix gram   = product(parts, Op::adjoint, parts),
           change = product(parts, Op::adjoint, difference);
    for (Index k = 0; k < 3; ++k)
      gram(k, k) += ridge;
    solve_linear(std::move(gram), change);
    multiply(-1, parts, Op::none, change, Op::none, 1, difference);
    if (frobenius_norm(difference) < most_unexplained * norm)
      reject("the matrix of the body belongs to another material or frequency: it fits lambda = ",
             (medium.lambda + change(0, 0) / norms[0]).real(),
             " and mu = ", (medium.mu + change(1, 0) / norms[1]).real(), ", and the Material has ",
             medium.lambda.real(), " and ", medium.mu.real(),
             medium.is_static() ? "" : "; the density and the loss factor count too");
    return result;
  }
} // namespace arcwave::internal
