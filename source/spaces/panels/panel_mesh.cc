#include "spaces/panels/panel_mesh.h"

#include "geometry/contacts.h"
#include "spaces/panels/panel.h"

namespace arcwave::internal
{
  namespace
  {
    /// Each layer at a corner is this share of the one before, near the best for any exponent.
    constexpr double layer_ratio = 0.25;
    /// Modes fall by this factor on a layer: the Bernstein ellipse of [1/4, 1] through 0.
    constexpr double layer_decay = 3;

    /// In a first mesh. Results away from the faces have twice the digits of the density.
    constexpr double modes_per_digit = 1.5, modes_per_digit_of_results = 0.55;

    /// The distance that a panel keeps from a tip or a corner, over its length. Layers keep 1/3.
    constexpr double clearance_share = 0.3;
    /// The same for a place whose stress is bounded with its gradient, such as a crossing.
    constexpr double weak_clearance_share = 0.1;
    constexpr double weak_exponent        = 2;

    /// Higher powers than this matter too little to be told apart.
    constexpr double largest_exponent = 2.5;
    /// Angles and relative curvatures below this are rounding.
    constexpr double straight_within = 1e-9;

    /// The most radians of a wave on a panel, of its damping, and of the turn of the tangent. Loss
    /// makes the two parts of the kernel cancel by the exponential of the second.
    constexpr double most_phase = 14, most_damping = 3, most_turn = 0.8;

    /// Most corners of a map are kinks whose exponents are above this. Layers at all of them would
    /// cost far more than a few further modes, which do at a loose tolerance.
    constexpr double mild_exponent = 0.8, modes_before_layers = 5;

    /// Further modes at a tip gain slowly, since they feel the error of the next panel. That takes
    /// many rounds, so beyond this such a panel gets a layer.
    constexpr double most_modes_at_tip = 7;
    /// Among thousands of tips, the first three modes of some hide a slow fall.
    constexpr double fewest_modes_at_refined_tip = 6;

    /// The quadrature on the boundary of a body misses a little round a mouth. A panel there is
    /// kept well above that: to this share of its edge times the root of the tolerance, or the
    /// second.
    constexpr double share_at_mouth = 0.05, least_share_at_mouth = 1e-4;

    /// Three modes are the fewest whose last two show a tail whatever the symmetry.
    constexpr Index fewest_modes = 3;
    /// The shortest span whose ends are still known to three digits.
    constexpr double shortest_span = 1e-13;

    Index
    allowed_modes(const double wanted)
    {
      return static_cast<Index>(
        std::clamp<double>(std::ceil(wanted), fewest_modes, Panel::most_modes));
    }

    double
    curvature(const Graph &graph, const EdgeEnd &end)
    {
      const Curve &curve = *graph.edges[end.edge].curve;
      const double t     = end.end == 0 ? -1 : 1;
      return -t * cross(curve.velocity(t), curve.acceleration(t)) /
             std::pow(magnitude(curve.velocity(t)), 3);
    }

    bool
    is_mouth_in_body(const Domain &domain, const Index v)
    {
      const Vertex &vertex = domain.graph.vertices[v];
      return !domain.boundary && !vertex.is_tip() &&
             std::any_of(vertex.ends.begin(), vertex.ends.end(), [&](const EdgeEnd &end) {
               return domain.condition(end.edge).is_collar();
             });
    }

    /// A wedge of the angle a has the exponent pi / a out of the plane. In it, the root of
    /// sin(p a) = -p sin(a) is followed from below by pi / (2 a - pi) and 1 / 2.
    double
    vertex_exponent(const Domain &domain, const Index v)
    {
      const Vertex &vertex = domain.graph.vertices[v];
      double        least  = vertex.is_tip() ? infinity : largest_exponent;
      for (const double angle : domain.graph.wedges(v))
        if (!vertex.is_tip() && angle > pi / 2 && std::abs(angle - pi) > straight_within)
          least = std::min(
            least, domain.n_components() == 1 ? pi / angle : std::max(0.5, pi / (2 * angle - pi)));

      const auto stiffness = [&](const Index k) -> const FaceStiffness & {
        return domain.condition(vertex.ends[k].edge).stiffness;
      };
      // There the errors of the cells add s log s to the opening.
      if (is_mouth_in_body(domain, v))
        return 1;
      if (vertex.ends.size() == 2 && least == largest_exponent &&
          stiffness(0).normal == stiffness(1).normal && stiffness(0).shear == stiffness(1).shear)
        {
          const double jump =
            curvature(domain.graph, vertex.ends[0]) + curvature(domain.graph, vertex.ends[1]);
          return std::abs(jump) *
                       domain.arcs[domain.graph.edges[vertex.ends[0].edge].arc].length() <
                     1e3 * straight_within ?
                   infinity :
                   weak_exponent;
        }

      // Springs add s log s to the opening at a junction. At a tip they add s^(3/2) log s, which
      // changes the intensity factor in proportion to the panel, as the exponent 1/2 would.
      for (Index k = 0; k < vertex.ends.size(); ++k)
        if (!stiffness(k).is_zero())
          least = std::min(least, vertex.is_tip() ? 0.5 : 1.);
      return least;
    }

