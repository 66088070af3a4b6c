#include "base/common/errors.h"

#include <arcwave/exceptions.h>

namespace arcwave::common
{
  void
  throw_invalid_input(const std::string &cause)
  {
    AssertThrow(false, ExcInvalidInput(cause));
    __builtin_unreachable();
  }

  void
  throw_invalid_input(const ErrorSubject &subject, const std::string &predicate)
  {
    AssertThrow(false, ExcInvalidInput(subject, predicate));
    __builtin_unreachable();
  }

  std::string
  current_input_error()
  {
    try
      {
        throw;
      }
    catch (const ExcInvalidInput &error)
      {
        return error.cause();
      }
    catch (...)
      {
        return {};
      }
  }
} // namespace arcwave::common
