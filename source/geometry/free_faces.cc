#include "geometry/free_faces.h"

#include "base/errors.h"

namespace arcwave::internal
{
  FreeFaces
  faces_of(const std::optional<Surface> &surface)
  {
    if (!surface)
      return {};
    surface->check();
    if (!surface->thickness)
      return {{surface->level, -1}};
    return {{surface->level, -1}, {surface->level - *surface->thickness, 1}};
  }

  double
  least_depth(const FreeFaces &faces, const Planar point)
  {
    double least = infinity;
    for (const FreeFace &face : faces)
      least = std::min(least, face.depth(point));
    return least;
  }

  bool
  is_in_air(const FreeFaces &faces, const Planar point)
  {
    double size = std::abs(point.real());
    for (const FreeFace &face : faces)
      size += std::abs(face.level);
    return least_depth(faces, point) < -4 * epsilon * size;
  }

  Planar
  sunk_to(const FreeFaces &faces, Planar point, const double depth)
  {
    for (const FreeFace &face : faces)
      if (face.depth(point) < depth)
        point.imag(face.level + face.inward * depth);
    return point;
  }

  Box
  part_between(const Curve &curve, const double lowest, const double highest)
  {
    const Index  n   = curve.series().size() > 2 ? 32 + 8 * curve.series().size() : 1;
    const double sag = curve.max_acceleration() * square(2 / static_cast<double>(n)) / 8;
    Box          box;
    Planar       to = curve.point(-1);
    for (Index k = 1; k <= n; ++k)
      {
        const Planar from = to;
        to                = curve.point(2 * static_cast<double>(k) / static_cast<double>(n) - 1);
        const double low = lowest - sag, high = highest + sag;
        if (std::max(from.imag(), to.imag()) < low || std::min(from.imag(), to.imag()) > high)
          continue;
        for (const Planar end : {from, to})
          {
            const double y = std::clamp(end.imag(), low, high);
            const Planar cut =
              y == end.imag() ? end : end + (to - from) * ((y - end.imag()) / (to - from).imag());
            box.include(Box::around({cut, sag}));
          }
      }
    return box;
  }
} // namespace arcwave::internal

namespace arcwave
{
  void
  Surface::check() const
  {
    using internal::reject;
    if (!(std::abs(level) <= 1e30))
      reject("the level of the surface must be finite and at most 1e30 in size, and is ", level);
    if (thickness && !(*thickness >= 1e-30 && *thickness <= 1e30))
      reject("the thickness of the plate must lie between 1e-30 and 1e30, and is ", *thickness);
    if (thickness && *thickness < 1e-9 * std::abs(level))
      reject("the thickness ", *thickness, " is lost in the rounding of the level ", level);
  }

  bool
  Surface::contains(const double x, const double y) const
  {
    return !internal::is_in_air(internal::faces_of(*this), {x, y});
  }
} // namespace arcwave