    void
    append_refined_tip(const PanelMesh::Span        &span,
                       const Index                   end,
                       const Excess                 &excess,
                       std::vector<PanelMesh::Span> &out)
    {
      const auto   n     = static_cast<double>(span.n_modes);
      const double width = span.end - span.begin;
      if (const double wanted = n + std::log(excess.factor) / excess.decay;
          wanted <= most_modes_at_tip || layer_ratio * width < shortest_span)
        return out.push_back(
          {span.begin, span.end, allowed_modes(std::max(wanted, fewest_modes_at_refined_tip))});
      const double cut = span.begin + (end == 0 ? layer_ratio : 1 - layer_ratio) * width;
      const Index  n_modes =
        allowed_modes(n + 1 + std::log(excess.factor) / (2 * std::log(layer_decay)));
      out.push_back({span.begin, cut, n_modes});
      out.push_back({cut, span.end, n_modes});
    }

    bool
    is_smooth(const Domain &domain, const Index network)
    {
      const std::vector<Index> &vertices = domain.network(network).vertices;
      return std::all_of(vertices.begin(), vertices.end(), [&](const Index vertex) {
        return vertex_exponent(domain, vertex) == infinity;
      });
    }
  } // namespace

  bool
  PanelMesh::is_within_rounding(const double width)
  {
    return layer_ratio * width < shortest_span;
  }

  PanelMesh::PanelMesh(const Domain &domain,
                       const Index   network,
                       const double  tolerance,
                       const bool    is_crowded)
    : domain(&domain)
    , network(network)
    , spans(domain.network(network).edges.size())
    , tolerance(tolerance)
    , pointwise(is_smooth(domain, network) && !is_crowded)
  {
    for (Index edge = 0; edge < spans.size(); ++edge)
      exponents.push_back({{vertex_exponent(domain, edge_of(edge).vertices[0]),
                            vertex_exponent(domain, edge_of(edge).vertices[1])}});
    const double digits = -std::log10(tolerance);
    first_modes         = digits * (pointwise ? modes_per_digit : modes_per_digit_of_results);

    for (Index edge = 0; edge < spans.size(); ++edge)
      {
        const auto [from, to]               = edge_of(edge).vertices;
        const std::vector<Feature> features = features_of(edge);
        // A panel has one tip at most, and then no corner.
        const bool halved =
          domain.graph.vertices[from].is_tip() || domain.graph.vertices[to].is_tip();
        append_cut(edge, {-1, halved ? 0. : 1., 0}, features, spans[edge]);
        if (halved)
          append_cut(edge, {0, 1, 0}, features, spans[edge]);
        // At a mouth, a round of refinement takes dozens of solutions with the body's matrix.
        const bool is_costly = !domain.condition(edge_of(edge)).is_collar() &&
                               (is_mouth_in_body(domain, from) || is_mouth_in_body(domain, to));
        for (Span &span : spans[edge])
          span.n_modes = allowed_modes((is_costly ? digits * modes_per_digit : first_modes) +
                                       wave_modes(edge, span));
      }
  }

  const Edge &
  PanelMesh::edge_of(const Index edge) const
  {
    return domain->graph.edges[domain->network(network).edges[edge]];
  }

  bool
  PanelMesh::has_tip(const Index edge, const Span &span, const Index end) const
  {
    return (end == 0 ? span.begin == -1 : span.end == 1) &&
           domain->graph.vertices[edge_of(edge).vertices[end]].is_tip() &&
           !domain->condition(edge_of(edge)).is_collar();
  }

