#include "assembly/series_block.h"

#include "base/dense.h"
#include "base/parallel.h"
#include "spaces/series_basis.h"
#include "spectral/basis.h"
#include "spectral/resolution.h"

#include <random>

namespace arcwave::internal
{
  namespace
  {
    constexpr Index most_samples = 16384;
    /// Of so few, all rows cost little more than some.
    constexpr Index few_samples = 64;

    /// Samples both parts of the kernel on an n by n grid, a row at a time.
    class RowSampler
    {
    public:
      RowSampler(const Domain &domain, const Index arc, const Index n, const Index n_planes)
        : log_factor(n, n_planes)
        , smooth(n, n_planes)
        , kernel(domain.kernel)
        , arc(domain.arcs[arc])
        , nodes(domain.curve(arc).nodes(n))
        , t(ChebyshevNodes::of_size(n).t)
        , weights(LogarithmicWeights::of_size(n))
        , chord_x(n)
        , chord_y(n)
        , log_distance(n)
      {}

      void
      sample(const Index i)
      {
        const Series slope = divided_difference(arc.curve().series(), t[i]);
        for (Index j = 0; j < t.size(); ++j)
          {
            log_distance[j] = weights.log_distance(i, j);
            Planar chord    = nodes.point(i) - nodes.point(j);
            if (std::abs(t[i] - t[j]) < 0.02)
              chord = (j < i ? -1 : 1) * std::exp(log_distance[j]) * evaluate(slope, t[j]);
            chord_x[j] = chord.real();
            chord_y[j] = chord.imag();
          }
        kernel.split(
          source_kind(arc.kind),
          {nodes.normal(i), &nodes, chord_x.data(), chord_y.data(), log_distance.data(), i},
          log_factor.data(), smooth.data());
      }

      /// Adds the logarithmic part of row i to the smooth one, with the weights of product
      /// quadrature.
      void
      merge(const Index i)
      {
        for (Index j = 0; j < t.size(); ++j)
          log_distance[j] = weights(i, j);
        for (Index plane = 0; plane < smooth.n_columns(); ++plane)
          for (Index j = 0; j < t.size(); ++j)
            smooth(j, plane) += log_distance[j] * log_factor(j, plane);
      }

      /// One column for each entry of each term.
      Matrix log_factor, smooth;

    private:
      const Kernel              &kernel;
      const ArcDefinition       &arc;
      const Nodes               &nodes;
      const std::vector<double> &t;
      const LogarithmicWeights  &weights;
      std::vector<double>        chord_x, chord_y, log_distance;
    };

    /// A random combination of rows. Its spectrum is that of the whole block, for the price of one
    /// transform; by symmetry it stands for both directions.
    struct Sketch
    {
      Sketch(const Index n, const Index n_planes)
        : log_factor(n, n_planes)
        , smooth(n, n_planes)
      {}

      void
      include(const double weight, const Matrix &other_log_factor, const Matrix &other_smooth)
      {
        for (Index k = 0; k < smooth.size(); ++k)
          {
            log_factor.data()[k] += weight * other_log_factor.data()[k];
            smooth.data()[k] += weight * other_smooth.data()[k];
          }
      }

      Matrix log_factor, smooth;
    };

    class SelfAssembler
    {
    public:
      SelfAssembler(const Domain &domain,
                    const Index   arc,
                    const Index   n_modes,
                    const double  accuracy)
        : domain(domain)
        , arc(arc)
        , kind(domain.arcs[arc].kind)
        , terms(domain.kernel.terms(source_kind(kind)))
        , c(domain.n_components())
        , n_planes(terms.size() * c * c)
        , n_modes(n_modes)
        , accuracy(accuracy)
      {}

      /// Raises the number of samples until they resolve the kernel.
      Index
      resolving_size(Index n, const bool all_rows)
      {
        for (Index needed = 0;
             (needed = samples_needed(sample(n, all_rows || n <= few_samples))) > n &&
             n < most_samples;)
          n = std::min(needed, most_samples);
        return n;
      }

      Index
      first_size() const
      {
        const double waves =
          domain.curve(arc).bandwidth(domain.medium().wavenumber(), infinity, accuracy);
        return transform_size(
          n_modes + 2 + static_cast<Index>(std::min<double>(0.9 * waves + 1, most_samples / 2.)));
      }

      SelfBlock
      assemble()
      {
        // A few rows find the size cheaply. All rows then confirm it.
        const Index first = first_size();
        const Index n =
          resolving_size(first <= few_samples ? first : resolving_size(first, false), true);
        return {SymmetricMatrix<Complex>(integrate_targets(n)), error};
      }

    private:
      Weighted
      basis(const bool differentiated) const
      {
        return differentiated ? Weighted::second_kind_derivative : basis_of(kind);
      }

