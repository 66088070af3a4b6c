#include "program/read/meshes/boundary_names.h"

#include <set>

namespace arcwave::io
{
  namespace
  {
    constexpr std::size_t npos = std::string_view::npos;

    /// deal.II keeps the highest ids for itself.
    constexpr std::size_t largest_id = 1'000'000'000;

    /// So that a message stays one line.
    constexpr std::size_t most_listed_names = 20;

    /// Conditions are compared with each other, and looked up among all names.
    constexpr std::size_t most_conditions = 10'000;

    /// If `text` begins with a name in quotes and a colon, takes off all before that colon. A quote
    /// that no colon follows belongs to the name.
    std::optional<std::string_view>
    take_quoted_name(std::string_view &text)
    {
      static constexpr std::pair<std::string_view, std::string_view> quotes[] = {
        {"\"", "\""}, {"'", "'"}, {"\u201C", "\u201D"}, {"\u2018", "\u2019"}};
      for (const auto &[open, close] : quotes)
        if (text.substr(0, open.size()) == open)
          for (std::size_t end = text.find(close, open.size()); end != npos;
               end             = text.find(close, end + 1))
            if (const std::string_view after = trim(text.substr(end + close.size()));
                after.substr(0, 1) == ":")
              {
                            const std::string_view name = text.substr(open.size(), end - open.size());
                            text                        = after;
                            return name;
              }
      return {};
    }

    /// The tags of the groups of that dimension and name. Letter case counts only if it decides.
    std::set<unsigned int>
    groups_named(const std::string &name, const unsigned int dimension, const GmshMesh &mesh)
    {
      std::set<unsigned int> exact, alike;
      const std::string      typed = lower_case(trim(name));
      for (const GmshMesh::GroupName &group : mesh.names)
        if (group.dimension == dimension && lower_case(trim(group.name)) == typed)
          (group.name == name ? exact : alike).insert(group.tag);
      return exact.empty() ? alike : exact;
    }

    bool
    has_lines(const unsigned int group, const GmshMesh &mesh)
    {
      return std::any_of(mesh.group_lists.begin(), mesh.group_lists.end(), [&](const auto &list) {
        return std::count(list.begin(), list.end(), group) > 0;
      });
    }

    [[noreturn]] void
    reject_unknown(const BoundaryItem &item, const GmshMesh &mesh)
    {
      std::string known;
      std::size_t n_known = 0;
      for (const GmshMesh::GroupName &group : mesh.names)
        if (group.dimension == 1 && n_known++ < most_listed_names)
          known += (known.empty() ? "" : ", ") + excerpt(group.name);
      if (n_known > most_listed_names)
        known += concatenate(" and ", n_known - most_listed_names, " more");
      const std::string name = excerpt(item.boundary);
      item.entry.reject(!groups_named(item.boundary, 2, mesh).empty() ?
                          name + " is a physical surface, and a boundary is a curve" :
                        !groups_named(item.boundary, 0, mesh).empty() ?
                          name + " is a physical point, and a boundary is a curve" :
                          "the mesh has no physical curve " + name,
                        known.empty() ? "; its curves have no names, so give a number" :
                                        "; the curves are " + known);
    }
  } // namespace

  std::vector<BoundaryItem>
  split_boundary_items(const Entry &list)
  {
    std::vector<BoundaryItem> items;
    for (std::string_view rest = trim(list.value); !rest.empty();)
      {
        if (items.size() == most_conditions)
          list.reject("there are more conditions than the limit of ", most_conditions);
        const std::string_view                whole  = rest;
        const std::optional<std::string_view> quoted = take_quoted_name(rest);
        const std::string_view                words  = rest.substr(0, rest.find(';'));
        const std::size_t                     colon  = words.find(':');
        const std::size_t                     length = whole.size() - rest.size() + words.size();
        items.push_back({{list.name, std::string(trim(whole.substr(0, length))), list.place, {}},
                         std::string(quoted.value_or(trim(words.substr(0, colon)))),
                         quoted.has_value(),
                         std::string(colon == npos ? "" : words.substr(colon + 1))});
        rest = trim(rest.substr(std::min(words.size() + 1, rest.size())));
      }
    return items;
  }

  unsigned int
  find_boundary(const BoundaryItem &item, const GmshMesh *mesh, std::vector<std::string> &warnings)
  {
    const Entry number{item.entry.name, item.boundary, item.entry.place, {}};
    const bool  is_number = !item.is_quoted && to_number(item.boundary);
    if (mesh == nullptr)
      {
        if (!is_number)
          item.entry.reject(excerpt(item.boundary),
                            " is not a whole number, and the boundaries of a Grid have no names");
        return number.count(0, largest_id);
      }

    const std::set<unsigned int> named = groups_named(item.boundary, 1, *mesh);
    if (is_number)
      {
        const unsigned int id = number.count(0, largest_id);
        if (!named.empty() && named.count(id) == 0)
          warnings.push_back(concatenate(item.entry.where(), ": ", id,
                                         " is taken as a boundary id; for the curve of that name, "
                                         "write it in quotes"));
        return id;
      }
    if (named.empty())
      reject_unknown(item, *mesh);
    if (named.size() > 1)
      item.entry.reject("the physical curves ", *named.begin(), " and ", *named.rbegin(),
                        " are both named ", excerpt(item.boundary), "; give their numbers");
    if (*named.begin() == 0 || !has_lines(*named.begin(), *mesh))
      item.entry.reject("the mesh has no lines in the physical curve ", excerpt(item.boundary),
                        "; in format 2, Gmsh drops the groups if it saves all elements");
    return *named.begin();
  }
} // namespace arcwave::io
