#pragma once

#include "support/problems.h"

namespace arcwave::testing
{
  using Points = std::vector<dealii::Point<2>>;

  constexpr Complex i_unit{0, 1};

  inline ScatteringProblem::AdditionalData
  under(const Surface     &surface,
        const double       tolerance,
        const Polarization polarization = Polarization::in_plane,
        Points             probes       = {})
  {
    auto data         = settings(tolerance, polarization);
    data.surface      = surface;
    data.probe_points = std::move(probes);
    return data;
  }

  inline Arc
  crack(const Points &corners)
  {
    return Arc::polyline(ArcKind::crack, corners);
  }

  inline std::vector<Complex>
  displacement_values(const std::vector<FieldSample> &samples)
  {
    std::vector<Complex> values;
    for (const FieldSample &sample : samples)
      values.insert(values.end(),
                    {sample.displacement[0], sample.displacement[1], sample.displacement[2]});
    return values;
  }

  inline std::vector<Complex>
  stress_values(const std::vector<FieldSample> &samples)
  {
    std::vector<Complex> values;
    for (const FieldSample &sample : samples)
      for (unsigned int k = 0; k < 6; ++k)
        values.push_back(sample.stress.access_raw_entry(k));
    return values;
  }

  /// The largest traction on a horizontal face, over the largest stress.
  inline double
  relative_traction(const std::vector<FieldSample> &samples)
  {
    double traction = 0, stress = 0;
    for (const FieldSample &sample : samples)
      {
        traction = std::max({traction, std::abs(sample.stress[0][1]), std::abs(sample.stress[1][1]),
                             std::abs(sample.stress[2][1])});
        stress   = std::max(stress, sample.von_mises_stress());
      }
    return traction / stress;
  }
} // namespace arcwave::testing
