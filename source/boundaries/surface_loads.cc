#include "boundaries/surface_loads.h"

#include "base/common/limits.h"
#include "base/errors.h"
#include "boundaries/layered/half_plane_waves.h"
#include "boundaries/layered/layered_boundary.h"
#include "boundaries/layered/surface_source.h"
#include "geometry/contacts.h"

namespace arcwave::internal
{
  namespace
  {
    /// An angle whose sine is below this is grazing but for rounding.
    constexpr double least_rise = 1e-12;

    void
    require_half_plane(const Domain &domain, const char *what)
    {
      if (!domain.boundary)
        reject(what, " needs a free surface");
      if (layered_boundary(domain).layers.is_plate())
        reject(what, " needs a half-plane; a plate takes forces and arrays");
    }

    void
    require_solid_under(const Domain &domain, const double x, const double width)
    {
      const Graph &graph = domain.graph;
      for (const Region &hole : domain.geometry->holes.all())
        for (const Region::Side &side : hole.sides)
          if (const Edge &edge = graph.edges[side.edge];
              domain.condition(edge).is_collar() && edge.curve->velocity(0).real() > 0 &&
              std::abs(edge.curve->origin().real() - x) <
                (edge.curve->length() + width) / 2 - touching_distance(*edge.curve))
            reject("the element of the array at x = ", x, " lies over the notch that arc ",
                   *hole.hole, " bounds");
    }
  } // namespace

  Excitation
  wave_from_the_depth(const Domain &domain, const Wave wave, const double angle)
  {
    require_half_plane(domain, "a plane wave");
    if (!(std::sin(angle) > least_rise))
      reject("the plane wave at ", angle * 180 / pi, " degrees travels ",
             std::sin(angle) > -least_rise ? "along" : "away from",
             " the surface; it must rise from the depth, at an angle between 0 and 180 degrees");
    return {rising_wave(layered_boundary(domain).layers, wave, angle), {}, {}};
  }

  Excitation
  wave_along_the_surface(const Domain &domain, const double sign)
  {
    require_half_plane(domain, "a Rayleigh wave");
    if (domain.medium().is_static())
      reject("a Rayleigh wave needs a frequency above 0");
    return {rayleigh_wave(layered_boundary(domain).layers, sign), {}, {}};
  }

  std::optional<PlacedSource>
  echoes_of_force(const Domain &domain, const Planar position, const Amplitude &force)
  {
    if (!domain.boundary)
      return {};
    if (is_in_air(domain.graph.faces, position))
      reject("the point force at ", position, " is in the air");
    return PlacedSource{SurfaceSource::force(layered_boundary(domain).layers,
                                             sunk_to(domain.graph.faces, position, 0).imag(),
                                             force),
                        position.real()};
  }

  void
  require_free_faces(const Domain &domain, const std::array<double, 3> &stress)
  {
    if (domain.boundary && (stress[1] != 0 || stress[2] != 0))
      reject("a free surface cannot bear the remote stress ",
             domain.n_components() == 1 ? "syz; only sxz" :
             stress[1] != 0             ? "syy; only sxx" :
                                          "sxy; only sxx",
             " may differ from 0");
  }

  std::vector<Excitation>
  array_elements(const Domain          &domain,
                 const TransducerArray &array,
                 const Index            first,
                 const Index            n)
  {
    array.check();
    if (!domain.boundary)
      reject("an array needs a free surface");
    if (domain.medium().is_static() || domain.n_components() != 2)
      reject("an array needs P and S waves, at a frequency above 0");
    const auto source = SurfaceSource::element(layered_boundary(domain).layers, array.width);
    std::vector<Excitation> elements(n);
    for (Index k = 0; k < n; ++k)
      {
        elements[k].placed = {source, array.position(first + k)};
        require_solid_under(domain, elements[k].placed->x, array.width);
      }
    return elements;
  }

  Box
  extent_of(const TransducerArray &array)
  {
    return {array.position(0) - array.width / 2,
            array.position(array.n_elements - 1) + array.width / 2};
  }
} // namespace arcwave::internal

namespace arcwave
{
  void
  TransducerArray::check() const
  {
    using internal::reject;
    if (n_elements < 1 || n_elements > common::most_array_elements)
      reject("an array has from 1 to ", common::most_array_elements, " elements, not ", n_elements);
    if (!(width >= 1e-30 && width <= 1e30))
      reject("the width of an element must lie between 1e-30 and 1e30, and is ", width);
    if (!(std::abs(centre) <= 1e30 && std::abs(pitch) <= 1e30))
      reject("the centre and the pitch of an array must be finite and at most 1e30 in size");
    if (n_elements > 1 && width > pitch * (1 + 4 * internal::epsilon))
      reject("the elements overlap: their width, ", width, ", is above their pitch, ", pitch);
  }

  double
  TransducerArray::position(const unsigned int element) const
  {
    check();
    if (element >= n_elements)
      internal::reject("the array has ", n_elements, " elements, and none with the number ",
                       element);
    return centre + (element - (n_elements - 1) / 2.) * pitch;
  }
} // namespace arcwave
