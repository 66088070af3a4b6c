#include "boundaries/layered/collars.h"

#include "geometry/contacts.h"
#include "geometry/graph.h"

namespace arcwave::internal
{
  namespace
  {
    using Interval = std::array<double, 2>;

    /// Of x, in order and apart.
    std::vector<Interval>
    covered_stretches(const Graph    &graph,
                      const FreeFace &face,
                      const double    depth,
                      const double    margin)
    {
      std::vector<Interval> stretches;
      for (const Network &network : graph.networks)
        {
          Box shallow;
          for (const Index edge : network.edges)
            {
              const Curve &curve = *graph.edges[edge].curve;
              const double outer = face.level - face.inward * touching_distance(curve),
                           inner = face.level + face.inward * (depth + touching_distance(curve));
              shallow.include(part_between(curve, std::min(outer, inner), std::max(outer, inner)));
            }
          if (!shallow.is_empty())
            stretches.push_back({{shallow.low.real() - margin, shallow.high.real() + margin}});
        }

      std::sort(stretches.begin(), stretches.end());
      std::vector<Interval> merged;
      for (const Interval &stretch : stretches)
        if (merged.empty() || stretch[0] > merged.back()[1] + margin / 2)
          merged.push_back(stretch);
        else
          merged.back()[1] = std::max(merged.back()[1], stretch[1]);
      return merged;
    }
  } // namespace

  void
  append_collars(std::vector<ArcDefinition> &arcs,
                 const FreeFaces            &faces,
                 const bool                  arcs_may_meet,
                 const double                depth,
                 const double                margin)
  {
    const Graph graph(arcs, arcs_may_meet);
    for (const FreeFace &face : faces)
      for (const auto &[left, right] : covered_stretches(graph, face, depth, margin))
        {
          const Planar a(left, face.level), b(right, face.level);
          arcs.emplace_back(face.inward < 0 ? make_segment(a, b) : make_segment(b, a),
                            Condition::Type::collar);
        }
  }
} // namespace arcwave::internal
