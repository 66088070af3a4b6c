#pragma once

#include "base/common/errors.h"

#include <complex>

namespace arcwave::internal
{
  using common::concatenate;
  using common::current_input_error;
  using common::reject;
  using common::throw_invalid_input;
} // namespace arcwave::internal
