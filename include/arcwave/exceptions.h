#pragma once

/**
 * @file
 * The exceptions that the library adds to deal.II's.
 */

#include <deal.II/base/exceptions.h>

#include <arcwave/error_subject.h>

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
      : rest(cause)
      , sentence(std::move(cause))
    {}

    /** The sentence is the @p subject in words, as in "arcs 1 and 2", and then the @p predicate. */
    ExcInvalidInput(ErrorSubject subject, std::string predicate)
      : items(std::move(subject))
      , rest(std::move(predicate))
      , sentence(cause({}))
    {}

    /** The place and the cause, without the stack trace that what() adds. */
    const std::string &
    cause() const
    {
      return sentence;
    }

    /** The same, with parameters called by their names as far as these go. */
    std::string
    cause(const std::vector<std::string> &parameter_names) const;

    /** The arcs, traces or parameters with which cause() begins. */
    const ErrorSubject &
    subject() const
    {
      return items;
    }

    /** What follows them in cause(), from the blank or the colon on. */
    const std::string &
    predicate() const
    {
      return rest;
    }

    /** Writes cause() to @p out. */
    void
    print_info(std::ostream &out) const override
    {
      out << "    " << sentence << '\n';
    }

  private:
    ErrorSubject items;
    std::string  rest, sentence;
  };
} // namespace arcwave
