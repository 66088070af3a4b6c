#pragma once

#include "boundaries/layered/echoes/echo_terms.h"
#include "studies/derivative/motion/field_work.h"

namespace arcwave::internal
{
  /// The derivative of the EchoMatrix: moving elements work on the echoes of those that stand, and
  /// the reverse. It stores the traction_components of those echoes. Vectors are scaled, and
  /// columns.
  class EchoDerivatives
  {
  public:
    /// Serves this motion, and its combinations. Without free faces it does nothing.
    EchoDerivatives(const Motion &motion, double accuracy);

    /// Adds the derivative along one velocity after another, applied to all columns of x.
    void
    add_products(const Motion &motion, ConstView x, View y) const;

    /// Adds the gradient of the real part of z^T A x, summed over the columns.
    void
    add_gradient(const Motion &motion, ConstView z, ConstView x, View gradient) const;

  private:
    struct Side
    {
      Support   standing;
      FieldWork moving;
      /// Those of each channel of `standing`.
      Matrix traction_components;

      Matrix
      traction_components_of(ConstView x) const;
    };

    /// For the moving elements on the collars of a face, or on the arcs.
    void
    add_side(const Motion        &motion,
             const EchoTerm      &term,
             const Support       &standing,
             std::optional<Index> face,
             double               accuracy);

    std::vector<Side> sides;
  };
} // namespace arcwave::internal
