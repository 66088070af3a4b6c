// GeoJSON, as in RFC 7946, with the member crs of its predecessor. GDAL reads it, but passes over
// what is damaged and takes an unknown system for degrees, so the text is checked here.

#include "program/read/maps/formats.h"
#include "program/read/maps/layers.h"

#include <nlohmann/json.hpp>

namespace arcwave::io
{
  namespace
  {
    using Node = nlohmann::json;

    /// The parsed file takes up to 100 bytes for each.
    constexpr std::ptrdiff_t most_values = 20'000'000;

    /// Real files have eight levels of lists and objects.
    constexpr int most_levels = 32;

    Node
    parse(const DataFile &file)
    {
      const std::string &text     = file.text;
      std::ptrdiff_t     n_values = 0;
      int                level    = 0;
      for (const char c : text)
        if (n_values += c == ',' || c == '[' || c == '{';
            (level += (c == '[' || c == '{') - (c == ']' || c == '}')) > most_levels ||
            n_values > most_values)
          reject(file.name(), ": there are more values or levels than the limits of ", most_values,
                 " and ", most_levels);
      try
        {
          return Node::parse(text);
        }
      catch (const Node::parse_error &error)
        {
          const std::size_t at = std::min(std::max<std::size_t>(error.byte, 1) - 1, text.size());
          reject(file.place(1 + std::count(text.data(), text.data() + at, '\n')),
                 ": this is no valid JSON ",
                 at == text.size() ? "since it ends early" : "at " + excerpt(text.substr(at, 20)));
        }
      catch (const Node::out_of_range &)
        {
          reject(file.name(), ": a number is not finite");
        }
    }

    /// Those that a geometry has, or should have.
    std::size_t
    count_points(const Node &node)
    {
      if (node.is_object())
        return node.contains("coordinates") ? count_points(node["coordinates"]) :
               node.contains("geometries")  ? count_points(node["geometries"]) :
                                              1;
      if (!node.is_array() ||
          std::none_of(node.begin(), node.end(), std::mem_fn(&Node::is_structured)))
        return node.is_array() && node.empty() ? 0 : 1;
      std::size_t n = 0;
      for (const Node &part : node)
        n += count_points(part);
      return n;
    }

    std::string
    system_of(const Node &crs)
    {
      for (const auto &[key, prefix] :
           {std::pair("/properties/name", ""), {"/properties/code", "EPSG:"}})
        if (const Node::json_pointer member(key); crs.contains(member) && crs[member] != "")
          return prefix +
                 (crs[member].is_string() ? crs[member].get<std::string>() : crs[member].dump());
      return crs.dump();
    }
  } // namespace

  void
  read_geojson(TraceMap &map)
  {
    Node root                  = parse(map.file);
    map.has_degrees_by_default = !root.contains("crs") || root["crs"].is_null();
    map.reference_system       = map.has_degrees_by_default ? "" : system_of(root["crs"]);

    Node features = root.contains("features") ? std::move(root["features"]) : std::move(root);
    if (!features.is_array())
      features = Node::array({std::move(features)});
    std::vector<std::size_t> n_points;
    for (Node &item : features)
      {
        // A bare geometry counts as a feature. GDAL wants each to have a number of its own.
        Node feature{{"type", "Feature"}, {"id", n_points.size()}, {"properties", Node::object()}};
        if (item.contains("properties") && item["properties"].is_object())
          feature["properties"] = std::move(item["properties"]);
        if (item.contains("id"))
          feature["properties"].emplace("gid", item["id"]);
        feature["geometry"] =
          item.contains("geometry") ? std::move(item["geometry"]) : std::move(item);
        n_points.push_back(feature["geometry"].is_null() ? 0 : count_points(feature["geometry"]));
        item = std::move(feature);
      }

    std::vector<std::size_t> n_found = read_layers(
      R"({"type": "FeatureCollection", "features": )" + features.dump() + "}", ".geojson", map);
    n_found.resize(n_points.size());
    for (std::size_t k = 0; k < n_points.size(); ++k)
      if (n_found[k] < n_points[k])
        reject(map.file.name(), ", feature ", k, ": the geometry ",
               excerpt(features[k]["geometry"].dump()),
               " is no GeoJSON: it needs a known type, and points [x, y]");
  }
} // namespace arcwave::io
