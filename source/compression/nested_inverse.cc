#include "compression/nested_inverse.h"

#include "base/dense/blas.h"
#include "base/dense/cholesky.h"
#include "base/dense/low_rank.h"
#include "base/invariant.h"
#include "base/parallel/threads.h"

#include <utility>

namespace arcwave::internal
{
  namespace
  {
    /// The blocks of a depth's close pairs, in batches, so that memory goes back to the system as
    /// fast as the next depth takes it.
    template <typename Number>
    struct Batches
    {
      explicit Batches(const Index n_pairs = 0)
        : batch_size(std::max(n_pairs / usual_number, least_size))
      {}

      BasicView<const Number>
      operator[](const Index pair) const
      {
        return stores[pair / batch_size][pair % batch_size];
      }

      void
      free_below(const Index pair)
      {
        for (Index k = 0; k < std::min(pair / batch_size, stores.size()); ++k)
          stores[k] = {};
      }

      /// The second keeps the threads busy.
      static constexpr Index usual_number = 16, least_size = 32;

      Index                           batch_size;
      std::vector<BlockStore<Number>> stores;
    };

    template <typename Number>
    void
    replace_by_adjoint(BasicMatrix<Number> &a)
    {
      a = transposed(a);
      std::transform(a.data(), a.data() + a.size(), a.data(), conjugate<Number>);
    }

    /// Cholesky's factor. The errors of the blocks can push a motion that is almost free beyond
    /// free. The diagonal is then raised by well more than that, which the parent need not know.
    template <typename Number>
    BasicMatrix<Number>
    safe_factor(const BasicMatrix<Number> &a)
    {
      // A complex pivot may have any sign. If it is mere rounding, the estimate must see that.
      constexpr double    least_pivot = std::is_same_v<Number, double> ? 1e-14 : 1e-20;
      constexpr double    first_raise = 1e-11, growth = 10;
      BasicMatrix<Number> factor;
      const auto          succeeds = [&](const double raise) {
        factor = a;
        for (Index i = 0; i < a.n_rows(); ++i)
          factor(i, i) += raise;
        return factor_symmetric<Number>(factor, least_pivot);
      };
      if (succeeds(0))
        return factor;
      double raise = first_raise;
      for (; !succeeds(raise) || !succeeds(3 * raise); raise *= growth)
        ARCWAVE_ASSERT(raise < 1 / epsilon);
      return factor;
    }

    /// rows = C^-T rows, so that rows rows^T is the identity.
    template <typename Number>
    void
    orthonormalize(const BasicView<Number> rows)
    {
      solve_triangular(safe_factor(product(rows, Op::none, rows, Op::transpose)), Triangle::upper,
                       Op::transpose, rows);
    }

    /// Orthonormal columns, of which the first span the weights.
    template <typename Number>
    BasicMatrix<Number>
    completed(const Interpolation<Number> &interpolation)
    {
      // The weights are the identity on the skeleton, which gives their complement at once.
      const auto &[skeleton, weights] = interpolation;
      const Index         n = weights.n_rows(), k = skeleton.size();
      BasicMatrix<Number> rows(n, n);
      transpose_into<Number>(weights, rows.view().rows(0, k));
      for (Index j = 0, row = k; j < n; ++j)
        if (!std::binary_search(skeleton.begin(), skeleton.end(), j))
          {
            for (Index i = 0; i < k; ++i)
              rows(row, skeleton[i]) = -weights(j, i);
            rows(row++, j) = 1;
          }
      orthonormalize(rows.view().rows(0, k));
      orthonormalize(rows.view().rows(k, n - k));
      return transposed(rows);
    }
  } // namespace

  /// Holds the matrix as it is at one depth. The own blocks have the factor `sign`.
  template <typename Number>
  class NestedInverse<Number>::Builder
  {
  public:
    Builder(NestedInverse             &inverse,
            const PatchBlocks<Number> &blocks,
            const std::vector<Number> &shifts,
            const double               threshold)
      : nodes(inverse.nodes)
      , sign(inverse.sign)
      , blocks(blocks)
      , pairs(blocks.pairs)
      , shifts(shifts)
      , threshold(threshold)
      , own(nodes.size())
      , far(nodes.size())
    {}

    /// The depths must come from the leaves up.
    void
    reduce(const Index depth)
    {
      const Index first = pairs.tree.levels()[depth], n = pairs.tree.levels()[depth + 1] - first;
      std::vector<std::vector<Index>> neighbours(n);
      for (Index number = 0; number < pairs.levels[depth].close.size(); ++number)
        for (const Index k : pairs.levels[depth].close[number])
          neighbours[k - first].push_back(number);
      parallel_for(n, [&](const Index i) { change_unknowns(first + i, neighbours[i]); });
      if (depth > 0)
        merge(depth);
    }

