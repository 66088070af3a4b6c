#include "solver/limits.h"

#include "base/errors.h"

namespace arcwave::internal
{
  void
  check_limits(const std::vector<ArcDefinition> &arcs,
               const Material                   &material,
               const double                      omega,
               const double                      tolerance)
  {
    if (arcs.size() > most_arcs)
      reject("there are ", arcs.size(), " arcs, and the limit is ", most_arcs);
    if (!(omega >= 0))
      reject("the angular frequency must not be negative, and is ", omega);
    if (omega > 0 && !(omega >= 1e-30 && omega <= 1e30))
      reject("the angular frequency must be 0 or lie between 1e-30 and 1e30, and is ", omega);
    if (!(tolerance >= 1e-14 && tolerance <= 0.1))
      reject("the tolerance must lie between 1e-14, the best that double precision can give, and "
             "0.1, and is ",
             tolerance);
    for (Index arc = 0; arc < arcs.size(); ++arc)
      if (const double n =
            std::abs(material.shear_wavenumber(omega)) * arcs[arc].length() / (2 * pi);
          !(n <= most_wavelengths_on_an_arc))
        reject("arc ", arc, " is ", n, " shear wavelengths long at the angular frequency ", omega,
               ", and the limit is ", most_wavelengths_on_an_arc);
  }

  bool
  may_meet_by_default(const std::vector<ArcDefinition> &arcs)
  {
    return std::any_of(arcs.begin(), arcs.end(),
                       [](const ArcDefinition &arc) { return arc.is_polyline || arc.is_hole; });
  }

  double
  reference_length_for(const std::vector<ArcDefinition> &arcs)
  {
    constexpr double radii = 50;
    return arcs.empty() ? 1 : radii * enclosing_disc(arcs).radius;
  }

  void
  check_polarization(const Material &material, const Polarization polarization)
  {
    if (material.is_in_plane_stress() && polarization == Polarization::anti_plane)
      reject("a sheet in plane stress moves in its plane, and takes no anti-plane load");
  }

  namespace
  {
    /// Roughly the bytes that each rank needs for the operator and its preconditioner.
    double
    expected_bytes(const Discretization        &discretization,
                   const SystemMatrix::Options &options,
                   const Index                  n_ranks)
    {
      const Domain &domain = discretization.domain();
      if (options.asks_for_patches(discretization))
        // As measured on real maps, whose skeletons grow with the digits. One rank holds all.
        return (domain.is_definite() ? 1 : 2) * (12e3 - 2.5e3 * std::log10(options.accuracy)) *
               static_cast<double>(discretization.size());
      const auto n_networks = static_cast<double>(discretization.n_networks());
      double     self       = 0;
      double     largest    = 0;
      double     exchanged  = 0;
      double     coarse     = 0;
      for (Index network = 0; network < discretization.n_networks(); ++network)
        {
          const auto   size  = static_cast<double>(discretization.size(network));
          const double phase = domain.medium().wavenumber() * domain.network(network).extent();
          self += 2 * square(size);
          // A series is sampled at twice its modes, and panels fill their block directly.
          largest = std::max(largest, discretization.basis(network).series_arc() ? size : size / 2);
          // The modes that other arcs see, times the rank at which they do.
          exchanged += std::min(size, 2 * phase + 16) * (8 + phase / 5);
          coarse += std::min(size, 0.6 * phase + 3);
        }
      // The constants are measured ones. With a cluster tree, an arc takes about as much as 25
      // blocks would, and a coarse unknown 700 numbers. Most of that is in single precision, unless
      // the accuracy is high, and in statics much of it is real.
      const double precision_factor =
        (options.accuracy < 1e-9 ? 2 : 1) * (domain.medium().is_static() ? 0.65 : 1);
      const double blocks =
        options.hierarchical ? std::min(n_networks - 1, 25 * precision_factor) : n_networks - 1;
      const double factors =
        n_networks > 1 ?
          coarse * std::min(coarse, options.hierarchical ? 700 * precision_factor : 3000) :
          0;
      const double assembly = 4 * square(largest);
      return sizeof(Complex) *
             ((self + exchanged * blocks + factors) / static_cast<double>(n_ranks) + assembly +
              50 * static_cast<double>(discretization.size()));
    }
  } // namespace

  MemoryBudget::MemoryBudget(const Communicator &ranks)
    : n_ranks(ranks.size())
    , of_each(common::memory_limit(ranks.n_on_machine()))
    , of_first(common::memory_limit())
  {
    of_each.bytes  = -ranks.max(-of_each.bytes);
    of_first.bytes = ranks.max(ranks.owns(0) ? of_first.bytes : 0);
  }

  std::optional<common::MemoryShortage>
  MemoryBudget::shortage(const Discretization        &discretization,
                         const SystemMatrix::Options &options) const
  {
    const bool                 is_spread = n_ranks > 1 && !options.asks_for_patches(discretization);
    const common::MemoryLimit &limit     = is_spread ? of_each : of_first;
    const double               needed    = expected_bytes(discretization, options, n_ranks);
    if (needed <= limit.bytes)
      return {};
    return common::MemoryShortage{needed, is_spread, limit};
  }
} // namespace arcwave::internal
