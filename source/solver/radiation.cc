// Far fields and cross-sections of the public Solution, a run of neighbouring columns at a time.

#include "base/errors.h"
#include "fields/far_field.h"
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
          internal::far_fields(*set.discretization, coefficients, angles, set.accuracy());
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
        std::vector<double> forward_angles;
        for (Index load = first; load < first + coefficients.n_columns; ++load)
          {
            if (!set.loads[load]->plane_wave)
              reject("only a plane wave has cross-sections");
            forward_angles.push_back(set.loads[load]->plane_wave->second);
          }
        const auto   powers = far_field_powers(*set.discretization, coefficients, set.accuracy());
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
              {&forward_angles[begin], &forward_angles[begin] + n}, set.accuracy());
            for (Index j = 0; j < n; ++j)
              {
                // A wave carries energy in proportion to its speed.
                const bool    pressure = set.loads[first + begin + j]->plane_wave->first == Wave::P;
                const double  k        = pressure ? kp : ks;
                const Complex amplitude = pressure ? forward.pressure(j, j) : forward.shear(j, j);
                CrossSections sections{
                  powers[begin + j][0] * k / kp, powers[begin + j][1] * k / ks,
                  -std::sqrt(8 * pi / k) * (std::polar(1., pi / 4) * amplitude).real(), 0};
                const double scattered = sections.pressure + sections.shear;
                if (scattered != sections.extinction)
                  sections.imbalance = std::abs(scattered - sections.extinction) /
                                       std::max(scattered, std::abs(sections.extinction));
                result.push_back(sections);
              }
          }
      });
    return result;
  }
} // namespace arcwave
