#pragma once

#include "solver/estimate/iterate.h"
#include "solver/linear/linear_system.h"

namespace arcwave::internal
{
  /// The errors of the equations, and what they do to the solution. The inverse is applied to a
  /// random residual of their size and form, as in the statistical condition estimate of Kenney and
  /// Laub (1994). On a series one size serves for all modes. On panels that would overrate a
  /// near-null mode, such as the bending of a sliver, whose large values are exact.
  class Perturbation
  {
  public:
    enum Cause
    {
      /// What the blocks neglect.
      compression,
      rounding
    };

    Perturbation(const Iterate &iterate, const LinearSystem &system);

    /// The relative error of a network's entries.
    double
    size(const Cause cause, const Index network) const
    {
      return sizes[network][cause];
    }

    /// A column for each Cause, for a solution whose largest displacement is 1. It is empty if
    /// there are no panels.
    const Matrix &
    response() const
    {
      return changes;
    }

    /// What the response does to the opening on an element, or 0 if that is lost.
    double
    opening(const Cause cause, const Index element) const
    {
      return openings[cause][element];
    }

    /// Whether rounding alone spoils the opening of an edge beside a sliver. Refining for that
    /// opening would only uncover softer modes, so it is not judged, and is reported as lost.
    bool
    is_lost(const Index edge) const
    {
      return lost[edge];
    }

  private:
    /// For each element, the largest size of its density and of its slope among the loads.
    static std::vector<std::array<double, 2>>
    local_sizes(const Iterate &iterate);

    Matrix
    random_residual(const Iterate                &iterate,
                    const SystemMatrix::Settings &settings,
                    double                        error_on_values) const;

    std::vector<std::array<double, 2>> sizes;
    Matrix                             changes;
    std::vector<bool>                  lost;
    std::array<std::vector<double>, 2> openings;
  };
} // namespace arcwave::internal
