#include "program/read/maps/projection.h"

#include "program/read/maps/gdal.h"

#include <cpl_quad_tree.h>

namespace arcwave::io
{
  namespace
  {
    /// Lengths that are true to this share count as true, and stress intensity factors are then
    /// true to half of it. UTM and national grids stay below it.
    constexpr double largest_distortion = 0.005;

    /// Of the differences that find the distortion, in metres.
    constexpr double difference_step = 10;

    constexpr double earth_radius = 6.371e6;

    /// A point lies on a segment within these shares of its length and of the coordinates, as it
    /// does for repair_traces().
    constexpr double touching_share = 4e-9, rounding_share = 3e-14;

    using Transformation = std::function<XY(const XY &)>;

    /// With the longitude or the easting first, as files have it.
    gdal::Handle
    own_system(OGRSpatialReferenceH system)
    {
      ARCWAVE_GDAL(OSRSetAxisMappingStrategy)(system, OAMS_TRADITIONAL_GIS_ORDER);
      return gdal::own(system, ARCWAVE_GDAL(OSRRelease));
    }

    Transformation
    transformation(const gdal::Handle &from, const gdal::Handle &to)
    {
      const gdal::Handle way =
        gdal::own(ARCWAVE_GDAL(OCTNewCoordinateTransformation)(from.get(), to.get()),
                  ARCWAVE_GDAL(OCTDestroyCoordinateTransformation));
      if (!way)
        reject("its reference system has no known projection");
      return [way](const XY &point) {
        const gdal::Guard guard;
        XY                image = point;
        if (ARCWAVE_GDAL(OCTTransform)(way.get(), 1, &image[0], &image[1], nullptr) == 0 ||
            !std::isfinite(image[0] + image[1]))
          reject("the point ", point_text(point[0], point[1]),
                 " lies outside the reference system of the map");
        return image;
      };
    }

    /// The transverse Mercator projection that is true at a point of a system, on its ellipsoid.
    gdal::Handle
    plane_at(const XY &point, const gdal::Handle &system)
    {
      const gdal::Handle globe  = own_system(ARCWAVE_GDAL(OSRCloneGeogCS)(system.get()));
      const XY           angles = transformation(system, globe)(point);
      const double       unit   = ARCWAVE_GDAL(OSRGetAngularUnits)(globe.get(), nullptr) / degree;
      gdal::Handle       plane  = own_system(ARCWAVE_GDAL(OSRClone)(globe.get()));
      ARCWAVE_GDAL(OSRSetTM)(plane.get(), unit * angles[1], unit * angles[0], 1, 0, 0);
      return plane;
    }

    /// The images of unit steps along x and y.
    std::array<Complex, 2>
    jacobian(const Transformation &to_plane, const XY &point, const double step)
    {
      const auto at = [&](const double dx, const double dy) {
        return to_complex(to_plane({{point[0] + dx, point[1] + dy}}));
      };
      return {
        {(at(step, 0) - at(-step, 0)) / (2 * step), (at(0, step) - at(0, -step)) / (2 * step)}};
    }

    /// The largest relative error of a length, if each step along x or y is taken for `unit`.
    double
    distortion(const std::array<Complex, 2> &jacobian, const double unit)
    {
      // The singular values are the sum and the difference of these.
      const double turning   = std::abs(jacobian[0] - Complex(0, 1) * jacobian[1]) / (2 * unit),
                   mirroring = std::abs(jacobian[0] + Complex(0, 1) * jacobian[1]) / (2 * unit);
      return std::max(std::abs(turning + mirroring - 1),
                      std::abs(std::abs(turning - mirroring) - 1));
    }