  double
  PanelMesh::exponent(const Index edge, const Span &span, const Index end) const
  {
    const Edge &own = edge_of(edge);
    if (end == 0 ? span.begin != -1 : span.end != 1)
      return infinity;
    // Springs change the intensity factor by about k h / (4 mu n^2), for n modes on the length h.
    const FaceStiffness &stiffness = domain->condition(own).stiffness;
    if (has_tip(edge, span, end) &&
        std::max(magnitude(stiffness.normal), magnitude(stiffness.shear)) * own.curve->max_speed() *
            (span.end - span.begin) <
          0.2 * tolerance * magnitude(domain->medium().mu) *
            square(static_cast<double>(span.n_modes)))
      return infinity;
    return exponents[edge][end];
  }

  bool
  PanelMesh::is_shortest_at_mouth(const Index edge, const double corner, const double width) const
  {
    return std::abs(corner) == 1 &&
           is_mouth_in_body(*domain, edge_of(edge).vertices[corner < 0 ? 0 : 1]) &&
           layer_ratio * width <
             2 * std::max(share_at_mouth * std::sqrt(tolerance), least_share_at_mouth);
  }

  double
  PanelMesh::wave_modes(const Index edge, const Span &span) const
  {
    return 0.6 * domain->wavenumber_on(edge_of(edge)) * edge_of(edge).curve->max_speed() *
           (span.end - span.begin);
  }

  std::vector<PanelMesh::Feature>
  PanelMesh::features_of(const Index edge) const
  {
    const Graph &graph = domain->graph;
    const Edge  &own   = edge_of(edge);
    const auto   share = [&](const Index vertex) {
      const double p = vertex_exponent(*domain, vertex);
      return graph.vertices[vertex].is_tip() || p < weak_exponent ? clearance_share :
               p < infinity                                         ? weak_clearance_share :
                                                                      0;
    };
    const auto has = [](const Edge &one, const Index vertex) {
      return one.vertices[0] == vertex || one.vertices[1] == vertex;
    };

    std::vector<Feature> features;
    for (const Index end : {0, 1})
      if (own.vertices[0] != own.vertices[1])
        features.push_back(
          {graph.vertices[own.vertices[end]].point, share(own.vertices[end]), end == 0 ? -1 : 1});
    const double horizon = clearance_share * own.curve->length();
    for (const Index e :
         graph.edges_near({own.curve->origin(), own.curve->disc().radius + horizon}))
      {
        const Edge  &other = graph.edges[e];
        const Curve &curve = *other.curve;
        if (&other == &own)
          continue;
        for (const Index vertex : other.vertices)
          if (!has(own, vertex))
            features.push_back({graph.vertices[vertex].point, share(vertex), {}});
        // An end sees its own image in a face that is close by.
        for (const Index vertex : own.vertices)
          if (!has(other, vertex))
            if (const Projection foot =
                  project(curve, graph.vertices[vertex].point - curve.origin());
                foot.distance < share(vertex) * own.curve->length() && std::abs(foot.t) < 1)
              features.push_back({curve.point(foot.t), share(vertex), {}});
        if (curve.max_acceleration() + own.curve->max_acceleration() > 0 &&
            !has(own, other.vertices[0]) && !has(own, other.vertices[1]))
          if (const Approach neck =
                closest_approach({own.curve.get()}, {&curve}, touching_distance(curve), horizon);
              neck.distance < horizon)
            {
              // Between two faces, the field varies over the width of the neck and not its gap.
              const double width =
                std::sqrt(neck.distance * std::min(own.curve->length(), curve.length()) / pi);
              const Planar velocity = own.curve->velocity(neck.s);
              features.push_back(
                {own.curve->point(neck.s) +
                   normal_of(velocity) * std::max(neck.distance, width / 2) / magnitude(velocity),
                 clearance_share,
                 {}});
            }
      }
    return features;
  }

