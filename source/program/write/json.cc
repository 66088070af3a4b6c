#include "program/write/json.h"

#include "program/text.h"

namespace arcwave::io
{
  namespace
  {
    void
    append(const Json &node, const unsigned int indent, const bool is_row, std::string &text)
    {
      const bool lists_objects = node.is_array() && !node.empty() && node[0].is_object();
      if (is_row || !(lists_objects || (node.is_object() && !node.empty())))
        {
          text += node.dump(-1, ' ', false, Json::error_handler_t::replace);
          return;
        }
      text += lists_objects ? '[' : '{';
      for (auto item = node.begin(); item != node.end(); ++item)
        {
          text += item == node.begin() ? "\n" : ",\n";
          text.append(indent + 2, ' ');
          if (!lists_objects)
            text += '"' + item.key() + "\": ";
          append(*item, indent + 2, lists_objects, text);
        }
      text += '\n' + std::string(indent, ' ') + (lists_objects ? ']' : '}');
    }
  } // namespace

  std::string
  pack(const Json &node)
  {
    std::string bytes;
    Json::to_cbor(node, bytes);
    return bytes;
  }

  Json
  unpack(const std::string &bytes)
  {
    return Json::from_cbor(bytes);
  }

  std::string
  to_indented_text(const Json &node, const unsigned int indent)
  {
    std::string text;
    append(node, indent, false, text);
    return text;
  }

  Json
  to_json(const LoadCase &load)
  {
    Json node{{"type", load.type_name()}};
    if (load.is_wave())
      node["angle"] = load.angle;
    if (load.is_force())
      node["point"] = load.position;
    if (!load.values.empty())
      node[load.is_force() ? "force" : "stress"] = load.values;
    if (load.pressure != 0)
      node["pressure"] = load.pressure;
    return node;
  }

  std::string
  describe_in_words(const Json &load)
  {
    const std::string type = load["type"];
    if (load.contains("angle"))
      return concatenate(type, " wave at ", load["angle"].get<double>(), " degrees");
    if (load.contains("point"))
      return concatenate(type, " at ", point_text(load["point"][0], load["point"][1]));
    return type == "body" ? "load on the body" : type;
  }

  Json
  describe_arcs(const Request &request)
  {
    constexpr std::array<const char *, 3> type_names{{"crack", "rigid", "hole"}};
    Json                                  arcs = Json::array();
    for (const ArcLabel &label : request.labels)
      {
        Json &arc = arcs.emplace_back(
          Json{{"name", label.name}, {"kind", type_names[label.type]}, {"length", label.length}});
        if (label.trace)
          arc["trace"] = *label.trace;
        if (!label.fit)
          continue;
        Json corners = Json::array();
        for (const auto &[point, angle] : label.fit->corners)
          corners.push_back({{"point", point}, {"angle", angle}});
        arc["fit"] = {{"points", label.fit->n_points},
                      {"degree", label.fit->degree},
                      {"noise_level", label.fit->noise_level},
                      {"rms_distance", label.fit->rms_distance},
                      {"largest_distance", label.fit->largest_distance},
                      {"polyline_distance", label.fit->polyline_distance},
                      {"tip_uncertainty", label.fit->tip_uncertainty},
                      {"keeps_corners", label.fit->keeps_corners},
                      {"corners", corners}};
      }
    return arcs;
  }

  Json
  to_json(const Request::Topology &topology)
  {
    Json node{{"tips", topology.n_tips},
              {"junctions", topology.n_junctions},
              {"abutments", topology.abutments.size()},
              {"crossings", topology.crossings.size()},
              {"enclosed_blocks", topology.n_enclosed_blocks}};
    if (topology.n_mouths)
      node["mouths"] = *topology.n_mouths;
    return node;
  }
} // namespace arcwave::io
