#include "operators/terms/cross_sampling.h"

#include "base/dense/blas.h"
#include "base/parallel/threads.h"
#include "base/spectral/basis.h"
#include "operators/terms/kernel_block.h"
#include "spaces/series/series_basis.h"

namespace arcwave::internal
{
  namespace
  {
    /// One of the two arcs with its samples.
    struct Side
    {
      Side(const CrossSampling &sampling, const Index side)
        : curve(sampling.domain.curve(sampling.arcs[side]))
        , kind(sampling.domain.density_on(sampling.arcs[side]))
        , n(sampling.n_samples[side])
        , n_kept(std::min(n, sampling.most_modes[side]))
        , nodes(curve.nodes(n))
        , sine(ChebyshevNodes::of_size(n).sine)
        , scales(n)
      {
        const ModeScale scale(sampling.domain, sampling.arcs[side]);
        largest_scale = scale.largest(n);
        for (Index m = 0; m < n; ++m)
          scales[m] = scale.active(m);
      }

      /// The envelope of the basis at a node. It damps the large kernel between close crack tips.
      double
      weight(const Index j) const
      {
        return kind == SourceKind::opening ? sine[j] : 1;
      }

      KernelBlock::Points
      points() const
      {
        KernelBlock::Points result{kind, curve.origin(), &nodes, std::vector<double>(n)};
        for (Index j = 0; j < n; ++j)
          result.weights[j] = weight(j);
        return result;
      }

      const Curve               &curve;
      SourceKind                 kind;
      Index                      n;
      Index                      n_kept;
      const Nodes               &nodes;
      const std::vector<double> &sine;
      std::vector<double>        scales;
      double                     largest_scale;
    };

    /// Turns the columns of a factor of a KernelBlock into scaled modes, in the order of the
    /// unknowns.
    Matrix
    to_modes(const Side &side, const Matrix &factor)
    {
      const Index          c = factor.n_rows() / side.n;
      BasisIntegrator      integrator(side.n);
      std::vector<Complex> line(side.n);
      std::vector<double>  inverse_weights(side.n);
      for (Index j = 0; j < side.n; ++j)
        inverse_weights[j] = 1 / side.weight(j);
      Matrix modes(factor.n_rows(), factor.n_columns());
      for (Index k = 0; k < factor.n_columns(); ++k)
        for (Index a = 0; a < c; ++a)
          {
            for (Index j = 0; j < side.n; ++j)
              line[j] = inverse_weights[j] * factor(a * side.n + j, k);
            integrator.integrate(basis_of(side.kind), line.data(), line.data(), side.n);
            for (Index m = 0; m < side.n; ++m)
              modes(m * c + a, k) = side.scales[m] * line[m];
          }
      return modes;
    }

    /// The norm of each mode's rows of own other^T, as if the columns of `other` were orthogonal.
    std::vector<double>
    spectrum_of(const Matrix &own, const Matrix &other, const Index n_modes)
    {
      const Index         c = own.n_rows() / n_modes;
      std::vector<double> spectrum(n_modes);
      for (Index k = 0; k < own.n_columns(); ++k)
        {
          const double weight = square(frobenius_norm(other.view().columns(k, 1)));
          for (Index m = 0; m < n_modes; ++m)
            for (Index a = 0; a < c; ++a)
              spectrum[m] += weight * dot(own(m * c + a, k), own(m * c + a, k));
        }
      for (double &value : spectrum)
        value = std::sqrt(value);
      return spectrum;
    }

    /// Runs body(begin, end, sums) over parts of [0, n), and returns the roots of the summed sums.
    template <typename Body>
    std::vector<double>
    root_of_sums(const Index n, const Index n_parts, const Index n_sums, const Body &body)
    {
      std::vector<std::vector<double>> sums(n_parts, std::vector<double>(n_sums));
      if (n_parts == 1)
        body(0, n, sums[0]);
      else
        parallel_for(n_parts, [&](const Index part) {
          body(n * part / n_parts, n * (part + 1) / n_parts, sums[part]);
        });
      for (Index m = 0; m < n_sums; ++m)
        {
          for (Index part = 1; part < n_parts; ++part)
            sums[0][m] += sums[part][m];
          sums[0][m] = std::sqrt(sums[0][m]);
        }
      return std::move(sums[0]);
    }
  } // namespace

