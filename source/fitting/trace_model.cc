#include "fitting/trace_model.h"

#include "base/dense.h"
#include "base/parallel.h"

namespace arcwave::internal
{
  namespace
  {
    /// The gate hides much of a source. With columns of the length 1, what adds less than the root
    /// of this to the traces is left at zero.
    constexpr double least_source_eigenvalue = 1e-11;
  } // namespace

  TraceModel::TraceModel(const GatedRecord  &record,
                         const ArraySpectra &spectra,
                         const Index         n_bins,
                         const Source        of_echoes)
    : record(record)
    , spectra(spectra)
    , n_bins(n_bins)
    , n_frequencies(spectra.size_for(record.frequency(n_bins - 1)))
    , of_echoes(of_echoes)
    , waves(record.n_samples(), 2 * n_frequencies)
  {
    for (Index f = 0; f < n_frequencies; ++f)
      for (Index j = 0; j < record.n_samples(); ++j)
        {
          const Complex wave  = std::exp(-imaginary_unit * spectra.omega(f) * record.time(j));
          waves(j, 2 * f)     = wave.real();
          waves(j, 2 * f + 1) = -wave.imag();
        }
    unclipped = record.coefficients(waves, n_bins);
  }

  RealMatrix
  TraceModel::wave_coefficients(const Index trace) const
  {
    RealMatrix result = unclipped;
    if (!record.clipped[trace].empty())
      record.leave_out_clipped(trace, waves, result);
    return result;
  }

  RealMatrix
  TraceModel::design(const Index trace, const RealMatrix &of_waves) const
  {
    RealMatrix result(2 * n_bins, n_unknowns());
    for (Index k = 0; k < n_unknowns() / 2; ++k)
      {
        const Index   f         = k % n_frequencies;
        const Complex direct    = spectra.response(f, trace, ArraySpectra::direct),
                      scattered = spectra.response(f, trace, ArraySpectra::scattered);
        const Complex factor    = of_echoes == Source::shared        ? direct + scattered :
                                  of_echoes == Source::own && k == f ? scattered :
                                                                       direct;
        for (Index i = 0; i < result.n_rows(); ++i)
          {
            result(i, 2 * k) =
              factor.real() * of_waves(i, 2 * f) + factor.imag() * of_waves(i, 2 * f + 1);
            result(i, 2 * k + 1) =
              factor.real() * of_waves(i, 2 * f + 1) - factor.imag() * of_waves(i, 2 * f);
          }
      }
    return result;
  }

  void
  TraceModel::fill_amounts(const Index       trace,
                           const Index       part,
                           const RealMatrix &source,
                           double           *amounts) const
  {
    for (Index f = 0; f < n_frequencies; ++f)
      {
        const Complex amount =
          spectra.response(f, trace, part) * Complex(source(2 * f, 0), source(2 * f + 1, 0));
        amounts[2 * f]     = amount.real();
        amounts[2 * f + 1] = amount.imag();
      }
  }

  Comparison
  TraceModel::compare(const Index n_parameters) const
  {
    const Index                   m = n_unknowns(), n = n_parameters, n_traces = record.n_traces();
    const BasicView<const double> data = record.data.view().rows(0, 2 * n_bins);

    // The normal equations of the source, with their right-hand side as the last column.
    RealMatrix normal(m, m + 1);
    parallel_accumulate(n_traces, normal, [&](const Index trace, const BasicView<double> sum) {
      const RealMatrix own = design(trace, wave_coefficients(trace));
      add_gram(own, true, sum.columns(0, m));
      multiply(1., own, Op::transpose, data.columns(trace, 1), Op::none, 1., sum.columns(m, 1));
    });
    RealMatrix          gram(normal.view().columns(0, m));
    std::vector<double> scales(m);
    for (Index j = 0; j < m; ++j)
      {
        scales[j] = gram(j, j) > 0 ? 1 / std::sqrt(gram(j, j)) : 0;
        for (Index i = 0; i <= j; ++i)
          gram(i, j) *= scales[i] * scales[j];
      }
    const PseudoInverse inverse(std::move(gram), least_source_eigenvalue, 0);
    const auto          scaled = [&](RealMatrix b) {
      for (Index k = 0; k < b.size(); ++k)
        b.data()[k] *= scales[k % m];
      return b;
    };
    const auto solved = [&](const BasicView<const double> b) {
      return scaled(inverse * scaled(RealMatrix(b)));
    };
    const RealMatrix source = solved(normal.view().columns(m, 1));

    // The products of the columns: the rates, the residual and the echoes. Below are those with the
    // columns of the design.
    RealMatrix products(n + 2 + m, n + 2), residuals(2 * n_bins, n_traces);
    parallel_accumulate(n_traces, products, [&](const Index trace, const BasicView<double> sum) {
      const RealMatrix of_waves = wave_coefficients(trace), own = design(trace, of_waves);
      RealMatrix       amounts(2 * n_frequencies, n + 2);
      for (Index k = 0; k < n; ++k)
        fill_amounts(trace, ArraySpectra::first_rate + k, source, &amounts(0, k));
      fill_amounts(trace, ArraySpectra::scattered, source, &amounts(0, n + 1));
      RealMatrix              columns  = product(of_waves, Op::none, amounts);
      const BasicView<double> residual = columns.view().columns(n, 1);
      copy(data.columns(trace, 1), residual);
      multiply(1., own, Op::none, source, Op::none, -1., residual);
      copy(residual, residuals.view().columns(trace, 1));
      multiply(1., columns, Op::transpose, columns, Op::none, 1., sum.rows(0, n + 2));
      multiply(1., own, Op::transpose, columns, Op::none, 1., sum.rows(n + 2, m));
    });
    const BasicView<const double> with_design = products.view().rows(n + 2, m).columns(0, n + 1);
    multiply(-1., with_design.columns(0, n), Op::transpose, solved(with_design), Op::none, 1.,
             products.view().rows(0, n).columns(0, n + 1));

    Comparison result;
    result.squares    = products(n, n);
    result.gradient   = RealMatrix(products.view().rows(0, n).columns(n, 1));
    result.curvature  = RealMatrix(products.view().rows(0, n).columns(0, n));
    result.n_values   = record.noise_gain(n_bins);
    result.n_absorbed = static_cast<double>(inverse.rank()) * result.n_values /
                        static_cast<double>(2 * n_bins * (n_traces - record.n_dead));
    result.data_squares = square(frobenius_norm(data));
    // With two sources, large echoes and large direct waves may cancel.
    result.signal_squares = std::min(products(n + 1, n + 1), result.data_squares);
    result.assessment     = spectra.assessment(n_frequencies);
    result.model          = {Matrix(ConstView{reinterpret_cast<const Complex *>(source.data()),
                                     n_frequencies, 1, n_frequencies}),
                             Matrix(residuals.view())};
    return result;
  }
} // namespace arcwave::internal
