#pragma once

#include "operators/fields/excitation.h"
#include "studies/derivative/motion/motion.h"

namespace arcwave::internal
{
  /// The derivative of an integral of the shapes times a function of each point and its normal: the
  /// law of the faces, or data on them. Densities are as in ShapeNumbering.
  class FaceDerivatives
  {
  public:
    /// Of what the springs add to A x.
    static FaceDerivatives
    of_springs(const Motion &motion, ConstView x);

    /// Of the right-hand sides, as far as FieldWork does not know them: the data on the faces, and
    /// incident fields that are the user's. Those are differenced, since they need not obey any
    /// equation.
    static FaceDerivatives
    of_data(const Motion &motion, const std::vector<Excitation> &excitations, double accuracy);

    /// Adds the derivative along each velocity to a set of the integrals.
    void
    add_derivatives(const Motion &motion, View integrals) const;

    /// Adds the gradient of the real part of the products with z, summed over the rows.
    void
    add_gradient(const Motion &motion, ConstView z, View gradient) const;

  private:
    struct Part
    {
      Index       element;
      ElementRule rule;
      /// The derivatives by the point's x and y, and by the normal's. Each has a row for each load,
      /// and a column for each point and component.
      std::array<Matrix, 4> partials;
    };

    std::vector<Part> parts;
  };
} // namespace arcwave::internal
