#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace arcwave::io
{
  /// The finished steps of a sweep, one file each, in a folder that is named for the problem's
  /// fingerprint. doc/results.md gives the format.
  class SavedSweep
  {
  public:
    SavedSweep(const std::filesystem::path &output, std::uint64_t fingerprint);

    /// The unfinished sweeps of other problems in the same output folder.
    std::vector<std::filesystem::path>
    others() const;

    /// The names of the steps that have a file.
    std::vector<std::string>
    steps() const;

    /// Nothing, if the step is missing or damaged.
    std::optional<std::string>
    load(const std::string &step) const;

    void
    save(const std::string &step, const std::string &bytes) const;

    void
    remove() const;

  private:
    /// Ties the bytes to the problem and the step.
    std::string
    header(const std::string &step, std::string_view bytes) const;

    std::filesystem::path folder;
  };
} // namespace arcwave::io
