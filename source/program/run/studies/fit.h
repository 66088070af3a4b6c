#pragma once

#include "program/read/problem/problem.h"
#include "program/run/studies/study.h"
#include "program/run/terminal.h"

#include <variant>

namespace arcwave::app
{
  /// The fit that a problem file asks for.
  class ParameterFit
  {
  public:
    /// Runs it, and keeps the reference to the problem. Each better shape is shown on the terminal,
    /// and saved in the `output` folder, so that it outlasts an interrupt of any kind.
    ParameterFit(const io::Problem           &start,
                 const Team                  &team,
                 Terminal                    &terminal,
                 const std::filesystem::path &output);

    /// Removes that shape, once the results have taken its place.
    static void
    discard_saved(const std::filesystem::path &output);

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
