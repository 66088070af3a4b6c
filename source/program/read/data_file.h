#pragma once

#include "program/read/entries.h"

namespace arcwave::io
{
  /// The entries that settle how a data file is read. They are in a subsection that has the name of
  /// the file's own entry.
  struct FileFormat
  {
    FileFormat() = default;

    FileFormat(const Entries &entries, std::string subsection);

    /// Ranges of line numbers, each with its first and its last.
    struct Lines
    {
      bool
      contains(std::size_t line) const;

      std::vector<std::pair<std::size_t, std::size_t>> ranges;
    };

    /// What a doubtful break between two points of a table means.
    enum class Breaks
    {
      unsettled,
      split,
      join
    };

    /// The end of a message, such as "set Delimiter in subsection Traces file".
    template <typename... Parts>
    std::string
    advice(const Parts &...setting) const
    {
      return concatenate("set ", setting..., " in subsection ", subsection);
    }

    /// The name that `Columns` gives to the column with this heading, or else the heading.
    std::string
    renamed(std::string_view heading) const;

    std::string subsection, encoding = "UTF-8";
    /// Zero where the file must show it. The delimiter ' ' stands for any run of blanks.
    char delimiter = 0, decimal_mark = 0;
    /// The names of all columns in their order, in place of a header.
    std::vector<std::string> columns;
    /// New names, by the simplified headings.
    std::map<std::string, std::string> new_names;
    Lines                              skipped, kept;

    // The files of arcs have these too.

    std::string              reference_system;
    bool                     ignores_heights = false;
    Breaks                   breaks          = Breaks::unsettled;
    std::vector<std::string> layers;
  };

  /// A file that a problem names.
  struct DataFile
  {
    std::filesystem::path path;
    FileFormat            format;
    /// Decoded. It is empty for a binary file.
    std::string text{};

    std::string
    name() const
    {
      return path.string();
    }

    std::string
    place(const std::size_t line) const
    {
      return name() + ":" + std::to_string(line);
    }
  };
} // namespace arcwave::io
