#pragma once

/**
 * @file
 * Cracks and rigid arcs.
 */

#include <deal.II/base/point.h>

#include <arcwave/types.h>

#include <functional>
#include <memory>
#include <string>
#include <vector>

/** @cond */
DEAL_II_NAMESPACE_OPEN
template <int, typename>
class Function;
template <int, int, int>
class ChartManifold;
DEAL_II_NAMESPACE_CLOSE

namespace arcwave::internal
{
  class Curve;
  struct Access;
} // namespace arcwave::internal

/** @endcond */

namespace arcwave
{
  /**
   * A smooth open curve r(t), t in [-1, 1], with the condition on its faces.
   *
   * The curve is sampled once and held as a Chebyshev series, so whatever described it need not
   * outlive the constructor. Copies are cheap. Construction throws ExcInvalidInput for a curve that
   * is not finite, is closed, meets itself, or has a kink or a cusp.
   */
  class Arc
  {
  public:
    /** From a function of t, such as a lambda. */
    Arc(ArcKind kind, const std::function<dealii::Point<2>(double)> &curve);

    /** From a function of t with the two components x and y. */
    Arc(ArcKind kind, const dealii::Function<1, double> &curve);

    /** The image of the chart interval from @p begin (t = -1) to @p end (t = 1). */
    Arc(ArcKind kind, const dealii::ChartManifold<1, 2, 1> &manifold, double begin, double end);

    /** From formulas in `t` and `pi`, in the syntax of dealii::FunctionParser. */
    static Arc
    from_formulas(ArcKind kind, const std::string &x, const std::string &y);

    /** The straight line from @p begin (t = -1) to @p end (t = 1). */
    static Arc
    segment(ArcKind kind, const dealii::Point<2> &begin, const dealii::Point<2> &end);

    /** The condition on the faces. */
    ArcKind
    kind() const;

    /** r(t). */
    dealii::Point<2>
    point(double t) const;

    /** r'(t). */
    dealii::Tensor<1, 2>
    derivative(double t) const;

    /** The unit normal nu, which points to the + side. */
    dealii::Tensor<1, 2>
    normal(double t) const;

    /** The length of the curve. */
    double
    length() const;

    /** Whether @p point lies on the arc to within rounding: about 1e-13 of the length. */
    bool
    contains(const dealii::Point<2> &point) const;

  private:
    friend struct internal::Access;

    Arc(ArcKind kind, std::shared_ptr<const internal::Curve> curve);

    ArcKind                                condition;
    std::shared_ptr<const internal::Curve> shape;
  };

  /**
   * Throws ExcInvalidInput if two of the arcs cross, touch or overlap. ScatteringProblem makes this
   * check too.
   */
  void
  check_disjoint(const std::vector<Arc> &arcs);
} // namespace arcwave
