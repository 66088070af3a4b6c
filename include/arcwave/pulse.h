#pragma once

/**
 * @file
 * Pulses: displacements over time.
 */

#include <arcwave/scattering_problem.h>
#include <arcwave/signal_cleaning.h>

/** @cond */
namespace arcwave::internal
{
  struct Waveform;
  class PulseDefinition;
} // namespace arcwave::internal

/** @endcond */

namespace arcwave
{
  /** How a load varies in time. For a plane wave, it is the value at the origin. */
  class Signal
  {
  public:
    /** (1 - 2 a^2) exp(-a^2), with a = pi frequency (time - delay). */
    static Signal
    ricker(double frequency, double delay);

    /**
     * cos(2 pi frequency (time - delay)) under a Gaussian, which is as wide at half its height as a
     * Hann window of @p n_cycles cycles.
     */
    static Signal
    tone_burst(double frequency, double n_cycles, double delay);

    /**
     * Samples at the times start, start + step, ..., and zeros before and after, joined by a sinc
     * function under a Gaussian of 8 steps. Throws ExcInvalidInput if they are too coarse: if the
     * spectrum in the top fifth of their band exceeds 1% of its peak.
     */
    static Signal
    sampled(double start, double step, const std::vector<double> &values);

    /**
     * The same for a record with noise and an offset, of up to 10,000,000 samples. It keeps the
     * frequencies up to @p highest_frequency, in cycles, and those above fade out by 1.4 times
     * that. By default, the band ends where the signal sinks into the noise, and clean samples stay
     * as they are. From 0.4 / step on, this is sampled(). @p cleaning is told what was done.
     */
    static Signal
    measured(double                     start,
             double                     step,
             const std::vector<double> &values,
             std::optional<double>      highest_frequency = {},
             SignalCleaning            *cleaning          = nullptr);

    /** The value at @p time. */
    double
    value(double time) const;

    /** The integral of value(time) exp(i omega time). */
    std::complex<double>
    spectrum(std::complex<double> omega) const;

  private:
    friend class PulseProblem;

    explicit Signal(internal::Waveform waveform);

    std::shared_ptr<const internal::Waveform> waveform;
  };

  /**
   * The displacement at given points, for loads that follow a signal.
   *
   * @code
   * PulseProblem pulse(arcs, material, Signal::ricker(5e6, 4e-7), {load}, points, end_time);
   * const PulseProblem::Traces traces = pulse.solve(times)[0];
   * @endcode
   *
   * The frequencies follow from the tolerance. They lie on a path above the real axis, which damps
   * late arrivals so that they cannot wrap round, and they crowd towards 0, where the response to a
   * point force or of a rigid arc is logarithmic. They are independent, so solve_frequency() and
   * synthesize() let a caller spread or save them.
   */
  class PulseProblem
  {
  public:
    /** What one frequency contributes, in a form that only synthesize() reads. */
    struct Response
    {
      /** By load, then FieldPart, then point, then component. */
      std::vector<std::complex<double>> displacements;
      /** For each load. */
      std::vector<double> error_estimates;
      /** For each load. */
      std::vector<unsigned int> worst_arcs;
      /** The Solution::obstacle() of any of the loads. */
      std::string obstacle{};
    };

    /** The answer to one load. */
    struct Traces
    {
      /**
       * The total field, indexed [point][component][time]. The components are x and y, or z alone.
       * It is NaN at a point force.
       */
      std::vector<std::vector<std::vector<double>>> displacements;
      /** The scattered field, in the same form: the echoes without the incident pulse. */
      std::vector<std::vector<std::vector<double>>> scattered;
      /**
       * The largest error, relative to the largest displacement at the points. If the traces end
       * before the pulse arrives, that is the displacement that it will bring.
       */
      double error_estimate = 0;
      /** Whether that is within the tolerance. */
      bool converged = true;
      /** The arc that contributes most to it. */
      unsigned int worst_arc = 0;
      /** See Solution::obstacle(). */
      std::string obstacle{};
      /** The displacement to which the error estimate is relative. */
      double reference_displacement = 0;
    };

    /**
     * The loads are waves, point forces, elements of arrays or pressures on the faces, all of the
     * polarization in @p data. Traces can be had for all times up to @p end_time. Throws
     * ExcInvalidInput for a tolerance below 1e-12, a loss factor above 3, or more than 100,000
     * frequencies.
     */
    PulseProblem(
      const std::vector<Arc>                  &arcs,
      const Material                          &material,
      const Signal                            &signal,
      const std::vector<Load>                 &loads,
      const std::vector<dealii::Point<2>>     &points,
      double                                   end_time,
      const ScatteringProblem::AdditionalData &data = ScatteringProblem::AdditionalData());

    /**
     * The same for an array on the Surface in @p data. Each element is a load, and also a point
     * with the one component that it receives.
     */
    PulseProblem(const std::vector<Arc>                  &arcs,
                 const Material                          &material,
                 const Signal                            &signal,
                 const TransducerArray                   &array,
                 double                                   end_time,
                 const ScatteringProblem::AdditionalData &data);

    /** The traces of each load at @p times. It holds only a few frequencies at a time. */
    std::vector<Traces>
    solve(const std::vector<double> &times) const;

    /**
     * Nothing moves at the points before this time. It may be negative, since a signal begins
     * before its peak, and a wave reaches some points and arcs before the origin.
     */
    double
    earliest_time() const;

    /** The number of frequencies. */
    unsigned int
    n_frequencies() const;

    /** The complex angular frequency with the number @p index. */
    std::complex<double>
    frequency(unsigned int index) const;

    /** Solves one of them, on the ranks of @p communicator. */
    Response
    solve_frequency(unsigned int index, MPI_Comm communicator = MPI_COMM_SELF) const;

    /**
     * The traces of each load at @p times. @p response is asked once for each frequency, in order,
     * and returns what solve_frequency() gave.
     */
    std::vector<Traces>
    synthesize(const std::function<Response(unsigned int index)> &response,
               const std::vector<double>                         &times) const;

  private:
    friend class ArrayScan;

    std::shared_ptr<const internal::PulseDefinition> definition;
  };
} // namespace arcwave
