#pragma once

#include "boundaries/layered/layered_medium.h"
#include "studies/pulse/frequency_rule.h"

#include <arcwave/pulse.h>

namespace arcwave::internal
{
  /// What a PulseProblem holds: its frequencies, and the problem at each of them.
  class PulseDefinition
  {
  public:
    /// Loads and points, or else an array, whose elements are both.
    struct Survey
    {
      std::vector<Load>              loads;
      std::vector<dealii::Point<2>>  points;
      std::optional<TransducerArray> array;
    };

    /// Rejects what is out of range, at the highest frequency too.
    PulseDefinition(std::vector<Arc>                         arcs,
                    const Material                          &material,
                    const Waveform                          &waveform,
                    Survey                                   survey,
                    double                                   end_time,
                    const ScatteringProblem::AdditionalData &data);

    Index
    n_loads() const
    {
      return survey.array ? survey.array->n_elements : survey.loads.size();
    }

    Index
    n_points() const
    {
      return survey.array ? survey.array->n_elements : survey.points.size();
    }

    Index
    n_components() const
    {
      return data.polarization == Polarization::in_plane && !survey.array ? 2 : 1;
    }

    /// In the response to one load.
    Index
    n_values() const
    {
      return 2 * n_points() * n_components();
    }

    const FrequencyRule::Node &
    node(Index index) const;

    Solver
    solver_at(const FrequencyRule::Node &node, MPI_Comm communicator) const;

    /// With the solver of that node.
    PulseProblem::Response
    solve(const FrequencyRule::Node &node, Solver &solver) const;

    /// What PulseProblem::synthesize() takes. It calls `respond` once for each node, ahead of need
    /// and from several threads, and reports the progress. Keeps a reference to this object.
    using Responses = std::function<PulseProblem::Response(unsigned int)>;

    Responses
    solving_ahead(Responses respond) const;

    std::vector<Arc>                  arcs;
    Material                          material;
    Survey                            survey;
    ScatteringProblem::AdditionalData data;
    /// The time from which `window` and `rule` count.
    double begin;
    /// In a plate.
    std::optional<Period> period;
    FrequencyRule::Window window;
    FrequencyRule         rule;

  private:
    /// What solve_array() may have, so that the echoes too meet about the tolerance of the pulse.
    double
    tolerance_factor(const FrequencyRule::Node &node) const;

    std::optional<Period>
    unheard_period(double duration) const;

    FrequencyRule::Window
    time_window(double end) const;
  };
} // namespace arcwave::internal