    /// A projection bends straight lines, and so would open the junction of an end with a segment.
    /// This makes each point that lies on a segment a corner of it.
    void
    add_nodes(std::vector<TraceMap::Line> &lines)
    {
      const Bounds     bounds(lines);
      const CPLRectObj all{bounds.lower[0], bounds.lower[1], bounds.upper[0], bounds.upper[1]};
      const std::unique_ptr<CPLQuadTree, void (*)(CPLQuadTree *)> tree(
        ARCWAVE_GDAL(CPLQuadTreeCreate)(&all, nullptr), ARCWAVE_GDAL(CPLQuadTreeDestroy));
      std::vector<XY> points;
      for (const TraceMap::Line &line : lines)
        points.insert(points.end(), line.points.begin(), line.points.end());
      // The tree cannot divide a heap of equal points.
      std::sort(points.begin(), points.end());
      points.erase(std::unique(points.begin(), points.end()), points.end());
      for (XY &point : points)
        {
          const CPLRectObj place{point[0], point[1], point[0], point[1]};
          ARCWAVE_GDAL(CPLQuadTreeInsertWithBounds)(tree.get(), &point, &place);
        }

      const auto add_nodes_between = [&](const XY &from, const XY &to, std::vector<XY> &noded) {
        const Complex along = to_complex(to) - to_complex(from);
        const double  reach =
          std::max(touching_share * std::abs(along), rounding_share * std::abs(to_complex(from)));
        const CPLRectObj box{std::min(from[0], to[0]) - reach, std::min(from[1], to[1]) - reach,
                             std::max(from[0], to[0]) + reach, std::max(from[1], to[1]) + reach};
        int              n = 0;
        const std::unique_ptr<void *[], void (*)(void *)> near(
          ARCWAVE_GDAL(CPLQuadTreeSearch)(tree.get(), &box, &n), ARCWAVE_GDAL(VSIFree));
        std::map<double, XY> nodes;
        for (int k = 0; k < n; ++k)
          {
            const XY     &point = *static_cast<const XY *>(near[k]);
            const Complex local = (to_complex(point) - to_complex(from)) / along * std::abs(along);
            if (std::abs(local.imag()) <= reach && local.real() > reach &&
                local.real() < std::abs(along) - reach)
              nodes.emplace(local.real(), point);
          }
        for (const auto &node : nodes)
          noded.push_back(node.second);
      };
      for (TraceMap::Line &line : lines)
        {
          std::vector<XY> noded;
          for (const XY &point : line.points)
            {
              if (!noded.empty())
                add_nodes_between(XY(noded.back()), point, noded);
              noded.push_back(point);
            }
          line.points = std::move(noded);
        }
    }

    /// The plane that touches the globe at the middle of a map.
    class TangentPlane
    {
    public:
      /// `unit` is about the length of a step of 1 in the map.
      TangentPlane(const gdal::Handle &system, const TraceMap &map, const double unit)
        : step(difference_step / unit)
      {
        // A map may span the date line, so its middle is found in a plane that touches it anywhere.
        const gdal::Handle                   first    = plane_at(map.lines[0].points.at(0), system);
        const Transformation                 to_first = transformation(system, first);
        std::array<std::pair<double, XY>, 4> farthest;
        farthest.fill({-HUGE_VAL, {}});
        for (const TraceMap::Line &line : map.lines)
          for (const XY &point : line.points)
            {
              const auto [x, y] = to_first(point);
              const std::array reaches{-x, x, -y, y};
              for (std::size_t k = 0; k < reaches.size(); ++k)
                farthest[k] = std::max(farthest[k], {reaches[k], point});
            }
        centre     = transformation(first, system)({{(farthest[1].first - farthest[0].first) / 2,
                                                     (farthest[3].first - farthest[2].first) / 2}});
        half_width = (farthest[0].first + farthest[1].first) / 2;
        samples    = {centre};
        for (const auto &extreme : farthest)
          samples.push_back(extreme.second);

        const gdal::Handle plane = plane_at(centre, system);
        forward                  = transformation(system, plane);
        backward                 = transformation(plane, system);
      }

      /// That of the map's own coordinates, if a step of 1 is `unit` metres.
      double
      distortion_of_map(const double unit) const
      {
        double largest = 0;
        for (const XY &point : samples)
          largest = std::max(largest, distortion(jacobian(forward, point, step), unit));
        return largest;
      }

      /// That of the plane, at the map's eastern and western ends.
      double
      own_distortion() const
      {
        return std::pow(half_width / earth_radius, 2) / 2;
      }

