#pragma once

#include "program/write/json.h"

#include <filesystem>
#include <map>

namespace arcwave::testing
{
  std::filesystem::path
  case_file(const std::string &name);

  /// A file in a folder that lasts as long as the process.
  std::filesystem::path
  scratch_file(const std::string &name, const std::string &contents);

  /// A case with some entries changed. Keys are "Subsection/Entry".
  std::filesystem::path
  changed_case(const std::string &name, const std::map<std::string, std::string> &entries);

  /// The whole process of the program, from its start to its written results.
  struct ProgramRun
  {
    struct Settings
    {
      int repeats = 3;
      /// 0 for no mpirun, and for all cores.
      int  n_ranks = 0, n_threads = 0;
      bool without_avx512 = false;
    };

    ProgramRun(const std::filesystem::path &problem, const Settings &settings);

    /// The largest among the ranks.
    double
    peak_gibibytes() const;

    /// LU(unknowns) over the time.
    double
    speed_up() const;

    /// The share of each phase in the time.
    std::string
    phases() const;

    /// Both are those of the quickest run.
    double   seconds;
    io::Json statistics;
    io::Json results;
  };
} // namespace arcwave::testing
