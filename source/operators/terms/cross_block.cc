#include "operators/terms/cross_block.h"

#include "base/dense/blas.h"
#include "base/spectral/resolution.h"
#include "geometry/disc_tree.h"
#include "geometry/distance.h"
#include "operators/terms/cross_sampling.h"
#include "operators/terms/element_blocks.h"
#include "operators/terms/far_coupling.h"
#include "spaces/series/series_basis.h"

namespace arcwave::internal
{
  namespace
  {
    constexpr Index most_samples = 32768;

    /// Below this many samples on either arc, sampling everything is quicker than choosing.
    constexpr Index fewest_samples_for_crosses = 40;

    /// A first guess at the modes that resolve, on a curve, the field of sources whose nearest lies
    /// at `offset` from its point t.
    double
    expected_modes(const Curve &curve,
                   const double wavenumber,
                   const double t,
                   const Planar offset,
                   const double accuracy)
    {
      // The curve's bound holds wherever the sources are. Near a tip, the nearest tells more.
      const double local = curve.modes_for_source(t, offset, accuracy) +
                           curve.bandwidth(wavenumber, infinity, accuracy);
      return std::min(
        {curve.bandwidth(wavenumber, magnitude(offset), accuracy), local, most_samples / 2.});
    }

    /// The stress on a small arc comes from entries that are small by the ratio of the lengths, and
    /// they need an accuracy to match.
    double
    size_ratio(const Curve &a, const Curve &b)
    {
      return std::min(a.length(), b.length()) / std::max(a.length(), b.length());
    }

    /// The leading rows of a factor beyond which all are negligible, if its columns have these
    /// weights.
    Index
    rows_needed(const ConstView factor, const std::vector<double> &weights, const double negligible)
    {
      for (Index n = factor.n_rows; n > 0; --n)
        {
          double sum = 0;
          for (Index k = 0; k < factor.n_columns; ++k)
            sum += square(weights[k]) * dot(factor(n - 1, k), factor(n - 1, k));
          if (!(sum < square(negligible)))
            return n;
        }
      return 0;
    }

    /// The leading rows of a factor that are not negligible, given the norms of its columns and of
    /// their partners. Each term is split evenly between the two, which keeps both in the range of
    /// a float.
    SingleMatrix
    single_factor(const ConstView            factor,
                  const std::vector<double> &norms,
                  const std::vector<double> &partners,
                  const double               negligible)
    {
      SingleMatrix result(rows_needed(factor, partners, negligible), factor.n_columns);
      for (Index k = 0; k < factor.n_columns; ++k)
        {
          const double balance = norms[k] > 0 ? std::sqrt(partners[k] / norms[k]) : 0;
          for (Index i = 0; i < result.n_rows(); ++i)
            result(i, k) = Single(balance * factor(i, k));
        }
      return result;
    }

    std::vector<double>
    column_norms(const ConstView factor)
    {
      std::vector<double> norms(factor.n_columns);
      for (Index k = 0; k < factor.n_columns; ++k)
        norms[k] = frobenius_norm(factor.columns(k, 1));
      return norms;
    }

    /// The leading rows and columns that hold all entries that are not negligible.
    template <typename Number>
    BasicView<const Number>
    essential_part(const BasicView<const Number> block, const double negligible)
    {
      Index n_rows = 0, n_columns = 0;
      for (Index j = 0; j < block.n_columns; ++j)
        for (Index i = 0; i < block.n_rows; ++i)
          if (const Complex entry = block(i, j); !(dot(entry, entry) < square(negligible)))
            {
              n_rows    = std::max(n_rows, i + 1);
              n_columns = j + 1;
            }
      return block.rows(0, n_rows).columns(0, n_columns);
    }
  } // namespace

  Index
  modes_from_edges(const Domain             &domain,
                   const Index               arc,
                   const std::vector<Index> &edges,
                   const double              accuracy)
  {
    const Curve &own  = domain.curve(arc);
    double       most = 0;
    for (const Index edge : edges)
      if (const Curve &other = *domain.graph.edges[edge].curve;
          domain.graph.edges[edge].arc != arc && gap(own.disc(), other.disc()) < own.disc().radius)
        {
          const Approach approach = closest_approach({&own}, {&other}, 0);
          most = std::max(most, expected_modes(own, domain.medium().wavenumber(), approach.s,
                                               other.point(approach.t) - own.point(approach.s),
                                               accuracy));
        }
    return static_cast<Index>(most);
  }

  CrossBlock::CrossBlock(const Discretization      &discretization,
                         const std::array<Index, 2> networks,
                         const bool                 headroom,
                         const double               accuracy)
    : networks(networks)
  {
    const Basis &a = discretization.basis(networks[0]), &b = discretization.basis(networks[1]);
    const auto   most_modes = [&](const Basis &basis) {
      return headroom ? 2 * basis.n_functions() + 16 : basis.n_functions();
    };
    if (a.series_arc() && b.series_arc())
      sample_series(discretization.domain(), {{*a.series_arc(), *b.series_arc()}},
                    {{most_modes(a), most_modes(b)}}, accuracy);
    else
      integrate_elements(discretization, accuracy);
  }

