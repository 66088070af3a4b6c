#include "fields/right_hand_side.h"

#include "base/dense.h"
#include "base/errors.h"
#include "base/parallel.h"
#include "geometry/distance.h"
#include "spectral/basis.h"
#include "spectral/resolution.h"

namespace arcwave::internal
{
  namespace
  {
    constexpr Index most_samples = 65536;

    struct Trace
    {
      /// One column a component.
      Matrix values;
      /// The size of the terms that went into them. Values far below it are rounding errors.
      double size = 0;
    };

    /// What the scattered field must equal on the arc. Tractions include the speed |r'|.
    Trace
    sample(const Scene &scene, const Index arc, const Excitation &excitation, const Index n)
    {
      const Curve               &curve = scene.curve(arc);
      const Nodes               &nodes = curve.nodes(n);
      const std::vector<double> &t     = ChebyshevNodes::of_size(n).t;
      const bool                 crack = scene.arcs[arc].kind == ArcKind::crack;
      Trace                      trace{Matrix(n, scene.n_components())};
      for (Index j = 0; j < n; ++j)
        {
          const double           speed = magnitude(nodes.normal(j));
          std::array<Complex, 2> wanted{};
          std::array<Complex, 2> incident{};
          if (excitation.boundary)
            wanted = excitation.boundary(arc, t[j], curve.origin() + nodes.point(j),
                                         nodes.normal(j) / speed);
          if (excitation.incident)
            {
              const FieldValue value = excitation.incident(curve.origin(), nodes.point(j));
              incident =
                crack ? value.traction(scene.medium(), nodes.normal(j)) : value.displacement;
              for (const Complex entry : value.stress(scene.medium()))
                trace.size = std::max(trace.size, crack ? speed * magnitude(entry) : 0);
            }
          for (Index a = 0; a < scene.n_components(); ++a)
            {
              trace.values(j, a) = (crack ? speed : 1) * wanted[a] - incident[a];
              if (!is_finite(trace.values(j, a)) || std::abs(trace.values(j, a)) > 1e100)
                reject("the load is not finite, or exceeds 1e100, on arc ", arc, " at ",
                       curve.origin() + nodes.point(j));
            }
        }
      trace.size = std::max(trace.size, largest_magnitude(trace.values));
      return trace;
    }

    struct Expansion
    {
      std::vector<Complex> modes;
      double               peak       = 0;
      double               unresolved = 0;
    };

    Expansion
    expand(const Scene &scene, const Index arc, const Excitation &excitation, const double accuracy)
    {
      const Curve &curve      = scene.curve(arc);
      const Index  c          = scene.n_components();
      const double wavenumber = scene.medium().wavenumber();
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
          Trace               trace = sample(scene, arc, excitation, n);
          BasisIntegrator     integrator(n);
          std::vector<double> spectrum(n);
          for (Index a = 0; a < c; ++a)
            {
              integrator.integrate(basis_of(scene.arcs[arc].kind), &trace.values(0, a),
                                   &trace.values(0, a), n);
              for (Index m = 0; m < n; ++m)
                spectrum[m] = std::max(spectrum[m], magnitude(trace.values(m, a)));
            }

          // On a rigid arc the mean can dwarf the modes that give the stress, so it does not set
          // the scale.
          const double peak = envelope(spectrum, scene.arcs[arc].kind == ArcKind::rigid ? 1 : 0, n);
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
          const ModeScale scale = scene.scale(arc);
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

  RightHandSides::RightHandSides(const Scene                   &scene,
                                 const std::vector<Excitation> &excitations,
                                 const double                   accuracy)
    : n_components(scene.n_components())
    , modes(scene.arcs.size())
    , peaks(excitations.size())
    , unresolved(excitations.size())
  {
    const Index            n = excitations.size();
    std::vector<Expansion> expansions(modes.size() * n);
    const auto expand_those = [&](const bool foreign, const Index begin, const Index end) {
      for (Index k = begin; k < end; ++k)
        if (excitations[k % n].foreign == foreign)
          expansions[k] = expand(scene, k / n, excitations[k % n], accuracy);
    };
    parallel_for_ranges(expansions.size(), 4, [&](const Index begin, const Index end) {
      expand_those(false, begin, end);
    });
    expand_those(true, 0, expansions.size());

    for (Index k = 0; k < expansions.size(); ++k)
      {
        modes[k / n].push_back(std::move(expansions[k].modes));
        peaks[k % n]      = std::max(peaks[k % n], expansions[k].peak);
        unresolved[k % n] = std::max(unresolved[k % n], expansions[k].unresolved);
      }
    for (Index load = 0; load < n; ++load)
      unresolved[load] = unresolved[load] > 0 ? unresolved[load] / peaks[load] : 0;
  }

  Matrix
  RightHandSides::vectors(const Discretization &discretization) const
  {
    Matrix result(discretization.size(), n_loads());
    for (Index arc = 0; arc < modes.size(); ++arc)
      for (Index load = 0; load < n_loads(); ++load)
        std::copy_n(modes[arc][load].begin(),
                    std::min(modes[arc][load].size(), discretization.size(arc)),
                    &result(discretization.offset(arc), load));
    return result;
  }

  Index
  RightHandSides::n_modes(const Index arc, const double relative) const
  {
    Index most = 0;
    for (Index load = 0; load < n_loads(); ++load)
      {
        const std::vector<Complex> &values = modes[arc][load];
        const auto last = std::find_if(values.rbegin(), values.rend(), [&](const Complex z) {
          return magnitude(z) > relative * peaks[load];
        });
        most = std::max(most, (static_cast<Index>(values.rend() - last) + n_components - 1) /
                                n_components);
      }
    return most;
  }
} // namespace arcwave::internal
