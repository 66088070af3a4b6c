#include "common/median.h"
#include "io/map_report.h"
#include "io/read/arc_sources.h"
#include "io/read/trace_map.h"

#include <arcwave/exceptions.h>
#include <arcwave/traces.h>

#include <utility>

namespace arcwave::io
{
  namespace
  {
    /// Beyond this share of the median trace, snapping redraws the map.
    constexpr double largest_quiet_snap = 0.1;

    /// More stray traces than this share are no slips, but a file that was misunderstood.
    constexpr double most_quiet_strays = 0.25;

    void
    read_format(const Entry &entry, Problem &problem, TraceMap &map)
    {
      const std::string extension = lower_case(entry.path().extension().string());
      if (extension == ".shp")
        return read_shapefile(
          [&](std::string wanted) -> std::optional<std::string> {
            if (wanted == "shp")
              return read_binary_file(entry, entry.path(), problem);
            for (int attempt = 0; attempt < 2; ++attempt)
              {
                std::error_code ignored;
                if (const auto file = entry.path().replace_extension(wanted);
                    std::filesystem::exists(file, ignored))
                  return read_binary_file(entry, file, problem);
                std::transform(wanted.begin(), wanted.end(), wanted.begin(), ::toupper);
              }
            return {};
          },
          map);
      for (const char *other :
           {".dbf", ".shx", ".zip", ".gpkg", ".kml", ".kmz", ".gml", ".dxf", ".svg", ".xlsx",
            ".bln", ".gen", ".geojsonl", ".geojsons", ".ndjson"})
        if (extension == other)
          entry.reject("a ", other, " file is not read; give a .shp file, GeoJSON or a table");

      const std::string text = read_data_file(entry, problem);
      if (const std::string_view start = trim(text);
          start.find('{') == 0 || (start.find('[') == 0 && trim(start.substr(1)).find('{') == 0))
        read_geojson(text, map);
      else if (!read_wkt_file(text, map) && !read_trace_table(text, map))
        read_trace_rows(text, map);
    }

    /// What repair_traces() takes, with the labels of the traces and then of the fixed arcs.
    class Drawn
    {
    public:
      Drawn(const std::vector<bool> &straight, const Problem &problem)
      {
        for (std::size_t k = 0; k < straight.size(); ++k)
          if (const Arc &arc = problem.arcs[k]; straight[k])
            {
              Trace &trace =
                traces.emplace_back(Trace{{arc.point(-1)}, arc.kind(), arc.stiffness()});
              for (const double t : arc.corners())
                trace.points.push_back(arc.point(t));
              trace.points.push_back(arc.point(1));
              labels.push_back(problem.labels[k]);
            }
          else
            {
              fixed.push_back(arc);
              fixed_labels.push_back(problem.labels[k]);
            }
      }

      void
      add(const TraceMap &map, const Arc::Stiffness &usual)
      {
        for (const auto &[feature, points] : map.lines)
          {
            const auto &[place, own]       = map.features[feature];
            const Arc::Stiffness otherwise = own.kind == ArcKind::crack ? usual : Arc::Stiffness();
            traces.push_back({to_points(points),
                              own.kind,
                              {own.normal_stiffness.value_or(otherwise.normal),
                               own.shear_stiffness.value_or(otherwise.shear)}});
            labels.push_back({own.name, place});
            labels.back().trace = feature;
          }
      }

      /// `entry` is the place of errors that concern no single trace.
      RepairedTraces
      repair(const double snap_distance, const std::string &entry)
      {
        labels.insert(labels.end(), fixed_labels.begin(), fixed_labels.end());
        try
          {
            return repair_traces(traces, snap_distance, fixed);
          }
        catch (const ExcInvalidInput &error)
          {
            // The library's numbers mean nothing to the user.
            std::istringstream words(error.cause());
            std::string        noun, rest;
            std::size_t        i = 0, j = 0;
            if (!(words >> noun >> i))
              reject(entry, ": ", error.cause());
            const bool is_pair = noun != "trace" && words >> noun >> j;
            std::getline(words, rest);
            reject(labels.at(i).place, ": ", title(i),
                   is_pair ? concatenate(" and ", title(j), " in ", labels[j].place) : "", rest);
          }
      }

      std::vector<Trace>    traces;
      std::vector<ArcLabel> labels;

    private:
      std::string
      title(const std::size_t k) const
      {
        return concatenate(k < traces.size() ? "the trace" : "the arc",
                           labels.at(k).name.empty() ? "" : " " + excerpt(labels[k].name));
      }

