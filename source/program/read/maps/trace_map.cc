#include "program/read/maps/trace_map.h"

#include "base/common/median.h"
#include "program/read/maps/projection.h"

namespace arcwave::io
{
  namespace
  {
    /// The library's limit, with room for the sum of two points.
    constexpr double largest_coordinate = 1e29;

    /// Seen from above, a map with the first slope is half a per cent too short, and a trace with
    /// the second two per cent. A single trace has more of the noise of a terrain model.
    constexpr double steepest_map = 0.1, steepest_trace = 0.2;

    /// Nobody puts a frame of their own so many times the extent away from a map, or from a flaw,
    /// which may well be a hundredth of its part. Numbers like that may be degrees.
    constexpr double doubtful_offset_of_map = 10, doubtful_offset_of_flaw = 1000;

    /// In a format that has degrees by default, numbers are doubtful from the first offset on, and
    /// are degrees from the second.
    constexpr double doubtful_default_offset = 2, certain_default_offset = 100;

    /// A point so many times further from the middle of the map than most is no part of it.
    constexpr double outlier_ratio = 300;

    double
    distance(const XY &a, const XY &b)
    {
      return std::hypot(a[0] - b[0], a[1] - b[1]);
    }

    /// As (0, 0) and -9999 stand for a value that is missing.
    bool
    may_be_code(const XY &point)
    {
      const auto has_only_nines = [](const double x) {
        const double digits = std::log10(std::floor(std::abs(x)) + 1);
        return digits >= 2 && digits == std::round(digits);
      };
      return point[0] == point[1] || has_only_nines(point[0]) || has_only_nines(point[1]);
    }
  } // namespace

  Bounds::Bounds(const std::vector<TraceMap::Line> &lines)
  {
    for (const TraceMap::Line &line : lines)
      for (const XY &point : line.points)
        include(point);
  }

  void
  Bounds::include(const XY &point)
  {
    for (const int k : {0, 1})
      {
        lower[k] = std::min(lower[k], point[k]);
        upper[k] = std::max(upper[k], point[k]);
      }
  }

  void
  TraceMap::Line::include_height(const double z)
  {
    if (std::abs(z) <= largest_coordinate)
      {
        lowest  = std::min(lowest, z);
        highest = std::max(highest, z);
      }
  }

  TraceMap::TraceMap(const DataFile &file, const Source source)
    : file(file)
    , source(source)
  {}

  void
  TraceMap::begin_feature(std::string place, Attributes attributes)
  {
    if (features.size() == limits::arcs)
      reject("there are more arcs than the limit of ", limits::arcs);
    features.push_back({std::move(place), std::move(attributes)});
  }

  void
  TraceMap::begin_line()
  {
    if (lines.size() == limits::arcs)
      reject("there are more arcs than the limit of ", limits::arcs);
    lines.push_back({features.size() - 1});
  }

  void
  TraceMap::add_point(const double x, const double y, const double z)
  {
    if (!(std::abs(x) <= largest_coordinate && std::abs(y) <= largest_coordinate))
      reject("the point ", point_text(x, y), " is not finite, or beyond the largest coordinate, ",
             largest_coordinate);
    if (n_points++ == most_points)
      reject("there are more points than the limit of ", most_points);
    lines.back().points.push_back({{x, y}});
    lines.back().include_height(z);
  }

  void
  TraceMap::leave_out(const std::string &what)
  {
    ++left_out.try_emplace(what, LeftOut{0, features.back().place}).first->second.count;
  }

  std::optional<MapFrame>
  TraceMap::finish()
  {
    std::string others;
    for (const auto &[what, found] : left_out)
      others += concatenate(others.empty() ? "" : "; ", found.count, " of the type ", excerpt(what),
                            found.count == 1 ? " in " : ", the first in ", found.first_place);
    if (n_points == 0)
      reject(file.name(), ": there are no lines",
             others.empty() ? "" : ", only other geometries: ", others);
    if (!others.empty())
      warnings.push_back("geometries that are no lines are left out: " + others);
    check_for_codes();

    Projection projection;
    if (const std::string system = system_in_force(); !system.empty())
      {
        projection = located([&] { return file.name(); }, [&] { return project(system, *this); });
        remarks.push_back(projection.description);
      }
    check_heights(projection.unit_of_heights);
    return projection.frame;
  }

  std::string
  TraceMap::system_in_force()
  {
    if (const std::string &given = file.format.reference_system; !given.empty())
      return lower_case(given) == "local" ? "" : given;
    if (!reference_system.empty())
      return reference_system;

    // Some people give the latitude first.
    const Bounds bounds(lines);
    const double offset = std::max(bounds.offset(0), bounds.offset(1));
    const auto   is_far = [&](const double ratio) {
      return offset <= 360 && std::min(bounds.offset(0), bounds.offset(1)) <= 90 &&
             bounds.extent() > 0 && offset > std::max(ratio * bounds.extent(), 1.);
    };
    if (has_degrees_by_default && is_far(certain_default_offset))
      return "EPSG:4326";
    if (is_far(has_degrees_by_default ? doubtful_default_offset :
               source == traces       ? doubtful_offset_of_map :
                                        doubtful_offset_of_flaw))
      reject(file.name(), ": coordinates such as ", point_text(bounds.lower[0], bounds.lower[1]),
             " may be longitude and latitude; ", file.format.advice("Reference system = EPSG:4326"),
             " if they are, or local if they are lengths");
    return "";
  }

  void
  TraceMap::check_heights(const double unit)
  {
    const auto refuse = [&](const std::string &place, const Line &line, const double across) {
      reject(place, ": the heights go from ", line.lowest, " to ", line.highest,
             " over a length of ", to_text(across, 3),
             ", which is too steep to be seen from above; give coordinates in ",
             "the plane of the arcs, or ", file.format.advice("Ignore heights = true"));
    };
    Line all{0};
    for (const Line &line : lines)
      {
        double length = 0;
        for (std::size_t k = 1; k < line.points.size(); ++k)
          length += distance(line.points[k - 1], line.points[k]);
        if (!file.format.ignores_heights &&
            unit * (line.highest - line.lowest) > steepest_trace * length)
          refuse(features[line.feature].place, line, length);
        all.include_height(line.lowest);
        all.include_height(line.highest);
      }
    if (!(all.highest > all.lowest))
      return;
    if (const double extent = Bounds(lines).extent();
        !file.format.ignores_heights && unit * (all.highest - all.lowest) > steepest_map * extent)
      refuse(file.name(), all, extent);
    remarks.push_back(concatenate("the map is seen from above, without its heights from ",
                                  all.lowest, " to ", all.highest));
  }

  void
  TraceMap::check_for_codes() const
  {
    const auto median_of = [&](const auto &measure) {
      std::vector<double> values;
      for (const Line &line : lines)
        std::transform(line.points.begin(), line.points.end(), std::back_inserter(values), measure);
      return common::median(std::move(values));
    };
    const XY     middle{{median_of([](const XY &point) { return point[0]; }),
                         median_of([](const XY &point) { return point[1]; })}};
    const double usual = median_of([&](const XY &point) { return distance(point, middle); });
    // Whoever says what the coordinates are has looked at them.
    if (usual == 0 || !file.format.reference_system.empty())
      return;
    for (const Line &line : lines)
      for (const XY &point : line.points)
        if (distance(point, middle) > outlier_ratio * usual && may_be_code(point))
          reject(features[line.feature].place, ": the point ", point_text(point[0], point[1]),
                 " lies far from the rest, and may stand for a missing value; delete it, or ",
                 file.format.advice("Reference system"), " to take all points as they are");
  }
} // namespace arcwave::io
