#include "program/read/signals/instrument_settings.h"

#include "program/limits.h"

#include <cmath>

namespace arcwave::io
{
  namespace
  {
    /// A step and a rate agree within the rounding of their four digits.
    constexpr double equal_settings_within = 1e-3;

    /// Blanks belong to the names and values of settings.
    Cells
    cells_of_setting(const std::string_view line)
    {
      const std::string_view text      = without_remark_sign(line);
      const char             delimiter = delimiter_of(text);
      return cells_of(text, delimiter == ' ' ? ',' : delimiter);
    }

    /// The factor of a unit such as MHz or GSa/s.
    std::optional<double>
    hertz_in(const std::string_view unit)
    {
      for (const auto &[prefix, factor] : {std::pair("", 1.), {"k", 1e3}, {"m", 1e6}, {"g", 1e9}})
        for (const char *base : {"", "hz", "s/s", "sa/s", "sps"})
          if (simplified(unit) == concatenate(prefix, base))
            return factor;
      return {};
    }
  } // namespace

  InstrumentSettings::InstrumentSettings(const Table &table)
    : file(table.file)
  {
    const std::vector<TableHead::Title> &titles = table.head.titles;
    for (std::size_t k = 0; k < titles.size(); ++k)
      add(cells_of_setting(titles[k].text),
          k + 1 < titles.size() ? cells_of_setting(titles[k + 1].text) : Cells(), titles[k].line);
    for (std::size_t row = 0; row < std::min(table.n_rows(), limits::title_lines); ++row)
      if (!table.cell(row, 0).empty() && !number_in(table.cell(row, 0)) && table.width(row) > 3)
        add({table.cell(row, 0), table.cell(row, 1)}, {}, table.line(row));
  }

  /// A value lies behind its name, beside it, or below it as in Rigol's files.
  void
  InstrumentSettings::add(const Cells &cells, const Cells &below, const std::size_t line)
  {
    for (std::size_t k = 0; k < cells.size(); ++k)
      {
        const std::size_t sign = std::min(cells[k].find_first_of("=:"), cells[k].size());
        const Heading     key(cells[k].substr(0, sign));
        std::string_view  value = trim(cells[k].substr(std::min(sign + 1, cells[k].size())));
        if (value.empty() && k > 0 && is_one_of(key.name, "start increment") && k < below.size() &&
            number_in(below[k]))
          value = below[k];
        else if (value.empty() && k + 1 < cells.size())
          value = cells[k + 1];
        // The unit may have a cell of its own.
        const bool has_unit_beside = k + 2 < cells.size() && value.data() == cells[k + 1].data() &&
                                     number_in(value) && key.unit.empty() &&
                                     (seconds_in(cells[k + 2]) || hertz_in(cells[k + 2]));
        settings.push_back(
          {key.name, concatenate(value, has_unit_beside ? cells[k + 2] : key.unit), line});
      }
  }

  std::optional<double>
  InstrumentSettings::time(const std::string_view names, const std::string_view rates) const
  {
    std::optional<double> found;
    for (const auto &[name, text, line] : settings)
      if (const bool is_rate = is_one_of(name, rates);
          !name.empty() && (is_rate || is_one_of(name, names)))
        {
          const std::size_t end    = text.find_last_of("0123456789") + 1;
          const auto        number = number_in(text.substr(0, end));
          const auto        unit   = is_rate            ? hertz_in(text.substr(end)) :
                                     end == text.size() ? 1. :
                                                          seconds_in(text.substr(end));
          // A start may also be a date, or the time of day.
          if ((!number || !unit) && rates.empty())
            continue;
          if (!number || !unit)
            reject(file.place(line), ": the setting ", excerpt(name),
                   " has no value that can be read; mend it, or ",
                   file.format.advice("Skip lines = ", line));
          const double value = is_rate ? 1 / (*number * *unit) : *number * *unit;
          if (found && std::abs(value - *found) > equal_settings_within * std::abs(*found))
            reject(file.place(line), ": this setting gives the time ", value,
                   ", and one above gives ", *found, "; ", file.format.advice("Skip lines"),
                   " to the wrong one");
          found = found.value_or(value);
        }
    return found;
  }

  std::optional<double>
  InstrumentSettings::increment() const
  {
    return time("increment tinc xinc xincr xincrement sampleinterval samplinginterval sampleperiod "
                "samplingperiod timeinterval timestep dt deltat deltax",
                "samplerate samplingrate samplingfrequency samplefrequency fs");
  }

  double
  InstrumentSettings::start() const
  {
    if (const std::optional<double> origin = time("t0 x0 xorg xorigin xzero xstart starttime"))
      return *origin;
    // Instruments count these from the left of the screen, from its middle, or in samples.
    if (time("horizontaloffset horizontalposition hoffset xoffset timeoffset triggerpoint "
             "triggerposition triggeroffset pretrigger")
          .value_or(0) != 0)
      reject(file.name(),
             ": a setting moves the trigger, but none gives the time of the first sample; ",
             file.format.advice("Skip lines"), " to leave it out, and give a Delay");
    // Rigol's Start is a time, and Keysight's is the number of a sample.
    const double start = time("start").value_or(0);
    if (start != 0 && start == std::round(start))
      reject(file.name(), ": the setting Start, ", start,
             ", may be a time or the number of a sample; ", file.format.advice("Skip lines"),
             " to leave it out, and give a Delay");
    return start;
  }

  std::string
  InstrumentSettings::time_unit() const
  {
    for (const Setting &setting : settings)
      if (is_one_of(setting.name, "horizontalunits horizontalunit xunits xunit timeunit"))
        return setting.value;
    return {};
  }
} // namespace arcwave::io
