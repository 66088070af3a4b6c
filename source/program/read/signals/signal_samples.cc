#include "program/read/signals/signal_samples.h"

#include "program/read/signals/instrument_settings.h"

#include <cmath>
#include <limits>

namespace arcwave::io
{
  namespace
  {
    struct Time
    {
      double value;
      /// How far rounding for the file can have moved it.
      double      rounding;
      std::size_t line;
    };

    struct EvenTimes
    {
      double start, step;

      double
      distance(const std::vector<Time> &times, const std::size_t k) const
      {
        return std::abs(times[k].value - start - static_cast<double>(k) * step);
      }

      double
      largest_distance(const std::vector<Time> &times) const
      {
        double largest = 0;
        for (std::size_t k = 0; k < times.size(); ++k)
          largest = std::max(largest, distance(times, k));
        return largest;
      }
    };

    /// Times within this share of a step are even, whatever their digits.
    constexpr double jitter = 0.01;

    /// SCPI has 9.9e37 for infinity, and 9.91e37 for no value.
    constexpr double over_range = 9.9e37;

    /// Whether the values stay at an extreme for some samples, and get there more steeply than a
    /// smooth peak would, which stays only by the rounding of its last bit.
    bool
    look_clipped(const std::vector<double> &values)
    {
      constexpr std::size_t shortest_top = 3, approaches_in_top = 8;
      // Shares of the range: in the approach, and at that rate over the length of the top.
      constexpr double least_rise = 0.03, least_overshoot = 0.2;
      const auto [lowest, highest] = std::minmax_element(values.begin(), values.end());
      for (std::size_t begin = 1, end = 0; begin < values.size(); begin = end)
        {
          for (end = begin + 1; end < values.size() && values[end] == values[begin];)
            ++end;
          const std::size_t top = end - begin, approach = 1 + top / approaches_in_top;
          if ((values[begin] != *lowest && values[begin] != *highest) ||
              values[begin] == values[0] || top < shortest_top || begin <= approach ||
              end == values.size())
            continue;
          const double rise =
            std::abs(values[begin - 1] - values[begin - 1 - approach]) / (*highest - *lowest);
          if (rise > least_rise &&
              rise * static_cast<double>(top) > least_overshoot * static_cast<double>(approach))
            return true;
        }
      return false;
    }

    EvenTimes
    least_squares(const std::vector<Time> &times)
    {
      const auto n   = static_cast<double>(times.size());
      double     sum = 0, moment = 0;
      for (std::size_t k = 0; k < times.size(); ++k)
        {
          sum += times[k].value - times[0].value;
          moment += (times[k].value - times[0].value) * (static_cast<double>(k) - (n - 1) / 2);
        }
      const double step = 12 * moment / (n * (n * n - 1));
      return {times[0].value + sum / n - step * (n - 1) / 2, step};
    }

    /// Whether rounding alone has made the times uneven. It doubles or skips a time often or never,
    /// so a few such steps are rows that were lost or repeated.
    bool
    are_rounded(const std::vector<Time> &times, const EvenTimes &even)
    {
      // The fit has an error of its own.
      const double slack = jitter * even.step + 0.1 * even.largest_distance(times);
      std::size_t  n_odd = 0;
      for (std::size_t k = 0; k < times.size(); ++k)
        {
          if (!(even.distance(times, k) <= times[k].rounding + slack))
            return false;
          n_odd +=
            k > 0 && std::abs(times[k].value - times[k - 1].value - even.step) > 0.6 * even.step;
        }
      constexpr std::size_t fewest_times = 50;
      return times.size() >= fewest_times &&
             (n_odd == 0 || n_odd > 3 + times.size() / fewest_times);
    }

    [[noreturn]] void
    reject_uneven(const std::string &file, const std::vector<Time> &times, const double step)
    {
      const auto step_to = [&](const std::size_t k) { return times[k].value - times[k - 1].value; };
      std::size_t worst  = 1;
      for (std::size_t k = 2; k < times.size(); ++k)
        if (std::abs(step_to(k) - step) > std::abs(step_to(worst) - step))
          worst = k;
      reject(file, ":", times[worst].line, ": the signal is sampled unevenly: this step is ",
             step_to(worst), " and the mean is ", step,
             step_to(worst) < 0 ? "; a file must hold one record only" : "");
    }