  private:
    BasicView<const Number>
    close_block(const Index depth, const Index number) const
    {
      return depth + 1 == pairs.levels.size() ? blocks.close[number] : close[number];
    }

    BasicView<const Number>
    passed(const Index k) const
    {
      return nodes[k].basis.view().columns(0, nodes[k].n_passed);
    }

    void
    load_leaf(const Index k)
    {
      own[k] = Block(blocks.own[k - pairs.first_leaf()]);
      for (Index i = 0; i < own[k].n_rows(); ++i)
        own[k](i, i) += shifts[blocks.patchwork.offsets[k - pairs.first_leaf()] + i];
      std::transform(own[k].data(), own[k].data() + own[k].size(), own[k].data(),
                     [&](const Number entry) { return sign * entry; });
      far[k] = blocks.skeletons->weights(k);
    }

    /// B^H B, where B takes a cluster's unknowns to all that feels them.
    Block
    gram_of_couplings(const Index k, const std::vector<Index> &neighbours) const
    {
      const Index depth = pairs.tree[k].depth, n = own[k].n_rows();
      Block       gram(n, n);
      for (const Index number : neighbours)
        if (pairs.levels[depth].close[number][0] == k)
          add_gram(close_block(depth, number), false, gram);
      std::transform(gram.data(), gram.data() + gram.size(), gram.data(), conjugate<Number>);
      for (const Index number : neighbours)
        if (pairs.levels[depth].close[number][1] == k)
          add_gram(close_block(depth, number), true, gram);
      if (pairs.has_far_field[k])
        add_gram(product(blocks.skeletons->far_field(k), Op::none, far[k], Op::transpose), true,
                 gram);
      for (Index j = 0; j < n; ++j)
        for (Index i = 0; i < j; ++i)
          gram(j, i) = conjugate(gram(i, j));
      return gram;
    }

    void
    change_unknowns(const Index k, const std::vector<Index> &neighbours)
    {
      if (pairs.tree[k].is_leaf())
        load_leaf(k);
      Block       gram   = gram_of_couplings(k, neighbours);
      const Block factor = safe_factor(std::exchange(own[k], {}));
      solve_triangular(factor, Triangle::upper, Op::adjoint, gram);
      replace_by_adjoint(gram);
      solve_triangular(factor, Triangle::upper, Op::adjoint, gram);

      const Interpolation<Number> felt = interpolate_from_gram(std::move(gram), threshold);
      nodes[k]                         = {completed(felt), felt.skeleton.size()};
      solve_triangular(factor, Triangle::upper, Op::none, nodes[k].basis);
      if (pairs.has_far_field[k])
        far[k] = product(passed(k), Op::transpose, far[k]);
    }

    /// Writes the block of a pair in the unknowns that its clusters pass on.
    void
    restrict_pair(const Index               depth,
                  const ClusterPairs::Place place,
                  const double              factor,
                  const BasicView<Number>   out) const
    {
      const ClusterPairs::Level &level = pairs.levels[depth];
      const auto [a, b] = (place.is_close ? level.close : level.separated)[place.number];
      if (!place.is_close)
        return multiply(factor,
                        product(far[a], Op::none, blocks.skeletons->coupling(depth, place.number)),
                        Op::none, far[b], Op::transpose, 0., out);
      multiply(factor, product(passed(a), Op::transpose, close_block(depth, place.number)),
               Op::none, passed(b), Op::none, 0., out);
    }

    /// Where the unknowns of a cluster lie among its parent's.
    Index
    start(const Index k) const
    {
      return pairs.tree[pairs.tree[k].parent].first_child == k ? 0 : nodes[k - 1].n_passed;
    }

    Index
    n_unknowns(const Index parent) const
    {
      const Index child = pairs.tree[parent].first_child;
      return nodes[child].n_passed + nodes[child + 1].n_passed;
    }

    void
    merge_children(const Index k)
    {
      const Index child = pairs.tree[k].first_child, n = n_unknowns(k), m = nodes[child].n_passed;
      own[k]            = Block(n, n);
      const auto corner = own[k].view().rows(0, m).columns(m, n - m);
      restrict_pair(pairs.tree[child].depth, pairs.siblings[k], sign, corner);
      for (Index i = 0; i < n; ++i)
        own[k](i, i) = 1;
      if (!pairs.has_far_field[k])
        return;
      const Block &weights = blocks.skeletons->weights(k);
      far[k]               = Block(n, weights.n_columns());
      for (Index j = child, row = 0; j < child + 2; row += far[j++].n_columns())
        multiply_add(1, far[j], Op::none, weights.view().rows(row, far[j].n_columns()),
                     far[k].view().rows(start(j), nodes[j].n_passed));
    }

