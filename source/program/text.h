#pragma once

// Text as people save and type it.

#include "base/common/errors.h"
#include "base/common/spelling.h"

#include <cstdint>
#include <filesystem>
#include <optional>

namespace arcwave::io
{
  using common::concatenate;
  using common::excerpt;
  using common::lower_case;
  using common::reject;
  using common::suggestion;

  /// Calls `action`, and puts `place()` before the cause of any bad input that it finds.
  template <typename Place, typename Action>
  auto
  located(const Place &place, const Action &action)
  {
    try
      {
        return action();
      }
    catch (...)
      {
        const std::string cause = arcwave::common::current_input_error();
        if (cause.empty())
          throw;
        reject(place(), ": ", cause);
      }
  }

  /// UTF-8 from `bytes` in the encoding that their byte order mark names, or else in `encoding`.
  /// A byte that is not valid there is spelt out, as in \xB5. Lines end in \n, and typographic
  /// spaces and minus signs become plain ones.
  std::string
  decode(const std::string &bytes, const std::string &encoding = "UTF-8");

  /// The contents of an input file, as they are.
  std::string
  read_bytes(const std::filesystem::path &file);

  /// The decoded contents of an input file.
  std::string
  read_text(const std::filesystem::path &file, const std::string &encoding = "UTF-8");

  std::string_view
  trim(std::string_view text);

  /// The trimmed pieces between separators. Commas and colons within round brackets do not
  /// separate.
  std::vector<std::string_view>
  split(std::string_view text, char separator);

  /// A name without what people vary: letter case, spaces, underscores and hyphens.
  std::string
  simplified(std::string_view name);

  /// Whether `word` is among the `words`, which spaces separate.
  bool
  is_one_of(std::string_view word, std::string_view words);

  /// With commas between the items.
  std::string
  joined(const std::vector<std::string> &items);

  /// The position of `word` among `names`, spelling aside. `what` names the kind in the message.
  std::size_t
  choose(std::string_view word, const std::vector<std::string> &names, const std::string &what);

  /// Nothing, unless all of the text is one finite number.
  std::optional<double>
  to_number(std::string_view text);

  /// The shortest text that reads back as the same number.
  std::string
  to_text(double number);

  /// Rounded for people.
  std::string
  to_text(double number, int digits);

  /// "(x, y)", with enough digits for map coordinates.
  std::string
  point_text(double x, double y);

  /// FNV-1a, which can go on from the checksum of earlier bytes.
  std::uint64_t
  checksum(std::string_view bytes, std::uint64_t state = 0xcbf29ce484222325);
} // namespace arcwave::io
