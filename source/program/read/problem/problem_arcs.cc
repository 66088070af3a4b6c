#include "program/read/arc_sources.h"

#include <arcwave/exceptions.h>

#include <numeric>

namespace arcwave::io
{
  namespace
  {
    /// An item of the form "kind: a, b, ...".
    struct Shape
    {
      bool                     is_hole;
      ArcKind                  kind;
      std::vector<std::string> parts;
    };

    Shape
    read_shape(const std::string_view text, const char *form, const bool is_curve)
    {
      const std::size_t colon = text.find(':');
      const auto        parts = split(text.substr(colon + 1), ',');
      if (!is_curve &&
          parts.size() != static_cast<std::size_t>(std::count(text.begin(), text.end(), ',')) + 1 &&
          trim(parts[0]).find('(') == 0)
        reject(excerpt(text), " is not of the form '", form,
               "'; write the points without brackets");
      if (colon == std::string_view::npos || colon == 0 ||
          (is_curve ? parts.size() != 2 : parts.size() % 2 != 0))
        reject(excerpt(text), " is not of the form '", form, "'",
               std::count(text.begin(), text.end(), '(') !=
                   std::count(text.begin(), text.end(), ')') ?
                 "; its brackets do not match" :
               is_curve && parts.size() > 2       ? "; curves are separated by ';'" :
               !is_curve && parts.size() % 2 != 0 ? "; it has an odd number of coordinates" :
                                                    "");
      const std::size_t kind =
        choose(trim(text.substr(0, colon)), {"crack", "rigid", "hole"}, "kind");
      return {kind == 2, kind == 1 ? ArcKind::rigid : ArcKind::crack, {parts.begin(), parts.end()}};
    }

    Arc
    make_curve(const Shape &shape, const common::Formula::Constants &parameters)
    {
      const common::Formula x("x(t)", shape.parts[0], {"t"}, parameters),
        y("y(t)", shape.parts[1], {"t"}, parameters);
      const auto point = [&](const double t) { return dealii::Point<2>(x({t}), y({t})); };
      return shape.is_hole ? Arc::hole(point) : Arc(shape.kind, point);
    }

    Arc
    make_polyline(const Shape &shape, const common::Formula::Constants &parameters)
    {
      std::vector<dealii::Point<2>> points(shape.parts.size() / 2);
      for (std::size_t k = 0; k < shape.parts.size(); ++k)
        {
          const std::optional<double> number = to_number(shape.parts[k]);
          points[k / 2][k % 2] =
            number ? *number :
                     common::Formula(concatenate("xy"[k % 2], " of point ", k / 2 + 1),
                                     shape.parts[k], {}, parameters)({});
        }
      return shape.is_hole ? Arc::polygonal_hole(points) : Arc::polyline(shape.kind, points);
    }

    /// The arcs as the entries and files give them, before traces are repaired and ends snapped.
    /// Only those that are typed depend on the parameters.
    class GivenArcs
    {
    public:
      /// Reads them into the problem.
      GivenArcs(const Entries &entries, Problem &problem);

      /// Makes the typed arcs anew, in a copy of the problem as the constructor left it.
      void
      move(const common::Formula::Constants &parameters, Problem &problem) const;

      /// Repairs the traces, and snaps ends to each other and to the surface.
      void
      join(Problem &problem) const;

      /// Of each arc.
      std::vector<bool> straight;

    private:
      /// An item of Curves or of Polylines.
      struct Typed
      {
        std::size_t arc;
        bool        is_curve;
        Shape       shape;
      };

      void
      read_typed(const Entry &entry, bool are_curves, Problem &problem);

      Arc
      make(const Typed &one, const common::Formula::Constants &parameters) const
      {
        return compliant((one.is_curve ? make_curve : make_polyline)(one.shape, parameters),
                         stiffness);
      }

      Entry              curves, snap;
      Arc::Stiffness     stiffness;
      std::vector<Typed> typed;
      GivenTraces        traces;
    };

