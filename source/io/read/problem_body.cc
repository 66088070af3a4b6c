#include "io/limits.h"
#include "io/read/problem.h"

namespace arcwave::io
{
  namespace
  {
    std::vector<BodyRequest::Condition>
    read_conditions(const Entry &entry, const bool is_traction)
    {
      const std::string symbol    = is_traction ? "f" : "u";
      const auto        variables = is_traction ? std::vector<std::string>{"x", "y", "nx", "ny"} :
                                                  std::vector<std::string>{"x", "y"};
      std::vector<BodyRequest::Condition> conditions;
      for (const Entry &item : entry.items(';'))
        {
          const std::string_view words = item.value;
          const std::size_t      colon = words.find(':');
          const auto             parts = split(words.substr(colon + 1), ',');
          if (colon == std::string_view::npos || parts.size() != 2)
            item.reject(excerpt(words), " is not of the form 'boundary id: ", symbol, "x(x,y), ",
                        symbol, "y(x,y)'");
          const Entry            id{item.name, item.value.substr(0, colon), item.place, {}};
          BodyRequest::Condition condition{item, id.count(0, 1'000'000'000), {}};
          for (const std::size_t k : {0, 1})
            if (is_traction || lower_case(parts[k]) != "free")
              condition.components[k] = item.blame([&] {
                return common::Formula(symbol + "xy"[k], std::string(parts[k]), variables);
              });
          for (const BodyRequest::Condition &earlier : conditions)
            if (earlier.boundary_id == condition.boundary_id)
              item.reject("boundary ", condition.boundary_id, " is listed twice");
          conditions.push_back(std::move(condition));
        }
      return conditions;
    }

    QuadMesh
    read_mesh(const BodyRequest &body, Problem &problem)
    {
      std::set<unsigned int> ids;
      for (const auto *conditions : {&body.tractions, &body.displacements})
        for (const BodyRequest::Condition &condition : *conditions)
          ids.insert(condition.boundary_id);
      return make_quad_mesh(
        read_gmsh(read_data_file(body.source, problem), body.source.path().string()), ids);
    }

    /// A body is driven by its boundary alone, and nothing radiates from it.
    void
    forbid_the_unbounded(const Entries &entries)
    {
      for (const auto &[subsection, name] : {std::pair("Excitation", "Waves"),
                                             {"Excitation", "Point forces"},
                                             {"Excitation", "Anti-plane forces"},
                                             {"Excitation", "Remote stress"},
                                             {"Excitation", "Face pressure"},
                                             {"Excitation", "Remote anti-plane stress"},
                                             {"Pulse", "Shape"}})
        if (const Entry entry = entries(subsection, name); !entry.empty())
          entry.reject("a Body takes only Tractions and Displacements, at given frequencies");
      for (const char *name : {"Far field angles", "Scattering matrix angles", "Compliance area"})
        if (const Entry entry = entries("Output", name);
            !entry.empty() && !(entry.value == "0" && name[0] == 'S'))
          entry.reject("this belongs to an unbounded solid, and there is a Body");
    }
  } // namespace

  void
  read_body(const Entries &entries, Problem &problem)
  {
    const std::optional<Entry> first = entries.first_in_use("Body");
    if (!first)
      return;
    const Entry grid = entries("Body", "Grid"), file = entries("Body", "Mesh file");
    if (grid.empty() == file.empty())
      first->reject("a Body needs either a Grid or a Mesh file");
    forbid_the_unbounded(entries);

    BodyRequest body{grid.empty() ? file : grid,
                     {},
                     entries("Body", "Refinements"),
                     entries("Body", "Element degree").count(1, limits::element_degree),
                     read_conditions(entries("Body", "Tractions"), true),
                     read_conditions(entries("Body", "Displacements"), false)};
    if (body.tractions.empty() && body.displacements.empty())
      body.source.reject("there is no load; set Tractions or Displacements");
    for (const BodyRequest::Condition &traction : body.tractions)
      for (const BodyRequest::Condition &held : body.displacements)
        if (held.boundary_id == traction.boundary_id && held.components[0] && held.components[1])
          held.entry.reject("boundary ", held.boundary_id, " has a traction too");
    if (grid.empty())
      body.file_mesh = read_mesh(body, problem);
    problem.body = std::move(body);
    problem.loads.push_back({LoadCase::body});
  }
} // namespace arcwave::io
