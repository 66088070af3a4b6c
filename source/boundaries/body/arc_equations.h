#pragma once

#include "boundaries/body/reflector.h"
#include "solver/linear/linear_system.h"

namespace arcwave::internal
{
  /// What the arcs in a body do to each other directly.
  ///
  /// That is the matrix of the unbounded solid, but that no condition holds on a collar. The
  /// equation of a function there makes the energy of the whole field stationary, and so picks the
  /// opening that leaves the finite elements the smoothest field.
  class ArcEquations
  {
  public:
    /// Keeps the reference to the system. `gauge` is the share of their stiffness that the collars
    /// keep, since the finite elements can stand in for nearly all that they do.
    ArcEquations(const System         &system,
                 const Reflector      &reflector,
                 const BoundaryTraces &traces,
                 double                gauge,
                 double                accuracy);

    /// The scaled densities whose moments in the unbounded solid are the given ones.
    Matrix
    densities(const Matrix &moments) const;

    /// The left-hand side, from the densities and their moments in the unbounded solid.
    Matrix
    apply(const Matrix &x, Matrix moments) const;

    /// Leaves out the functions that live on collars alone.
    Matrix
    in_solid(Matrix x) const;

  private:
    const System         &system;
    const Discretization &space;
    double                gauge, accuracy;
    /// The unknowns that live on collars alone, and those that reach them through a mouth.
    std::vector<Index> in_air, at_mouths;
    /// A column for the equation of each of the latter.
    Matrix mouth_equations;
  };
} // namespace arcwave::internal