    GivenArcs::GivenArcs(const Entries &entries, Problem &problem)
      : curves(entries("Arcs", "Curves"))
      , snap(entries("Arcs", "Snap distance"))
    {
      for (const auto &[name, value] : {std::pair("Normal stiffness", &stiffness.normal),
                                        std::pair("Shear stiffness", &stiffness.shear)})
        if (const Entry entry = entries("Arcs", name);
            !entry.empty() && (*value = entry.number()) < 0)
          entry.reject(excerpt(entry.value), " is negative");

      const auto mark_new_arcs = [&](const bool are_straight) {
        for (std::size_t k = straight.size(); k < problem.arcs.size(); ++k)
          straight.push_back(are_straight && !problem.arcs[k].is_hole());
      };
      read_typed(curves, true, problem);
      mark_new_arcs(false);
      read_segments(entries, stiffness, problem);
      mark_new_arcs(true);
      read_points(entries, stiffness, problem);
      mark_new_arcs(false);
      read_typed(entries("Arcs", "Polylines"), false, problem);
      mark_new_arcs(true);
      traces = read_traces(entries, stiffness, problem);
    }

    void
    GivenArcs::read_typed(const Entry &entry, const bool are_curves, Problem &problem)
    {
      for (const Entry &item : entry.items(';'))
        add_arc(problem, "", entry.place, [&] {
          typed.push_back(
            {problem.arcs.size(), are_curves,
             read_shape(item.value, are_curves ? "kind: x(t), y(t)" : "kind: x, y, x, y, ...",
                        are_curves)});
          return make(typed.back(), problem.parameters);
        });
    }

    void
    GivenArcs::move(const common::Formula::Constants &parameters, Problem &problem) const
    {
      for (const Typed &one : typed)
        problem.arcs[one.arc] =
          located([&] { return problem.labels[one.arc].place + ": " + problem.arc_title(one.arc); },
                  [&] { return make(one, parameters); });
    }

    void
    GivenArcs::join(Problem &problem) const
    {
      join_traces(traces, straight, problem);
      if (problem.arcs.empty() && problem.surface)
        problem.remarks.emplace_back("there are no arcs, so the scattered field is nil");
      else if (problem.arcs.empty())
        reject(curves.place,
               ": there are no arcs; set Curves, Polylines, Segments file, Points file "
               "or Traces file in subsection Arcs");
      if (problem.surface)
        snap_to_surface(snap, problem);
    }

    /// Whether a crack that lies in the solid has an end in the air.
    bool
    sticks_out(const Arc &arc, const std::optional<Surface> &surface)
    {
      const auto is_in_solid = [&](const double t) {
        return surface->contains(arc.point(t)[0], arc.point(t)[1]);
      };
      return surface && io::type_of(arc) == ArcLabel::crack && is_in_solid(0) &&
             !(is_in_solid(-1) && is_in_solid(1));
    }

    Request::Topology
    topology_of(const Arrangement &arrangement, const bool has_surface)
    {
      Request::Topology topology{};
      for (const auto &[point, branches] : arrangement.junctions())
        {
          ++topology.n_junctions;
          if (branches.size() > 2)
            (branches.size() == 3 ? topology.abutments : topology.crossings)
              .push_back({{point[0], point[1]}});
        }
      topology.n_tips            = arrangement.n_tips();
      topology.n_enclosed_blocks = arrangement.n_enclosed_blocks();
      topology.n_loose_blocks    = {{arrangement.n_loose_blocks(Polarization::in_plane),
                                     arrangement.n_loose_blocks(Polarization::anti_plane)}};
      if (has_surface)
        topology.n_mouths = arrangement.mouths().size();
      return topology;
    }