      /// With all rows, also integrates them against the sources' basis.
      Sketch
      sample(const Index n, const bool all_rows)
      {
        for (Matrix &half : half_done)
          half = Matrix();
        if (all_rows)
          for (const Kernel::Term &term : terms)
            half_done[term.differentiates_target ? 1 : 0] = Matrix(n_modes * c * c, n);

        const Index         n_strips = all_rows ? std::min<Index>(8, n / 64 + 1) : 1;
        std::vector<Sketch> sketches(n_strips, Sketch(n, n_planes));
        parallel_for(n_strips, [&](const Index strip) {
          RowSampler           row(domain, arc, n, n_planes);
          BasisIntegrator      integrator(n);
          std::vector<Complex> integrals(n_modes);
          std::minstd_rand     generator(12345 + 6789 * strip);
          for (Index i = strip; i < n; i += all_rows ? n_strips : n / 24)
            {
              row.sample(i);
              sketches[strip].include(std::uniform_real_distribution(-1., 1.)(generator),
                                      row.log_factor, row.smooth);
              if (!all_rows)
                continue;
              row.merge(i);
              for (Index plane = 0; plane < n_planes; ++plane)
                {
                  const Kernel::Term term = terms[plane / (c * c)];
                  integrator.integrate(basis(term.differentiates_source), &row.smooth(0, plane),
                                       integrals.data(), n_modes);
                  Complex *sum =
                    &half_done[term.differentiates_target ? 1 : 0](plane % (c * c) * n_modes, i);
                  for (Index m = 0; m < n_modes; ++m)
                    sum[m] += integrals[m];
                }
            }
        });
        for (Index strip = 1; strip < n_strips; ++strip)
          sketches[0].include(1, sketches[strip].log_factor, sketches[strip].smooth);
        return std::move(sketches[0]);
      }

      /// The modes of the log factor and of the smooth part, relative to the size of their term.
      std::array<std::vector<double>, 2>
      spectra(const Sketch &sketch) const
      {
        const Index                        n = sketch.smooth.n_rows();
        ChebyshevTransform                 transform(n);
        std::array<std::vector<double>, 2> result{{std::vector<double>(n), std::vector<double>(n)}};
        Matrix                             moments(n, 2 * c * c);
        for (Index term = 0; term < terms.size(); ++term)
          {
            for (Index k = 0; k < c * c; ++k)
              {
                transform.moments(&sketch.log_factor(0, term * c * c + k), &moments(0, 2 * k), n);
                transform.moments(&sketch.smooth(0, term * c * c + k), &moments(0, 2 * k + 1), n);
              }
            const double size = largest_magnitude(moments);
            for (Index k = 0; size != 0 && k < moments.n_columns(); ++k)
              for (Index m = 0; m < n; ++m)
                result[k % 2][m] = std::max(result[k % 2][m], magnitude(moments(m, k)) / size);
          }
        return result;
      }

      Index
      samples_needed(const Sketch &sketch)
      {
        const Index  n     = sketch.smooth.n_rows();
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
      integrate_targets(const Index n) const
      {
        const ModeScale     scale(domain, arc);
        std::vector<double> scales(n_modes);
        for (Index m = 0; m < n_modes; ++m)
          scales[m] = scale.active(m);

        Matrix block(c * n_modes, c * n_modes);
        parallel_for_ranges(n_modes, 32, [&](const Index begin, const Index end) {
          BasisIntegrator      integrator(n);
          std::vector<Complex> integrals(n_modes);
          for (Index differentiated = 0; differentiated < 2; ++differentiated)
            for (Index plane = 0; half_done[differentiated].size() > 0 && plane < c * c; ++plane)
              {
                const Matrix lines = transposed(
                  half_done[differentiated].view().rows(plane * n_modes + begin, end - begin));
                for (Index m = begin; m < end; ++m)
                  {
                    integrator.integrate(basis(differentiated == 1), &lines(0, m - begin),
                                         integrals.data(), n_modes);
                    for (Index l = 0; l < n_modes; ++l)
                      block(l * c + plane / c, m * c + plane % c) +=
                        scales[l] * scales[m] * integrals[l];
                  }
              }
        });

        for (Index j = 0; j < block.n_rows(); ++j)
          for (Index i = 0; i < j; ++i)
            block(i, j) = block(j, i) = 0.5 * (block(i, j) + block(j, i));
        for (Index k = 0; scale.drops_mean() && k < c; ++k)
          block(k, k) = 1;
        return block;
      }

      const Domain             &domain;
      Index                     arc;
      ArcKind                   kind;
      std::vector<Kernel::Term> terms;
      Index                     c;
      Index                     n_planes;
      Index                     n_modes;
      double                    accuracy;
      double                    error = 0;
      /// Integrated against the sources, with a column for each target node. The terms that act on
      /// the targets' values are summed in the first, and those that act on their derivatives in
      /// the second.
      std::array<Matrix, 2> half_done;
    };
  } // namespace

  SelfBlock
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
    SelfAssembler assembler(domain, arc, n_modes, accuracy);
    return assembler.resolving_size(assembler.first_size(), false);
  }
} // namespace arcwave::internal
