#pragma once

#include "program/write/json.h"

#include <mpi.h>

#include <functional>
#include <memory>

namespace arcwave::io
{
  struct Problem;
}

namespace arcwave::app
{
  using io::Json;

  /// The ranks that work on one step.
  struct Team
  {
    MPI_Comm communicator;
    /// Only the leader's record is kept, so the others need not complete theirs.
    bool                                             is_leader;
    std::function<void(const std::string &, double)> progress;
  };

  /// The work on a problem, as steps that can be solved in any order, on any rank, and saved.
  class Study
  {
  public:
    virtual ~Study() = default;

    /// Names for the files of the steps. A step that is among the `saved` ones keeps its name.
    virtual std::vector<std::string>
    steps(const std::vector<std::string> &saved) const = 0;

    /// Its real part, which tells the heavy steps from the light ones.
    virtual double
    frequency(std::size_t step) const = 0;

    /// Whether several threads may solve steps at once.
    virtual bool
    allows_threads() const = 0;

    virtual Json
    solve(std::size_t step, const Team &team) const = 0;

    using Source = std::function<const Json &(std::size_t step)>;
    using Sink   = std::function<void(const Json &record)>;

    /// Turns what solve() gave into records for io::ResultWriter.
    virtual void
    report(const Source &source, const Sink &sink) const = 0;
  };

  /// A step for each frequency, which gives its record at once.
  class FrequencyStudy : public Study
  {
  public:
    explicit FrequencyStudy(const io::Problem &problem)
      : problem(problem)
    {}

    std::vector<std::string>
    steps(const std::vector<std::string> &saved) const override;

    double
    frequency(std::size_t step) const override;

    bool
    allows_threads() const override;

    void
    report(const Source &source, const Sink &sink) const override;

  protected:
    const io::Problem &problem;
  };

  // These keep the reference, and reject what can be found to be wrong before solving.

  std::unique_ptr<Study>
  make_harmonic_study(const io::Problem &problem);

  std::unique_ptr<Study>
  make_pulse_study(const io::Problem &problem);

  std::unique_ptr<Study>
  make_body_study(const io::Problem &problem);
} // namespace arcwave::app
