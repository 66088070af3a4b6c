#pragma once

#include <filesystem>
#include <vector>

namespace arcwave::app
{
  /// What a run is asked to do.
  struct Job
  {
    std::filesystem::path problem, output = "results";
    /// On the command line, 0 stands for all cores.
    unsigned int n_threads = 0;
    /// False in a host program, whose handlers of signals must be left alone.
    bool owns_signals = false;
  };

  struct CommandLine : Job
  {
    /// Rejects what it cannot read.
    explicit CommandLine(const std::vector<std::string> &arguments);

    bool quiet = false;
    /// If not empty, this is to be printed, and there is nothing to solve.
    std::string answer;
  };
} // namespace arcwave::app
