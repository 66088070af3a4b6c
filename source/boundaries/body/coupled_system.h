#pragma once

#include "boundaries/body/arc_equations.h"
#include "boundaries/body/krylov.h"

namespace arcwave::internal
{
  /// The block system for one set of bases, with the body eliminated.
  ///
  /// The unknown d stands for the densities that have those moments in the unbounded solid. They
  /// radiate, the body reflects that, and the reflection has the moments T d. Without mouths, the
  /// equations are d + T d = b with a compact T, and GMRES needs few steps whatever the mesh and
  /// the degrees. Rows are weighted to be strains, so that a norm means the same on every arc.
  ///
  /// Where rigid arcs hold a free body, d also has the amplitudes of the rigid motions, and their
  /// equations say that all forces are in balance.
  class CoupledSystem
  {
  public:
    /// Keeps the reference. The last two are as ArcEquations has them.
    CoupledSystem(System           system,
                  const Reflector &reflector,
                  Index            n_motions,
                  bool             is_real,
                  double           gauge,
                  double           accuracy);

    CoupledSystem(const CoupledSystem &) = delete;
    CoupledSystem &
    operator=(const CoupledSystem &) = delete;

    /// The fields of some d.
    struct State
    {
      Matrix              densities;
      BoundaryVector      trace;
      BodyModel::Response smooth;
      /// Those through which the arcs feel `smooth`.
      BoundaryVector sources;
      /// The left-hand side.
      Matrix image;
    };

    State
    evaluate(const Matrix &d, BodyModel::Extent extent) const;

    /// A side of the equations, from scaled moments and the work in each rigid motion, which gets
    /// the sign.
    Matrix
    weighted(const Matrix &moments, const std::vector<Complex> &imbalance, double sign) const;

    /// Adds to d what takes a residual down to `target`. Returns the iterations.
    Index
    correct(const Matrix &residual, double target, Matrix &d);

    /// A small rigid arc resists the rotation of the body but weakly.
    double
    leverage() const;

    const System          system;
    const Discretization &space;
    const BoundaryTraces  traces;
    const ArcEquations    arcs;

  private:
    const Reflector &reflector;
    const Index      n_motions;
    /// A real problem is kept real, which saves half of the solutions with the body's matrix.
    const bool          is_real;
    std::vector<double> weights;
    /// Turns the amplitudes of the motions into strains.
    double motion_length = 0;
    /// Most of its directions are the collars', which every right-hand side needs.
    KrylovSpace krylov;
  };
} // namespace arcwave::internal
