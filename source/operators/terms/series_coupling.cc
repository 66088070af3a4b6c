#include "operators/terms/series_coupling.h"

#include "base/spectral/resolution.h"
#include "geometry/disc_tree.h"
#include "geometry/distance.h"
#include "operators/terms/cross_sampling.h"
#include "spaces/series/series_basis.h"

namespace arcwave::internal
{
  namespace
  {
    constexpr Index most_samples = 32768;

    /// Below this many samples on either arc, sampling everything is quicker than choosing.
    constexpr Index fewest_samples_for_crosses = 40;

    /// A first guess at the modes that resolve, on a curve, the field of sources whose nearest lies
    /// at `offset` from its point t.
    double
    expected_modes(const Curve &curve,
                   const double wavenumber,
                   const double t,
                   const Planar offset,
                   const double accuracy)
    {
      // The curve's bound holds wherever the sources are. Near a tip, the nearest tells more.
      const double local = curve.modes_for_source(t, offset, accuracy) +
                           curve.bandwidth(wavenumber, infinity, accuracy);
      return std::min(
        {curve.bandwidth(wavenumber, magnitude(offset), accuracy), local, most_samples / 2.});
    }

    /// The stress on a small arc comes from entries that are small by the ratio of the lengths, and
    /// they need an accuracy to match.
    double
    size_ratio(const Curve &a, const Curve &b)
    {
      return std::min(a.length(), b.length()) / std::max(a.length(), b.length());
    }
  } // namespace

  Index
  modes_from_edges(const Domain             &domain,
                   const Index               arc,
                   const std::vector<Index> &edges,
                   const double              accuracy)
  {
    const Curve &own  = domain.curve(arc);
    double       most = 0;
    for (const Index edge : edges)
      if (const Curve &other = *domain.graph.edges[edge].curve;
          domain.graph.edges[edge].arc != arc && gap(own.disc(), other.disc()) < own.disc().radius)
        {
          const Approach approach = closest_approach({&own}, {&other}, 0);
          most = std::max(most, expected_modes(own, domain.medium().wavenumber(), approach.s,
                                               other.point(approach.t) - own.point(approach.s),
                                               accuracy));
        }
    return static_cast<Index>(most);
  }

  hmatrix::Block
  couple_series(const Domain              &domain,
                const std::array<Index, 2> arcs,
                const std::array<Index, 2> most_modes,
                const double               accuracy)
  {
    const Curve   &a          = domain.curve(arcs[0]);
    const Curve   &b          = domain.curve(arcs[1]);
    const double   wavenumber = domain.medium().wavenumber();
    const double   ratio      = size_ratio(a, b);
    const Approach approach   = closest_approach({&a}, {&b}, 0);
    const Planar   offset =
      b.origin() - a.origin() + b.local_point(approach.t) - a.local_point(approach.s);
    // Rounding errors of the distances show in the phase, and in the kernel's singularity.
    const double extent = a.disc().radius + b.disc().radius;
    const double noise =
      epsilon * (4 + wavenumber * (approach.distance + extent) / 2 + extent / approach.distance);

    CrossSampling        sampling{domain,
                           arcs,
                           {{samples_for(static_cast<Index>(
                               expected_modes(a, wavenumber, approach.s, offset, accuracy))),
                                    samples_for(static_cast<Index>(
                               expected_modes(b, wavenumber, approach.t, -offset, accuracy)))}},
                           most_modes};
    std::array<Index, 2> n_unknowns{};
    // A mode that is held at zero does not show in the spectra, but its rounding errors do.
    const double hidden_peak =
      ModeScale(domain, arcs[0]).drops_mean() || ModeScale(domain, arcs[1]).drops_mean() ? 1 : 0;
    std::array<double, 2> earlier_tails{{infinity, infinity}};
    LowRank               all;
    std::array<Index, 2>  reach{};
    bool                  factored  = true;
    double                neglected = 0;
    for (bool resolved = false; !resolved;)
      {
        std::optional<CrossModes> modes;
        if (factored &&
            std::min(sampling.n_samples[0], sampling.n_samples[1]) >= fewest_samples_for_crosses)
          modes = sample_crosses(sampling, approach.s, ratio * accuracy, noise);
        factored = modes.has_value();
        if (!factored)
          modes = sample_whole(sampling);

        resolved  = true;
        neglected = 0;
        for (Index side = 0; side < 2; ++side)
          {
            const std::vector<double> &spectrum  = modes->spectra[side];
            const Index                n         = spectrum.size();
            const double               peak      = std::max(envelope(spectrum, 0, n), hidden_peak);
            const double               threshold = std::max(ratio * accuracy, 2 * epsilon * peak);
            const auto resolution                = resolve(spectrum, threshold, 100 * noise * peak);
            // A tiny tail that more samples did not lower is rounding too, wherever it comes from.
            const double tail    = envelope(spectrum, n - n / 10 - 1, n);
            const bool   stalled = tail < 1e3 * epsilon && tail > 0.3 * earlier_tails[side];
            earlier_tails[side]  = tail;
            if (!resolution && !stalled && n < most_samples)
              {
                resolved = false;
                sampling.n_samples[side] =
                  std::min(refined_samples(spectrum, threshold), most_samples);
              }
            const Resolution found = resolution.value_or(Resolution{n, tail});
            neglected              = std::max(neglected, found.level / ratio);
            reach[side]            = domain.n_components() * found.n_modes;
            n_unknowns[side] = domain.n_components() * std::min(found.n_modes, most_modes[side]);
          }
        all = std::move(modes->factors);
      }

    hmatrix::Block block =
      factored ? hmatrix::Block(all, n_unknowns, ratio * accuracy) :
                 hmatrix::Block(all.left.view().rows(0, n_unknowns[0]).columns(0, n_unknowns[1]),
                                ratio * accuracy / 2);
    block.error = neglected;
    block.reach = reach;
    return block;
  }
} // namespace arcwave::internal
