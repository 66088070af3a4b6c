#pragma once

#include "program/text.h"

#include <map>
#include <memory>

namespace dealii
{
  class ParameterHandler;
}

namespace arcwave::io
{
  /// The text of one entry and where it was set. Its readers reject what they cannot read.
  struct Entry
  {
    std::string name;
    std::string value;
    /// The file and the line, or the file alone for a default.
    std::string place;
    /// The folder of that file.
    std::filesystem::path folder;

    bool
    empty() const
    {
      return value.empty();
    }

    std::string
    where() const
    {
      return place + ": " + name;
    }

    template <typename... Parts>
    [[noreturn]] void
    reject(const Parts &...parts) const
    {
      io::reject(where(), ": ", parts...);
    }

    /// Calls `action`, and blames this entry for the bad input that it finds.
    template <typename Action>
    auto
    blame(const Action &action) const
    {
      return located([&] { return where(); }, action);
    }

    /// A number, or a formula without variables.
    double
    number() const;

    double
    positive_number() const;

    /// Whether it is empty, or the word auto.
    bool
    is_automatic() const
    {
      return empty() || lower_case(value) == "auto";
    }

    unsigned int
    count(std::size_t least, std::size_t most) const;

    bool
    flag() const;

    /// The pieces between separators. A separator at the very end is allowed.
    std::vector<Entry>
    items(char separator) const;

    /// A list, in which `first:step:last` stands for a range.
    std::vector<double>
    numbers() const;

    /// A list that has one number for each of the comma-separated names in `form`.
    std::vector<double>
    tuple(const std::string &form) const;

    std::filesystem::path
    path() const;
  };

  /// The entries of a problem file, held in a ParameterHandler. Its own parser tells neither the
  /// line of an entry nor the nearest name, so the statements are handed to it one by one.
  class Entries
  {
  public:
    /// The defaults.
    Entries();

    /// Reads a `.prm` file or its `.json` form.
    explicit Entries(const std::filesystem::path &file);

    ~Entries();

    Entry
    operator()(const std::string &subsection, const std::string &name) const;

    /// Nothing if the subsection has no such entry.
    std::optional<Entry>
    find(const std::string &subsection, const std::string &name) const;

    /// The first entry of the subsection that differs from its default.
    std::optional<Entry>
    first_in_use(const std::string &subsection) const;

    /// The entries that differ from their defaults, in a form that no later release changes.
    std::string
    digest() const;

    /// The problem file and those that it includes.
    const std::vector<std::filesystem::path> &
    files() const
    {
      return sources;
    }

    /// As a problem file, with the documentation.
    std::string
    print() const;

    const std::vector<std::string> &
    warnings() const
    {
      return notes;
    }

  private:
    void
    read_prm(const std::filesystem::path &file, const std::string &text, std::string &subsection);

    void
    read_json(const std::string &text);

    void
    set(const std::string           &subsection,
        std::string_view             name,
        std::string_view             value,
        const std::filesystem::path &file,
        std::size_t                  line,
        bool                         is_array = false);

    std::unique_ptr<dealii::ParameterHandler>                            handler;
    std::filesystem::path                                                main_file;
    std::map<std::string, std::pair<std::filesystem::path, std::size_t>> origins;
    std::vector<std::string>                                             notes;
    std::vector<std::filesystem::path>                                   sources;
  };
} // namespace arcwave::io
