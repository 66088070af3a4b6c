#pragma once

#include <arcwave/error_subject.h>

#include <complex>
#include <sstream>
#include <string>

namespace arcwave::common
{
  /// Throws ExcInvalidInput, so that the numerical layers need none of deal.II's headers.
  [[noreturn]] void
  throw_invalid_input(const std::string &cause);

  [[noreturn]] void
  throw_invalid_input(const ErrorSubject &subject, const std::string &predicate);

  /// The cause of the ExcInvalidInput that is being handled, or an empty string for other errors.
  std::string
  current_input_error();

  template <typename Part>
  void
  stream_part(std::ostream &text, const Part &part)
  {
    text << part;
  }

  /// A point far from the origin keeps as many decimals as one near it, as map coordinates need.
  inline void
  stream_part(std::ostream &text, const std::complex<double> &point)
  {
    const double          size = std::abs(point);
    const int             more = size >= 10 && size < 1e10 ? static_cast<int>(std::log10(size)) : 0;
    const std::streamsize usual = text.precision(text.precision() + more);
    text << point;
    text.precision(usual);
  }

  /// Streams its arguments into a string. Points come out as (x,y).
  template <typename... Parts>
  std::string
  concatenate(const Parts &...parts)
  {
    std::ostringstream text;
    (stream_part(text, parts), ...);
    return text.str();
  }

  template <typename... Parts>
  [[noreturn]] void
  reject(const Parts &...parts)
  {
    throw_invalid_input(concatenate(parts...));
  }

  /// The sentence begins with the subject, as in "arcs 1 and 2", which the error also holds as
  /// data.
  template <typename... Parts>
  [[noreturn]] void
  reject(const ErrorSubject &subject, const Parts &...parts)
  {
    throw_invalid_input(subject, concatenate(parts...));
  }
} // namespace arcwave::common
