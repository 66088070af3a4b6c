#include "program/run/studies/sweep.h"

#include "base/common/batch_scheduler.h"
#include "program/text.h"

#include <arcwave/resources.h>

#include <tbb/parallel_for.h>

#include <mutex>
#include <thread>

namespace arcwave::app
{
  using io::concatenate;

  Sweep::Sweep(const Study &study, const Ranks &ranks, Terminal &terminal, io::SavedSweep saved)
    : study(study)
    , ranks(ranks)
    , terminal(terminal)
    , saved(std::move(saved))
    , steps(study.steps(ranks.is_root() ? this->saved.steps() : std::vector<std::string>()))
  {}

  std::vector<std::size_t>
  Sweep::find_missing_steps()
  {
    std::string found(steps.size(), 'n');
    ranks.separately([&] {
      if (!ranks.is_root())
        return;
      for (const auto &other : saved.others())
        terminal.warn(other.string() + " holds the unfinished sweep of another problem, or of this "
                                       "one before a change; it is not used");
      for (std::size_t step = 0; step < steps.size() && steps.size() > 1; ++step)
        found[step] = saved.load(steps[step]) ? 'y' : 'n';
    });
    ranks.broadcast(found);

    std::vector<std::size_t> missing;
    for (std::size_t step = 0; step < steps.size(); ++step)
      if (found[step] == 'n')
        missing.push_back(step);
    if (missing.size() < steps.size())
      terminal.say(concatenate("Resuming: ", steps.size() - missing.size(), " of ", steps.size(),
                               " frequencies are done."));
    std::stable_sort(missing.begin(), missing.end(), [&](const std::size_t a, const std::size_t b) {
      return study.frequency(a) > study.frequency(b);
    });
    return missing;
  }

  void
  Sweep::solve(const std::size_t n_threads)
  {
    const std::vector<std::size_t> missing = find_missing_steps();
    if (steps.size() == 1)
      return ranks.jointly([&] {
        terminal.show_progress("start", 0);
        latest = study.solve(0, {ranks.communicator(), ranks.is_root(),
                                 [&](const std::string &phase, const double fraction) {
                                   terminal.show_progress(phase, fraction);
                                 }});
      });

    // A step must have the same rounding whether or not it has others beside it.
    const BlasThreadLimit  serial_blas(1);
    const std::thread::id  caller = std::this_thread::get_id();
    common::BatchScheduler scheduler(study.allows_threads() ? n_threads : 1, ranks.n_on_machine());
    for (std::size_t next = 0; next < missing.size();)
      {
        const std::size_t n_done   = steps.size() - missing.size() + next;
        const auto        progress = [&](const std::string        &/*phase*/, double /*fraction*/) {
          if (std::this_thread::get_id() == caller)
            terminal.show_progress(concatenate("frequency ", n_done + 1, " of ", steps.size()),
                                          static_cast<double>(n_done) / static_cast<double>(steps.size()));
        };
        progress("start", 0);

        const std::size_t n =
          ranks.least(std::min(scheduler.begin_round(), (missing.size() - next) / ranks.size()));
        if (n == 0)
          {
            ranks.jointly([&] {
              latest =
                study.solve(missing[next], {ranks.communicator(), ranks.is_root(), progress});
            });
            ranks.separately([&] {
              if (ranks.is_root())
                saved.save(steps[missing[next]], io::pack(latest));
            });
          }
        else
          solve_round(&missing[next], n, {MPI_COMM_SELF, true, progress});
        next += std::max<std::size_t>(n * ranks.size(), 1);
      }
  }

  void
  Sweep::solve_round(const std::size_t *first, const std::size_t n, const Team &team)
  {
    const auto step = [&](const std::size_t k, const std::size_t rank) {
      return first[k * ranks.size() + rank];
    };
    const MemoryShare        share(ranks.n_on_machine());
    std::vector<std::string> unsaved(n);
    std::mutex               saving;
    ranks.separately([&] {
      const auto solve = [&](const std::size_t k) {
        std::string record = io::pack(study.solve(step(k, ranks.rank()), team));
        if (const std::lock_guard lock(saving); ranks.is_root())
          saved.save(steps[step(k, 0)], record);
        else
          unsaved[k] = std::move(record);
      };
      tbb::parallel_for(std::size_t(0), n, solve, tbb::simple_partitioner());
    });
    for (std::size_t k = 0; k < n; ++k)
      {
        const std::vector<std::string> records = ranks.gather(std::move(unsaved[k]));
        ranks.separately([&] {
          for (std::size_t rank = 1; rank < records.size(); ++rank)
            saved.save(steps[step(k, rank)], records[rank]);
        });
      }
  }

  const Json &
  Sweep::record(const std::size_t step)
  {
    if (steps.size() == 1)
      return latest;
    const std::optional<std::string> bytes = saved.load(steps[step]);
    if (!bytes)
      throw std::runtime_error("the saved step " + steps[step] + " was lost; run again to redo it");
    return latest = io::unpack(*bytes);
  }

  void
  Sweep::discard() const
  {
    saved.remove();
  }
} // namespace arcwave::app
