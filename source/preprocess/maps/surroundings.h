#pragma once

#include "preprocess/maps/drawing.h"

namespace arcwave::internal
{
  /// A way along links, through vertices where nothing else meets them.
  struct Branch
  {
    /// Each link, with the end at which the way enters it.
    std::vector<EdgeEnd> steps;
    Index                last_vertex = 0;
    double               length      = 0;
  };

  /// The nearest point of something.
  struct Target
  {
    Planar point;
    double distance;
    /// The number of the line or of the fixed arc.
    Index line;
    /// A line has the first, and a fixed arc the second.
    Index        link  = 0;
    const Curve *curve = nullptr;
  };

  /// What lies beside what in a connected drawing.
  class Surroundings
  {
  public:
    /// Keeps the reference.
    explicit Surroundings(const Drawing &drawing);

    /// From the end of a link up to the next tip or junction, or until it is beyond `reach`.
    Branch
    follow(EdgeEnd start, double reach = infinity) const;

    /// The nearest point within `reach`, of the links and the fixed arcs that are admitted.
    std::optional<Target>
    nearest(Planar                            point,
            double                            reach,
            const std::function<bool(Index)> &admits_link,
            const std::function<bool(Index)> &admits_fixed) const;

    /// What a vertex could be joined to: anything of its kind but the branches that leave it.
    std::optional<Target>
    nearest_other(Index vertex, double reach) const;

    /// The same for an end of a fixed arc. Nothing if it touches something already.
    std::optional<Target>
    nearest_to_fixed_end(Index arc, double t, double reach) const;

    /// Whether a new link would cross one that is there.
    bool
    is_blocked(const Link &link) const;

    /// The number of a line or a fixed arc which a branch meets at its end.
    Index
    met_by(const Branch &branch) const;

  private:
    ArcKind
    kind_of(Index line) const;

    const Drawing &drawing;
    DiscTree       tree;
  };
} // namespace arcwave::internal
