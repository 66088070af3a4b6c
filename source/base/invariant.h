#pragma once

#include <stdexcept>
#include <string>

/// States an invariant of the library, in layers that do without deal.II's headers. A breach is
/// our fault and never the user's. It is checked in all builds, so it belongs outside inner loops.
#define ARCWAVE_ASSERT(condition)                                                                  \
  ((condition) ? static_cast<void>(0) :                                                            \
                 throw std::logic_error(std::string(__FILE__) + ":" + std::to_string(__LINE__) +   \
                                        ": the invariant " #condition " does not hold"))
