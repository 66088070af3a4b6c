#include "program/read/signals/signal_file.h"

#include "program/read/signals/signal_samples.h"

namespace arcwave::io
{
  namespace
  {
    std::optional<double>
    positive_or_auto(const Entry &entry)
    {
      if (entry.is_automatic())
        return {};
      return entry.positive_number();
    }

    std::size_t
    choose_channel(const Entry &wanted, const SignalLayout &layout)
    {
      const std::string        typed = wanted.empty() ? "value" : wanted.value;
      std::vector<std::string> headings;
      for (const SignalLayout::Column &channel : layout.channels)
        {
          if (Heading(channel.heading).name == Heading(typed).name)
            return headings.size();
          headings.push_back(channel.heading);
        }
      const std::string file = layout.table.file.name(), list = excerpt(joined(headings));
      if (!wanted.empty())
        wanted.reject(file, " has no channel ", excerpt(typed), ", only ", list);
      if (headings.size() > 1)
        reject(file, ": there are the channels ", list,
               "; set Signal column in subsection Pulse, or ",
               layout.table.file.format.advice("Columns"), " if one has the times");
      return 0;
    }

    /// Units of time lie a factor 1000 apart, so a misfit up to the first of these is likely right.
    constexpr double likely = 30, absurd = 1000;

    /// Of two units that are both likely, one must fit so many times better.
    constexpr double clearly_better = 3;

    /// End time is usually between ten steps of the signal and ten times its length. Returns the
    /// factor by which it is not, if the times are multiplied by `scale`.
    double
    misfit_of(const SignalSamples &samples, const double scale, const double end_time)
    {
      const double length = scale * samples.step * static_cast<double>(samples.values.size());
      return std::max({1., 10 * scale * samples.step / end_time, end_time / (10 * length)});
    }

    std::string
    describe_misfit(const SignalSamples &samples, const double scale, const double end_time)
    {
      const double step = scale * samples.step;
      return concatenate(
        "the signal lasts ", to_text(step * static_cast<double>(samples.values.size()), 3),
        " in steps of ", to_text(step, 3), " and End time is ", to_text(end_time, 3));
    }

    void
    check_time_scale(const Entry &entry, const SignalSamples &samples, const double end_time)
    {
      if (const double scale = entry.number(); misfit_of(samples, scale, end_time) > absurd)
        entry.reject(describe_misfit(samples, scale, end_time),
                     samples.lacks_times ? "; this entry is the time between samples" :
                                           "; this entry multiplies the file's own step of " +
                                             to_text(samples.step, 3));
    }

    /// A problem has no units, so only its `End time` tells whether it counts in seconds or as the
    /// file does.
    double
    automatic_time_scale(const std::string   &file,
                         const std::string   &unit,
                         const SignalSamples &samples,
                         const double         end_time,
                         Problem             &problem)
    {
      const auto misfit = [&](const double scale) { return misfit_of(samples, scale, end_time); };
      const auto refuse = [&](const auto &...parts) {
        reject(file, ": ", parts...,
               "; set Time scale in subsection Pulse to the factor on its times");
      };

      const std::optional<double> seconds = seconds_in(unit);
      if (lower_case(unit) == "hz")
        reject(file, ": this is a spectrum, and a signal needs times");
      if (!seconds && !unit.empty())
        refuse("the unit ", excerpt(unit), " of the times is not known");
      const double converted = seconds.value_or(1);
      const double scale     = misfit(converted) <= misfit(1) ? converted : 1;
      if (misfit(scale) > likely)
        refuse(describe_misfit(samples, scale, end_time), ", so their units may differ");
      if (converted != 1 && std::max(misfit(converted), misfit(1)) < clearly_better * misfit(scale))
        refuse("End time may be in seconds, or in ", excerpt(unit), " as the file's times are");
      if (scale != converted)
        problem.remarks.push_back(
          concatenate("the signal's times stay in ", unit, ", which End time is in too"));
      if (scale != 1)
        problem.remarks.push_back(
          concatenate("the signal's times are converted from ", unit, " to seconds"));
      return scale;
    }