  CrossModes
  sample_whole(const CrossSampling &sampling)
  {
    const Kernel &kernel = sampling.domain.kernel;
    const Index   c      = kernel.n_components();
    const Side    rows(sampling, 0);
    const Side    columns(sampling, 1);
    const Index   n_parts = std::min<Index>(32, rows.n * columns.n / 100000 + 1);
    CrossModes    result{{Matrix(c * rows.n_kept, c * columns.n_kept), {}}, {}};

    // Along the columns' arc. By Parseval's identity, the mean square over the lines is the norm of
    // a mode's columns in the finished block.
    Matrix half_done(rows.n, c * c * columns.n_kept);
    result.spectra[1] =
      root_of_sums(rows.n, n_parts, columns.n,
                   [&](const Index begin, const Index end, std::vector<double> &sums) {
                     BasisIntegrator integrator(columns.n);
                     const Index     strip = std::clamp<Index>(4096 / columns.n, 4, 64);
                     Matrix          planes(columns.n, c * c * std::min(strip, end - begin));
                     for (Index first = begin; first < end; first += strip)
                       {
                         const Index n = std::min(strip, end - first);
                         Nodes       part;
                         for (Index i = first; n < rows.n && i < first + n; ++i)
                           part.push_back(rows.nodes.point(i), rows.nodes.normal(i));
                         kernel.interact(rows.kind, n < rows.n ? part : rows.nodes,
                                         rows.curve.origin() - columns.curve.origin(), columns.kind,
                                         columns.nodes, planes.data());
                         for (Index plane = 0; plane < c * c; ++plane)
                           for (Index i = 0; i < n; ++i)
                             {
                               Complex *line = &planes(0, plane * n + i);
                               integrator.integrate(basis_of(columns.kind), line, line, columns.n);
                               const double weight =
                                 square(pi * rows.largest_scale * rows.weight(first + i)) /
                                 static_cast<double>(2 * rows.n);
                               for (Index m = 0; m < columns.n; ++m)
                                 {
                                   line[m] *= columns.scales[m];
                                   sums[m] += weight * dot(line[m], line[m]);
                                 }
                               for (Index m = 0; m < columns.n_kept; ++m)
                                 half_done(first + i, m * c * c + plane) = line[m];
                             }
                       }
                   });

    result.spectra[0] =
      root_of_sums(columns.n_kept, n_parts, rows.n,
                   [&](const Index begin, const Index end, std::vector<double> &sums) {
                     BasisIntegrator integrator(rows.n);
                     for (Index m = begin; m < end; ++m)
                       for (Index plane = 0; plane < c * c; ++plane)
                         {
                           Complex *line = &half_done(0, m * c * c + plane);
                           integrator.integrate(basis_of(rows.kind), line, line, rows.n);
                           for (Index l = 0; l < rows.n; ++l)
                             {
                               line[l] *= rows.scales[l];
                               sums[l] += dot(line[l], line[l]);
                             }
                           for (Index l = 0; l < rows.n_kept; ++l)
                             result.factors.left(l * c + plane / c, m * c + plane % c) = line[l];
                         }
                   });
    return result;
  }

  std::optional<CrossModes>
  sample_crosses(const CrossSampling &sampling,
                 const double         closest,
                 const double         accuracy,
                 const double         noise)
  {
    const Side        rows(sampling, 0);
    const Side        columns(sampling, 1);
    const KernelBlock block(sampling.domain.kernel, rows.points(), columns.points());

    std::vector<Index> first_rows;
    for (Index row = std::min(
           rows.n - 1, static_cast<Index>(std::acos(closest) / pi * static_cast<double>(rows.n)));
         row < block.n_rows(); row += rows.n)
      first_rows.push_back(row);
    Matrix largest(block.n_columns(), first_rows.size());
    block.fill_rows(first_rows, largest);
    const double threshold = 10 * accuracy / (rows.largest_scale * columns.largest_scale);
    const double rounding  = noise * largest_magnitude(largest);
    if (rounding > 3 * threshold)
      return {};

    const Index max_rank =
      sampling.domain.n_components() * std::min(rows.n_kept, columns.n_kept) * 3 / 4;
    const auto nodal = approximate_by_crosses(block, first_rows, std::max(threshold, 5 * rounding),
                                              100 * rounding, max_rank);
    if (!nodal)
      return {};
    CrossModes result{{to_modes(rows, nodal->left), to_modes(columns, nodal->right)}, {}};
    result.spectra = {{spectrum_of(result.factors.left, result.factors.right, rows.n),
                       spectrum_of(result.factors.right, result.factors.left, columns.n)}};
    return result;
  }
} // namespace arcwave::internal
