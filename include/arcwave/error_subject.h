#pragma once

/**
 * @file
 * What bad input is about, for programs that know their arcs and parameters by other names.
 */

#include <cstddef>
#include <vector>

namespace arcwave
{
  /** The items that an ExcInvalidInput names first. */
  struct ErrorSubject
  {
    /** The list in which they are counted. */
    enum Kind
    {
      /** The error names none. */
      none,
      /** The arcs of the call. repair_traces() counts its fixed arcs after its traces. */
      arcs,
      /** The traces of repair_traces(). */
      traces,
      /** The parameters of a shape, or the velocities of a derivative. */
      parameters
    };

    /** See Kind. */
    Kind kind = none;
    /** The positions of one item or two in that list, from 0. */
    std::vector<std::size_t> numbers;
  };
} // namespace arcwave