    /// The library knows arcs by their numbers only, so their places in the files are added.
    void
    arrange(const bool may_meet, Problem &problem)
    {
      try
        {
          if (!may_meet)
            check_disjoint(problem.arcs);
          if (problem.surface)
            problem.arrangement.emplace(problem.arcs, *problem.surface);
          else if (may_meet)
            problem.arrangement.emplace(problem.arcs);
          if (problem.arrangement)
            problem.topology = topology_of(*problem.arrangement, problem.surface.has_value());
        }
      catch (const ExcInvalidInput &error)
        {
          const auto &[kind, arcs] = error.subject();
          const std::string &cause = error.cause();
          if (kind != ErrorSubject::arcs)
            throw;
          const ArcLabel &a = problem.labels.at(arcs.front()), &b = problem.labels.at(arcs.back());
          if (arcs.size() == 1)
            reject(a.place, ": ", cause, a.name.empty() ? "" : "; it is " + excerpt(a.name),
                   sticks_out(problem.arcs[arcs[0]], problem.surface) ?
                     "; a Snap distance trims a short stub" :
                     "");
          reject(a.place, ": ", cause, a.name.empty() ? "" : "; the first is " + excerpt(a.name),
                 b.name.empty() ? "" : "; the second is " + excerpt(b.name),
                 b.place == a.place ? "" : "; see also " + b.place,
                 may_meet ? "" : "; Junctions = false forbids that");
        }
    }
  } // namespace

  ArcsByParameters
  read_arcs(const Entries &entries, Problem &problem)
  {
    GivenArcs given(entries, problem);
    Problem   unjoined = problem;
    given.join(problem);
    if (std::none_of(problem.labels.begin(), problem.labels.end(),
                     [](const ArcLabel &arc) { return arc.type == ArcLabel::crack; }))
      for (const char *name : {"Normal stiffness", "Shear stiffness"})
        if (const Entry entry = entries("Arcs", name); !entry.empty() && entry.number() > 0)
          problem.warnings.push_back(
            concatenate(entry.place, ": ", name, " has no effect, since there is no crack"));

    const Entry junctions = entries("Arcs", "Junctions");
    const bool  may_meet  = junctions.is_automatic() || junctions.flag();
    arrange(may_meet, problem);
    // Smooth, separate arcs have no topology to tell, and may be meant to miss each other narrowly.
    if (junctions.is_automatic() && problem.topology->n_junctions == 0 &&
        entries("Arcs", "Polylines").empty() && !problem.map && !problem.surface &&
        std::none_of(problem.arcs.begin(), problem.arcs.end(), std::mem_fn(&Arc::is_hole)))
      problem.topology.reset();
    const bool has_file = std::any_of(problem.labels.begin(), problem.labels.end(),
                                      std::mem_fn(&ArcLabel::is_from_file));
    if (may_meet && (problem.topology || has_file))
      check_near_misses(entries("Arcs", "Snap distance"), given.straight, problem);

    return [given    = std::move(given),
            unjoined = std::move(unjoined)](const common::Formula::Constants &parameters) {
      Problem trial = unjoined;
      given.move(parameters, trial);
      given.join(trial);
      return trial.arcs;
    };
  }

  void
  require_off_arcs(const std::vector<XY> &points,
                   const char            *what,
                   const Entry           &entry,
                   const Problem         &problem,
                   const bool             allow_walls)
  {
    for (const auto &[x, y] : points)
      if (problem.surface && !problem.surface->contains(x, y))
        entry.reject("the ", what, " at ", point_text(x, y), " is in the air");
    for (std::size_t k = 0; problem.arrangement && k < points.size(); ++k)
      if (const auto hole = problem.arrangement->hole_at({points[k][0], points[k][1]}))
        entry.reject("the ", what, " at ", point_text(points[k][0], points[k][1]),
                     " is inside the hole that ", problem.arc_title(*hole), " bounds");

    std::vector<std::size_t> by_x(points.size());
    std::iota(by_x.begin(), by_x.end(), 0);
    std::sort(by_x.begin(), by_x.end(), [&](auto a, auto b) { return points[a] < points[b]; });
    for (std::size_t i = 0; i < problem.arcs.size() && !points.empty(); ++i)
      {
        const Arc &arc = problem.arcs[i];
        if (allow_walls && arc.is_hole())
          continue;
        const double x = arc.point(0)[0], reach = 1.01 * arc.length();
        for (auto k = std::partition_point(by_x.begin(), by_x.end(),
                                           [&](auto k) { return points[k][0] < x - reach; });
             k != by_x.end() && points[*k][0] <= x + reach; ++k)
          if (const XY &point = points[*k]; arc.contains({point[0], point[1]}))
            entry.reject("the ", what, " at ", point_text(point[0], point[1]), " lies on ",
                         problem.arc_title(i), "; move it a little to one side");
      }
  }
} // namespace arcwave::io
