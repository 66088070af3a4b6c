#pragma once

#include "text/errors.h"

#include <complex>

namespace arcwave::internal
{
  using text::concatenate;
  using text::current_input_error;
  using text::reject;
  using text::throw_invalid_input;
} // namespace arcwave::internal
