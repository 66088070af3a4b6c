#pragma once

#include "studies/derivative/motion/field_work.h"

namespace arcwave::internal
{
  /// Results that are linear in the densities. By reciprocity, all but intensity factors are their
  /// work on an incident field. Vectors are as in EquationDerivatives, and results are rows.
  class Receivers
  {
  public:
    /// The mode is 0 for K_I.
    struct IntensityFactor
    {
      Index result, arc;
      int   t;
      Index mode;
    };

    /// Results from `first` on that are sampled together. Their terms count the fields from there.
    struct Batch
    {
      Index                  first, n_fields;
      std::vector<FieldTerm> terms;
      double                 accuracy;
    };

    /// The derivatives of the results of x, where `x_derivatives` are its own.
    Matrix
    derivatives(const Motion &motion, ConstView x, ConstView x_derivatives) const;

    /// For the real part of the sum of the results times `weights`: adds the gradient with x held
    /// fixed, and returns the derivatives by x.
    Matrix
    add_gradient(const Motion &motion, ConstView x, ConstView weights, View gradient) const;

    Index                        n_results = 0;
    std::vector<Batch>           batches;
    std::vector<IntensityFactor> factors;
  };
} // namespace arcwave::internal