    void
    report(const std::string    &file,
           const SignalCleaning &cleaning,
           const double          end_time,
           Problem              &problem)
    {
      if (cleaning.offset != 0)
        problem.remarks.push_back(
          concatenate("the signal's offset of ", to_text(cleaning.offset, 3), " is subtracted"));
      if (cleaning.begin > end_time)
        problem.warnings.push_back(
          concatenate(file, ": the signal begins at ", to_text(cleaning.begin, 3),
                      ", after End time; a negative Delay moves it forward"));
      else if (cleaning.end < 0)
        problem.warnings.push_back(concatenate(file, ": the signal ends at ",
                                               to_text(cleaning.end, 3),
                                               ", and traces begin at 0; a Delay moves it back"));
      if (!cleaning.highest_frequency)
        return;
      const std::string share = to_text(100 * cleaning.removed, 2);
      problem.remarks.push_back(concatenate(
        "the signal is kept in the band from 0 to the Highest frequency ",
        to_text(*cleaning.highest_frequency, 6), ", and from the time ", to_text(cleaning.begin, 4),
        " to ", to_text(cleaning.end, 4), "; the filter takes ", share, "% of its peak (rms)"));
      // More than any usable record has in noise.
      constexpr double most_removed = 0.05;
      if (cleaning.removed > most_removed)
        problem.warnings.push_back(
          concatenate(file, ": the filter takes ", share,
                      "% of the signal's peak (rms); it is very noisy, is sampled too coarsely, or "
                      "reaches above the Highest frequency"));
    }

    /// The file's text is let go before the samples are filtered.
    SignalSamples
    read_samples(const Entries &entries, Problem &problem)
    {
      const DataFile    data = read_data_file(entries, "Pulse", "Signal file", problem);
      const std::string file = data.name();
      SignalLayout      layout(data);
      const std::size_t channel = choose_channel(entries("Pulse", "Signal column"), layout);
      SignalSamples     samples(layout, channel);
      problem.warnings.insert(problem.warnings.end(), samples.warnings.begin(),
                              samples.warnings.end());
      problem.remarks.insert(problem.remarks.end(), samples.remarks.begin(), samples.remarks.end());

      const SignalLayout::Column &column = layout.channels[channel];
      if (column.unit.size() > 1 && column.unit.size() <= 3 && column.unit.back() == 'V')
        problem.warnings.push_back(concatenate(file, ": the unit ", excerpt(column.unit),
                                               " of the values is not converted"));

      std::optional<double> scale = positive_or_auto(entries("Pulse", "Time scale"));
      if (!scale && samples.lacks_times)
        reject(file, ": the samples have no times; add a column 'time', or set Time scale to the "
                     "time between them");
      const std::size_t first_remark = problem.remarks.size();
      const double      end_time     = entries("Pulse", "End time").positive_number();
      if (scale)
        check_time_scale(entries("Pulse", "Time scale"), samples, end_time);
      else
        scale = automatic_time_scale(file, layout.time_unit, samples, end_time, problem);
      samples.start *= *scale;
      samples.step *= *scale;
      problem.remarks.insert(
        problem.remarks.begin() + static_cast<std::ptrdiff_t>(first_remark),
        concatenate("the signal is the column ", excerpt(column.heading), " from line ",
                    samples.first_line, ": ", samples.values.size(), " samples, ",
                    to_text(samples.step, 6), " apart from the time ", to_text(samples.start, 6),
                    samples.has_rounded_times ? ", as fitted to the rounded times" :
                    samples.has_stated_times  ? ", as the file's settings say" :
                                                ""));
      return samples;
    }
  } // namespace

  Signal
  read_signal_file(const Entries &entries, Problem &problem)
  {
    const std::string   file    = entries("Pulse", "Signal file").path().string();
    const double        delay   = entries("Pulse", "Delay").number();
    const auto          highest = positive_or_auto(entries("Pulse", "Highest frequency"));
    const SignalSamples samples = read_samples(entries, problem);

    SignalCleaning cleaning;
    Signal         signal = located([&] { return std::string_view(file); },
                            [&] {
                              return Signal::measured(samples.start + delay, samples.step,
                                                              samples.values, highest, &cleaning);
                            });
    // An offset that was not found would act as a step.
    const auto [lowest, largest] =
      std::minmax_element(samples.values.begin(), samples.values.end());
    if (const double first = samples.values[0] - cleaning.offset;
        cleaning.begin == samples.start + delay && std::abs(first) > 0.1 * (*largest - *lowest))
      problem.warnings.push_back(concatenate(file, ": the signal jumps from 0 to ",
                                             to_text(first, 3),
                                             " at its first sample; subtract any offset"));
    const double loudest = std::max(*largest - cleaning.offset, cleaning.offset - *lowest);
    const auto   onset =
      std::find_if(samples.values.begin(), samples.values.end(), [&](const double value) {
        return std::abs(value - cleaning.offset) > loudest / 2;
      });
    if (const double time = samples.start + delay +
                            samples.step * static_cast<double>(onset - samples.values.begin());
        time < 0 && cleaning.end >= 0)
      problem.warnings.push_back(concatenate(file, ": the signal is at half its peak by the time ",
                                             to_text(time, 3),
                                             ", and traces begin at 0; a Delay moves it back"));
    report(file, cleaning, entries("Pulse", "End time").positive_number(), problem);
    return signal;
  }
} // namespace arcwave::io
