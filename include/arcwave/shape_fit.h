#pragma once

/**
 * @file
 * The parameters of a shape that explain measured data.
 */

#include <arcwave/reading.h>
#include <arcwave/scattering_problem.h>
#include <arcwave/velocity.h>

#include <array>
#include <map>

namespace arcwave
{
  /** Readings that were measured at one frequency, all of one polarization. */
  struct Measurement
  {
    /** The angular frequency, or 0. */
    double omega = 0;
    /** What drove the solid. */
    std::vector<Load> loads;
    /** What was read. */
    std::vector<Reading> readings;
    /** NaN where nothing was measured. In statics, the imaginary parts do not count. */
    ReadingTable values;
    /** In place of loads and readings. The values are then those of ArrayMatrices::scattered. */
    std::optional<TransducerArray> array{};
    /** Whether an array's values are those of ArrayMatrices::total instead. */
    bool is_total = false;
  };

  /** Measured traces of an array, for any pairs of its elements, and which part of them to use. */
  struct ArrayRecord
  {
    /** What one element received of another. */
    struct Trace
    {
      /** Counted from 0, in order of x. */
      unsigned int sender;
      /** The same. */
      unsigned int receiver;
      /** In any unit, and equally many for all traces. */
      std::vector<double> samples;
    };

    /** The elements. */
    TransducerArray array;
    /** The time of the first sample. The source begins near the time 0, or later. */
    double start_time = 0;
    /** The spacing of the samples. */
    double time_step = 0;
    /** All pairs, half of them, or any others. */
    std::vector<Trace> traces;
    /** In cycles. By default, it ends where the spectrum falls by 20 dB or into the noise. */
    std::optional<std::array<double, 2>> band;
    /** The first and the last time to use. By default, all. */
    std::optional<std::array<double, 2>> gate;
    /**
     * Samples of this size or more are left out. By default, so are those at the highest and at the
     * lowest value, if many have it.
     */
    std::optional<double> clip_level;
  };

  /** What a fit found for one kind of nuisance parameter. */
  struct Nuisance
  {
    /** One, or one for each element, part or piece. */
    std::vector<double> values;
    /** Those of the posterior, which for what the data do not see are those of the prior. */
    std::vector<double> standard_deviations;
    /** Whether the data would take a value beyond its bound. */
    bool is_at_bound = false;
  };

  /** What a fit found, and how far to trust it. */
  struct ShapeFit
  {
    /** Those with the least sum of squared residuals, with the priors of the nuisances. */
    std::vector<double> parameters;
    /**
     * They allow for the nuisances and for correlated residuals. They are infinite for what has no
     * effect on the data, or none of its own.
     */
    std::vector<double> standard_deviations;
    /** Between each two parameters. */
    std::vector<std::vector<double>> correlations;
    /** The parameters whose deviation moves an arc by its radius, or by half a shear wavelength. */
    std::vector<unsigned int> undetermined;
    /**
     * Those that were not fixed, among "p_wave_speed", "s_wave_speed", "thickness", "scale" (its
     * real and imaginary part), "sending_gains", "receiving_gains", "delays" and "bows".
     */
    std::map<std::string, Nuisance> nuisances;
    /** As given, or from data that the model does not touch, or failing that from the residuals. */
    double noise_level = 0;
    /** The root mean square of the residuals, over the noise level. NaN if that comes from them. */
    double misfit = 0;
    /** The factor by which the residuals move the parameters farther than independent noise. */
    double inflation = 1;
    /** The residuals' root mean square over that of the data, without the incident field at probes.
     */
    double unexplained_share = 0;
    /** False if the misfit is far above 1: the model lacks something, or the minimum is false. */
    bool explains_data = false;
    /** Whether the estimate of the noise is so much of the data that the minimum may be false. */
    bool noise_is_doubtful = false;
    /** Whether the parameters are those of a minimum. */
    bool converged = false;
    /** If they are not, what stopped the search. */
    std::string obstacle;
    /** The trial shapes of all bands. */
    unsigned int n_steps = 0;
    /** The largest error estimate of the last solutions. */
    double error_estimate = 0;
    /** The arc that contributes most to it. */
    unsigned int worst_arc = 0;
  };