    /// Writes the block of a close pair of parents.
    void
    merge_pair(const Index depth, const Index number, const BasicView<Number> out) const
    {
      const ClusterPairs::Level &level = pairs.levels[depth - 1];
      const auto [a, b]                = level.close[number];
      for (Index part = 0; part < 4; ++part)
        {
          const Index i = pairs.tree[a].first_child + part / 2,
                      j = pairs.tree[b].first_child + part % 2;
          restrict_pair(depth, level.parts[number][part], 1,
                        out.rows(start(i), nodes[i].n_passed).columns(start(j), nodes[j].n_passed));
        }
    }

    /// Makes the blocks of the parents.
    void
    merge(const Index depth)
    {
      const ClusterPairs::Level &level = pairs.levels[depth - 1];
      const Index                first = pairs.tree.levels()[depth - 1];
      parallel_for(pairs.tree.levels()[depth] - first,
                   [&](const Index k) { merge_children(first + k); });

      // The children's pairs are numbered in this same order.
      Batches<Number> merged(level.close.size());
      for (Index begin = 0; begin < level.close.size(); begin += merged.batch_size)
        {
          const Index         n     = std::min(merged.batch_size, level.close.size() - begin);
          BlockStore<Number> &store = merged.stores.emplace_back(n, [&](const Index k) {
            const auto [a, b] = level.close[begin + k];
            return std::array{n_unknowns(a), n_unknowns(b)};
          });
          parallel_for(n, [&](const Index k) { merge_pair(depth, begin + k, store[k]); });
          for (const ClusterPairs::Place &place : level.parts[begin + n - 1])
            close.free_below(place.is_close ? place.number : 0);
        }
      close = std::move(merged);
      far.resize(pairs.tree.levels()[depth]);
    }

    std::vector<Node>         &nodes;
    double                     sign;
    const PatchBlocks<Number> &blocks;
    const ClusterPairs        &pairs;
    const std::vector<Number> &shifts;
    double                     threshold;
    /// By cluster: the upper triangle of its own block, and its unknowns against its skeleton.
    std::vector<Block> own, far;
    /// By close pair. Those of the leaves stay in `blocks`.
    Batches<Number> close;
  };

  template <typename Number>
  NestedInverse<Number>::NestedInverse(const PatchBlocks<Number> &blocks,
                                       const double               sign,
                                       const std::vector<Number> &shifts,
                                       const double               threshold,
                                       Monitor                   &monitor)
    : tree(blocks.pairs.tree)
    , sign(sign)
    , nodes(tree.clusters().size())
  {
    Monitor::Phase phase(monitor, "nested factors", blocks.pairs.levels.size());
    Builder        builder(*this, blocks, shifts, threshold);
    for (Index depth = blocks.pairs.levels.size(); depth-- > 0; phase.advance())
      builder.reduce(depth);
  }

  template <typename Number>
  typename NestedInverse<Number>::Block
  NestedInverse<Number>::operator*(Block x) const
  {
    // The new unknowns of a cluster take the places of its old ones, so that `rows` keeps track of
    // those that pass on.
    const Index                     first_leaf = nodes.size() / 2;
    std::vector<std::vector<Index>> rows(nodes.size());
    for (Index k = first_leaf, row = 0; k < nodes.size(); ++k)
      for (Index i = 0; i < nodes[k].basis.n_rows(); ++i)
        rows[k].push_back(row++);
    for (Index k = first_leaf; k-- > 0;)
      for (const Index child : {tree[k].first_child, tree[k].first_child + 1})
        std::copy_n(rows[child].begin(), nodes[child].n_passed, std::back_inserter(rows[k]));

    const auto transform = [&](const Index k, const Op op, const double factor) {
      Block before(rows[k].size(), x.n_columns());
      for (Index j = 0; j < x.n_columns(); ++j)
        for (Index i = 0; i < rows[k].size(); ++i)
          before(i, j) = factor * x(rows[k][i], j);
      const Block after = product(nodes[k].basis, op, before);
      for (Index j = 0; j < x.n_columns(); ++j)
        for (Index i = 0; i < rows[k].size(); ++i)
          x(rows[k][i], j) = after(i, j);
    };
    tree.sweep_up([&](const Index k) { transform(k, Op::transpose, k < first_leaf ? 1 : sign); });
    tree.sweep_down([&](const Index k) { transform(k, Op::none, 1); });
    return x;
  }

  template <typename Number>
  Index
  NestedInverse<Number>::n_bytes() const
  {
    Index n = 0;
    for (const Node &node : nodes)
      n += node.basis.n_bytes();
    return n;
  }

  template class NestedInverse<double>;
  template class NestedInverse<Complex>;
} // namespace arcwave::internal
