#include "app/sweep.h"

#include "io/text.h"

namespace arcwave::app
{
  using io::concatenate;

  Sweep::Sweep(const Study &study, const Ranks &ranks, Terminal &terminal, io::SavedSweep saved)
    : study(study)
    , ranks(ranks)
    , terminal(terminal)
    , saved(std::move(saved))
    , steps(study.steps())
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
    return missing;
  }

  void
  Sweep::solve()
  {
    const std::vector<std::size_t> missing = find_missing_steps();
    for (std::size_t next = 0; next < missing.size();)
      {
        const std::size_t n_done   = steps.size() - missing.size() + next;
        const auto        progress = [&](const std::string &phase, const double fraction) {
          if (steps.size() == 1)
            terminal.show_progress(phase, fraction);
          else
            terminal.show_progress(concatenate("frequency ", n_done + 1, " of ", steps.size()),
                                          static_cast<double>(n_done) / static_cast<double>(steps.size()));
        };
        progress("start", 0);

        const bool shared = missing.size() - next < ranks.size();
        if (shared)
          ranks.jointly([&] {
            latest = study.solve(missing[next], {MPI_COMM_WORLD, ranks.is_root(), progress});
          });
        else
          ranks.separately([&] {
            latest = study.solve(missing[next + ranks.rank()], {MPI_COMM_SELF, true, progress});
          });
        if (steps.size() == 1)
          return;

        const std::size_t              n_steps = shared ? 1 : ranks.size();
        const std::vector<std::string> records = ranks.gather(io::pack(latest));
        ranks.separately([&] {
          for (std::size_t k = 0; k < n_steps && ranks.is_root(); ++k)
            saved.save(steps[missing[next + k]], records[k]);
        });
        next += n_steps;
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
