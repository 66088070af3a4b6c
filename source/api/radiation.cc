// Far fields, Rayleigh waves and powers of the public Solution, a run of neighbouring columns at a
// time.

#include "base/errors.h"
#include "boundaries/layered/echoes/surface_radiation.h"
#include "boundaries/layered/layered_boundary.h"
#include "solver/access.h"

namespace arcwave
{
  using namespace internal;

  namespace
  {
    /// Calls body(set, first column, coefficients) for each run of solutions that were solved
    /// together.
    template <typename Body>
    void
    for_each_run(const std::vector<Solution> &solutions, const Body &body)
    {
      for (Index begin = 0, end = 0; begin < solutions.size(); begin = end)
        {
          const SolutionSet &set    = Access::set(solutions[begin]);
          const Medium      &medium = set.definition->domain->medium();
          if (medium.is_static() || medium.is_lossy())
            reject("there is no far field ", medium.is_static() ?
                                               "at frequency 0" :
                                               "in a lossy material, where waves die out");
          const Index first = Access::column(solutions[begin]);
          while (end < solutions.size() && &Access::set(solutions[end]) == &set &&
                 Access::column(solutions[end]) == first + end - begin)
            ++end;
          body(set, first, set.coefficients.view().columns(first, end - begin));
        }
    }

    /// Between pi and 2 pi, and off both by what keeps the reflections regular.
    std::vector<double>
    into_the_depth(std::vector<double> angles)
    {
      constexpr double grazing = 1e-14, rounding = 1e-12;
      for (double &angle : angles)
        {
          if (std::sin(angle) > rounding)
            reject("the far field angle of ", angle * 180 / pi,
                   " degrees points into the air; it must lie between 180 and 360 degrees");
          angle = pi + std::clamp(std::atan2(std::abs(std::sin(angle)), -std::cos(angle)), grazing,
                                  pi - grazing);
        }
      return angles;
    }

    const LayeredMedium &
    half_plane_of(const SolutionSet &set, const char *what)
    {
      if (!set.definition->domain->boundary)
        reject("only a half-plane has ", what);
      return layered_boundary(*set.definition->domain).layers;
    }

    double
    imbalance_of(const double scattered, const double extinction)
    {
      return scattered == extinction ?
               0 :
               std::abs(scattered - extinction) / std::max(scattered, std::abs(extinction));
    }
  } // namespace

  std::vector<std::vector<FarField>>
  far_fields(const std::vector<Solution> &solutions, const std::vector<double> &angles)
  {
    for (const double angle : angles)
      if (!std::isfinite(angle))
        reject("a far field angle is not finite");
    std::vector<std::vector<FarField>> result;
    for_each_run(
      solutions, [&](const SolutionSet &set, Index /*first*/, const ConstView coefficients) {
        const FarFields fields =
          set.definition->domain->boundary ?
            half_plane_far_fields(*set.discretization, coefficients, into_the_depth(angles),
                                  set.accuracy) :
            internal::far_fields(*set.discretization, coefficients, angles, set.accuracy);
        const bool in_plane = set.definition->domain->n_components() == 2;
        for (Index load = 0; load < coefficients.n_columns; ++load)
          {
            std::vector<FarField> &pattern = result.emplace_back(angles.size());
            for (Index i = 0; i < angles.size(); ++i)
              {
                pattern[i].P                              = fields.pressure(i, load);
                (in_plane ? pattern[i].S : pattern[i].SH) = fields.shear(i, load);
              }
          }
      });
    return result;
  }

  std::vector<CrossSections>
  cross_sections(const std::vector<Solution> &solutions)
  {
    std::vector<CrossSections> result;
    for_each_run(
      solutions, [&](const SolutionSet &set, const Index first, const ConstView coefficients) {
        if (set.definition->domain->boundary)
          reject("a half-plane has an energy_balance() in place of cross-sections");
        std::vector<double> forward_angles;
        for (Index load = first; load < first + coefficients.n_columns; ++load)
          {
            if (!set.loads[load]->plane_wave)
              reject("only a plane wave has cross-sections");
            forward_angles.push_back(set.loads[load]->plane_wave->second);
          }
        const auto   powers = far_field_powers(*set.discretization, coefficients, set.accuracy);
        const double kp     = set.definition->domain->medium().pressure_wavenumber.real();
        const double ks     = set.definition->domain->medium().shear_wavenumber.real();

        // Each solution needs one angle of its own, so groups trade wasted entries for BLAS's
        // speed.
        constexpr Index group = 32;
        for (Index begin = 0; begin < powers.size(); begin += group)
          {
            const Index     n       = std::min(group, powers.size() - begin);
            const FarFields forward = internal::far_fields(
              *set.discretization, coefficients.columns(begin, n),
              {&forward_angles[begin], &forward_angles[begin] + n}, set.accuracy);
            for (Index j = 0; j < n; ++j)
              {
                // A wave carries energy in proportion to its speed.
                const bool    pressure = set.loads[first + begin + j]->plane_wave->first == Wave::P;
                const double  k        = pressure ? kp : ks;
                const Complex amplitude = pressure ? forward.pressure(j, j) : forward.shear(j, j);
                CrossSections sections{
                  powers[begin + j][0] * k / kp, powers[begin + j][1] * k / ks,
                  -std::sqrt(8 * pi / k) * (std::polar(1., pi / 4) * amplitude).real(), 0};
                sections.imbalance =
                  imbalance_of(sections.pressure + sections.shear, sections.extinction);
                result.push_back(sections);
              }
          }
      });
    return result;
  }

  RayleighWaves
  Solution::rayleigh_waves() const
  {
    const Medium &medium = half_plane_of(*set, "Rayleigh waves").medium;
    if (medium.is_static() || medium.is_lossy() || medium.n_components() == 1)
      reject("Rayleigh waves need motion in the plane, a frequency above 0, and no loss");
    const Matrix waves = rayleigh_amplitudes(
      *set->discretization, set->coefficients.view().columns(column, 1), set->accuracy);
    return {waves(0, 0), waves(1, 0)};
  }

  std::vector<EnergyBalance>
  energy_balances(const std::vector<Solution> &solutions)
  {
    std::vector<EnergyBalance> result;
    for_each_run(solutions, [&](const SolutionSet &set, const Index first,
                                const ConstView coefficients) {
      const LayeredMedium &half_plane = half_plane_of(set, "an energy balance");
      const bool           in_plane   = half_plane.medium.n_components() == 2;
      const auto   bulk  = half_plane_powers(*set.discretization, coefficients, set.accuracy);
      const double unit  = in_plane ? rayleigh_power(half_plane) : 0;
      const Matrix waves = in_plane ?
                             rayleigh_amplitudes(*set.discretization, coefficients, set.accuracy) :
                             Matrix(2, bulk.size());
      for (Index k = 0; k < bulk.size(); ++k)
        {
          const LoadDefinition &load = *set.loads[first + k];
          EnergyBalance        &own  = result.emplace_back(
                    EnergyBalance{bulk[k][0], bulk[k][1], unit * std::norm(waves(0, k)),
                          unit * std::norm(waves(1, k)), set.powers[first + k], 0,
                          load.plane_wave ? intensity(half_plane.medium, load.plane_wave->first) :
                                                    unit * std::abs(load.rayleigh_sign)});
          own.imbalance = imbalance_of(
            own.pressure + own.shear + own.rayleigh_left + own.rayleigh_right, own.extinction);
        }
    });
    return result;
  }
} // namespace arcwave
