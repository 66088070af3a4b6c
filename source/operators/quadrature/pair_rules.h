#pragma once

#include "spaces/domain.h"
#include "spaces/element.h"

namespace arcwave::internal
{
  /// A part of a double integral, in which each point of one rule meets each of the other.
  struct RulePair
  {
    const ElementRule &rows, &columns;
    /// Takes the nodes of the rows to the origin of those of the columns.
    Planar shift;
    /// As Kernel::weak_form() has them.
    const double *log_corrections = nullptr;
  };

  ElementRule
  some_points(const ElementRule &rule, Index first, Index n);

  /// What the integral over two elements needs, for the scaled entries to have that accuracy.
  double
  pair_accuracy(const Domain &domain, const Element &a, const Element &b, double accuracy);

  /// Quadrature for a kernel between the shapes of elements, times a polynomial in the parameter of
  /// each. It holds scratch space: one for each thread.
  class PairRules
  {
  public:
    using Visit = std::function<void(const RulePair &)>;

    explicit PairRules(const double wavenumber)
      : wavenumber(wavenumber)
    {}

    /// Two different elements, which may touch. Both are halved towards each other until Gauss
    /// rules serve, or what is left is negligible. Straight ones that would take many parts, as
    /// along a sliver, get sinh rules.
    void
    for_pair(const Element              &rows,
             const Element              &columns,
             double                      accuracy,
             const std::array<Index, 2> &factor_degrees,
             const Visit                &visit);

    /// One of the two triangles of a panel with itself. The logarithm is integrated by product
    /// quadrature, in Duffy's map.
    void
    for_half_of_self(const Element &element,
                     double         accuracy,
                     Index          factor_degree,
                     const Visit   &visit) const;

  private:
    struct PartPair
    {
      ElementPart rows, columns;
      double      distance;

      /// What the pair contributes to the block of its elements, at most.
      double
      weight() const;
    };

    /// `side` is 0 for the rows and 1 for the columns.
    Integrand
    integrand(const PartPair &pair, Index side, double accuracy) const;

    /// Appends the parts of a pair that need no further halving to `pairs`, until there are
    /// more than `most_pairs`.
    void
    divide(const PartPair &pair, double accuracy);

    void
    side_by_side(const Element &rows,
                 const Element &columns,
                 double         accuracy,
                 const Visit   &visit) const;

    double                wavenumber;
    std::array<Index, 2>  degrees{};
    std::vector<PartPair> pairs;
    Index                 most_pairs = 0;
  };
} // namespace arcwave::internal
