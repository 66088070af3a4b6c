#include "operators/terms/series_block.h"

#include "base/dense/blas.h"
#include "base/parallel/threads.h"
#include "base/spectral/basis.h"
#include "base/spectral/resolution.h"
#include "spaces/series/series_basis.h"

#include <boost/core/noinit_adaptor.hpp>

#include <random>

namespace arcwave::internal
{
  namespace
  {
    constexpr Index most_samples = 16384;

    /// Where an arc comes near itself, only the rows there show it. A resolved singularity lies
    /// several nodes off the arc, so the rows within two nodes of it show it almost in full.
    constexpr Index sketch_stride = 4;
    /// Before that, so many rows find the size of a large grid cheaply.
    constexpr Index n_first_rows = 24;

    /// A chord between parameters that are nearer than this would lose digits as a difference.
    constexpr double short_chord = 0.02;

    /// Rows are turned into columns this many at a time, which fill whole lines of the cache.
    constexpr Index rows_at_once = 8;

    /// Samples the kernel on an n by n grid, a row at a time. It has a column for each entry of
    /// each term.
    class RowSampler
    {
    public:
      RowSampler(const Domain &domain, const Index arc, const Index n)
        : kernel(domain.kernel)
        , arc(domain.arcs[arc])
        , nodes(domain.curve(arc).nodes(n))
        , t(ChebyshevNodes::of_size(n).t)
        , weights(LogarithmicWeights::of_size(n))
        , chord_x(n)
        , chord_y(n)
        , logarithms(n)
      {}

      void
      split(const Index i, const View log_factor, const View smooth)
      {
        for (Index j = 0; j < t.size(); ++j)
          logarithms[j] = weights.log_distance(i, j);
        evaluate_row(i, t.size(), log_factor.data, smooth.data);
      }

      /// The smooth part plus the log factor times the weights of product quadrature, up to the
      /// diagonal, of which it has half. The mirror image of these rows is the rest of the grid.
      void
      lower_half(const Index i, const View values)
      {
        weights.write_excesses(i, logarithms.data());
        evaluate_row(i, i + 1, nullptr, values.data);
        for (Index plane = 0; plane < values.n_columns; ++plane)
          values(i, plane) *= 0.5;
      }

    private:
      void
      evaluate_row(const Index i, const Index n_wanted, Complex *log_factor, Complex *rest)
      {
        const Planar point = nodes.point(i);
        for (Index j = 0; j < n_wanted; ++j)
          {
            chord_x[j] = point.real() - nodes.x[j];
            chord_y[j] = point.imag() - nodes.y[j];
          }
        const Series slope = divided_difference(arc.curve().series(), t[i]);
        Index        j     = i;
        while (j > 0 && t[j - 1] - t[i] < short_chord)
          --j;
        for (; j < n_wanted && t[i] - t[j] < short_chord; ++j)
          {
            const Planar chord = (j == i ? 1 : weights.difference(i, j)) * evaluate(slope, t[j]);
            chord_x[j]         = chord.real();
            chord_y[j]         = chord.imag();
          }
        kernel.split(
          arc.condition.density(),
          {nodes.normal(i), &nodes, n_wanted, chord_x.data(), chord_y.data(), logarithms.data(), i},
          log_factor, rest);
      }

      const Kernel              &kernel;
      const ArcDefinition       &arc;
      const Nodes               &nodes;
      const std::vector<double> &t;
      const LogarithmicWeights  &weights;
      std::vector<double>        chord_x, chord_y, logarithms;
    };

    /// Turns A into A + A^T, in strips that stay in the cache.
    void
    add_mirror_image(const View block)
    {
      for (Index first = 0; first < block.n_rows; first += rows_at_once)
        for (Index j = first; j < block.n_rows; ++j)
          for (Index i = first; i < std::min(first + rows_at_once, j + 1); ++i)
            block(i, j) = block(j, i) = block(i, j) + block(j, i);
    }

    class SelfAssembler
    {
    public:
      SelfAssembler(const Domain &domain,
                    const Index   arc,
                    const Index   n_modes,
                    const double  accuracy)
        : domain(domain)
        , arc(arc)
        , kind(domain.density_on(arc))
        , terms(domain.kernel.terms(kind))
        , c(domain.n_components())
        , n_planes(terms.size() * c * c)
        , n_modes(n_modes)
        , accuracy(accuracy)
      {
        for (Index plane = 0; plane < n_planes; ++plane)
          if (plane % (c * c) / c <= plane % c || !has_twin(plane))
            distinct_planes.push_back(plane);
      }

