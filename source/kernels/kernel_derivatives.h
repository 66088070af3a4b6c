#pragma once

#include "kernels/kernel.h"

namespace arcwave::internal
{
  /// How the planes of Kernel::terms_between() change when targets and sources move.
  ///
  /// A chord stretches and turns. The stretch acts on the radial functions alone. The turn rotates
  /// the tensor, and both normals the other way within it, and each term is linear in the normals
  /// that it has.
  class KernelDerivatives
  {
  public:
    /// Keeps the reference.
    explicit KernelDerivatives(const Kernel &kernel);

    /// The arguments of Kernel::weak_form(), or for two kinds those of Kernel::interact().
    struct Pairs
    {
      SourceKind    target_kind, source_kind;
      const Nodes  &targets;
      Planar        shift;
      const Nodes  &sources;
      const double *log_corrections;
    };

    /// Writes the derivatives of the planes. The other arguments are the velocities of those in
    /// `pairs`.
    void
    differentiate(const Pairs &pairs,
                  const Nodes &targets,
                  Planar       shift,
                  const Nodes &sources,
                  Complex     *out) const;

    /// The transpose of that. The real part of the sum of the planes times `weights` is a function
    /// of the points and normals, and this adds its gradient to `targets` and `sources`.
    void
    add_gradient(const Pairs &pairs, const Complex *weights, Nodes &targets, Nodes &sources) const;

    const Kernel     &kernel;
    const RadialTable potential_slopes, log_factor_slopes, force_stress_slopes;
  };
} // namespace arcwave::internal
