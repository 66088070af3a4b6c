#pragma once

#include "python/conversions.h"

#include <arcwave/exceptions.h>
#include <arcwave/resources.h>
#include <arcwave/scattering_problem.h>

#include <mutex>

namespace arcwave::python
{
  // The parts of the module, of which each needs those before it.

  void
  bind_arcs(py::module_ &module);

  void
  bind_loads(py::module_ &module);

  void
  bind_solutions(py::module_ &module);

  void
  bind_problems(py::module_ &module);

  void
  bind_pulses(py::module_ &module);

  void
  bind_derivatives(py::module_ &module);

  void
  bind_fits(py::module_ &module);

  /// Lasts as long as a long call does. It releases the interpreter's lock, and keeps OpenBLAS to
  /// the threads that the library may have.
  class LongCall
  {
    py::gil_scoped_release release;
    BlasThreadLimit        blas_threads{thread_limit()};
  };

  /// Runs work as a LongCall.
  template <typename Work>
  auto
  released(const Work &work)
  {
    const LongCall call;
    return work();
  }

  /// Throws what a signal's handler raises, as at Ctrl-C. For any thread, without the lock.
  void
  check_signals();

  /// Raises an AccuracyWarning.
  void
  warn(const std::string &message);

  /// The same unless a result has converged.
  void
  warn_unless(bool               converged,
              double             error_estimate,
              unsigned int       worst_arc,
              const std::string &obstacle = "");

  /// With a progress that checks for signals.
  ScatteringProblem::AdditionalData
  make_settings(double                        tolerance,
                const std::optional<Surface> &surface,
                std::optional<bool>           junctions);

  /// A ScatteringProblem that Python's threads may share, and that survives an interrupt.
  class Problem
  {
  public:
    Problem(std::vector<Arc>                  arcs,
            const Material                   &material,
            const double                      omega,
            ScatteringProblem::AdditionalData data)
      : arcs(std::move(arcs))
      , material(material)
      , omega(omega)
      , data(std::move(data))
    {
      with([](ScatteringProblem & /*problem*/) { return 0; });
    }

    /// Calls work(problem) as a LongCall.
    template <typename Work>
    auto
    with(const Work &work) -> decltype(work(std::declval<ScatteringProblem &>()))
    {
      const LongCall        call;
      const std::lock_guard lock(mutex);
      try
        {
          return work(problem ? *problem : problem.emplace(arcs, material, omega, data));
        }
      catch (const py::error_already_set &)
        {
          problem.reset();
          throw;
        }
    }

  private:
    std::vector<Arc>                  arcs;
    Material                          material;
    double                            omega;
    ScatteringProblem::AdditionalData data;
    std::optional<ScatteringProblem>  problem;
    std::mutex                        mutex;
  };
} // namespace arcwave::python
