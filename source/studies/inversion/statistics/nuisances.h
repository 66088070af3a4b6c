#pragma once

#include "base/dense/matrix.h"

#include <arcwave/shape_fit.h>

namespace arcwave::internal
{
  /// The nuisance parameters of a fit: what shapes the data besides the arcs, and is never known
  /// exactly. Each is an offset from its nominal value, with a normal prior and a hard limit.
  class Nuisances
  {
  public:
    /// All offsets are relative, but for the delays. A `speed` changes both speeds, and a
    /// `speed_ratio` that of S waves alone. A `scale` has a real and an imaginary part.
    enum Kind
    {
      speed,
      speed_ratio,
      thickness,
      scale,
      sending_gain,
      receiving_gain,
      delay,
      n_kinds
    };

    /// The parameters of one kind.
    struct Group
    {
      Index first = 0, size = 0;
      /// The standard deviation of the prior: as assumed at first, and as learnt from the data.
      double spread = 0, scatter = 0;
      double limit = 0;
    };

    /// A `speed` is among those that need new solutions unless the model `stretches_time`. Without
    /// a `mean_frequency`, in cycles, nothing depends on speeds or delays.
    struct Choice
    {
      double mean_frequency = 0;
      bool   stretches_time = false, has_thickness = false, has_scale = false;
      Index  n_elements = 0;
    };

    Nuisances() = default;

    /// Rejects a bound that is negative or not finite. What has the bound 0 is left out.
    Nuisances(const Choice &choice, const FitSettings &settings);

    /// The offset is 0 for a kind that is left out.
    double
    operator()(const Kind kind, const Index k = 0) const
    {
      return groups[kind].size > 0 ? offsets[groups[kind].first + k] : 0;
    }

    std::optional<Index>
    place(const Kind kind, const Index k = 0) const
    {
      return groups[kind].size > 0 ? std::optional(groups[kind].first + k) : std::nullopt;
    }

    const Group &
    group_of(const Index place) const
    {
      return groups[kinds[place]];
    }

    Index
    size() const
    {
      return offsets.size();
    }

    /// Stops at the limit.
    void
    move(Index place, double change);

    /// The sum of the squared offsets, each over its scatter.
    double
    penalty() const;

    /// Takes the scatter of gains and delays from the posterior means and variances of all offsets,
    /// by the empirical Bayes rule of MacKay (1992).
    void
    learn(const std::vector<double> &means, const std::vector<double> &variances);

    /// A scale that is far from 1 was never calibrated, so its prior must hardly pull at it.
    void
    widen_for_scale();

    /// In the units of the problem, given the posterior covariance of the offsets.
    std::map<std::string, Nuisance>
    report(BasicView<const double>       covariance,
           const Material               &material,
           const std::optional<Surface> &surface) const;

    std::vector<double> offsets;
    /// The leading parameters belong to the solid, and a change of them needs new solutions.
    Index n_of_solid = 0;

  private:
    std::array<Group, n_kinds> groups;
    std::vector<Kind>          kinds;
  };

  /// The standard deviation of a uniform distribution within a bound, or else `usual`.
  double
  spread_within(const std::optional<double> &bound, double usual);
} // namespace arcwave::internal
