#include "operators/cross_block.h"

#include "base/dense.h"
#include "geometry/cluster_tree.h"
#include "geometry/distance.h"
#include "operators/cross_sampling.h"
#include "spectral/resolution.h"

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
      // The curve's bound holds wherever the sources are. Near a tip, the complex parameter at
      // which the tangent meets them tells more.
      const Complex root  = t + offset / curve.velocity(t);
      const double  local = -std::log(accuracy) / std::abs(std::acos(root).imag()) +
                           curve.bandwidth(wavenumber, infinity, accuracy);
      return std::min(
        {curve.bandwidth(wavenumber, magnitude(offset), accuracy), local, most_samples / 2.});
    }

    /// A small crack feels the stress, not the displacement, so its entries are small by the ratio
    /// of the lengths and need an accuracy to match.
    double
    size_ratio(const Scatterer &a, const Scatterer &b)
    {
      const auto &[small, large] = std::minmax(a, b, [](const Scatterer &p, const Scatterer &q) {
        return p.curve->length() < q.curve->length();
      });
      return small.kind == ArcKind::crack ? small.curve->length() / large.curve->length() : 1;
    }
  } // namespace

  CrossBlock::CrossBlock(const Scene               &scene,
                         const std::array<Index, 2> arcs,
                         const std::array<Index, 2> most_modes,
                         const double               accuracy)
    : arcs(arcs)
  {
    const Curve   &a          = scene.curve(arcs[0]);
    const Curve   &b          = scene.curve(arcs[1]);
    const double   wavenumber = scene.medium().wavenumber();
    const double   ratio      = size_ratio(scene.arcs[arcs[0]], scene.arcs[arcs[1]]);
    const Approach approach   = closest_approach({&a}, {&b}, 0);
    const Planar   offset =
      b.origin() - a.origin() + b.local_point(approach.t) - a.local_point(approach.s);
    // Rounding errors of the distances show in the phase, and in the kernel's singularity.
    const double extent = a.disc().radius + b.disc().radius;
    const double noise =
      epsilon * (4 + wavenumber * (approach.distance + extent) / 2 + extent / approach.distance);

    CrossSampling        sampling{scene,
                           arcs,
                           {{samples_for(static_cast<Index>(
                               expected_modes(a, wavenumber, approach.s, offset, accuracy))),
                                    samples_for(static_cast<Index>(
                               expected_modes(b, wavenumber, approach.t, -offset, accuracy)))}},
                           most_modes};
    std::array<Index, 2> n_unknowns{};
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
            const double               peak      = envelope(spectrum, 0, n);
            const double               threshold = std::max(ratio * accuracy, 2 * epsilon * peak);
            const auto resolution                = resolve(spectrum, threshold, 100 * noise * peak);
            if (!resolution && n < most_samples)
              {
                resolved = false;
                sampling.n_samples[side] =
                  std::min(refined_samples(spectrum, threshold), most_samples);
              }
            const Resolution found =
              resolution.value_or(Resolution{n, envelope(spectrum, n - n / 10, n)});
            neglected        = std::max(neglected, found.level / ratio);
            clipped[side]    = found.n_modes > most_modes[side];
            n_unknowns[side] = scene.n_components() * std::min(found.n_modes, most_modes[side]);
          }
        factors = std::move(modes->factors);
      }

    const LowRank   all  = std::move(factors);
    const ConstView left = all.left.view().rows(0, n_unknowns[0]);
    if (!factored)
      factors = {Matrix(left.columns(0, n_unknowns[1])), {}};
    else if (2 * left.n_columns * (n_unknowns[0] + n_unknowns[1]) <
             3 * n_unknowns[0] * n_unknowns[1])
      store_factored(all, n_unknowns, ratio * accuracy);
    else
      {
        factors  = {product(left, Op::none, all.right.view().rows(0, n_unknowns[1]), Op::transpose),
                    {}};
        factored = false;
      }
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
    std::vector<std::array<double, 2>> norms(left.n_columns);
    for (; n_major > 0; --n_major)
      {
        auto &[a, b] = norms[n_major - 1];
        a            = frobenius_norm(left.columns(n_major - 1, 1));
        b            = frobenius_norm(right.columns(n_major - 1, 1));
        if (a * b > largest_minor || a * b == 0)
          break;
      }
    factors = {Matrix(left.columns(0, n_major)), Matrix(right.columns(0, n_major))};

    // Each minor term is split evenly between its factors, which keeps both in the range of a
    // float.
    const auto minor_factor = [&](ConstView factor, const Index side) {
      const auto negligible = [&](const Index row) {
        double sum = 0;
        for (Index k = n_major; k < factor.n_columns; ++k)
          sum += square(norms[k][1 - side]) * dot(factor(row, k), factor(row, k));
        return sum < square(accuracy / 2);
      };
      while (factor.n_rows > 0 && negligible(factor.n_rows - 1))
        --factor.n_rows;
      SingleMatrix result(factor.n_rows, factor.n_columns - n_major);
      for (Index k = n_major; k < factor.n_columns; ++k)
        {
          const double balance = std::sqrt(norms[k][1 - side] / norms[k][side]);
          for (Index i = 0; i < factor.n_rows; ++i)
            result(i, k - n_major) = Single(balance * factor(i, k));
        }
      return result;
    };
    minor_left  = minor_factor(left, 0);
    minor_right = minor_factor(right, 1);
  }

  bool
  CrossBlock::serves(const Index n_row_unknowns, const Index n_column_unknowns) const
  {
    return (!clipped[0] || n_row_unknowns <= n_rows()) &&
           (!clipped[1] || n_column_unknowns <= n_columns());
  }

  void
  CrossBlock::add_product(const Discretization &discretization,
                          const ConstView       x,
                          const View            y,
                          const bool            roughly) const
  {
    const ConstView x_rows    = discretization.part(x, arcs[0], n_rows());
    const ConstView x_columns = discretization.part(x, arcs[1], n_columns());
    const View      y_rows    = discretization.part(y, arcs[0]);
    const View      y_columns = discretization.part(y, arcs[1]);
    const auto      add_terms = [&](const auto &left, const auto &right) {
      const Index m = std::min(left.n_rows(), x_rows.n_rows);
      const Index n = std::min(right.n_rows(), x_columns.n_rows);
      Matrix      from_rows(left.n_columns(), x.n_columns);
      Matrix      from_columns(left.n_columns(), x.n_columns);
      multiply_add(1, right.view().rows(0, n), Op::transpose, x_columns.rows(0, n), from_columns);
      add_symmetric_pair(left.view().rows(0, m), x_rows.rows(0, m), from_columns, y_rows.rows(0, m),
                              from_rows);
      multiply_add(1, right.view().rows(0, n), Op::none, from_rows, y_columns.rows(0, n));
    };

    if (!factored)
      return add_symmetric_pair(
        factors.left.view().rows(0, x_rows.n_rows).columns(0, x_columns.n_rows), x_rows, x_columns,
        y_rows.rows(0, x_rows.n_rows), y_columns.rows(0, x_columns.n_rows));
    add_terms(factors.left, factors.right);
    if (!roughly)
      add_terms(minor_left, minor_right);
  }

  Matrix
  CrossBlock::project(ConstView left, ConstView right) const
  {
    left.n_rows       = std::min(left.n_rows, n_rows());
    right.n_rows      = std::min(right.n_rows, n_columns());
    const Matrix half = product(left, Op::adjoint, factors.left.view().rows(0, left.n_rows));
    if (factored)
      return product(half, Op::none,
                     product(right, Op::adjoint, factors.right.view().rows(0, right.n_rows)),
                     Op::transpose);
    return product(half.view().columns(0, right.n_rows), Op::none, transposed(right), Op::adjoint);
  }
} // namespace arcwave::internal
