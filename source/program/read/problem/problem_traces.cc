#include "base/common/median.h"
#include "program/map_report.h"
#include "program/read/arc_sources.h"

#include <arcwave/exceptions.h>
#include <arcwave/traces.h>

#include <utility>

namespace arcwave::io
{
  namespace
  {
    /// Beyond this share of the median trace, snapping redraws the map.
    constexpr double largest_quiet_snap = 0.1;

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
      add(const GivenTraces &given)
      {
        traces.insert(traces.end(), given.traces.begin(), given.traces.end());
        labels.insert(labels.end(), given.labels.begin(), given.labels.end());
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
            const std::vector<std::size_t> &numbers = error.subject().numbers;
            if (numbers.empty())
              reject(entry, ": ", error.cause());
            const std::size_t i = numbers.front(), j = numbers.back();
            reject(labels.at(i).place, ": ", title(i),
                   numbers.size() > 1 ? concatenate(" and ", title(j), " in ", labels[j].place) :
                                        "",
                   error.predicate());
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
            problem.labels.back().trace        = label.trace;
            problem.labels.back().is_from_file = label.is_from_file;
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
        file.reject("no trace has two different points");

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

  GivenTraces
  read_traces(const Entries &entries, const Arc::Stiffness &stiffness, Problem &problem)
  {
    GivenTraces given{entries("Arcs", "Traces file"), entries("Arcs", "Snap distance")};
    if (!given.snap.empty() && (given.snap_distance = given.snap.number()) < 0)
      given.snap.reject(excerpt(given.snap.value), " is negative");
    read_arc_file(entries, TraceMap::traces, problem, [&](const TraceMap &map) {
      for (const TraceMap::Line &line : map.lines)
        {
          const auto &[place, own] = map.features[line.feature];
          given.traces.push_back({to_points(line.points), own.kind.value_or(ArcKind::crack),
                                  stiffness_of(own, stiffness)});
          given.labels.push_back({own.name, place});
          given.labels.back().trace        = line.feature;
          given.labels.back().is_from_file = true;
        }
    });
    return given;
  }

  void
  join_traces(const GivenTraces &given, const std::vector<bool> &straight, Problem &problem)
  {
    const Entry &file = given.file, &snap = given.snap;
    if (file.empty() && given.snap_distance == 0)
      return;

    Drawn drawn(straight, problem);
    drawn.add(given);
    RepairedTraces repaired =
      drawn.repair(given.snap_distance, (file.empty() ? snap : file).where());
    replace_arcs(straight, repaired, drawn.labels, problem);

    const MapReport &report = problem.map.emplace(MapReport{
      std::move(drawn.labels), std::move(repaired.repairs), std::move(repaired.near_misses)});
    check_repairs(file, snap, drawn.traces.size(), problem);
    for (std::string &line : describe_repairs(report, problem))
      problem.remarks.push_back(std::move(line));
  }

  void
  check_near_misses(const Entry &snap, const std::vector<bool> &straight, Problem &problem)
  {
    MapReport unrepaired;
    if (!problem.map)
      {
        Drawn drawn(straight, problem);
        unrepaired.near_misses = drawn.repair(0, snap.place).near_misses;
        unrepaired.drawn       = std::move(drawn.labels);
      }
    const MapReport &map = problem.map ? *problem.map : unrepaired;
    if (map.near_misses.empty())
      return;
    const std::string misses   = describe_near_misses(map, problem),
                      distance = suggest_snap_distance(map);
    if (!snap.empty())
      problem.remarks.push_back("solved as drawn: " + misses);
    else if (std::any_of(
               map.near_misses.begin(), map.near_misses.end(), [&](const TraceRepair &miss) {
                 return map.drawn[miss.trace].is_from_file || map.drawn[miss.other].is_from_file;
               }))
      reject(misses, "; set Snap distance in subsection Arcs, to ", distance,
             " if the ends were meant to meet, or to 0 to solve them as drawn");
    else
      problem.warnings.push_back(
        concatenate("solved as typed, which can change the results greatly: ", misses,
                    "; to join ends that were meant to meet, try Snap distance = ", distance));
  }
} // namespace arcwave::io
