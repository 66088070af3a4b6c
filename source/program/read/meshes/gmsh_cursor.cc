#include "program/read/meshes/gmsh_cursor.h"

#include "program/text.h"

#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>

namespace arcwave::io
{
  namespace
  {
    constexpr std::string_view blanks = " \t\r\n\f\v";

    /// Within the range of an int, as Gmsh's own tags are.
    constexpr double largest_whole_number = 2e9;

    /// Takes the first word off the text. It is empty if there is none.
    std::string_view
    take_word(std::string_view &text)
    {
      text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
      const std::string_view word = text.substr(0, text.find_first_of(blanks));
      text.remove_prefix(word.size());
      return word;
    }
  } // namespace

  GmshCursor::GmshCursor(const std::string_view contents)
    : n_bytes(contents.size())
    , rest(contents)
  {}

  bool
  GmshCursor::at_end() const
  {
    return rest.find_first_not_of(blanks) == std::string_view::npos;
  }

  std::string_view
  GmshCursor::next_line()
  {
    if (at_end())
      reject("the file ends too early");
    in_binary_record = false;
    for (line = {}; line.find_first_not_of(blanks) == std::string_view::npos; ++line_number)
      {
        first_byte = n_bytes - rest.size();
        line       = rest.substr(0, rest.find('\n'));
        rest.remove_prefix(std::min(line.size() + 1, rest.size()));
      }
    return line;
  }

  void
  GmshCursor::next_record()
  {
    if (!is_binary)
      next_line();
    else
      first_byte = n_bytes - rest.size();
    in_binary_record = is_binary;
  }

  void
  GmshCursor::skip_past(const std::string_view marker)
  {
    // Not every writer ends a line between binary data and the marker.
    if (is_binary)
      rest.remove_prefix(std::min(rest.find(marker), rest.size()));
    do
      next_line();
    while (word() != marker);
  }

  void
  GmshCursor::begin_binary(const std::size_t bytes_of_size)
  {
    is_binary  = true;
    size_bytes = bytes_of_size;
    next_record();
    const auto one = take<std::uint32_t>();
    is_swapped     = one == 1U << 24U;
    if (one != 1 && !is_swapped)
      reject("the mark of the byte order is damaged; was the file copied or edited as text?");
  }

  std::string_view
  GmshCursor::word()
  {
    return take_word(line);
  }

  double
  GmshCursor::number(const Type type)
  {
    if (in_binary_record)
      {
        const double value = type == real     ? take<double>() :
                             type == integer  ? take<std::int32_t>() :
                             width(type) == 4 ? take<std::uint32_t>() :
                                                static_cast<double>(take<std::uint64_t>());
        if (!std::isfinite(value))
          reject("a number is not finite");
        return value;
      }
    const std::string_view text = word();
    if (text.empty())
      reject("the line has too few numbers");
    const std::optional<double> value = to_number(text);
    if (!value)
      reject(excerpt(text), " is not a finite number");
    return *value;
  }

  unsigned int
  GmshCursor::whole_number(const Type type)
  {
    const double value = number(type);
    if (value != std::floor(value) || std::abs(value) > largest_whole_number)
      reject(to_text(value), " is not a whole number of at most 2e9");
    return static_cast<unsigned int>(std::abs(value));
  }

  void
  GmshCursor::skip(std::size_t count, const Type type)
  {
    if (in_binary_record)
      take_bytes(count * width(type));
    else
      while (count > 0 && !word().empty())
        --count;
  }

  bool
  GmshCursor::has_left(const std::size_t count) const
  {
    std::size_t n_words = 0;
    for (std::string_view words = line; !in_binary_record && !take_word(words).empty();)
      ++n_words;
    return in_binary_record || n_words == count;
  }

  std::size_t
  GmshCursor::position() const
  {
    return is_binary ? first_byte : std::max<std::size_t>(line_number, 1);
  }

  std::size_t
  GmshCursor::width(const Type type) const
  {
    return type == real ? sizeof(double) : type == integer ? sizeof(std::int32_t) : size_bytes;
  }

  std::string_view
  GmshCursor::take_bytes(const std::size_t count)
  {
    if (count > rest.size())
      reject("the file ends too early");
    const std::string_view bytes = rest.substr(0, count);
    rest.remove_prefix(count);
    return bytes;
  }

  template <typename Number>
  Number
  GmshCursor::take()
  {
    std::array<char, sizeof(Number)> bytes{};
    take_bytes(bytes.size()).copy(bytes.data(), bytes.size());
    if (is_swapped)
      std::reverse(bytes.begin(), bytes.end());
    Number value{};
    std::memcpy(&value, bytes.data(), bytes.size());
    return value;
  }
} // namespace arcwave::io
