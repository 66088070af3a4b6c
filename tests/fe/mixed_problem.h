#pragma once

// The problem that the tests of the plugin share: two cracks and a rigid arc.

#include <arcwave/exceptions.h>
#include <arcwave/scattering_problem.h>

#include "support/errors.h"

namespace arcwave::testing
{
  using Complex = std::complex<double>;

  inline std::vector<Arc>
  mixed_arcs()
  {
    return {
      Arc(ArcKind::crack, [](double t) { return dealii::Point<2>(t, 0.3 * std::sin(2 * t)); }),
      Arc(ArcKind::rigid,
          [](double t) { return dealii::Point<2>(0.5 * t + 0.4, 1.2 + 0.3 * t * t); }),
      Arc::segment(ArcKind::crack, {-1.7, 0.3}, {-1.3, 1.5})};
  }

  inline Material
  mixed_material()
  {
    return {2, 1.3, 0.9};
  }

  inline ScatteringProblem::AdditionalData
  settings(std::vector<unsigned int> degrees,
           const Polarization        polarization = Polarization::in_plane)
  {
    ScatteringProblem::AdditionalData data;
    data.degrees      = std::move(degrees);
    data.tolerance    = 1e-12;
    data.polarization = polarization;
    return data;
  }

  inline Load
  mixed_load()
  {
    return Load::plane_wave(Wave::P, 40 * M_PI / 180);
  }

  /// Matches a callable that throws ExcInvalidInput with these words in its cause.
  inline auto
  rejects(const std::string &words)
  {
    return ::testing::Throws<ExcInvalidInput>(
      ::testing::Property(&ExcInvalidInput::cause, ::testing::HasSubstr(words)));
  }

  template <typename Vector>
  double
  relative_distance(Vector actual, const Vector &expected)
  {
    actual -= expected;
    return actual.l2_norm() / expected.l2_norm();
  }
} // namespace arcwave::testing