  void
  CrossBlock::integrate_elements(const Discretization &discretization, const double accuracy)
  {
    const Domain &domain = discretization.domain();
    neglected            = accuracy;
    clipped              = {{true, true}};
    if (const std::optional<LowRank> all = couple_from_afar(discretization, networks, accuracy))
      store(*all, {{all->left.n_rows(), all->right.n_rows()}}, accuracy);
    else
      dense = {couple_elements(domain, Patch(discretization.basis(networks[0])),
                               Patch(discretization.basis(networks[1])), accuracy),
               0};

    for (const Index side : {0, 1})
      if (const std::optional<Index> arc = discretization.basis(networks[side]).series_arc())
        reached_modes[side] =
          modes_from_edges(domain, *arc, domain.network(networks[1 - side]).edges, accuracy);
  }

  void
  CrossBlock::sample_series(const Domain              &domain,
                            const std::array<Index, 2> arcs,
                            const std::array<Index, 2> most_modes,
                            const double               accuracy)
  {
    const Curve   &a          = domain.curve(arcs[0]);
    const Curve   &b          = domain.curve(arcs[1]);
    const double   wavenumber = domain.medium().wavenumber();
    const double   ratio      = size_ratio(a, b);
    const Approach approach   = closest_approach({&a}, {&b}, 0);
    const Planar   offset =
      b.origin() - a.origin() + b.local_point(approach.t) - a.local_point(approach.s);
    // Rounding errors of the distances show in the phase, and in the kernel's singularity.
    const double extent = a.disc().radius + b.disc().radius;
    const double noise =
      epsilon * (4 + wavenumber * (approach.distance + extent) / 2 + extent / approach.distance);

    CrossSampling        sampling{domain,
                           arcs,
                           {{samples_for(static_cast<Index>(
                               expected_modes(a, wavenumber, approach.s, offset, accuracy))),
                                    samples_for(static_cast<Index>(
                               expected_modes(b, wavenumber, approach.t, -offset, accuracy)))}},
                           most_modes};
    std::array<Index, 2> n_unknowns{};
    // A mode that is held at zero does not show in the spectra, but its rounding errors do.
    const double hidden_peak =
      ModeScale(domain, arcs[0]).drops_mean() || ModeScale(domain, arcs[1]).drops_mean() ? 1 : 0;
    std::array<double, 2> earlier_tails{{infinity, infinity}};
    LowRank               all;
    factored = true;
    for (bool resolved = false; !resolved;)
      {
        std::optional<CrossModes> modes;
        if (factored &&
            std::min(sampling.n_samples[0], sampling.n_samples[1]) >= fewest_samples_for_crosses)
          modes = sample_crosses(sampling, approach.s, ratio * accuracy, noise);
        factored = modes.has_value();
        if (!factored)
          modes = sample_whole(sampling);

        resolved  = true;
        neglected = 0;
        for (Index side = 0; side < 2; ++side)
          {
            const std::vector<double> &spectrum  = modes->spectra[side];
            const Index                n         = spectrum.size();
            const double               peak      = std::max(envelope(spectrum, 0, n), hidden_peak);
            const double               threshold = std::max(ratio * accuracy, 2 * epsilon * peak);
            const auto resolution                = resolve(spectrum, threshold, 100 * noise * peak);
            // A tiny tail that more samples did not lower is rounding too, wherever it comes from.
            const double tail    = envelope(spectrum, n - n / 10 - 1, n);
            const bool   stalled = tail < 1e3 * epsilon && tail > 0.3 * earlier_tails[side];
            earlier_tails[side]  = tail;
            if (!resolution && !stalled && n < most_samples)
              {
                resolved = false;
                sampling.n_samples[side] =
                  std::min(refined_samples(spectrum, threshold), most_samples);
              }
            const Resolution found = resolution.value_or(Resolution{n, tail});
            neglected              = std::max(neglected, found.level / ratio);
            reached_modes[side]    = found.n_modes;
            clipped[side]          = found.n_modes > most_modes[side];
            n_unknowns[side] = domain.n_components() * std::min(found.n_modes, most_modes[side]);
          }
        all = std::move(modes->factors);
      }

    if (factored)
      store(all, n_unknowns, ratio * accuracy);
    else
      dense = {all.left.view().rows(0, n_unknowns[0]).columns(0, n_unknowns[1]),
               ratio * accuracy / 2};
  }