      std::vector<Arc>      fixed;
      std::vector<ArcLabel> fixed_labels;
    };

    /// Puts the parts of each straight arc in its place, and those of the file's traces behind.
    void
    replace_arcs(const std::vector<bool>     &straight,
                 const RepairedTraces        &repaired,
                 const std::vector<ArcLabel> &labels,
                 Problem                     &problem)
    {
      const std::vector<Arc>      old_arcs   = std::exchange(problem.arcs, {});
      const std::vector<ArcLabel> old_labels = std::exchange(problem.labels, {});
      std::size_t                 part = 0, n_traces = 0;
      const auto                  add_parts_below = [&](const std::size_t trace) {
        for (; part < repaired.arcs.size() && repaired.trace_of_arc[part] < trace; ++part)
          {
            const ArcLabel &label = labels[repaired.trace_of_arc[part]];
            add_arc(problem, label.name, label.place, [&] { return repaired.arcs[part]; });
            problem.labels.back().trace = label.trace;
          }
      };
      for (std::size_t k = 0; k < straight.size(); ++k)
        if (straight[k])
          add_parts_below(++n_traces);
        else
          {
            problem.arcs.push_back(old_arcs[k]);
            problem.labels.push_back(old_labels[k]);
          }
      add_parts_below(labels.size());
    }

    void
    check_repairs(const Entry      &file,
                  const Entry      &snap,
                  const std::size_t n_traces,
                  Problem          &problem)
    {
      const std::vector<TraceRepair> &repairs = problem.map->repairs;
      const std::size_t               n_strays =
        std::count_if(repairs.begin(), repairs.end(),
                      [](const TraceRepair &repair) { return repair.type == TraceRepair::stray; });
      if (n_strays == n_traces && n_traces > 0)
        file.reject("no trace has two different points; in a table of points, the rows of a "
                    "trace share a name");
      if (n_strays > 1 &&
          static_cast<double>(n_strays) > most_quiet_strays * static_cast<double>(n_traces))
        problem.warnings.push_back(concatenate(file.where(), ": ", n_strays, " of ", n_traces,
                                               " traces have no length, and are left out"));

      std::vector<double> lengths;
      for (const ArcLabel &label : problem.labels)
        lengths.push_back(label.length);
      if (lengths.empty() || snap.empty())
        return;
      if (const double usual = common::median(lengths); snap.number() > largest_quiet_snap * usual)
        problem.warnings.push_back(concatenate(
          snap.where(), ": ", excerpt(snap.value), " is not small against the median trace of ",
          to_text(usual, 3), ", so it changes the map; see repairs.csv"));
    }
  } // namespace

  void
  read_traces(const Entries           &entries,
              const Arc::Stiffness    &stiffness,
              const std::vector<bool> &straight,
              Problem                 &problem)
  {
    const Entry  file = entries("Arcs", "Traces file"), snap = entries("Arcs", "Snap distance");
    const double snap_distance = snap.empty() ? 0 : snap.number();
    if (snap_distance < 0)
      snap.reject(excerpt(snap.value), " is negative");
    if (file.empty() && snap_distance == 0)
      return;

    Drawn drawn(straight, problem);
    if (!file.empty())
      {
        TraceMap map(file.path().string());
        read_format(file, problem, map);
        map.finish();
        problem.warnings.insert(problem.warnings.end(), map.warnings.begin(), map.warnings.end());
        problem.remarks.insert(problem.remarks.end(), map.remarks.begin(), map.remarks.end());
        drawn.add(map, stiffness);
      }
    RepairedTraces repaired = drawn.repair(snap_distance, (file.empty() ? snap : file).where());
    replace_arcs(straight, repaired, drawn.labels, problem);

    const MapReport &report = problem.map.emplace(MapReport{
      std::move(drawn.labels), std::move(repaired.repairs), std::move(repaired.near_misses)});
    check_repairs(file, snap, drawn.traces.size(), problem);
    for (std::string &line : describe_repairs(report))
      problem.remarks.push_back(std::move(line));
    if (!report.near_misses.empty())
      problem.warnings.push_back(describe_near_misses(report));
  }

  void
  warn_of_near_misses(const std::vector<bool> &straight, Problem &problem)
  {
    Drawn drawn(straight, problem);
    if (auto misses = drawn.repair(0, problem.labels[0].place).near_misses; !misses.empty())
      problem.warnings.push_back(describe_near_misses({drawn.labels, {}, std::move(misses)}));
  }
} // namespace arcwave::io