  /**
   * The settings of a fit.
   *
   * A bound is the largest error of a nuisance parameter, and 0 fixes that at its nominal value.
   * Without a bound, it has the uncertainty that is usual in ultrasonic testing.
   */
  struct FitSettings
  {
    /** Those of each solve. The polarization is that of the data. */
    ScatteringProblem::AdditionalData problem;
    /** The standard deviation of each real number in the data. By default it is estimated. */
    std::optional<double> noise_level;
    /** The trial shapes after which a band of frequencies is given up. */
    unsigned int most_steps = 60;
    /** For each element's gain in sending and in receiving, as a share of the common gain. */
    std::optional<double> gain_bound{};
    /** For each element's delay, as a time. */
    std::optional<double> delay_bound{};
    /** For the P wave speed and for the ratio of the speeds, as a share of at most 0.1. */
    std::optional<double> speed_bound{};
    /** For the thickness of a plate, as a share of at most 0.1. */
    std::optional<double> thickness_bound{};
    /** For each part of the complex factor of all readings, which is nominally 1. */
    std::optional<double> scale_bound{};
    /** For the bow of a straight crack, as a share of its length. It only widens the deviations. */
    std::optional<double> bow_bound{};
    /** Told the best fit so far whenever that changes, on the caller's thread. It may throw. */
    std::function<void(const ShapeFit &)> observer{};

    /** What ShapeFit::obstacle calls the parameters. By default, it gives their numbers. */
    std::vector<std::string> parameter_names{};
    /**
     * Whether the material is exact, as in a numerical experiment. Readings with a noise level then
     * give plain least squares, unless they show a nuisance, or a bound above 0 is set.
     */
    bool has_exact_material = false;
  };

  /** A fit to readings. */
  struct ReadingFit : ShapeFit
  {
    /** The model's values for each Measurement. */
    std::vector<ReadingTable> values;
  };

  /** A fit to the traces of an array. */
  struct ArrayFit : ShapeFit
  {
    /** As given, or as chosen. */
    std::array<double, 2> band{};
    /** The times of the first and the last sample that were used. */
    std::array<double, 2> gate{};
    /** Within the gate. */
    std::size_t n_clipped = 0;
    /** The traces that are left out since all their samples are zero, as for a dead element. */
    std::size_t n_dead = 0;
    /**
     * Whether the waves of the solid without arcs agree with the echoes on one source. If so, they
     * fix its gain and delay. If not, as for a real probe that damps them, they get their own.
     */
    bool shares_source = false;
    /** Whether the source takes up so much of the data that it would hide a false minimum. */
    bool has_few_data = false;
    /** The force of an element times the gain, within the band, at the time step of the record. */
    std::vector<double> source;
    /** The time of its first sample. */
    double source_start = 0;
    /** Each trace within the gate and the band, with the gate's taper. */
    std::vector<std::vector<double>> data;
    /** The same of the data less the model. */
    std::vector<std::vector<double>> residuals;
  };

  /**
   * Finds the parameters by the method of Gauss and Newton in a trust region, first for the lowest
   * frequencies alone and then for ever more. A trial shape that is invalid shortens the step.
   *
   * Throws ExcInvalidInput for data that do not suit the arcs at the @p start, or have no more
   * numbers than there are parameters.
   */
  ReadingFit
  fit_shape(const ParametricArcs           &shape,
            const std::vector<double>      &start,
            const Material                 &material,
            const std::vector<Measurement> &measurements,
            const FitSettings              &settings = FitSettings());

  /**
   * The same for traces under the Surface of the settings. The source signal is found too, and may
   * have any form, gain and delay.
   */
  ArrayFit
  fit_shape(const ParametricArcs      &shape,
            const std::vector<double> &start,
            const Material            &material,
            const ArrayRecord         &record,
            const FitSettings         &settings);
} // namespace arcwave