      /// With the axes of the map, which may be turned against north, or mirrored.
      MapFrame
      frame() const
      {
        const auto [x, y]  = jacobian(forward, centre, step);
        const Complex up   = y / std::abs(y);
        const Complex side = up * Complex(0, std::imag(y / x) > 0 ? -1 : 1);
        // Beyond this, a point is no part of the map's plane.
        double reach = 0;
        for (const XY &point : samples)
          reach = std::max(reach, 2 * std::abs(to_complex(forward(point))));
        reach += earth_radius * std::sqrt(2 * largest_distortion);
        return {[=, forward = forward](const XY &point) {
                  const Complex z = to_complex(forward(point));
                  if (std::abs(z) > reach)
                    reject("the point ", point_text(point[0], point[1]), " lies ",
                           to_text(std::abs(z) / 1000, 3),
                           " km from the map; places are in the map's own reference system");
                  return XY{{std::real(z / side), std::real(z / up)}};
                },
                [=, backward = backward](const XY &point) {
                  const Complex z = point[0] * side + point[1] * up;
                  return backward({{z.real(), z.imag()}});
                }};
      }

      XY centre;

    private:
      double          step, half_width;
      std::vector<XY> samples;
      Transformation  forward, backward;
    };

    MapFrame
    scaling(const double unit)
    {
      return {[=](const XY &point) {
                return XY{{point[0] * unit, point[1] * unit}};
              },
              [=](const XY &point) {
                return XY{{point[0] / unit, point[1] / unit}};
              }};
    }
  } // namespace

  Projection
  project(const std::string &description, TraceMap &map)
  {
    const gdal::Guard  guard;
    const FileFormat  &format = map.file.format;
    const gdal::Handle system = own_system(ARCWAVE_GDAL(OSRNewSpatialReference)(nullptr));
    if (ARCWAVE_GDAL(OSRSetFromUserInput)(system.get(), description.c_str()) != OGRERR_NONE)
      reject("the reference system ", excerpt(description), " is not known; ",
             format.advice("Reference system"), " to a code such as EPSG:32633, or to local");
    const char *const own_name = ARCWAVE_GDAL(OSRGetName)(system.get());
    const std::string name     = "the map is in " + excerpt(own_name == nullptr ? "" : own_name);

    const bool is_geographic = ARCWAVE_GDAL(OSRIsGeographic)(system.get()) != 0;
    const bool is_projected  = ARCWAVE_GDAL(OSRIsProjected)(system.get()) != 0;
    if (!is_geographic && !is_projected && ARCWAVE_GDAL(OSRIsLocal)(system.get()) == 0)
      reject(name, ", which has no plane coordinates");
    // A GIS gives its default system to a drawing that has none.
    if (const Bounds bounds(map.lines); is_geographic && format.reference_system.empty() &&
                                        (std::max(bounds.offset(0), bounds.offset(1)) > 360 ||
                                         std::min(bounds.offset(0), bounds.offset(1)) > 90))
      return {
        {}, 1, name + " by its file, but its numbers are no degrees, and are taken as lengths"};

    Projection result;
    if (!is_geographic)
      result.unit_of_heights = ARCWAVE_GDAL(OSRGetLinearUnits)(system.get(), nullptr);
    const double unit = result.unit_of_heights;
    if (unit != 1)
      result.frame = scaling(unit);
    result.description =
      name +
      (unit == 1 ? "" : concatenate(", and is solved in metres, of which its unit has ", unit));
    if (is_geographic || is_projected)
      located([&] { return name + " (" + format.advice("Reference system") + " if it is not)"; },
              [&] {
                const TangentPlane plane(system, map, is_geographic ? earth_radius * degree : unit);
                if (is_projected && plane.distortion_of_map(unit) <= largest_distortion)
                  return;
                if (plane.own_distortion() > largest_distortion)
                  reject("it is too large to lie in a plane");
                if (map.source != TraceMap::measured_points)
                  add_nodes(map.lines);
                result.frame       = plane.frame();
                result.description = name + ", and is solved in true metres from " +
                                     point_text(plane.centre[0], plane.centre[1]);
              });
    if (result.frame)
      for (TraceMap::Line &line : map.lines)
        for (XY &point : line.points)
          point = result.frame->to_plane(point);
    return result;
  }
} // namespace arcwave::io
