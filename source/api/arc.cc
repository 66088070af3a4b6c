#include <deal.II/base/function.h>
#include <deal.II/grid/manifold.h>

#include "base/common/formula.h"
#include "base/errors.h"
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

    std::shared_ptr<const Curve>
    interpolate(const std::function<dealii::Point<2>(double)> &curve)
    {
      return Curve::interpolate([&](const double t) { return to_planar(curve(t)); });
    }

    ArcDefinition
    polygonal(const std::vector<dealii::Point<2>> &points, const ArcKind kind, const bool is_hole)
    {
      std::vector<Planar> corners(points.size());
      std::transform(points.begin(), points.end(), corners.begin(), to_planar);
      if (is_hole && corners.size() > 1 && corners.back() == corners.front())
        corners.pop_back();
      if (corners.size() < (is_hole ? 3 : 2))
        reject(is_hole ? "a polygonal hole needs at least 3 points" :
                         "a polyline needs at least 2 points",
               ", and has ", corners.size());
      if (is_hole)
        corners.push_back(corners.front());
      ArcDefinition arc(corners, is_hole ? Condition(Condition::Type::wall) : kind);
      check_polyline(arc);
      return arc;
    }
  } // namespace

  Arc::Arc(ArcDefinition definition)
    : definition(std::make_shared<const ArcDefinition>(std::move(definition)))
  {}

  Arc::Arc(const ArcKind kind, const std::function<dealii::Point<2>(double)> &curve)
    : Arc(Access::make_arc(kind, interpolate(curve)))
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
    return Access::make_arc(kind, make_segment(to_planar(begin), to_planar(end)));
  }

  Arc
  Arc::polyline(const ArcKind kind, const std::vector<dealii::Point<2>> &points)
  {
    return Arc(polygonal(points, kind, false));
  }

  Arc
  Arc::hole(const std::function<dealii::Point<2>(double)> &wall)
  {
    ArcDefinition arc(interpolate(wall), Condition::Type::wall);
    check_closed_curve(arc.curve());
    return Arc(std::move(arc));
  }

  Arc
  Arc::polygonal_hole(const std::vector<dealii::Point<2>> &corners)
  {
    return Arc(polygonal(corners, ArcKind::crack, true));
  }

  Arc
  Arc::with_stiffness(const Stiffness &stiffness) const
  {
    for (const auto &[name, value] :
         {std::pair("normal", stiffness.normal), std::pair("shear", stiffness.shear)})
      if (!(value >= 0 && value <= 1e60))
        reject("the ", name, " stiffness must be finite and not negative, and is ", value);
    ArcDefinition arc       = *definition;
    arc.condition.stiffness = {stiffness.normal, stiffness.shear};
    if (!arc.condition.stiffness.is_zero() && (arc.condition.is_wall() || arc.condition.is_rigid()))
      reject("only a crack can have a stiffness, and this is a ",
             arc.condition.is_wall() ? "hole" : "rigid arc");
    return Arc(std::move(arc));
  }

  ArcKind
  Arc::kind() const
  {
    return definition->condition.kind();
  }

  bool
  Arc::is_hole() const
  {
    return definition->condition.is_wall();
  }

  Arc::Stiffness
  Arc::stiffness() const
  {
    return {definition->condition.stiffness.normal.real(),
            definition->condition.stiffness.shear.real()};
  }

  std::vector<double>
  Arc::corners() const
  {
    return {definition->breaks.begin() + 1, definition->breaks.end() - 1};
  }

  dealii::Point<2>
  Arc::point(const double t) const
  {
    return to_point(definition->point(checked(t)));
  }

  dealii::Tensor<1, 2>
  Arc::derivative(const double t) const
  {
    return to_point(definition->velocity(checked(t)));
  }

  dealii::Tensor<1, 2>
  Arc::normal(const double t) const
  {
    const Planar velocity = definition->velocity(checked(t));
    return to_point(normal_of(velocity) / magnitude(velocity));
  }

  double
  Arc::length() const
  {
    return definition->length();
  }

  bool
  Arc::contains(const dealii::Point<2> &point) const
  {
    return std::any_of(definition->pieces.begin(), definition->pieces.end(),
                       [&](const auto &piece) { return touches(*piece, to_planar(point)); });
  }

  void
  check_disjoint(const std::vector<Arc> &arcs)
  {
    if (!arcs.empty())
      static_cast<void>(Graph(Access::definitions(arcs), false));
  }
} // namespace arcwave
