#include "program/run/failure.h"

#include <deal.II/lac/solver_control.h>

#include "base/common/memory.h"

#include <arcwave/exceptions.h>

#include <cstdio>
#include <cstdlib>
#include <sstream>

namespace arcwave::app
{
  Failure
  current_failure()
  {
    try
      {
        throw;
      }
    catch (const Failure &failure)
      {
        return failure;
      }
    catch (const ExcInvalidInput &error)
      {
        return {bad_input, error.cause()};
      }
    catch (const dealii::SolverControl::NoConvergence &)
      {
        return {tolerance_missed,
                "the linear solver found not one right digit, so there are no results; look for a "
                "part that is almost free, such as a block whose cracks all but meet"};
      }
    catch (const dealii::ExceptionBase &error)
      {
        std::stringstream info;
        error.print_info(info);
        std::string line;
        for (std::string word; line.size() < 160 && info >> word;)
          line += (line.empty() ? "" : " ") + word;
        return {environment_failed, line};
      }
    catch (const std::bad_alloc &)
      {
        return {environment_failed, "there is not enough memory: " + common::memory_limit().text()};
      }
    catch (const std::exception &error)
      {
        return {environment_failed, error.what()};
      }
    catch (...)
      {
        return {environment_failed, "a library failed without saying why"};
      }
  }

  void
  report_uncaught_bad_alloc()
  {
    static const std::terminate_handler usual = std::set_terminate([] {
      try
        {
          if (std::current_exception())
            throw;
        }
      catch (const std::bad_alloc &)
        {
          std::fprintf(stderr, "arcwave: there is not enough memory under %s\n",
                       common::memory_limit().name());
          std::_Exit(environment_failed);
        }
      catch (...)
        {}
      usual();
    });
  }
} // namespace arcwave::app