  void
  PanelMesh::append_cut(const Index                 edge,
                        const Span                 &span,
                        const std::vector<Feature> &features,
                        std::vector<Span>          &out) const
  {
    const Curve &curve = *edge_of(edge).curve;
    const double width = span.end - span.begin, middle = (span.begin + span.end) / 2;
    const double speed = magnitude(curve.velocity(middle)), length = speed * width;

    std::optional<double> cut;
    std::vector<Feature>  near = features;
    if (curve.max_acceleration() * width > most_turn * speed ||
        domain->wavenumber_on(edge_of(edge)) * length > most_phase ||
        domain->medium().shear_wavenumber.imag() * length > most_damping)
      cut = middle;
    else
      {
        near.clear();
        double worst = 1;
        for (const Feature &feature : features)
          {
            const Projection foot =
              project({&curve, span.begin, span.end}, feature.point - curve.origin());
            if (foot.distance < feature.share * length)
              near.push_back(feature);
            if (feature.own_end != span.begin && feature.own_end != span.end &&
                foot.distance < worst * feature.share * length)
              {
                worst = foot.distance / (feature.share * length);
                cut   = std::clamp(foot.t, span.begin + layer_ratio * width,
                                   span.end - layer_ratio * width);
              }
          }
      }

    if (!cut || layer_ratio * width < shortest_span)
      return out.push_back(span);
    append_cut(edge, {span.begin, *cut, span.n_modes}, near, out);
    append_cut(edge, {*cut, span.end, span.n_modes}, near, out);
  }

  void
  PanelMesh::take_over(const Index edge, const std::vector<Span> &earlier)
  {
    // A span that lies within a first one keeps all of that one's distances.
    const auto is_inside = [&](const Span &span) {
      return std::any_of(spans[edge].begin(), spans[edge].end(), [&](const Span &first) {
        return first.begin <= span.begin && span.end <= first.end;
      });
    };
    if (earlier.empty())
      return;
    if (std::all_of(earlier.begin(), earlier.end(), is_inside))
      return static_cast<void>(spans[edge] = earlier);

    const std::vector<Feature> features = features_of(edge);
    std::vector<Span>          cut;
    for (const Span &span : earlier)
      append_cut(edge, span, features, cut);
    // A panel has one tip at most.
    if (cut.size() > 1)
      spans[edge] = std::move(cut);
  }

  bool
  PanelMesh::grade_towards(const std::vector<Planar> &points)
  {
    bool changed = false;
    for (Index edge = 0; edge < spans.size(); ++edge)
      {
        const Edge          &own = edge_of(edge);
        std::vector<Feature> features;
        for (const Planar point : points)
          if (gap(own.curve->disc(), {point, 0}) < clearance_share * own.curve->length())
            features.push_back({point, clearance_share, {}});
        // No load acts on a collar.
        if (features.empty() || domain->condition(own).is_collar())
          continue;
        const std::vector<Feature> lasting = features_of(edge);
        features.insert(features.end(), lasting.begin(), lasting.end());
        std::vector<Span> graded;
        for (const Span &span : spans[edge])
          append_cut(edge, span, features, graded);
        changed |= graded.size() > spans[edge].size();
        spans[edge] = std::move(graded);
      }
    return changed;
  }

  void
  PanelMesh::append_layers(const Index        edge,
                           const Span        &span,
                           const Index        end,
                           const double       factor,
                           std::vector<Span> &out) const
  {
    // Errors of results are products of two tails, each of which goes like the length to the p.
    const double gain   = -2 * exponent(edge, span, end) * std::log(layer_ratio);
    const double corner = end == 0 ? span.begin : span.end;
    // An intensity factor is read on the last panel, and feels all layers alike.
    const bool        at_tip = has_tip(edge, span, end);
    std::vector<Span> layers;
    double            outer = end == 0 ? span.end : span.begin;
    for (double excess = std::log(factor);; excess -= gain)
      {
        const double for_corner =
          std::min<double>(span.n_modes, first_modes) +
          (at_tip ? std::min(std::log(factor), -std::log(tolerance)) : excess) /
            (2 * std::log(layer_decay));
        const bool last =
          excess <= 0 ||
          exponent(edge,
                   {std::min(outer, corner), std::max(outer, corner), allowed_modes(for_corner)},
                   end) == infinity ||
          layer_ratio * std::abs(outer - corner) < shortest_span ||
          is_shortest_at_mouth(edge, corner, std::abs(outer - corner));
        const double inner = last ? corner : corner + layer_ratio * (outer - corner);
        Span         layer{std::min(inner, outer), std::max(inner, outer), 0};
        // The corner's share of each layer's tail starts from where the whole span's tail was. The
        // last layer must keep the span's modes, or it would lose what its shortness gains.
        layer.n_modes = last && !at_tip ?
                          allowed_modes(std::min<double>(span.n_modes, first_modes + 2) +
                                        wave_modes(edge, layer)) :
                          allowed_modes(std::max<double>(for_corner + wave_modes(edge, layer),
                                                         layers.empty() ? span.n_modes : 0));
        layers.push_back(layer);
        outer = inner;
        if (last)
          break;
      }
    if (layers.size() == 1 && !at_tip)
      return out.push_back(span);
    if (end == 0)
      std::reverse(layers.begin(), layers.end());
    out.insert(out.end(), layers.begin(), layers.end());
  }