    /// Fills the values, and returns their times if there is a column of them.
    std::vector<Time>
    read_rows(const SignalLayout         &layout,
              const SignalLayout::Column &channel,
              SignalSamples              &samples)
    {
      const Table &table  = layout.table;
      const auto   number = [&](const std::size_t row, const SignalLayout::Column &column) {
        const std::string_view cell = table.cell(row, column.position);
        const double           value =
          cell.find("\u221E") == std::string::npos ? table.number(row, column.position) : HUGE_VAL;
        if (std::abs(value) >= over_range)
          reject(table.place(row), ": ", excerpt(cell),
                   " marks a sample beyond the instrument's range; record the signal again");
        return value;
      };

      // Instruments leave a channel empty at the ends of a record.
      std::size_t begin = 0, end = table.n_rows();
      while (table.cell(begin, channel.position).empty())
        ++begin;
      while (table.cell(end - 1, channel.position).empty())
        --end;
      if (const std::size_t n_empty = table.n_rows() - (end - begin); n_empty > 0)
        samples.remarks.push_back(concatenate(
          "the signal's rows without a value are left out at its ends, ", n_empty, " in all"));
      samples.first_line = table.line(begin);

      std::vector<Time> times;
      for (std::size_t row = begin; row < end; ++row)
        {
          if (table.width(row) > table.width(begin) && table.head.headings.empty() &&
              table.head.delimiter == ',' && table.width(row) > layout.channels.back().position + 1)
            reject(table.place(row),
                   ": the row has more fields than the first; decimal commas need "
                   "semicolons between fields");
          // Nothing but the place of a value tells its time.
          if (!layout.time && row > begin && table.line(row) > table.line(row - 1) + 1 &&
              table.line(row) - table.line(row - 1) != table.line(begin + 1) - table.line(begin) &&
              !table.file.format.skipped.contains(table.line(row) - 1))
            reject(table.file.place(table.line(row) - 1),
                   ": a sample may be missing here; if not, ",
                   table.file.format.advice("Skip lines = ", table.line(row) - 1));
          samples.values.push_back(number(row, channel));
          if (layout.time)
            {
              const double time = number(row, *layout.time);
              times.push_back({time,
                               last_place(table.cell(row, layout.time->position), false) / 2 +
                                 std::numeric_limits<float>::epsilon() * std::abs(time),
                               table.line(row)});
            }
        }
      return times;
    }
  } // namespace

  SignalSamples::SignalSamples(SignalLayout &layout, const std::size_t channel)
  {
    const std::string          file = layout.table.file.name();
    std::vector<Table::Column> used{{"", layout.channels[channel].position}};
    if (layout.time)
      used.push_back({"", layout.time->position});
    layout.table.select(used);
    const std::vector<Time> times = read_rows(layout, layout.channels[channel], *this);
    if (values.size() < 2)
      reject(file, ": a signal needs more than one sample");
    if (look_clipped(values))
      warnings.push_back(file + ": the signal has flat tops, as if the instrument had clipped it");
    if (!times.empty())
      {
        start = times[0].value;
        step  = (times.back().value - start) / static_cast<double>(times.size() - 1);
        if (!(step > 0))
          reject(file, ":", times.back().line, ": the times of a signal must rise from row to row");
        if (!(EvenTimes{start, step}.largest_distance(times) <= jitter * step))
          {
            const EvenTimes even = least_squares(times);
            if (!(even.step > 0) || !are_rounded(times, even))
              reject_uneven(file, times, step);
            start             = even.start;
            step              = even.step;
            has_rounded_times = true;
          }
      }

    // Whole times a unit apart are the samples' numbers if the settings give the step.
    if (step != std::round(step) || start != std::round(start))
      return;
    const InstrumentSettings    settings(layout.table);
    const std::optional<double> increment   = settings.increment();
    const bool                  are_numbers = times.empty() || layout.counts_samples ||
                             (step == 1 && increment && layout.time->unit.empty());
    has_stated_times = are_numbers && increment;
    lacks_times      = are_numbers && !increment;
    if (has_stated_times)
      {
        if (!(*increment > 0 && std::isfinite(*increment)))
          reject(file, ": the time between samples must be positive, and is ", *increment);
        start = settings.start() + start * *increment;
        step *= *increment;
      }
  }
} // namespace arcwave::io