  void
  CrossBlock::store(const LowRank             &all,
                    const std::array<Index, 2> n_unknowns,
                    const double               accuracy)
  {
    const ConstView left = all.left.view().rows(0, n_unknowns[0]);
    factored =
      2 * left.n_columns * (n_unknowns[0] + n_unknowns[1]) < 3 * n_unknowns[0] * n_unknowns[1];
    if (factored)
      store_factored(all, n_unknowns, accuracy);
    else
      dense = {product(left, Op::none, all.right.view().rows(0, n_unknowns[1]), Op::transpose),
               accuracy / 2};
  }

  void
  CrossBlock::store_factored(const LowRank             &all,
                             const std::array<Index, 2> n_unknowns,
                             const double               accuracy)
  {
    // Cross approximation finds its terms roughly in the order of their size.
    const ConstView left       = all.left.view().rows(0, n_unknowns[0]);
    const ConstView right      = all.right.view().rows(0, n_unknowns[1]);
    const double largest_minor = std::min(accuracy / std::numeric_limits<float>::epsilon(), 1e-4);
    Index        n_major       = left.n_columns;
    for (; n_major > 0; --n_major)
      if (const double size = frobenius_norm(left.columns(n_major - 1, 1)) *
                              frobenius_norm(right.columns(n_major - 1, 1));
          size > largest_minor || size == 0)
        break;
    factors = {Matrix(left.columns(0, n_major)), Matrix(right.columns(0, n_major))};

    const ConstView a                 = left.columns(n_major, left.n_columns - n_major),
                    b                 = right.columns(n_major, a.n_columns);
    const std::vector<double> a_norms = column_norms(a), b_norms = column_norms(b);
    minor_left  = single_factor(a, a_norms, b_norms, accuracy / 2);
    minor_right = single_factor(b, b_norms, a_norms, accuracy / 2);
  }

  bool
  CrossBlock::serves(const Index n_row_unknowns, const Index n_column_unknowns) const
  {
    return (!clipped[0] || n_row_unknowns <= n_rows()) &&
           (!clipped[1] || n_column_unknowns <= n_columns());
  }

  RoughBlock
  CrossBlock::rough(const double negligible) const
  {
    if (!factored)
      return {
        dense.visit([&](const auto all) { return SingleMatrix(essential_part(all, negligible)); }),
        {}};
    const std::vector<double> left_norms  = column_norms(factors.left),
                              right_norms = column_norms(factors.right);
    Index rank                            = left_norms.size();
    while (rank > 0 && left_norms[rank - 1] * right_norms[rank - 1] < negligible)
      --rank;
    return {
      single_factor(factors.left.view().columns(0, rank), left_norms, right_norms, negligible),
      single_factor(factors.right.view().columns(0, rank), right_norms, left_norms, negligible)};
  }

  void
  CrossBlock::add_product(const ConstView x_rows,
                          const ConstView x_columns,
                          const View      y_rows,
                          const View      y_columns) const
  {
    const auto add_terms = [&](const auto left, const auto right) {
      const Index m = std::min(left.n_rows, x_rows.n_rows);
      const Index n = std::min(right.n_rows, x_columns.n_rows);
      Matrix      from_rows(left.n_columns, x_rows.n_columns);
      Matrix      from_columns(left.n_columns, x_rows.n_columns);
      multiply_add(1, right.rows(0, n), Op::transpose, x_columns.rows(0, n), from_columns);
      add_symmetric_pair(left.rows(0, m), x_rows.rows(0, m), from_columns, y_rows.rows(0, m),
                         from_rows);
      multiply_add(1, right.rows(0, n), Op::none, from_rows, y_columns.rows(0, n));
    };

    if (!factored)
      return dense.visit([&](const auto block) {
        const Index m = std::min(block.n_rows, x_rows.n_rows);
        const Index n = std::min(block.n_columns, x_columns.n_rows);
        add_symmetric_pair(block.rows(0, m).columns(0, n), x_rows.rows(0, m), x_columns.rows(0, n),
                           y_rows.rows(0, m), y_columns.rows(0, n));
      });
    add_terms(factors.left.view(), factors.right.view());
    add_terms(minor_left.view(), minor_right.view());
  }

  void
  CrossBlock::add_to(const View block) const
  {
    const auto add_terms = [&](const ConstView left, const ConstView right) {
      const Index m = std::min(left.n_rows, block.n_rows),
                  n = std::min(right.n_rows, block.n_columns);
      multiply(1, left.rows(0, m), Op::none, right.rows(0, n), Op::transpose, 1,
               block.rows(0, m).columns(0, n));
    };
    if (!factored)
      return dense.visit([&](const auto all) {
        add(1,
            Matrix(all.rows(0, std::min(all.n_rows, block.n_rows))
                     .columns(0, std::min(all.n_columns, block.n_columns))),
            block);
      });
    add_terms(factors.left, factors.right);
    add_terms(Matrix(minor_left.view()), Matrix(minor_right.view()));
  }

} // namespace arcwave::internal
