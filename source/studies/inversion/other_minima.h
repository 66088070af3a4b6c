#pragma once

// A parameter that only weak echoes see has a minimum in each of their periods.

#include "studies/inversion/search.h"

namespace arcwave::internal
{
  /// From near a minimum of a stage, goes near to the best one that lies along a single parameter.
  /// The echoes have about that `wavenumber`. Returns whether the data of this stage leave no
  /// doubt.
  bool
  look_around(Search &search, const Stage &stage, double wavenumber);

  /// The same for all parameters, each as far as its reach, whatever lies between.
  void
  look_within(Search                    &search,
              const Stage               &stage,
              double                     wavenumber,
              const std::vector<double> &reaches);
} // namespace arcwave::internal
