#pragma once

#include <cstddef>
#include <string_view>

namespace arcwave::io
{
  /// Steps through a Gmsh file. Its numbers come in records. In a text file a record is a line, and
  /// in a binary one the records follow each other between lines of text.
  class GmshCursor
  {
  public:
    /// How a binary file holds a number: as an int, a size_t or a double.
    enum Type
    {
      integer,
      size,
      real
    };

    explicit GmshCursor(std::string_view contents);

    bool
    at_end() const;

    /// Goes to the next line that is not empty, and returns it. Numbers are then its words.
    std::string_view
    next_line();

    /// Goes to the next record.
    void
    next_record();

    /// Goes past the line that begins with `marker`.
    void
    skip_past(std::string_view marker);

    /// Reads the 1 that shows the byte order, and takes all later records as binary.
    void
    begin_binary(std::size_t bytes_of_size);

    std::string_view
    word();

    double
    number(Type type = real);

    /// Drops the sign, which a tag may have for its direction.
    unsigned int
    whole_number(Type type);

    void
    skip(std::size_t count, Type type);

    /// Whether `count` numbers are left on the line. A binary record has no end to tell by.
    bool
    has_left(std::size_t count) const;

    /// The number of the present line, or in a binary file the byte at which the record begins.
    std::size_t
    position() const;

  private:
    std::size_t
    width(Type type) const;

    std::string_view
    take_bytes(std::size_t count);

    template <typename Number>
    Number
    take();

    const std::size_t n_bytes;
    /// What is left of the file, and of the present line.
    std::string_view rest, line;
    std::size_t      line_number = 0, first_byte = 0, size_bytes = 0;
    bool             is_binary = false, is_swapped = false, in_binary_record = false;
  };
} // namespace arcwave::io
