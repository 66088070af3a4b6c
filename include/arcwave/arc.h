#pragma once

/**
 * @file
 * Cracks, holes and rigid arcs.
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
  struct Access;
  struct ArcDefinition;
} // namespace arcwave::internal

/** @endcond */

namespace arcwave
{
  /**
   * A curve r(t), t in [-1, 1], with the condition on its faces.
   *
   * The curve is sampled once and held as a Chebyshev series, so whatever described it need not
   * outlive the constructor. Copies are cheap. Construction throws ExcInvalidInput for a
   * curve that is not finite, is closed, meets itself, or has a kink or a cusp: corners need
   * polyline() or arcs that meet, and closed curves need hole().
   */
  class Arc
  {
  public:
    /** The traction on the faces of a compliant fracture, over its opening. */
    struct Stiffness
    {
      /** Across the faces. */
      double normal = 0;
      /** Along them, and out of the plane. */
      double shear = 0;
    };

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

    /**
     * Straight pieces through at least two @p points, with true corners. The parameter t grows in
     * proportion to the length. The line may cross itself or be closed, but not run back along
     * itself.
     */
    static Arc
    polyline(ArcKind kind, const std::vector<dealii::Point<2>> &points);

    /**
     * A hole, whose @p wall is smooth but for where it closes, and runs in either direction. It is
     * of the kind ArcKind::crack, being free of traction, and cracks may begin on it.
     */
    static Arc
    hole(const std::function<dealii::Point<2>(double)> &wall);

    /** A hole with straight sides. The last of the @p corners is joined to the first. */
    static Arc
    polygonal_hole(const std::vector<dealii::Point<2>> &corners);

    /** The same crack with springs between its faces. They have no loss, and are not negative. */
    Arc
    with_stiffness(const Stiffness &stiffness) const;

    /** The condition on the faces. */
    ArcKind
    kind() const;

    /** Whether it is the wall of a hole. */
    bool
    is_hole() const;

    /** Zero unless it came from with_stiffness(). */
    Stiffness
    stiffness() const;

    /** The parameters in (-1, 1) at which the pieces of a polyline, a polygon or a fit meet. */
    std::vector<double>
    corners() const;

    /** r(t). */
    dealii::Point<2>
    point(double t) const;

    /** r'(t). At a corner, it is that of the piece which begins there. */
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

    explicit Arc(internal::ArcDefinition definition);

    std::shared_ptr<const internal::ArcDefinition> definition;
  };

  /**
   * Throws ExcInvalidInput if two of the arcs cross, touch or overlap. ScatteringProblem makes this
   * check too, unless it allows junctions.
   */
  void
  check_disjoint(const std::vector<Arc> &arcs);
} // namespace arcwave
