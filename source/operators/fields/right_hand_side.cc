#include "operators/fields/right_hand_side.h"

#include "base/parallel/threads.h"
#include "base/spectral/basis.h"
#include "base/spectral/resolution.h"
#include "geometry/distance.h"
#include "operators/fields/placed_projection.h"
#include "operators/fields/projection.h"
#include "spaces/series/series_basis.h"

namespace arcwave::internal
{
  namespace
  {
    constexpr Index most_samples = 65536;

    struct Expansion
    {
      std::vector<Complex> modes;
      double               peak       = 0;
      double               unresolved = 0;
    };

    Expansion
    expand(const Domain     &domain,
           const Element    &element,
           const Excitation &excitation,
           const double      accuracy)
    {
      const Index  arc        = element.placement().arc;
      const Curve &curve      = domain.curve(arc);
      const Index  c          = domain.n_components();
      const double wavenumber = domain.largest_wavenumber();
      const double distance =
        excitation.source ? project(curve, *excitation.source - curve.origin()).distance : infinity;
      double noise = epsilon * (4 + wavenumber * curve.length() + curve.length() / distance);
      if (excitation.source)
        noise += epsilon * wavenumber * distance;
      if (excitation.foreign)
        noise += curve.uncertainty() * (wavenumber + 1 / curve.length());

      const double expected = std::min(
        curve.bandwidth(wavenumber, std::max(distance, 0.02 * curve.length()), accuracy / 10),
        most_samples / 2.);
      for (Index n = std::max<Index>(samples_for(static_cast<Index>(expected)),
                                     excitation.foreign ? 128 : 0);
           ;)
        {
          FieldTrace trace =
            sample_trace(domain, element, excitation, ChebyshevNodes::of_size(n).t, curve.nodes(n));
          integrate_columns(domain.density_on(arc), trace.values);
          std::vector<double> spectrum(n);
          for (Index a = 0; a < c; ++a)
            for (Index m = 0; m < n; ++m)
              spectrum[m] = std::max(spectrum[m], magnitude(trace.values(m, a)));

          // On a rigid arc the mean can dwarf the modes that give the stress, so it does not set
          // the scale.
          const double peak =
            envelope(spectrum, domain.density_on(arc) == SourceKind::force ? 1 : 0, n);
          // The stress at a face adds up the neglected modes, each times its number.
          const double threshold =
            std::max(accuracy * peak / static_cast<double>(n),
                     4 * epsilon * trace.size / std::sqrt(static_cast<double>(n) / 8 + 1));
          const auto resolution = resolve(spectrum, threshold, 30 * noise * trace.size);
          if (!resolution && n < most_samples)
            {
              n = std::min(refined_samples(spectrum, threshold), most_samples);
              continue;
            }

          Expansion       result;
          const ModeScale scale(domain, arc);
          for (Index m = 0; m < (resolution ? resolution->n_modes : n); ++m)
            for (Index a = 0; a < c; ++a)
              {
                result.modes.push_back(scale.active(m) * trace.values(m, a));
                result.peak = std::max(result.peak, magnitude(result.modes.back()));
              }
          result.unresolved = resolution ? 0 : scale(0) * envelope(spectrum, n / 2, n);
          return result;
        }
    }
  } // namespace

  RightHandSides::RightHandSides(const Discretization   &discretization,
                                 std::vector<Excitation> given,
                                 const double            accuracy)
    : excitations(std::move(given))
    , accuracy(accuracy)
    , n_components(discretization.domain().n_components())
    , modes(discretization.n_networks())
    , peaks(n_loads())
    , unresolved(n_loads())
  {
    const Index            n = n_loads();
    std::vector<Expansion> expansions(modes.size() * n);
    for_each_part([&](const Index network, const Index load) {
      if (const Basis &basis = discretization.basis(network); basis.series_arc())
        expansions[network * n + load] =
          expand(discretization.domain(), *basis.members()[0].element, excitations[load], accuracy);
    });

    for (Index k = 0; k < expansions.size(); ++k)
      {
        modes[k / n].push_back(std::move(expansions[k].modes));
        peaks[k % n]      = std::max(peaks[k % n], expansions[k].peak);
        unresolved[k % n] = std::max(unresolved[k % n], expansions[k].unresolved);
      }
    for (Index load = 0; load < n; ++load)
      unresolved[load] = unresolved[load] > 0 ? unresolved[load] / peaks[load] : 0;

    const Domain &domain = discretization.domain();
    if (!domain.boundary)
      return;
    // The elements of an array are judged together, against the largest of their echoes.
    for (const std::vector<Index> &group : placed_groups())
      {
        double least = infinity;
        for (const Index load : group)
          least = std::min(least, excitations[load].placed->source->rounding(
                                    excitations[load].placed->x, domain.geometry->box));
        for (const Index load : group)
          unresolved[load] = least;
      }
  }

  std::vector<std::vector<Index>>
  RightHandSides::placed_groups() const
  {
    std::vector<std::vector<Index>> groups;
    for (Index load = 0; load < n_loads(); ++load)
      if (const std::optional<PlacedSource> &placed = excitations[load].placed)
        {
          if (groups.empty() || excitations[groups.back()[0]].placed->source != placed->source)
            groups.emplace_back();
          groups.back().push_back(load);
        }
    return groups;
  }

  void
  RightHandSides::for_each_part(const std::function<void(Index, Index)> &body) const
  {
    const auto run = [&](const bool foreign, const Index begin, const Index end) {
      for (Index k = begin; k < end; ++k)
        if (const Excitation &own = excitations[k % n_loads()];
            own.foreign == foreign && !own.placed)
          body(k / n_loads(), k % n_loads());
    };
    parallel_for_ranges(modes.size() * n_loads(), 4,
                        [&](const Index begin, const Index end) { run(false, begin, end); });
    run(true, 0, modes.size() * n_loads());
  }

  Matrix
  RightHandSides::vectors(const Discretization &discretization) const
  {
    Matrix result(discretization.size(), n_loads());
    for_each_part([&](const Index network, const Index load) {
      const auto write = [&](const std::vector<Complex> &values) {
        std::copy_n(values.begin(), std::min(values.size(), discretization.size(network)),
                    &result(discretization.offset(network), load));
      };
      if (discretization.basis(network).series_arc())
        write(modes[network][load]);
      else
        write(project_by_elements(discretization, network, excitations[load], accuracy));
    });
    const std::vector<std::vector<Index>> groups = placed_groups();
    parallel_for(groups.size(), [&](const Index number) {
      std::vector<const Excitation *> group;
      for (const Index load : groups[number])
        group.push_back(&excitations[load]);
      const Matrix columns = project_placed(discretization, group, accuracy);
      for (Index k = 0; k < group.size(); ++k)
        copy(columns.view().columns(k, 1), result.view().columns(groups[number][k], 1));
    });
    return result;
  }

  Index
  RightHandSides::n_modes(const Index network, const double relative) const
  {
    Index most = 0;
    for (Index load = 0; load < n_loads(); ++load)
      {
        const std::vector<Complex> &values = modes[network][load];
        const auto last = std::find_if(values.rbegin(), values.rend(), [&](const Complex z) {
          return magnitude(z) > relative * peaks[load];
        });
        most = std::max(most, (static_cast<Index>(values.rend() - last) + n_components - 1) /
                                n_components);
      }
    return most;
  }
} // namespace arcwave::internal
