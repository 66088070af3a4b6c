#pragma once

#include "program/request.h"

namespace arcwave::io
{
  /// The traces of all pairs of an array's elements, at the times of a Request.
  struct ArrayCapture
  {
    std::size_t n_elements, n_times;
    /// By sender, then receiver, then time.
    std::vector<double> samples;

    const double *
    trace(const std::size_t sender, const std::size_t receiver) const
    {
      return &samples[(sender * n_elements + receiver) * n_times];
    }
  };

  /// A plane model's elements are endless, and the files need a length. This is that of the array.
  inline double
  nominal_element_length(const TransducerArray &array)
  {
    return (array.n_elements - 1) * array.pitch + array.width;
  }
} // namespace arcwave::io