      /// Raises the number of samples until they resolve the kernel on some rows, or on all.
      Index
      resolving_size(const bool on_all_rows)
      {
        const double waves =
          domain.curve(arc).bandwidth(domain.medium().wavenumber(), infinity, accuracy);
        Index n = transform_size(
          n_modes + 2 + static_cast<Index>(std::min<double>(0.9 * waves + 1, most_samples / 2.)));
        if (!on_all_rows || n > 4 * sketch_stride * n_first_rows)
          n = raised(n, false);
        return on_all_rows ? raised(n, true) : n;
      }

      hmatrix::Generator::DiagonalBlock
      assemble()
      {
        const Index n = resolving_size(true);
        return {SymmetricMatrix(integrate(n)), error};
      }

    private:
      Index
      raised(Index n, const bool on_all_rows)
      {
        const auto stride = [&] {
          return on_all_rows ? std::clamp<Index>(n / 8, 1, sketch_stride) :
                               std::max<Index>(n / n_first_rows, 1);
        };
        for (Index needed = 0;
             (needed = samples_needed(sketch(n, stride()))) > n && n < most_samples;)
          n = std::min(needed, most_samples);
        return n;
      }

      /// Whether another plane equals it.
      bool
      has_twin(const Index plane) const
      {
        return plane % (c * c) / c != plane % c &&
               Kernel::has_symmetric_tensor(terms[plane / (c * c)]);
      }

      Weighted
      basis(const Index plane) const
      {
        return terms[plane / (c * c)] == Kernel::Term::derivatives ?
                 Weighted::second_kind_derivative :
                 basis_of(kind);
      }

      /// A random combination of rows: the planes of the log factor, and then those of the smooth
      /// part. Its spectrum is that of the whole block, for the price of one transform; by symmetry
      /// it stands for both directions.
      Matrix
      sketch(const Index n, const Index stride) const
      {
        const Index         n_strips = std::min<Index>(8, n / (64 * stride) + 1);
        std::vector<Matrix> sums(n_strips, Matrix(n, 2 * n_planes));
        parallel_for(n_strips, [&](const Index strip) {
          RowSampler       sampler(domain, arc, n);
          Matrix           row(n, 2 * n_planes);
          std::minstd_rand generator(12345 + 6789 * strip);
          for (Index i = stride / 2 + strip * stride; i < n; i += n_strips * stride)
            {
              sampler.split(i, row.view().columns(0, n_planes),
                            row.view().columns(n_planes, n_planes));
              const double weight = std::uniform_real_distribution(-1., 1.)(generator);
              for (Index k = 0; k < row.size(); ++k)
                sums[strip].data()[k] += weight * row.data()[k];
            }
        });
        for (Index strip = 1; strip < n_strips; ++strip)
          add(1, sums[strip], sums[0]);
        return std::move(sums[0]);
      }

      /// The modes of the log factor and of the smooth part, relative to the size of their term.
      std::array<std::vector<double>, 2>
      spectra(const Matrix &sketch) const
      {
        const Index                        n = sketch.n_rows();
        ChebyshevTransform                 transform(n);
        std::array<std::vector<double>, 2> result{{std::vector<double>(n), std::vector<double>(n)}};
        Matrix                             moments(n, 2 * c * c);
        for (Index term = 0; term < terms.size(); ++term)
          {
            for (Index k = 0; k < moments.n_columns(); ++k)
              transform.moments(&sketch(0, k % 2 * n_planes + term * c * c + k / 2), &moments(0, k),
                                n);
            const double size = largest_magnitude(moments);
            for (Index k = 0; size != 0 && k < moments.n_columns(); ++k)
              for (Index m = 0; m < n; ++m)
                result[k % 2][m] = std::max(result[k % 2][m], magnitude(moments(m, k)) / size);
          }
        return result;
      }

