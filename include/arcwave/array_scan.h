#pragma once

/**
 * @file
 * The traces of an array, for one place of a flaw after another.
 */

#include <arcwave/pulse.h>

/** @cond */
namespace arcwave::internal
{
  struct ScanState;
}

/** @endcond */

namespace arcwave
{
  /**
   * The PulseProblem of an array, with arcs that move together.
   *
   * What the arcs do to each other does not depend on their place. So for each frequency it is
   * kept, in up to a quarter of the memory, and serves wherever they lie well below the surface.
   */
  class ArrayScan
  {
  public:
    /** Takes what PulseProblem does, and throws as it does. */
    ArrayScan(const std::vector<Arc>                  &arcs,
              const Material                          &material,
              const Signal                            &signal,
              const TransducerArray                   &array,
              double                                   end_time,
              const ScatteringProblem::AdditionalData &data);

    /** Takes over what @p other has kept. */
    ArrayScan(ArrayScan &&other) noexcept;

    /** Lets go of what is kept. */
    ~ArrayScan();

    /** Takes over what @p other has kept. */
    ArrayScan &
    operator=(ArrayScan &&other) noexcept;

    /** The traces of each sender at @p times, with all arcs moved by @p shift. */
    std::vector<PulseProblem::Traces>
    solve(const dealii::Tensor<1, 2> &shift, const std::vector<double> &times);

  private:
    std::unique_ptr<internal::ScanState> state;
  };
} // namespace arcwave
