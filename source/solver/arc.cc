#include <deal.II/base/function.h>
#include <deal.II/grid/manifold.h>

#include "base/errors.h"
#include "common/formula.h"
#include "geometry/distance.h"
#include "geometry/validity.h"
#include "solver/access.h"

namespace arcwave
{
  using namespace internal;

  namespace
  {
    std::function<dealii::Point<2>(double)>
    as_curve(const dealii::Function<1> &function)
    {
      if (function.n_components != 2)
        reject("a curve needs a function with 2 components, and this one has ",
               function.n_components);
      return [&function](const double t) {
        return dealii::Point<2>(function.value(dealii::Point<1>(t), 0),
                                function.value(dealii::Point<1>(t), 1));
      };
    }

    double
    checked(const double t)
    {
      if (!(std::abs(t) <= 1 + 4 * epsilon))
        reject("the parameter of an arc lies in [-1, 1], and ", t, " does not");
      return t;
    }
  } // namespace

  Arc::Arc(const ArcKind kind, std::shared_ptr<const Curve> curve)
    : condition(kind)
    , shape(std::move(curve))
  {
    check_open_arc(*shape);
  }

  Arc::Arc(const ArcKind kind, const std::function<dealii::Point<2>(double)> &curve)
    : Arc(kind, Curve::interpolate([&](const double t) { return to_planar(curve(t)); }))
  {}

  Arc::Arc(const ArcKind kind, const dealii::Function<1> &curve)
    : Arc(kind, as_curve(curve))
  {}

  Arc::Arc(const ArcKind                         kind,
           const dealii::ChartManifold<1, 2, 1> &manifold,
           const double                          begin,
           const double                          end)
    : Arc(kind, [&](const double t) {
      return manifold.push_forward(dealii::Point<1>(((1 - t) * begin + (1 + t) * end) / 2));
    })
  {}

  Arc
  Arc::from_formulas(const ArcKind kind, const std::string &x, const std::string &y)
  {
    const common::Formula abscissa("x(t)", x, {"t"}), ordinate("y(t)", y, {"t"});
    return {kind, [&](const double t) { return dealii::Point<2>(abscissa({t}), ordinate({t})); }};
  }

  Arc
  Arc::segment(const ArcKind kind, const dealii::Point<2> &begin, const dealii::Point<2> &end)
  {
    const double size = std::abs(to_planar(begin)) + std::abs(to_planar(end));
    if (!(size <= 1e30))
      reject("the segment is not finite, or beyond the largest coordinate, 1e30");
    const Planar half = 0.5 * to_planar(end - begin);
    return {kind, std::make_shared<const Curve>(to_planar(begin), Series{half, half},
                                                epsilon * size / 2)};
  }

  ArcKind
  Arc::kind() const
  {
    return condition;
  }

  dealii::Point<2>
  Arc::point(const double t) const
  {
    return to_point(shape->point(checked(t)));
  }

  dealii::Tensor<1, 2>
  Arc::derivative(const double t) const
  {
    return to_point(shape->velocity(checked(t)));
  }

  dealii::Tensor<1, 2>
  Arc::normal(const double t) const
  {
    const Planar velocity = shape->velocity(checked(t));
    return to_point(normal_of(velocity) / magnitude(velocity));
  }

  double
  Arc::length() const
  {
    return shape->length();
  }

  bool
  Arc::contains(const dealii::Point<2> &point) const
  {
    return touches(*shape, to_planar(point));
  }

  void
  check_disjoint(const std::vector<Arc> &arcs)
  {
    internal::check_disjoint(Access::scatterers(arcs));
  }
} // namespace arcwave
