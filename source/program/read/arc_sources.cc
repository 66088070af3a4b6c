#include "program/read/arc_sources.h"

#include "program/read/maps/formats.h"

#include <cstring>

namespace arcwave::io
{
  namespace
  {
    /// A further part of a shapefile, which programs name in either letter case.
    std::optional<std::string>
    read_sibling(const Entry &entry, const char *lower, const char *upper, Problem &problem)
    {
      for (const char *extension : {lower, upper})
        if (std::error_code ignored; exists(entry.path().replace_extension(extension), ignored))
          return read_binary_file(entry, entry.path().replace_extension(extension), problem);
      return {};
    }

    /// GDAL would stop in silence where the table of attributes ends.
    void
    read_siblings(const Entry &entry, Problem &problem)
    {
      // The layout is that of ESRI's technical description, and of dBASE.
      constexpr std::size_t index_header = 100, index_entry = 8, count_position = 4;
      const auto            index = read_sibling(entry, "shx", "SHX", problem),
                 table            = read_sibling(entry, "dbf", "DBF", problem);
      read_sibling(entry, "prj", "PRJ", problem);
      std::uint32_t n_rows = 0;
      if (table && table->size() >= count_position + sizeof n_rows)
        std::memcpy(&n_rows, table->data() + count_position, sizeof n_rows);
      if (index && table && index->size() != index_header + index_entry * n_rows)
        entry.reject(entry.path().string(),
                     ": the .dbf file has not one row for each shape in the .shx file");
      if (!table)
        problem.warnings.push_back(
          entry.path().string() + ": the .dbf file of the same name is missing, so the traces have "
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
                    ".dbf .shx .zip .gml .svg .xlsx .bln .gen .geojsonl .geojsons .ndjson"))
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
    const auto     sibling = [&](const char *extension) {
      return std::filesystem::path(file.path).replace_extension(extension);
    };
    // GDAL puts the reference system of a table beside it, as a shapefile has it.
    if (std::error_code ignored; !is_gis_file(file.path) && !exists(sibling("shp"), ignored) &&
                                 exists(sibling("prj"), ignored))
      map.reference_system = trim(read_text(sibling("prj")));
    read_lines(map);
    if (std::optional<MapFrame> frame = map.finish())
      {
        require_alone(entries, map, name);
        problem.frame = std::move(frame);
        problem.fingerprint =
          checksum("in metres from " + map.reference_system, problem.fingerprint);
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
