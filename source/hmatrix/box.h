#pragma once

#include "base/types.h"

#include <algorithm>
#include <array>

namespace arcwave::internal::hmatrix
{
  /// A problem of fewer dimensions leaves the last coordinates at zero.
  using Point = std::array<double, 3>;

  /// A bounding box along the axes, which is empty when made.
  struct Box
  {
    Point low{{infinity, infinity, infinity}}, high{{-infinity, -infinity, -infinity}};

    void
    include(const Box &other)
    {
      for (Index axis = 0; axis < low.size(); ++axis)
        {
          low[axis]  = std::min(low[axis], other.low[axis]);
          high[axis] = std::max(high[axis], other.high[axis]);
        }
    }

    double
    centre(const Index axis) const
    {
      return (low[axis] + high[axis]) / 2;
    }

    Index
    longest_axis() const
    {
      Index longest = 0;
      for (Index axis = 1; axis < low.size(); ++axis)
        if (high[axis] - low[axis] > high[longest] - low[longest])
          longest = axis;
      return longest;
    }

    double
    longest_side() const
    {
      return high[longest_axis()] - low[longest_axis()];
    }

    Box
    widened(const double margin) const
    {
      return {{{low[0] - margin, low[1] - margin, low[2] - margin}},
              {{high[0] + margin, high[1] + margin, high[2] + margin}}};
    }

    bool
    meets(const Box &other) const
    {
      for (Index axis = 0; axis < low.size(); ++axis)
        if (low[axis] > other.high[axis] || other.low[axis] > high[axis])
          return false;
      return true;
    }

    bool
    operator==(const Box &other) const
    {
      return low == other.low && high == other.high;
    }
  };

  /// The admissibility condition of the proxy method (Martinsson and Rokhlin 2005). Each cluster
  /// has a proxy surface round its box. Two clusters are admissible if each lies outside the
  /// other's.
  struct Admissibility
  {
    double
    margin(const Box &box) const
    {
      return margin_share * box.longest_side();
    }

    Box
    proxy_surface(const Box &box) const
    {
      return box.widened(margin(box));
    }

    bool
    operator()(const Box &a, const Box &b) const
    {
      return !proxy_surface(a).meets(b) && !proxy_surface(b).meets(a);
    }

    /// From a box to its proxy surface, over its longest side.
    double margin_share;
  };
} // namespace arcwave::internal::hmatrix
