#include "program/limits.h"
#include "program/read/meshes/boundary_names.h"
#include "program/read/problem/problem.h"

namespace arcwave::io
{
  namespace
  {
    std::string
    boundary_title(const BodyRequest::Condition &condition, const GmshMesh *mesh)
    {
      return mesh != nullptr ? mesh->group_title(condition.boundary_id) :
                               concatenate(condition.boundary_id);
    }

    std::vector<BodyRequest::Condition>
    read_conditions(const Entry    &entry,
                    const bool      is_traction,
                    const GmshMesh *mesh,
                    Problem        &problem)
    {
      const std::string symbol    = is_traction ? "f" : "u";
      const auto        variables = is_traction ? std::vector<std::string>{"x", "y", "nx", "ny"} :
                                                  std::vector<std::string>{"x", "y"};
      std::vector<BodyRequest::Condition> conditions;
      for (const BoundaryItem &given : split_boundary_items(entry))
        {
          const Entry &item  = given.entry;
          const auto   parts = split(given.value, ',');
          if (parts.size() != 2)
            item.reject(excerpt(item.value), " is not of the form 'boundary id: ", symbol,
                        "x(x,y), ", symbol, "y(x,y)'");
          BodyRequest::Condition condition{item, find_boundary(given, mesh, problem.warnings), {}};
          for (const std::size_t k : {0, 1})
            if (is_traction || lower_case(parts[k]) != "free")
              condition.components[k] = item.blame([&] {
                return common::Formula(symbol + "xy"[k], std::string(parts[k]), variables);
              });
          for (const BodyRequest::Condition &earlier : conditions)
            if (earlier.boundary_id == condition.boundary_id)
              item.reject("boundary ", boundary_title(condition, mesh), " is listed twice");
          conditions.push_back(std::move(condition));
        }
      return conditions;
    }

    /// One formula for each of the symbols.
    std::optional<BodyRequest::Condition>
    read_inner_load(const Entry &entry, const std::vector<std::string> &symbols)
    {
      if (entry.empty())
        return {};
      const auto parts = split(entry.value, ',');
      if (parts.size() != symbols.size())
        entry.reject(excerpt(entry.value), " is not ",
                     symbols.size() == 1 ? "one formula in x and y" :
                                           "of the form 'fx(x,y), fy(x,y)'");
      BodyRequest::Condition load{entry, 0, {}};
      for (std::size_t k = 0; k < parts.size(); ++k)
        load.components[k] = entry.blame([&] {
          return common::Formula(symbols[k], std::string(parts[k]), {"x", "y"});
        });
      return load;
    }

    std::unique_ptr<const GmshMesh>
    read_mesh(const Entry &file, Problem &problem)
    {
      const bool is_binary = is_binary_gmsh(file.blame([&] { return read_bytes(file.path()); }));
      return std::make_unique<const GmshMesh>(read_gmsh(
        is_binary ? read_binary_file(file, file.path(), problem) : read_text_file(file, problem),
        file.path().string()));
    }

    std::set<unsigned int>
    ids_in_use(const BodyRequest &body)
    {
      std::set<unsigned int> ids;
      for (const auto *conditions : {&body.tractions, &body.displacements})
        for (const BodyRequest::Condition &condition : *conditions)
          ids.insert(condition.boundary_id);
      return ids;
    }

    /// Nothing comes to a body from afar, and nothing radiates from it.
    void
    forbid_the_unbounded(const Entries &entries)
    {
      for (const auto &[subsection, name] : {std::pair("Excitation", "Waves"),
                                             {"Excitation", "Point forces"},
                                             {"Excitation", "Anti-plane forces"},
                                             {"Excitation", "Remote stress"},
                                             {"Excitation", "Remote anti-plane stress"},
                                             {"Pulse", "Shape"}})
        if (const Entry entry = entries(subsection, name); !entry.empty())
          entry.reject("a Body takes only Tractions and Displacements, a Volume force, a Thermal "
                       "strain and a Face pressure, at given frequencies");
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

    const auto mesh = grid.empty() ? read_mesh(file, problem) : nullptr;

    BodyRequest body{grid.empty() ? file : grid,
                     {},
                     entries("Body", "Refinements"),
                     entries("Body", "Element degree").count(1, limits::element_degree),
                     read_conditions(entries("Body", "Tractions"), true, mesh.get(), problem),
                     read_conditions(entries("Body", "Displacements"), false, mesh.get(), problem)};
    body.volume_force    = read_inner_load(entries("Body", "Volume force"), {"fx", "fy"});
    body.thermal_strain  = read_inner_load(entries("Body", "Thermal strain"), {"strain"});
    const Entry pressure = entries("Excitation", "Face pressure");
    body.face_pressure   = pressure.empty() ? 0 : pressure.number();
    if (body.tractions.empty() && body.displacements.empty() && !body.volume_force &&
        !body.thermal_strain && pressure.empty())
      body.source.reject("there is no load; set Tractions or Displacements, a Volume force, a "
                         "Thermal strain or a Face pressure");
    for (const BodyRequest::Condition &traction : body.tractions)
      for (const BodyRequest::Condition &held : body.displacements)
        if (held.boundary_id == traction.boundary_id && held.components[0] && held.components[1])
          held.entry.reject("boundary ", boundary_title(held, mesh.get()), " has a traction too");
    if (mesh)
      body.file_mesh = make_quad_mesh(*mesh, ids_in_use(body));
    if (body.file_mesh && body.file_mesh->warning)
      problem.warnings.push_back(*body.file_mesh->warning);
    problem.body  = std::move(body);
    problem.loads = {{LoadCase::body, 0, {}, {}, problem.body->face_pressure}};
    // Only the mesh can tell a tip from a mouth.
    problem.topology.reset();
  }
} // namespace arcwave::io