  void
  PanelMesh::append_refined(const Index        edge,
                            const Span        &span,
                            const Excess      &excess,
                            std::vector<Span> &out) const
  {
    if (!(excess.factor > 1) || is_shortest_at_mouth(edge, span.begin, span.end - span.begin) ||
        is_shortest_at_mouth(edge, span.end, span.end - span.begin))
      return out.push_back(span);
    const auto                  n      = static_cast<double>(span.n_modes);
    const double                middle = (span.begin + span.end) / 2;
    const std::array<double, 2> p{{exponent(edge, span, 0), exponent(edge, span, 1)}};
    const double                least = std::min(p[0], p[1]);

    // At a corner, more modes gain a power of their number only.
    const double by_decay = n + std::log(excess.factor) / excess.decay;
    const double wanted = std::max({by_decay, n * std::pow(excess.factor, 1 / (4 * least)), n + 1});
    if (least == infinity && (has_tip(edge, span, 0) || has_tip(edge, span, 1)))
      return append_refined_tip(span, has_tip(edge, span, 0) ? 0 : 1, excess, out);
    if (by_decay < modes_before_layers && least > mild_exponent)
      return out.push_back(
        {span.begin, span.end, allowed_modes(std::min(wanted, modes_before_layers))});
    const double n_layers =
      std::ceil(std::log(excess.factor) / (-2 * least * std::log(layer_ratio)));
    if (wanted <= Panel::most_modes &&
        (least == infinity || wanted - n <= n_layers * (first_modes + 1)))
      return out.push_back({span.begin, span.end, allowed_modes(wanted)});

    if (least < infinity && std::max(p[0], p[1]) == infinity)
      return append_layers(edge, span, p[0] < p[1] ? 0 : 1, excess.factor, out);
    if (middle - span.begin < shortest_span)
      return out.push_back(span);
    for (const Index end : {0, 1})
      if (const Span half{end == 0 ? span.begin : middle, end == 0 ? middle : span.end,
                          least < infinity ? span.n_modes :
                                             allowed_modes((n + Panel::most_modes) / 2)};
          p[end] < infinity)
        append_refined(edge, half, {excess.factor * std::pow(0.5, 2 * p[end]), excess.decay}, out);
      else
        out.push_back(half);
  }

  bool
  PanelMesh::refine(const std::vector<Excess> &excesses)
  {
    bool  changed = false;
    Index member  = 0;
    for (Index edge = 0; edge < spans.size(); ++edge)
      {
        std::vector<Span> finer;
        for (const Span &span : spans[edge])
          {
            append_refined(edge, span, excesses[member++], finer);
            changed |= finer.back().begin != span.begin || finer.back().n_modes != span.n_modes;
          }
        // The last modes at a tip make up for what the next panel lacks, and would not fall.
        for (const Index end : {0, 1})
          if (const Span &tip = end == 0 ? finer.front() : finer.back(); has_tip(edge, tip, end))
            {
              Span &next   = finer[end == 0 ? 1 : finer.size() - 2];
              next.n_modes = std::max(next.n_modes, tip.n_modes - 1);
            }
        spans[edge] = std::move(finer);
      }
    return changed;
  }

  void
  PanelMesh::fix_modes(const Index n_modes)
  {
    // What a layer gains from that many modes, the corners gain from layers.
    const double factor = std::pow(layer_decay, static_cast<double>(allowed_modes(n_modes)));
    for (Index edge = 0; edge < spans.size(); ++edge)
      {
        if (spans[edge].size() == 1)
          spans[edge] = {{-1, 0, 0}, {0, 1, 0}};
        std::vector<Span> layered;
        for (const Span &span : spans[edge])
          if (const Index end = span.begin == -1 ? 0 : 1; exponent(edge, span, end) < weak_exponent)
            append_layers(edge, span, end, factor, layered);
          else
            layered.push_back(span);
        for (Span &span : layered)
          span.n_modes = allowed_modes(n_modes);
        spans[edge] = std::move(layered);
      }
  }
} // namespace arcwave::internal