      Index
      samples_needed(const Matrix &sketch)
      {
        const Index  n     = sketch.n_rows();
        const double phase = domain.medium().wavenumber() * domain.curve(arc).length();
        const double threshold =
          std::max(accuracy / std::sqrt(static_cast<double>(n)), 8 * epsilon);
        const auto spectrum = spectra(sketch);
        Index      needed   = 0;
        error               = 0;
        for (Index part = 0; part < 2; ++part)
          {
            const auto resolution =
              resolve(spectrum[part], threshold, 100 * epsilon * (100 + phase));
            error = std::max(error, resolution ? resolution->level :
                                                 envelope(spectrum[part], n - n / 10, n));
            if (!resolution)
              needed = std::max(needed, refined_samples(spectrum[part], threshold));
            else if (part == 0)
              // Product quadrature is exact if the log factor times the basis is interpolated
              // exactly.
              needed = transform_size(n_modes + 1 + resolution->n_modes);
          }
        return needed;
      }

      Matrix
      integrate(const Index n) const
      {
        // With a power of two as their length, the columns would evict each other from the cache.
        const Index stride = n + rows_at_once / 2, n_columns = distinct_planes.size() * n_modes;
        std::vector<double, boost::noinit_adaptor<std::allocator<double>>> storage(2 * stride *
                                                                                   n_columns);
        const View lines{reinterpret_cast<Complex *>(storage.data()), n, n_columns, stride};
        integrate_sources(lines);
        return integrate_targets(lines);
      }

      /// Writes a row for each target node, and a column for each mode of each distinct plane.
      void
      integrate_sources(const View lines) const
      {
        const Index n        = lines.n_rows;
        const Index n_strips = std::min<Index>(8, n / 64 + 1);
        parallel_for(n_strips, [&](const Index strip) {
          RowSampler      sampler(domain, arc, n);
          BasisIntegrator integrator(n);
          // The rows of a strip grow, so what lies beyond the diagonal stays zero.
          Matrix row(n, n_planes), integrals(lines.n_columns, rows_at_once);
          for (Index first = strip * rows_at_once; first < n; first += n_strips * rows_at_once)
            {
              const Index n_rows = std::min(rows_at_once, n - first);
              for (Index i = 0; i < n_rows; ++i)
                {
                  sampler.lower_half(first + i, row);
                  for (Index k = 0; k < distinct_planes.size(); ++k)
                    integrator.integrate(basis(distinct_planes[k]), &row(0, distinct_planes[k]),
                                         &integrals(k * n_modes, i), n_modes);
                }
              transpose_into<Complex>(integrals.view().columns(0, n_rows),
                                      lines.rows(first, n_rows));
            }
        });
      }

      Matrix
      integrate_targets(const ConstView lines) const
      {
        const ModeScale     scale(domain, arc);
        std::vector<double> scales(n_modes);
        for (Index m = 0; m < n_modes; ++m)
          scales[m] = scale.active(m);

        Matrix block(c * n_modes, c * n_modes);
        parallel_for_ranges(n_modes, 32, [&](const Index begin, const Index end) {
          BasisIntegrator      integrator(lines.n_rows);
          std::vector<Complex> integrals(n_modes);
          for (Index m = begin; m < end; ++m)
            for (Index k = 0; k < distinct_planes.size(); ++k)
              {
                const Index a = distinct_planes[k] % (c * c) / c, b = distinct_planes[k] % c;
                const bool  twice = has_twin(distinct_planes[k]);
                integrator.integrate(basis(distinct_planes[k]), &lines(0, k * n_modes + m),
                                     integrals.data(), n_modes);
                for (Index l = 0; l < n_modes; ++l)
                  {
                    const Complex entry = scales[l] * scales[m] * integrals[l];
                    block(l * c + a, m * c + b) += entry;
                    if (twice)
                      block(l * c + b, m * c + a) += entry;
                  }
              }
        });

        add_mirror_image(block);
        for (Index k = 0; scale.drops_mean() && k < c; ++k)
          block(k, k) = 1;
        return block;
      }

      const Domain                    &domain;
      Index                            arc;
      SourceKind                       kind;
      const std::vector<Kernel::Term> &terms;
      Index                            c;
      Index                            n_planes;
      /// All but the second of twins.
      std::vector<Index> distinct_planes;
      Index              n_modes;
      double             accuracy;
      double             error = 0;
    };
  } // namespace

  hmatrix::Generator::DiagonalBlock
  assemble_series_block(const Domain &domain,
                        const Index   arc,
                        const Index   n_modes,
                        const double  accuracy)
  {
    return SelfAssembler(domain, arc, n_modes, accuracy).assemble();
  }

  Index
  series_samples(const Domain &domain, const Index arc, const Index n_modes, const double accuracy)
  {
    return SelfAssembler(domain, arc, n_modes, accuracy).resolving_size(false);
  }
} // namespace arcwave::internal
