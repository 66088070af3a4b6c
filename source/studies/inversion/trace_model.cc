#include "studies/inversion/trace_model.h"

#include "base/dense/blas.h"
#include "base/parallel/threads.h"
#include "studies/inversion/statistics/ridge_factors.h"

namespace arcwave::internal
{
  namespace
  {
    /// The gate hides much of a source. With columns of the length 1, what adds less than the root
    /// of this to the traces is left near zero.
    constexpr double source_ridge = 1e-11;

    /// Real and imaginary parts follow each other in the rows.
    BasicView<double>
    as_real(const View a)
    {
      return {reinterpret_cast<double *>(a.data), 2 * a.n_rows, a.n_columns, 2 * a.stride};
    }

    BasicView<const double>
    as_real(const ConstView a)
    {
      return {reinterpret_cast<const double *>(a.data), 2 * a.n_rows, a.n_columns, 2 * a.stride};
    }

    /// Adds the products of a signal with the real and the imaginary unit of each amplitude of the
    /// sources, given its products with the waves of each frequency.
    void
    add_source_products(const ConstView transfers,
                        const ConstView with_waves,
                        const double    factor,
                        double         *sums)
    {
      for (Index first = 0; first < transfers.n_rows; first += with_waves.n_rows)
        for (Index f = 0; f < with_waves.n_rows; ++f)
          {
            const Complex a = transfers(first + f, 0), b = with_waves(f, 0);
            sums[2 * (first + f)] += factor * (a.real() * b.real() + a.imag() * b.imag());
            sums[2 * (first + f) + 1] += factor * (a.real() * b.imag() - a.imag() * b.real());
          }
    }
  } // namespace

  TraceModel::TraceModel(const GatedRecord  &record,
                         const ArraySpectra &spectra,
                         const Trial        &trial,
                         const Index         n_bins,
                         const Source        of_echoes,
                         const Omission     &omission)
    : record(record)
    , trial(trial)
    , n_bins(n_bins)
    , n_frequencies(spectra.size_for(record.frequency(n_bins - 1)))
    , of_echoes(of_echoes)
    , is_whole(omission.axis == Omission::none)
    , selection(record.select(n_bins, omission))
    , waves(record.n_samples(), 4 * n_frequencies)
  {
    const double stretch    = 1 + trial.nuisances(Nuisances::speed);
    const Index  n_elements = record.record.array.n_elements;
    Matrix       turns(n_frequencies, n_elements);
    for (Index f = 0; f < n_frequencies; ++f)
      {
        const Complex exponent = -imaginary_unit * omegas.emplace_back(spectra.omega(f)),
                      advance  = std::exp(exponent * stretch * record.record.time_step);
        Complex wave           = std::exp(exponent * stretch * record.time(0));
        for (Index j = 0; j < record.n_samples(); ++j, wave *= advance)
          for (const auto &[k, value] :
               {std::pair(f, wave), {n_frequencies + f, exponent * record.time(j) * wave}})
            {
              waves(j, 2 * k)     = value.real();
              waves(j, 2 * k + 1) = -value.imag();
            }
        for (Index element = 0; element < n_elements; ++element)
          turns(f, element) = std::exp(-exponent * trial.nuisances(Nuisances::delay, element));
      }
    unclipped = product(selection.analysis, Op::none, waves);

    for (Index trace = 0; trace < record.n_traces(); ++trace)
      if (const Index i = record.record.traces[trace].sender,
          j             = record.record.traces[trace].receiver;
          !record.is_void(trace) && !omission.holds(Omission::place, i, n_elements) &&
          !omission.holds(Omission::place, j, n_elements))
        {
          pairs.push_back({trace, {trial, std::array{i, j}}, std::vector<Complex>(n_frequencies)});
          for (Index f = 0; f < n_frequencies; ++f)
            pairs.back().turns[f] = turns(f, i) * turns(f, j);
        }
  }

  const RealMatrix &
  TraceModel::wave_coefficients(const Index trace, RealMatrix &storage) const
  {
    if (record.clipped[trace].empty())
      return unclipped;
    storage = unclipped;
    record.leave_out_clipped(trace, selection, waves, storage);
    return storage;
  }

  void
  TraceModel::fill_transfers(const Pair &pair, Complex *transfers) const
  {
    for (Index f = 0; f < n_frequencies; ++f)
      {
        const Matrix &values = trial.responses[f].values;
        const Complex factor = pair.channel.gain * pair.turns[f],
                      direct = factor * values(pair.trace, ArraySpectra::direct),
                      echo   = factor * values(pair.trace, ArraySpectra::scattered);
        transfers[n_amplitudes() - n_frequencies + f] = direct;
        if (of_echoes != Source::none)
          transfers[f] = of_echoes == Source::shared ? direct + echo : echo;
      }
  }

