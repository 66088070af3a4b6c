#include "program/read/maps/attributes.h"

namespace arcwave::io
{
  const std::vector<std::string> &
  owner_headings()
  {
    static const std::vector<std::string> names{
      "arc",      "origfid", "traceid", "trace",   "traceno", "tracename", "fractureid", "fracid",
      "fracture", "faultid", "fault",   "crackid", "crackno", "crack",     "jointid",    "joint",
      "lineid",   "line",    "shapeid", "path",    "curve",   "l1"};
    return names;
  }

  const std::vector<std::string> &
  counter_headings()
  {
    static const std::vector<std::string> names{"label",   "id",     "fid", "objectid",
                                                "segment", "ogcfid", "oid", "gid"};
    return names;
  }

  // A shapefile cuts the names of its fields to ten letters.
  AttributeColumns::AttributeColumns(const Headings &headings, const FileFormat &format)
    : kind(find_column(headings, {"kind"}))
    , normal_stiffness(find_column(headings, {"normal stiffness", "normal sti", "normal stif"}))
    , shear_stiffness(find_column(headings, {"shear stiffness", "shear stif", "shear stiff"}))
    , headings(headings)
    , format(format)
  {
    for (const auto &list :
         {std::vector<std::string>{"name"}, owner_headings(), counter_headings()})
      for (const std::string &name : list)
        if (const std::size_t position = find_column(headings, {name}); position != no_column)
          names.push_back(position);
  }

  Attributes
  AttributeColumns::read(const std::function<std::string_view(std::size_t)> &text,
                         const std::function<double(std::size_t)>           &number) const
  {
    Attributes attributes;
    for (const std::size_t position : names)
      if (attributes.name.empty())
        attributes.name = text(position);
    for (std::size_t k = 0; k < headings.size(); ++k)
      {
        const std::string_view value = text(k);
        const std::string     &name  = headings[k].name;
        if (value.empty() || name.empty() || std::count(names.begin(), names.end(), k) > 0)
          continue;
        if (k == normal_stiffness)
          attributes.normal_stiffness = number(k);
        else if (k == shear_stiffness)
          attributes.shear_stiffness = number(k);
        else if (k == kind)
          {
            const std::vector<std::string> kinds{"crack", "rigid"};
            if (common::nearest_name(value, kinds).empty())
              reject("unknown kind ", excerpt(value), "; the choices are crack and rigid. If that ",
                     "column means something else, ", format.advice("Columns = kind: -"));
            attributes.kind = choose(value, kinds, "kind") == 0 ? ArcKind::crack : ArcKind::rigid;
          }
        else if (name == "kn" || name == "ks" || name == "kt" ||
                 name.find("stif") != std::string::npos ||
                 (value.size() == 5 && lower_case(value) == "rigid"))
          reject("the column ", excerpt(headings[k].text), " may hold a stiffness or a kind; ",
                 format.advice("Columns = ", headings[k].text, ": NAME"),
                 ", where NAME is Normal stiffness, Shear stiffness, kind or -");
      }
    return attributes;
  }
} // namespace arcwave::io
