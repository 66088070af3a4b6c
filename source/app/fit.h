#pragma once

#include "app/study.h"
#include "io/read/problem.h"

#include <variant>

namespace arcwave::app
{
  /// The fit that a problem file asks for.
  class ParameterFit
  {
  public:
    /// Runs it, and keeps the reference.
    ParameterFit(const io::Problem &start, const Team &team);

    common::Formula::Constants
    parameters() const;

    /// As in the entry Parameters.
    std::string
    in_words() const;

    /// For io::ResultWriter. `fitted` is the problem with parameters().
    Json
    record(const io::Problem &fitted) const;

  private:
    const ShapeFit &
    result() const;

    const io::Problem                 &start;
    std::variant<ReadingFit, ArrayFit> found;
  };
} // namespace arcwave::app