  RealMatrix
  TraceModel::normal_equations(const Matrix &transfers) const
  {
    const Index m = 2 * n_amplitudes(), n_waves = 2 * n_frequencies;
    RealMatrix  normal(m, m + 1);
    parallel_accumulate(pairs.size(), normal, [&](const Index p, const BasicView<double> sum) {
      const Index                   trace = pairs[p].trace;
      RealMatrix                    storage;
      const BasicView<const double> of_waves =
        wave_coefficients(trace, storage).view().columns(0, n_waves);
      Matrix with_waves(n_frequencies, 1);
      multiply(1., of_waves, Op::transpose, selection.data.view().columns(trace, 1), Op::none, 0.,
               as_real(with_waves.view()));
      add_source_products(transfers.view().columns(p, 1), with_waves, 1, sum.column(m));
      if (record.clipped[trace].empty())
        return;
      RealMatrix design(m, of_waves.n_rows);
      for (Index i = 0; i < of_waves.n_rows; ++i)
        {
          for (Index f = 0; f < n_frequencies; ++f)
            with_waves(f, 0) = {of_waves(i, 2 * f), of_waves(i, 2 * f + 1)};
          add_source_products(transfers.view().columns(p, 1), with_waves, 1, &design(0, i));
        }
      add_gram(design, false, sum.columns(0, m));
    });

    // Traces without clipped samples share their waves, so their sum is the Gram matrix of those,
    // entry by entry times that of the transfers.
    RealMatrix whole(as_real(transfers.view())), of_transfers(m, m);
    for (Index p = 0; p < pairs.size(); ++p)
      if (!record.clipped[pairs[p].trace].empty())
        std::fill_n(&whole(0, p), m, 0.);
    add_gram(whole, false, of_transfers);
    const BasicView<const double> plain    = unclipped.view().columns(0, n_waves);
    const RealMatrix              of_waves = product(plain, Op::transpose, plain);
    for (Index l = 0; l < m; l += 2)
      for (Index k = 0; k <= l; k += 2)
        {
          const Index  f = k % n_waves, g = l % n_waves;
          const double rr = of_transfers(k, l), ri = of_transfers(k, l + 1),
                       ir = k == l ? ri : of_transfers(k + 1, l), ii = of_transfers(k + 1, l + 1),
                       cc = of_waves(f, g), cs = of_waves(f, g + 1), sc = of_waves(f + 1, g),
                       ss = of_waves(f + 1, g + 1);
          normal(k, l) += rr * cc + ri * cs + ir * sc + ii * ss;
          normal(k, l + 1) += rr * cs - ri * cc + ir * ss - ii * sc;
          normal(k + 1, l) += rr * sc + ri * ss - ir * cc - ii * cs;
          normal(k + 1, l + 1) += rr * ss - ri * sc - ir * cs + ii * cc;
        }
    return normal;
  }

  RealMatrix
  TraceModel::own_columns(const Pair &pair, const RealMatrix &of_waves, const Complex *source) const
  {
    const Index n_velocities = trial.velocities.size(), first = Channel::n_leading(trial),
                residual = first + n_own_columns, n_waves = 2 * n_frequencies;
    const double gain = pair.channel.gain;
    Matrix       amounts(n_frequencies, residual + 2);
    for (Index f = 0; f < n_frequencies; ++f)
      {
        const Response &response = trial.responses[f];
        const Complex   for_echo = of_echoes == Source::none ? 0. : pair.turns[f] * source[f],
                      for_direct = pair.turns[f] * source[n_amplitudes() - n_frequencies + f];
        const auto both          = [&](const Matrix &parts, const Index k) {
          const Index column = k * ArraySpectra::n_parts;
          return for_echo * parts(pair.trace, column + ArraySpectra::scattered) +
                 for_direct * parts(pair.trace, column + ArraySpectra::direct);
        };
        for (Index k = 0; k < n_velocities; ++k)
          amounts(f, k) = gain * for_echo * response.derivatives(pair.trace, k);
        for (Index k = 0; k < response.solid_derivatives.n_columns() / ArraySpectra::n_parts; ++k)
          amounts(f, n_velocities + k) = gain * both(response.solid_derivatives, k);
        amounts(f, first + by_gain)  = both(response.values, 0);
        amounts(f, residual)         = gain * amounts(f, first + by_gain);
        amounts(f, first + by_delay) = imaginary_unit * omegas[f] * amounts(f, residual);
        amounts(f, residual + 1) =
          gain * for_echo * response.values(pair.trace, ArraySpectra::scattered);
      }
    const BasicView<double> real_amounts = as_real(amounts.view());
    RealMatrix columns = product(of_waves.view().columns(0, n_waves), Op::none, real_amounts);
    if (const auto place = trial.nuisances.place(Nuisances::speed))
      multiply(1., of_waves.view().columns(n_waves, n_waves), Op::none,
               real_amounts.columns(residual, 1), Op::none, 0.,
               columns.view().columns(n_velocities + *place, 1));
    for (Index i = 0; i < columns.n_rows(); ++i)
      columns(i, residual) -= selection.data(i, pair.trace);
    return columns;
  }

