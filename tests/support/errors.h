#pragma once

#include <arcwave/exceptions.h>

// GoogleMock has a function that is named like deal.II's macro.
#pragma push_macro("Assert")
#undef Assert
#include <gmock/gmock.h>
#pragma pop_macro("Assert")

namespace arcwave::testing
{
  /// The cause for which the work is refused.
  template <typename Work>
  std::string
  refusal_of(const Work &work)
  {
    try
      {
        work();
      }
    catch (const ExcInvalidInput &error)
      {
        return error.cause();
      }
    return "(accepted)";
  }
} // namespace arcwave::testing

#define EXPECT_REFUSED(expression, words)                                                          \
  EXPECT_THAT(arcwave::testing::refusal_of([&] { return expression; }), ::testing::HasSubstr(words))
