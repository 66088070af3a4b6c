#include "io/read/trace_map.h"

#include "common/median.h"
#include "io/read/arc_sources.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace arcwave::io
{
  namespace
  {
    /// The library's limit, with room for the sum of two points.
    constexpr double largest_coordinate = 1e29;

    /// A slope of this much shortens a trace by half a per cent when it is seen from above.
    constexpr double steepest_quiet_slope = 0.1;

    /// The ratios for CoordinateRange::warn_of_degrees(), the second in a format that has degrees
    /// unless it says otherwise.
    constexpr double ratio_for_maps = 10, ratio_for_geojson = 2;

    /// A shapefile cuts the names of its columns to this length.
    constexpr std::size_t dbase_name_length = 10;

    /// A point this many times further from the middle of the map than most is likely a code for
    /// a missing value, or a slip.
    constexpr double outlier_ratio = 300;

    /// Whether a property that is not understood may have been meant as a stiffness or a kind.
    bool
    looks_mechanical(const std::string &key, const std::string &value)
    {
      const std::string name = simplified(key);
      return name == "kn" || name == "ks" || name == "kt" ||
             name.find("stif") != std::string::npos || lower_case(trim(value)) == "rigid";
    }

    std::optional<double>
    to_stiffness(const std::string &name, const std::string &value)
    {
      const std::optional<double> number = to_number(value);
      if (!number)
        reject(excerpt(value), " in ", excerpt(name), " is not a finite number");
      return number;
    }
  } // namespace

  const std::vector<std::string> &
  naming_columns()
  {
    static const std::vector<std::string> names{
      "name",     "tracename", "traceid", "trace", "fractureid", "fracid",
      "fracture", "faultid",   "lineid",  "label", "id",         "origfid",
      "fid",      "objectid",  "ogcfid",  "oid",   "gid"};
    return names;
  }

  Attributes
  to_attributes(const std::vector<std::pair<std::string, std::string>> &properties)
  {
    Attributes attributes;
    auto       best_name = naming_columns().end();
    for (const auto &[key, value] : properties)
      {
        if (trim(value).empty())
          continue;
        const std::string name = simplified(key);
        const auto is = [&, is_cut = key.size() == dbase_name_length](const std::string_view full) {
          return name == full || (is_cut && name.size() + 1 >= dbase_name_length &&
                                  full.substr(0, name.size()) == name);
        };
        if (const auto found = std::find(naming_columns().begin(), best_name, name);
            found != best_name)
          {
            best_name       = found;
            attributes.name = value;
          }
        else if (name == "kind")
          attributes.kind = read_kind(value);
        else if (is("normalstiffness"))
          attributes.normal_stiffness = to_stiffness(key, value);
        else if (is("shearstiffness"))
          attributes.shear_stiffness = to_stiffness(key, value);
        else if (std::count(naming_columns().begin(), naming_columns().end(), name) == 0)
          attributes.unused.emplace(key, value);
      }
    return attributes;
  }

  TraceMap::TraceMap(std::string file)
    : file(std::move(file))
  {}

  void
  TraceMap::begin_feature(std::string place, Attributes attributes)
  {
    if (features.size() == limits::arcs)
      reject("there are more traces than the limit of ", limits::arcs);
    for (const auto &[key, value] : std::exchange(attributes.unused, {}))
      if (unused.size() < limits::table_columns)
        unused[key] |= looks_mechanical(key, value);
    features.push_back({std::move(place), std::move(attributes)});
  }

  void
  TraceMap::begin_line()
  {
    if (lines.size() == limits::arcs)
      reject("there are more traces than the limit of ", limits::arcs);
    lines.push_back({features.size() - 1, {}});
  }

  void
  TraceMap::add_point(const double x, const double y, const double z)
  {
    if (!(std::abs(x) <= largest_coordinate && std::abs(y) <= largest_coordinate))
      reject("the point ", point_text(x, y), " is not finite, or beyond the largest coordinate, ",
             largest_coordinate);
    if (n_points == most_points)
      reject("there are more points than the limit of ", most_points);
    range.include({{x, y}});
    const double height = std::abs(z) <= largest_coordinate ? z : 0;
    lowest              = n_points == 0 ? height : std::min(lowest, height);
    highest             = n_points == 0 ? height : std::max(highest, height);
    ++n_points;
    lines.back().points.push_back({{x, y}});
  }

  void
  TraceMap::leave_out(const std::string &what)
  {
    ++left_out.try_emplace(what, LeftOut{0, features.back().place}).first->second.count;
  }

  void
  TraceMap::set_reference_system(const std::string_view description)
  {
    const std::string text = simplified(description);
    const auto        has  = [&](const char *word) { return text.find(word) != std::string::npos; };
    const double      code =
      to_number(std::string_view(text).substr(text.find_last_not_of("0123456789") + 1)).value_or(0);
    // EPSG numbers nearly all geographic systems from 4001 to 4999.
    if (has("crs84") || has("crs83") || has("longlat") || (code > 4000 && code < 5000) ||
        (text.rfind("geo", 0) == 0 && !has("projcs") && !has("projcrs")))
      sign_of_degrees = "its reference system";
    if (code == 3857 || code == 900913 || has("pseudomercator") || has("webmercator"))
      warnings.push_back(file + ": Web Mercator stretches all lengths by 1 / cos(latitude); for "
                                "true lengths, project the map to UTM or a national grid");
  }

  void
  TraceMap::doubt_single_trace(const char *advice)
  {
    if (lines.size() != 1 || lines[0].points.size() < 4)
      return;
    const std::vector<XY> &points = lines[0].points;
    const auto             step   = [&](const std::size_t k) {
      return std::hypot(points[k][0] - points[k - 1][0], points[k][1] - points[k - 1][1]);
    };
    std::size_t longest = 1;
    for (std::size_t k = 2; k < points.size(); ++k)
      longest = step(k) > step(longest) ? k : longest;
    warnings.push_back(concatenate(
      file, ": all ", points.size(), " points are read as one trace, whose longest step is ",
      to_text(step(longest), 3), " to ", point_text(points[longest][0], points[longest][1]),
      "; if there are more, ", advice));
  }

  void
  TraceMap::finish()
  {
    std::string others;
    for (const auto &[what, found] : left_out)
      others += concatenate(others.empty() ? "" : "; ", found.count, " of the type ", excerpt(what),
                            found.count == 1 ? " in " : ", the first in ", found.first_place);
    if (n_points == 0)
      reject(file, ": there are no lines",
             others.empty() ? "" : ", only other geometries: ", others);
    if (!others.empty())
      warnings.push_back("geometries that are no lines are left out: " + others);
    for (const bool is_doubtful : {true, false})
      {
        std::string names;
        for (const auto &[name, looks_meant] : unused)
          if (looks_meant == is_doubtful)
            names += (names.empty() ? "" : ", ") + name;
        if (!names.empty())
          (is_doubtful ? warnings : remarks)
            .push_back(concatenate(
              file, ": these properties are not used: ", excerpt(names),
              is_doubtful ? "; the names are kind, Normal stiffness and Shear stiffness" : ""));
      }
    check_coordinates();
    check_for_outliers();
  }

  void
  TraceMap::check_for_outliers()
  {
    const auto median_of = [&](const auto &measure) {
      std::vector<double> values;
      for (const Line &line : lines)
        std::transform(line.points.begin(), line.points.end(), std::back_inserter(values), measure);
      return common::median(std::move(values));
    };
    const XY   middle{{median_of([](const XY &point) { return point[0]; }),
                       median_of([](const XY &point) { return point[1]; })}};
    const auto distance = [&](const XY &point) {
      return std::hypot(point[0] - middle[0], point[1] - middle[1]);
    };
    const double usual = median_of(distance);
    for (const Line &line : lines)
      for (const XY &point : line.points)
        if (usual > 0 && distance(point) > outlier_ratio * usual)
          return warnings.push_back(concatenate(
            features[line.feature].place, ": the point ", point_text(point[0], point[1]),
            " lies far from the rest of the map, and is kept; is it a code for a missing value?"));
  }

  void
  TraceMap::check_coordinates()
  {
    if (range.fits_degrees() && !sign_of_degrees.empty())
      reject(file, ": by ", sign_of_degrees, ", the map is in longitude and latitude",
             advice_on_degrees);
    range.warn_of_degrees(file, has_degrees_by_default ? ratio_for_geojson : ratio_for_maps,
                          warnings);
    if (highest > lowest)
      (highest - lowest > steepest_quiet_slope * range.extent() ? warnings : remarks)
        .push_back(concatenate(file, ": the map is seen from above, without its heights from ",
                               lowest, " to ", highest));
  }
} // namespace arcwave::io