  Comparison
  TraceModel::compare() const
  {
    const Index m = 2 * n_amplitudes(), n = trial.velocities.size() + trial.nuisances.size();
    Matrix      transfers(n_amplitudes(), pairs.size());
    parallel_for(pairs.size(), [&](const Index p) { fill_transfers(pairs[p], &transfers(0, p)); });
    // The ridge must not change with the gains, or their gradient would be wrong.
    double gain_squares = epsilon;
    for (const Pair &pair : pairs)
      gain_squares += square(pair.channel.gain) / static_cast<double>(pairs.size());
    const RealMatrix   normal = normal_equations(transfers);
    const RidgeFactors factors(normal.view().columns(0, m), source_ridge / gain_squares);
    const RealMatrix   source     = factors.solve(normal.view().columns(m, 1));
    const auto        *amplitudes = reinterpret_cast<const Complex *>(source.data());

    // The products of the variables and the residual. Below are those with the source's unknowns,
    // and the squares of the echoes and of the direct waves.
    RealMatrix products(n + 1 + m + 1, n + 1),
      residuals(selection.data.n_rows(), record.n_traces());
    parallel_accumulate(pairs.size(), products, [&](const Index p, const BasicView<double> sum) {
      const Pair       &pair = pairs[p];
      RealMatrix        storage;
      const RealMatrix &of_waves = wave_coefficients(pair.trace, storage);
      const RealMatrix  columns  = own_columns(pair, of_waves, amplitudes),
                       own       = product(columns, Op::transpose, columns);
      const Index residual       = columns.n_columns() - 2;
      add_own_products(pair.channel.contributions,
                       own.view().rows(0, residual + 1).columns(0, residual + 1),
                       sum.rows(0, n + 1));
      sum(n + 1 + m, 0) += own(residual + 1, residual + 1);
      for (Index i = 0; i < columns.n_rows(); ++i)
        sum(n + 1 + m, 1) +=
          square(selection.data(i, pair.trace) + columns(i, residual) - columns(i, residual + 1));
      copy(columns.view().columns(residual, 1), residuals.view().columns(pair.trace, 1));
      Matrix with_waves(n_frequencies, residual);
      multiply(1., of_waves.view().columns(0, 2 * n_frequencies), Op::transpose,
               columns.view().columns(0, residual), Op::none, 0., as_real(with_waves.view()));
      for (const auto &[column, variable, factor] : pair.channel.contributions)
        add_source_products(transfers.view().columns(p, 1), with_waves.view().columns(column, 1),
                            factor, &sum(n + 1, variable));
    });
    const RealMatrix half = factors.half_solve(products.view().rows(n + 1, m).columns(0, n));
    multiply(-1., half, Op::transpose, half, Op::none, 1.,
             products.view().rows(0, n).columns(0, n));

    Comparison result;
    static_cast<Quadratic &>(result) = to_quadratic(products.view().rows(0, n + 1));
    result.squares += factors.penalty(source);
    if (!is_whole)
      return result;
    result.n_values   = record.noise_gain(n_bins);
    result.n_absorbed = factors.n_determined() * result.n_values /
                        static_cast<double>(2 * n_bins * (record.n_traces() - record.n_dead));
    result.data_squares = square(frobenius_norm(selection.data));
    // With two sources, large echoes and large direct waves may cancel.
    result.signal_squares = std::min(products(n + 1 + m, 0), result.data_squares);
    result.direct_squares = products(n + 1 + m, 1);
    result.noise_level    = record.noise_level;
    result.model_error    = ArraySpectra::wrap();
    for (Index f = 0; f < n_frequencies; ++f)
      result.report = worst_of({result.report, trial.responses[f].report});
    result.model = {Matrix(ConstView{amplitudes, n_frequencies, 1, n_frequencies}),
                    Matrix(residuals.view())};
    return result;
  }
} // namespace arcwave::internal
