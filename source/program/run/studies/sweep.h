#pragma once

#include "program/run/ranks.h"
#include "program/run/studies/study.h"
#include "program/run/terminal.h"
#include "program/write/saved_sweep.h"

namespace arcwave::app
{
  /// Solves the steps of a study that are not yet saved, from the highest frequency down, and saves
  /// them as they finish. Each rank takes steps of its own while there are enough to go round, and
  /// all share the rest.
  class Sweep
  {
  public:
    /// Keeps the references. Only the root touches `saved`.
    Sweep(const Study &study, const Ranks &ranks, Terminal &terminal, io::SavedSweep saved);

    /// Collective.
    void
    solve(std::size_t n_threads);

    /// On the root, after solve(). The reference lasts until the next call.
    const Json &
    record(std::size_t step);

    /// On the root, once the results are safe.
    void
    discard() const;

  private:
    std::vector<std::size_t>
    find_missing_steps();

    /// Each rank solves n of the steps from `first` on, and the root saves them all.
    void
    solve_round(const std::size_t *first, std::size_t n, const Team &team);

    const Study                   &study;
    const Ranks                   &ranks;
    Terminal                      &terminal;
    const io::SavedSweep           saved;
    const std::vector<std::string> steps;
    /// A single step is kept here, and not saved.
    Json latest;
  };
} // namespace arcwave::app
