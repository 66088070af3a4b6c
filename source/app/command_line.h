#pragma once

#include <filesystem>
#include <vector>

namespace arcwave::app
{
  struct CommandLine
  {
    /// Rejects what it cannot read.
    explicit CommandLine(const std::vector<std::string> &arguments);

    std::filesystem::path problem, output = "results";
    /// 0 for all cores.
    unsigned int n_threads = 0;
    bool         quiet     = false;
    /// If not empty, this is to be printed, and there is nothing to solve.
    std::string answer;
  };
} // namespace arcwave::app
