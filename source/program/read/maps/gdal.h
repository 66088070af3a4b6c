#pragma once

// GDAL brings a hundred shared libraries, so it is loaded by the first call of one of its
// functions.

#include "program/text.h"

// deal.II's Debug mode defines this macro, under which GDAL gives its handles other types.
#pragma push_macro("DEBUG")
#undef DEBUG
#include <gdal.h>
#include <ogr_srs_api.h>
#pragma pop_macro("DEBUG")

#include <memory>

/// The function of GDAL's C interface that has this name.
#define ARCWAVE_GDAL(name)                                                                         \
  ([] {                                                                                            \
    static auto *const function = reinterpret_cast<decltype(&(name))>(gdal::find_symbol(#name));   \
    return function;                                                                               \
  }())

namespace arcwave::io::gdal
{
  void *
  find_symbol(const char *name);

  /// Owns one of GDAL's objects.
  using Handle = std::shared_ptr<void>;

  template <typename Release>
  Handle
  own(void *object, const Release release)
  {
    return object == nullptr ? nullptr : Handle(object, release);
  }

  /// While it lives, GDAL prints nothing on this thread, and follows no link into the network.
  class Guard
  {
  public:
    Guard();

    Guard(const Guard &) = delete;

    ~Guard();

    /// GDAL's latest warning or error since the last call, or nothing.
    std::string
    take_message() const;
  };
} // namespace arcwave::io::gdal
