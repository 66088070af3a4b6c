#pragma once

#include <arcwave/signal_cleaning.h>

#include "preprocess/signals/waveform.h"

namespace arcwave::internal
{
  /// Signal::measured() has the definition.
  Waveform
  cleaned_samples(double                     start,
                  double                     step,
                  const std::vector<double> &values,
                  std::optional<double>      highest_frequency,
                  SignalCleaning            &cleaning);
} // namespace arcwave::internal
