// GeoJSON, as in RFC 7946, with the member crs of its predecessor.

#include "io/read/trace_map.h"

#include <nlohmann/json.hpp>

namespace arcwave::io
{
  namespace
  {
    using Node = nlohmann::json;

    /// The parsed file takes up to 100 bytes for each.
    constexpr std::ptrdiff_t most_values = 20'000'000;

    /// Null if there is none.
    const Node &
    member(const Node &object, const char *name)
    {
      static const Node missing;
      return object.contains(name) ? object[name] : missing;
    }

    const Node &
    list(const Node &node, const char *what)
    {
      if (!node.is_array())
        reject("the ", what, " are no list");
      return node;
    }

    /// Empty for null, a list or an object.
    std::string
    text_of(const Node &value)
    {
      return value.is_string()                        ? value.get<std::string>() :
             value.is_number_float()                  ? to_text(value.get<double>()) :
             value.is_null() || value.is_structured() ? "" :
                                                        value.dump();
    }

    void
    read_line(const Node &positions, TraceMap &map)
    {
      if (list(positions, "coordinates").empty())
        return map.leave_out("empty");
      map.begin_line();
      for (const Node &position : positions)
        {
          if (!position.is_array() || position.size() < 2 || !position[0].is_number() ||
              !position[1].is_number())
            reject("point ", map.lines.back().points.size() + 1, " of a line is not [x, y]");
          map.add_point(position[0], position[1],
                        position.size() > 2 && position[2].is_number() ? position[2].get<double>() :
                                                                         0);
        }
    }

    void
    read_geometry(const Node &geometry, const unsigned int level, TraceMap &map)
    {
      if (level == TraceMap::most_levels)
        reject("collections are nested deeper than the limit of ", TraceMap::most_levels);
      const std::string type        = lower_case(text_of(member(geometry, "type")));
      const Node       &coordinates = member(geometry, "coordinates"),
                 &parts             = member(geometry, "geometries");
      if (geometry.is_null() || (coordinates.is_array() && coordinates.empty()) ||
          (parts.is_array() && parts.empty()))
        map.leave_out("empty");
      else if (type == "linestring")
        read_line(coordinates, map);
      else if (type == "multilinestring")
        for (const Node &line : list(coordinates, "coordinates"))
          read_line(line, map);
      else if (type == "geometrycollection")
        for (const Node &part : list(parts, "geometries"))
          read_geometry(part, level + 1, map);
      else if (type == "point" || type == "multipoint" || type == "polygon" ||
               type == "multipolygon")
        map.leave_out(type);
      else if (geometry.contains("paths"))
        reject("this is Esri's JSON; export the map as GeoJSON or as a shapefile");
      else
        reject("this is no GeoJSON: the geometry has ",
               type.empty() ? "no type" : "the unknown type " + excerpt(type));
    }

    /// A bare geometry counts as one.
    void
    read_feature(const Node &feature, TraceMap &map)
    {
      const std::string place = concatenate(map.file, ", feature ", map.features.size());
      located([&] { return std::string_view(place); },
              [&] {
                std::vector<std::pair<std::string, std::string>> properties;
                if (const Node &given = member(feature, "properties"); given.is_object())
                  for (const auto &[key, value] : given.items())
                    properties.emplace_back(key, text_of(value));
                Attributes attributes = to_attributes(properties);
                if (attributes.name.empty())
                  attributes.name = text_of(member(feature, "id"));
                map.begin_feature(place, std::move(attributes));
                read_geometry(feature.contains("geometry") ? feature["geometry"] : feature, 0, map);
              });
    }
  } // namespace

  void
  read_geojson(const std::string_view text, TraceMap &map)
  {
    if (std::count_if(text.begin(), text.end(),
                      [](const char c) { return c == ',' || c == '[' || c == '{'; }) > most_values)
      reject(map.file, ": there are more values than the limit of ", most_values);
    Node root;
    try
      {
        root = Node::parse(text);
      }
    catch (const Node::parse_error &error)
      {
        const std::string_view before = text.substr(0, std::max<std::size_t>(error.byte, 1) - 1);
        reject(map.file, ":", 1 + std::count(before.begin(), before.end(), '\n'),
               ": this is no valid JSON ",
               before.size() == text.size() ? "since it ends early" :
                                              "at " + excerpt(text.substr(before.size(), 20)));
      }
    catch (const Node::out_of_range &)
      {
        reject(map.file, ": a number is not finite");
      }

    const Node &system = member(member(root, "crs"), "properties");
    map.set_reference_system(text_of(member(system, "name")) + text_of(member(system, "code")));
    map.has_degrees_by_default = system.is_null();
    if (const Node &features = root.is_array() ? root : member(root, "features");
        features.is_array())
      for (const Node &feature : features)
        read_feature(feature, map);
    else
      read_feature(root, map);
  }
} // namespace arcwave::io
