#pragma once

#include <complex>
#include <sstream>
#include <string>

namespace arcwave::common
{
  /// Throws ExcInvalidInput, so that the numerical layers need none of deal.II's headers.
  [[noreturn]] void
  throw_invalid_input(const std::string &cause);

  /// The cause of the ExcInvalidInput that is being handled, or an empty string for other errors.
  std::string
  current_input_error();

  /// Streams its arguments into a string. Points come out as (x,y).
  template <typename... Parts>
  std::string
  concatenate(const Parts &...parts)
  {
    std::ostringstream text;
    (text << ... << parts);
    return text.str();
  }

  template <typename... Parts>
  [[noreturn]] void
  reject(const Parts &...parts)
  {
    throw_invalid_input(concatenate(parts...));
  }
} // namespace arcwave::common
