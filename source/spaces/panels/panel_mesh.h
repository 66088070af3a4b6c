#pragma once

#include "spaces/basis.h"

namespace arcwave::internal
{
  /// Where the panels of a network lie, and how many modes each has.
  ///
  /// Every panel is short enough for its bend and its waves, and keeps a share of its length away
  /// from all that is singular but its own ends. Modes then fall by a steady factor, except on a
  /// panel that ends in a corner, which refine() replaces by ever shorter ones.
  class PanelMesh
  {
  public:
    /// A panel, in the parameter of its edge.
    struct Span
    {
      double begin, end;
      Index  n_modes;
    };

    /// A first mesh, which shows where a tolerance needs more. Keeps the reference. A network is
    /// crowded if another one nearly touches it, or is close and has panels too.
    PanelMesh(const Domain &domain, Index network, double tolerance, bool is_crowded);

    /// Whether a span is so short that the opening on it errs by no more than it changes with the
    /// rounding of the arc's parameter. No more layers can be put there.
    static bool
    is_within_rounding(double width);

    /// Gives all panels that many modes, and corners as many layers as suit them.
    void
    fix_modes(Index n_modes);

    /// Puts spans of an earlier mesh in place of an edge's first ones, and cuts them where this
    /// domain asks for it. Without any, it changes nothing.
    void
    take_over(Index edge, const std::vector<Span> &earlier);

    /// Both return whether anything changed. `excesses` has one for each span, in order.
    bool
    grade_towards(const std::vector<Planar> &points);

    bool
    refine(const std::vector<Excess> &excesses);

    /// The power of the distance that the displacement has at an end of a span, beyond what the
    /// modes hold. It is infinite where the density is smooth.
    double
    exponent(Index edge, const Span &span, Index end) const;

    bool
    has_tip(Index edge, const Span &span, Index end) const;

    /// Whether the tolerance covers the field right up to the faces. It does unless the stress is
    /// singular on this network, or the network is crowded.
    bool
    is_pointwise() const
    {
      return pointwise;
    }

    const Domain *domain;
    Index         network;
    /// For each edge of the network, in order along it. Edges are counted as in that list.
    std::vector<std::vector<Span>> spans;

  private:
    /// Whether a span of that width, with an end at `corner`, may not be refined.
    bool
    is_shortest_at_mouth(Index edge, double corner, double width) const;

    /// A singular point, and the share of its length that a panel must keep from it.
    struct Feature
    {
      Planar point;
      double share;
      /// The end of the edge, if it is one. The panel that ends there is exempt.
      std::optional<double> own_end;
    };

    const Edge &
    edge_of(Index edge) const;

    std::vector<Feature>
    features_of(Index edge) const;

    /// Appends a span, or the parts into which it must be cut.
    void
    append_cut(Index                       edge,
               const Span                 &span,
               const std::vector<Feature> &features,
               std::vector<Span>          &out) const;

    void
    append_refined(Index              edge,
                   const Span        &span,
                   const Excess      &excess,
                   std::vector<Span> &out) const;

    /// Appends a span as layers that shrink towards one end, by as many as remove the excess.
    void
    append_layers(
      Index edge, const Span &span, Index end, double factor, std::vector<Span> &out) const;

    /// The modes that the waves along a span take.
    double
    wave_modes(Index edge, const Span &span) const;

    /// For the two ends of each edge.
    std::vector<std::array<double, 2>> exponents;
    /// The modes of a panel in the first mesh, besides those of the waves.
    double first_modes;
    double tolerance;
    bool   pointwise;
  };
} // namespace arcwave::internal
