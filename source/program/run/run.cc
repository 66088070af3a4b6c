#include "program/run/run.h"

#include "base/common/memory.h"
#include "program/read/problem/problem.h"
#include "program/run/deferred_interrupts.h"
#include "program/run/report/summary.h"
#include "program/run/report/views.h"
#include "program/run/studies/field_memory.h"
#include "program/run/studies/fit.h"
#include "program/run/studies/sweep.h"
#include "program/write/result_writer.h"

#include <arcwave/resources.h>

#include <set>

namespace arcwave::app
{
  using namespace io;

  namespace
  {
    constexpr std::size_t most_warnings = 10;

    /// The peak of each rank, on the root.
    Json
    peak_memory(const Ranks &ranks)
    {
      Json bytes = Json::array();
      for (const std::string &peak :
           ranks.gather(std::to_string(static_cast<std::uint64_t>(common::peak_bytes()))))
        bytes.push_back(std::stoull(peak));
      return bytes;
    }

    /// Of a numbered series it names the first.
    std::string
    list_files(const std::vector<std::string> &names)
    {
      std::string           list;
      std::size_t           line_length = 80;
      std::set<std::string> series;
      for (const std::string &name : names)
        if (series.insert(name.substr(0, name.find('-')) + name.substr(name.rfind('.'))).second)
          {
            const bool wraps = line_length + name.size() > 78;
            list += (wraps ? "\n  " : " ") + name;
            line_length = (wraps ? 2 : line_length + 1) + name.size();
          }
      return list;
    }

    std::vector<std::string>
    publish(const Job &job, OutputFolder &folder)
    {
      std::optional<DeferredInterrupts> deferred;
      if (job.owns_signals)
        deferred.emplace();
      return folder.publish();
    }

    void
    write_results(const Job     &job,
                  const Problem &problem,
                  const Study   &study,
                  Sweep         &sweep,
                  OutputFolder  &folder,
                  Terminal      &terminal,
                  const Json    &fit_record,
                  Json           statistics)
    {
      ResultWriter writer(problem, folder);
      Summary      summary(problem, !problem.degrees.empty());
      terminal.show_progress("writing", 1);
      writer.add(fit_record);
      summary.add(fit_record);
      const std::size_t most_maps = problem.map ? problem.n_pictured : 0;
      std::size_t       n_maps    = 0;
      study.report([&](const std::size_t step) -> const Json & { return sweep.record(step); },
                   [&](const Json &record) {
                     writer.add(record);
                     summary.add(record);
                     if (record.contains("solutions"))
                       for (const Json &solution : record["solutions"])
                         if (n_maps < most_maps)
                           write_file(folder.stage(concatenate("map-", n_maps++, ".png")),
                                      draw_map(problem, solution));
                   });
      if (n_maps == 0 && most_maps > 0)
        write_file(folder.stage("map.png"), draw_map(problem, nullptr));

      std::vector<std::string> warnings = problem.warnings;
      for (const std::string &warning : summary.warnings())
        {
          terminal.warn(warning);
          warnings.push_back(warning);
        }
      const std::optional<Failure> failure = summary.failure();
      if (failure)
        warnings.push_back(failure->message);
      statistics["seconds"] = terminal.seconds();
      writer.finish(warnings, statistics);
      const std::vector<std::string> names = publish(job, folder);
      sweep.discard();
      if (problem.fit)
        ParameterFit::discard_saved(folder.path());

      terminal.say(summary.text());
      terminal.say(
        concatenate("Solved in ", to_text(terminal.seconds(), 3), " s. The results are in ",
                    std::filesystem::absolute(folder.path()).string(), ":", list_files(names)));
      if (!problem.grid && !problem.omegas.empty() && !(problem.array && problem.loads.empty()))
        terminal.say("For a picture of the field, set Field resolution in subsection Output.");
      if (failure)
        throw Failure(*failure);
    }
  } // namespace

  void
  run(const Job &job, const Ranks &ranks, Terminal &terminal)
  {
    const auto file = [&] { return job.problem.string(); };
    // The library's own messages do not know the file.
    const auto naming_the_file = [&](const std::function<void()> &work) {
      try
        {
          work();
        }
      catch (...)
        {
          const Failure failure = current_failure();
          throw Failure{failure.code,
                        (failure.code == bad_input && failure.message.rfind(file(), 0) != 0 ?
                           file() + ": " :
                           "") +
                          failure.message};
        }
    };

    std::optional<Problem> problem;
    std::unique_ptr<Study> study;
    const auto             read = [&](const common::Formula::Constants &fitted) {
      ranks.separately([&] { problem.emplace(job.problem, fitted); });
      if (const auto other = ranks.first_to_differ(std::to_string(problem->fingerprint)))
        throw Failure{bad_input,
                      concatenate(file(), ": rank ", *other,
                                              " has read another problem than rank 0; all ranks need the same "
                                                          "problem file and the same data files")};
      // With enough frequencies to go round, each rank holds a problem of its own.
      const MemoryShare share(problem->omegas.size() >= ranks.size() ? ranks.n_on_machine() : 1);
      ranks.separately([&] {
        require_memory_for_fields(*problem);
        study = problem->body ? make_body_study(*problem) : located(file, [&] {
          return problem->signal ? make_pulse_study(*problem) : make_harmonic_study(*problem);
        });
      });
    };
    read({});
    for (std::size_t k = 0; k < std::min(problem->warnings.size(), most_warnings); ++k)
      terminal.warn(problem->warnings[k]);
    if (problem->warnings.size() > most_warnings)
      terminal.warn(concatenate("results.json lists ", problem->warnings.size() - most_warnings,
                                " more warnings"));

    std::optional<OutputFolder> folder;
    ranks.separately([&] {
      if (ranks.is_root())
        folder.emplace(job.output, problem->files);
    });

    Json fit_record = Json::object();
    if (problem->fit)
      {
        const Problem               start = *problem;
        std::optional<ParameterFit> fit;
        naming_the_file([&] {
          ranks.jointly([&] {
            fit.emplace(start,
                        Team{ranks.communicator(), ranks.is_root(),
                             [&](const std::string &phase, const double fraction) {
                               terminal.show_progress(phase, fraction);
                             }},
                        terminal, job.output);
          });
        });
        try
          {
            read(fit->parameters());
          }
        catch (...)
          {
            terminal.warn("the rest of the file does not suit the fitted parameters, " +
                          fit->in_words());
            throw;
          }
        fit_record = fit->record(*problem);
      }

    Sweep sweep(*study, ranks, terminal, SavedSweep(job.output, problem->fingerprint));
    naming_the_file([&] { sweep.solve(job.n_threads); });

    const Json statistics{
      {"format", 1}, {"threads", job.n_threads}, {"peak_bytes", peak_memory(ranks)}};
    ranks.separately([&] {
      if (ranks.is_root())
        write_results(job, *problem, *study, sweep, *folder, terminal, fit_record, statistics);
    });
  }
} // namespace arcwave::app
