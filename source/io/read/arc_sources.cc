#include "io/read/arc_sources.h"

#include "io/limits.h"

namespace arcwave::io
{
  ArcKind
  read_kind(const std::string_view word)
  {
    const std::vector<std::string> kinds{"crack", "rigid"};
    if (!word.empty() && common::nearest_name(word, kinds).empty())
      reject("unknown kind ", excerpt(word),
             "; the choices are crack, rigid, and a column 'kind' that means something else needs "
             "another name");
    return word.empty() || choose(word, kinds, "kind") == 0 ? ArcKind::crack : ArcKind::rigid;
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
