#pragma once

#include "base/parallel/communicator.h"
#include "kernels/kernel_derivatives.h"
#include "operators/quadrature/pair_rules.h"
#include "studies/derivative/motion/motion.h"

namespace arcwave::internal
{
  /// The derivative of the Galerkin matrix in the unbounded solid, without springs. Nothing is
  /// stored: a product visits each pair of elements of which one moves. Densities are as in
  /// ShapeNumbering.
  class PairDerivatives
  {
  public:
    /// Serves this motion, and its combinations.
    PairDerivatives(const Motion &motion, double accuracy, Communicator ranks);

    /// Adds the derivative along each velocity, applied to x, to a set of y.
    void
    add_products(const Motion &motion, ConstView x, View y) const;

    /// Adds the gradient of the real part of z^T A x, summed over the rows.
    void
    add_gradient(const Motion &motion, ConstView z, ConstView x, View gradient) const;

  private:
    /// An element with those up to it, or some targets of a series with itself.
    struct Task
    {
      Index element;
      /// The size of the series' rule, or 0.
      Index n_sources = 0, first_target = 0;
    };

    /// Calls visit(row element, column element, rules) for each pair of a task. The matrix is the
    /// sum of all pairs and of their transposes, and rules(body) calls body(RulePair).
    template <typename Visit>
    void
    for_each_pair(const Motion &motion, const Task &task, const Visit &visit) const;

    KernelDerivatives kernel;
    double            accuracy;
    Communicator      ranks;
    std::vector<Task> tasks;
  };
} // namespace arcwave::internal
