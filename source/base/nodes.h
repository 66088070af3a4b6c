#pragma once

#include "base/types.h"

#include <vector>

namespace arcwave::internal
{
  /// What a point radiates with. As a target it feels what does work on that: an opening feels the
  /// traction, and a force the displacement.
  enum class SourceKind
  {
    opening,
    force
  };

  /// Points with normals, as separate arrays for SIMD. Normals have the length |r'|.
  struct Nodes
  {
    std::vector<double> x, y, normal_x, normal_y;

    static Nodes
    zeros(const Index n)
    {
      const std::vector<double> all(n);
      return {all, all, all, all};
    }

    Index
    size() const
    {
      return x.size();
    }

    Planar
    point(const Index j) const
    {
      return {x[j], y[j]};
    }

    Planar
    normal(const Index j) const
    {
      return {normal_x[j], normal_y[j]};
    }

    void
    reserve(const Index n)
    {
      for (auto *coordinates : {&x, &y, &normal_x, &normal_y})
        coordinates->reserve(n);
    }

    void
    push_back(const Planar point, const Planar normal)
    {
      x.push_back(point.real());
      y.push_back(point.imag());
      normal_x.push_back(normal.real());
      normal_y.push_back(normal.imag());
    }
  };
} // namespace arcwave::internal
