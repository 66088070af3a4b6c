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

    const ConstView left = factors.left.view().rows(0, n_unknowns[0]);
    if (!factored)
      factors.left = Matrix(left.columns(0, n_unknowns[1]));
    else if (const ConstView right = factors.right.view().rows(0, n_unknowns[1]);
             left.n_columns * (left.n_rows + right.n_rows) < left.n_rows * right.n_rows)
      factors = {Matrix(left), Matrix(right)};
    else
      {
        factors  = {product(left, Op::none, right, Op::transpose), {}};
        factored = false;
      }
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
                          const View            y) const
  {
    const ConstView x_rows    = discretization.part(x, arcs[0], n_rows());
    const ConstView x_columns = discretization.part(x, arcs[1], n_columns());
    const View      y_rows    = discretization.part(y, arcs[0], n_rows());
    const View      y_columns = discretization.part(y, arcs[1], n_columns());
    const ConstView left      = factors.left.view().rows(0, x_rows.n_rows);
    if (!factored)
      return add_symmetric_pair(left.columns(0, x_columns.n_rows), x_rows, x_columns, y_rows,
                                y_columns);

    const ConstView right        = factors.right.view().rows(0, x_columns.n_rows);
    const Matrix    from_columns = product(right, Op::transpose, x_columns);
    Matrix          from_rows(left.n_columns, x.n_columns);
    add_symmetric_pair(left, x_rows, from_columns, y_rows, from_rows);
    multiply_add(1, right, Op::none, from_rows, y_columns);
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
