#pragma once

// The member `fit` of results.json, and what the user is told of it.

#include "program/write/json.h"

#include <arcwave/shape_fit.h>

namespace arcwave::app
{
  io::Json
  describe_fit(const std::vector<std::string> &names,
               const std::vector<double>      &start,
               const ShapeFit                 &fit);

  io::Json
  describe_fit(const std::vector<std::string> &names,
               const std::vector<double>      &start,
               const ArrayFit                 &fit);

  /// It may be NaN.
  std::string
  misfit_text(double misfit);

  /// One line on a fit that is under way.
  std::string
  progress_text(const std::vector<std::string> &names, const ShapeFit &fit);

  /// Each line begins with a line break.
  std::string
  fit_text(const io::Json &fit);

  /// Why its values may be wrong.
  std::vector<std::string>
  doubts_about(const io::Json &fit);

  /// The same, and that its solutions have missed their tolerance.
  std::vector<std::string>
  fit_warnings(const io::Json &fit, const io::Request &request);
} // namespace arcwave::app
