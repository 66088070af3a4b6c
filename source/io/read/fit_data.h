#pragma once

// The readers of a fit's Data file.

#include "io/read/problem.h"

namespace arcwave::io
{
  /// Rows in the columns of far_field.csv, probes.csv or array.csv.
  std::vector<Measurement>
  read_measurements(const Entries &entries, Problem &problem);

  /// What a file of array traces says, in its own order of the elements.
  struct ArrayFile
  {
    /// The centres of the elements: along the array, across it, and in depth.
    std::array<std::vector<double>, 3> centres;
    /// The extent of each along the array. It may be empty.
    std::vector<double> widths;
    double              start_time = 0, time_step = 0;
    /// For each trace, counted from 1.
    std::vector<double> senders, receivers;
    /// By trace, and then time.
    std::vector<double>   samples;
    std::optional<double> p_wave_speed;
    /// Whether the instrument's gain changes with time.
    bool has_gain_curve = false;
  };

  /// The struct exp_data of BRAIN and arim. `bytes` are those of the file.
  ArrayFile
  read_matlab_traces(const std::filesystem::path &path, std::string_view bytes);

  ArrayFile
  read_mfmc_traces(const std::filesystem::path &path);
} // namespace arcwave::io
