#pragma once

#include <filesystem>

namespace arcwave::io
{
  /// Keeps other runs out of a folder while it lives: those of other threads, processes and hosts.
  /// It ends with the process, so a run that was killed blocks no other.
  class FolderLock
  {
  public:
    /// Throws if another run has the folder, or if that is not writable.
    explicit FolderLock(const std::filesystem::path &folder);

  private:
    struct Descriptor
    {
      explicit Descriptor(const int number)
        : number(number)
      {}

      Descriptor(const Descriptor &) = delete;
      Descriptor &
      operator=(const Descriptor &) = delete;

      ~Descriptor();

      const int number;
    };

    Descriptor of_folder, of_file;
  };
} // namespace arcwave::io
