#pragma once

#include <exception>
#include <string>

namespace arcwave::app
{
  enum ExitCode
  {
    solved,
    environment_failed,
    bad_input,
    tolerance_missed
  };

  /// How the program ends, if not well.
  struct Failure
  {
    ExitCode    code;
    std::string message;
    /// Whether they are written all the same.
    bool has_results = false;
  };

  /// Describes the exception that is being handled in one line.
  Failure
  current_failure();

  /// From now on, a std::bad_alloc that cannot be caught, as in the destructor of a JSON value,
  /// ends the program as one that is caught does. Any other crash stays what it is.
  void
  report_uncaught_bad_alloc();
} // namespace arcwave::app
