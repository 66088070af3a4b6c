#pragma once

#include "base/parallel/monitor.h"
#include "compression/skeletons.h"
#include "spaces/patch.h"

namespace arcwave::internal
{
  /// The scaled Galerkin matrix in the order of a Patchwork, without the holds of loose blocks:
  /// dense blocks between close patches, and skeletons for the rest.
  template <typename Number>
  struct PatchBlocks
  {
    using Block = BasicMatrix<Number>;

    PatchBlocks(const Discretization &space, double accuracy, double stiffening, Monitor &monitor);

    PatchBlocks(const PatchBlocks &) = delete;
    PatchBlocks &
    operator=(const PatchBlocks &) = delete;

    Block
    operator*(const Block &x) const;

    Index
    n_bytes() const;

    const Patchwork    patchwork;
    const ClusterPairs pairs;
    /// For each patch, and for each close pair of them.
    BlockStore<Number> own, close;
    /// The weights of a leaf lead straight to its unknowns.
    std::optional<Skeletons<Number>> skeletons;
    /// What the sampling of each series leaves, by network.
    std::vector<double> errors;

  private:
    void
    assemble_close(const Discretization &space,
                   double                accuracy,
                   double                stiffening,
                   Monitor              &monitor);

    void
    assemble_separated(const Domain &domain, double accuracy);
  };

  /// Calls `map` with x in the given order, and writes its result to y in the first order. If
  /// `Number` is real, the imaginary parts are further columns, unless they are all zero.
  template <typename Number, typename Map>
  void
  apply_in_order(const std::vector<Index> &order, const ConstView x, const View y, const Map &map)
  {
    constexpr bool is_real = std::is_same_v<Number, double>;
    const Index    n       = x.n_columns;
    bool           split   = false;
    for (Index j = 0; is_real && !split && j < n; ++j)
      split = std::any_of(x.column(j), x.column(j) + x.n_rows,
                          [](const Complex z) { return z.imag() != 0; });

    BasicMatrix<Number> ordered(order.size(), split ? 2 * n : n);
    for (Index j = 0; j < ordered.n_columns(); ++j)
      for (Index i = 0; i < order.size(); ++i)
        if constexpr (is_real)
          ordered(i, j) = j < n ? x(order[i], j).real() : x(order[i], j - n).imag();
        else
          ordered(i, j) = x(order[i], j);
    const BasicMatrix<Number> result = map(std::move(ordered));
    for (Index j = 0; j < n; ++j)
      for (Index i = 0; i < order.size(); ++i)
        y(order[i], j) =
          split ? result(i, j) + imaginary_unit * result(i, n + j) : Complex(result(i, j));
  }
} // namespace arcwave::internal
