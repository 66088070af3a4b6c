#pragma once

#include "program/write/folder_lock.h"

#include <filesystem>
#include <fstream>
#include <optional>
#include <string_view>
#include <vector>

namespace arcwave::io
{
  /// A file whose every failure is an exception that names it.
  class OutputFile
  {
  public:
    explicit OutputFile(std::filesystem::path path);

    OutputFile &
    operator<<(std::string_view bytes);

    /// Must be called, since a full disk may show only now.
    void
    close();

  private:
    void
    check();

    std::filesystem::path path;
    std::ofstream         stream;
  };

  void
  write_file(const std::filesystem::path &path, std::string_view bytes);

  /// Empty if the file cannot be read.
  std::string
  read_file(const std::filesystem::path &path);

  /// The folder for the results. They are written to a hidden folder inside it, and replace the
  /// earlier results only when all of them are whole.
  class OutputFolder
  {
  public:
    /// Makes the folder, shows that it is writable, and locks it against other runs. Rejects it if
    /// a result could replace one of the `inputs`.
    OutputFolder(std::filesystem::path path, const std::vector<std::filesystem::path> &inputs);

    OutputFolder(const OutputFolder &) = delete;
    OutputFolder &
    operator=(const OutputFolder &) = delete;

    /// Drops what was not published.
    ~OutputFolder();

    const std::filesystem::path &
    path() const
    {
      return folder;
    }

    /// Where to write the result with this name.
    std::filesystem::path
    stage(const std::string &name);

    /// Moves the new results in and takes the earlier ones away. Returns the new names.
    std::vector<std::string>
    publish();

  private:
    /// Can be repeated, so the next run finishes it if this one is killed in the middle.
    void
    move_staged_files() const;

    std::filesystem::path     folder, staging;
    std::optional<FolderLock> lock;
    std::vector<std::string>  names;
  };
} // namespace arcwave::io
