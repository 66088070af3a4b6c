#include "io/read/arc_sources.h"

#include "io/read/maps/formats.h"

namespace arcwave::io
{
  namespace
  {
    /// A shapefile is several files, which programs name in either letter case.
    void
    read_siblings(const Entry &entry, Problem &problem)
    {
      for (const std::array<const char *, 2> &extensions :
           {std::array{"shx", "SHX"}, {{"dbf", "DBF"}}, {{"prj", "PRJ"}}})
        if (const auto found =
              std::find_if(extensions.begin(), extensions.end(),
                           [&](const char *extension) {
                             std::error_code ignored;
                             return exists(entry.path().replace_extension(extension), ignored);
                           });
            found != extensions.end())
          read_binary_file(entry, entry.path().replace_extension(*found), problem);
        else if (extensions[0] == std::string_view("dbf"))
          problem.warnings.push_back(
            entry.path().string() +
            ": the .dbf file of the same name is missing, so the traces have "
            "no names, kinds or stiffness of their own");
    }

    DataFile
    open_file(const Entries         &entries,
              const char            *name,
              const TraceMap::Source source,
              Problem               &problem)
    {
      const Entry       entry     = entries("Arcs", name);
      const std::string extension = lower_case(entry.path().extension().string());
      if (is_one_of(extension,
                    ".dbf .shx .zip .gml .svg .xlsx .bln .gen .geojsonl .geojsons .ndjson") &&
          !extension.empty())
        entry.reject("a ", extension,
                     " file is not read; give a table, or a GeoPackage or another "
                     "map as a Traces file");
      if (!is_gis_file(entry.path()))
        return read_data_file(entries, "Arcs", name, problem);
      if (source != TraceMap::traces)
        entry.reject("a ", extension, " file is a map; give it as a Traces file");
      read_binary_file(entry, entry.path(), problem);
      if (extension == ".shp")
        read_siblings(entry, problem);
      return {entry.path(), FileFormat(entries, name)};
    }

    /// Other arcs and boundaries would be in the units of the map, which have no one length.
    void
    require_alone(const Entries &entries, const TraceMap &map, const std::string &name)
    {
      std::vector<std::optional<Entry>> others{entries.first_in_use("Surface"),
                                               entries.first_in_use("Body")};
      for (const char *other :
           {"Curves", "Polylines", "Segments file", "Points file", "Traces file"})
        if (other != name && !entries("Arcs", other).empty())
          others.emplace_back(entries("Arcs", other));
      for (const std::optional<Entry> &other : others)
        if (other)
          other->reject("this cannot be combined with ", map.file.name(),
                        ", whose coordinates are no true metres; project that to UTM, or ",
                        map.file.format.advice("Reference system = local"),
                        " to take them as they are");
    }
  } // namespace

  void
  read_arc_file(const Entries                               &entries,
                const TraceMap::Source                       source,
                Problem                                     &problem,
                const std::function<void(const TraceMap &)> &use)
  {
    const char *const name = std::array{"Segments file", "Points file", "Traces file"}[source];
    if (entries("Arcs", name).empty())
      return;
    const DataFile file = open_file(entries, name, source, problem);
    TraceMap       map(file, source);
    read_lines(map);
    if (std::optional<MapFrame> frame = map.finish())
      {
        require_alone(entries, map, name);
        problem.frame       = std::move(frame);
        problem.fingerprint = checksum("in true metres", problem.fingerprint);
      }
    problem.warnings.insert(problem.warnings.end(), map.warnings.begin(), map.warnings.end());
    problem.remarks.insert(problem.remarks.end(), map.remarks.begin(), map.remarks.end());
    use(map);
  }

  Arc::Stiffness
  stiffness_of(const Attributes &own, const Arc::Stiffness &usual)
  {
    const Arc::Stiffness otherwise = own.kind == ArcKind::rigid ? Arc::Stiffness() : usual;
    return {own.normal_stiffness.value_or(otherwise.normal),
            own.shear_stiffness.value_or(otherwise.shear)};
  }

  ArcLabel::Type
  type_of(const Arc &arc)
  {
    if (arc.is_hole())
      return ArcLabel::hole;
    return arc.kind() == ArcKind::crack ? ArcLabel::crack : ArcLabel::rigid;
  }

  void
  add_arc(Problem                    &problem,
          std::string                 name,
          const std::string          &place,
          const std::function<Arc()> &make)
  {
    if (problem.arcs.size() == limits::arcs)
      reject(place, ": there are more arcs than the limit of ", limits::arcs);
    problem.labels.push_back({std::move(name), place});
    problem.arcs.push_back(
      located([&] { return place + ": " + problem.arc_title(problem.arcs.size()); }, make));
    problem.labels.back().type   = type_of(problem.arcs.back());
    problem.labels.back().length = problem.arcs.back().length();
  }

  Arc
  compliant(const Arc &arc, const Arc::Stiffness &stiffness)
  {
    return type_of(arc) == ArcLabel::crack ? arc.with_stiffness(stiffness) : arc;
  }

} // namespace arcwave::io
