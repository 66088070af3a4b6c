#pragma once

// The readers of a fit's Data file.

#include "program/read/problem/problem.h"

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
    /// The angle between the faces of the elements and the surface, in radians.
    double tilt = 0;
    /// The distance from the surface, if the file states it apart from the centres.
    double standoff = 0;
    /// From the middle of the array to the solid, if there is a wedge. NaN if the file omits it.
    std::optional<double> wedge_height;
    /// Words that say which part of the file this is, and what was made of it.
    std::string origin;
  };

  /// The struct exp_data of BRAIN and arim. `bytes` are those of the file.
  ArrayFile
  read_matlab_traces(const std::filesystem::path &path, std::string_view bytes);

  /// The entries Sequence and Frame, which are empty and 0 if they are not set.
  struct FrameChoice
  {
    std::string sequence;
    std::size_t frame = 0;
  };

  ArrayFile
  read_mfmc_traces(const std::filesystem::path &path, const FrameChoice &choice);
} // namespace arcwave::io
