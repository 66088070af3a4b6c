#pragma once

/**
 * @file
 * The exceptions that the library adds to deal.II's.
 */

#include <deal.II/base/exceptions.h>

#include <ostream>
#include <string>
#include <utility>

namespace arcwave
{
  /**
   * Thrown, in Release builds too, for data that describe no solvable problem: arcs that cross, an
   * impossible material, a size beyond the limits.
   */
  class ExcInvalidInput : public dealii::ExceptionBase
  {
  public:
    /** Takes a sentence that names the place and the cause. */
    explicit ExcInvalidInput(std::string cause)
      : sentence(std::move(cause))
    {}

    /** The place and the cause, without the stack trace that what() adds. */
    const std::string &
    cause() const
    {
      return sentence;
    }

    /** Writes cause() to @p out. */
    void
    print_info(std::ostream &out) const override
    {
      out << "    " << sentence << '\n';
    }

  private:
    std::string sentence;
  };
} // namespace arcwave
