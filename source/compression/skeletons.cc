#include "compression/skeletons.h"

#include "base/dense/blas.h"
#include "base/dense/low_rank.h"
#include "base/parallel/threads.h"

#include <utility>

namespace arcwave::internal
{
  namespace
  {
    /// Proxies that show the energy of a field need no more than this.
    constexpr double rough_accuracy = 1e-3;
    /// In statics that energy is the mean square on the contour times 2 pi and the usual order of
    /// its modes.
    constexpr double static_energy = 16;
  } // namespace

  template <typename Number>
  Skeletons<Number>::Skeletons(const Domain       &domain,
                               const ClusterPairs &pairs,
                               const PointsOfLeaf &points_of_leaf,
                               const double        accuracy)
    : domain(domain)
    , pairs(pairs)
    , skeletons(pairs.boxes.size())
    , couplings(pairs.levels.size())
  {
    pairs.tree.sweep_up([&](const Index k) {
      if (!pairs.has_far_field[k])
        return;
      if (pairs.tree[k].is_leaf())
        return choose(k, points_of_leaf(k - pairs.first_leaf()), accuracy);
      std::vector<PointDof>        both   = skeletons[pairs.tree[k].first_child].dofs;
      const std::vector<PointDof> &second = skeletons[pairs.tree[k].first_child + 1].dofs;
      both.insert(both.end(), second.begin(), second.end());
      choose(k, both, accuracy);
    });
    for (Skeleton &skeleton : skeletons)
      skeleton.offset = std::exchange(n_dofs, n_dofs + skeleton.dofs.size());

    for (Index depth = 0; depth < couplings.size(); ++depth)
      {
        const auto &separated = pairs.levels[depth].separated;
        couplings[depth]      = BlockStore<Number>(separated.size(), [&](const Index number) {
          const auto [a, b] = separated[number];
          return std::array{skeletons[a].dofs.size(), skeletons[b].dofs.size()};
        });
        parallel_for(separated.size(), [&](const Index number) {
          const auto [a, b] = separated[number];
          couplings[depth].set(number,
                               PointSet::interact(domain.kernel, PointSet(skeletons[a].dofs),
                                                  PointSet(skeletons[b].dofs)));
        });
      }
  }

  template <typename Number>
  std::vector<PointDof>
  Skeletons<Number>::proxies(const Index cluster, const double accuracy) const
  {
    // Along the contour, what varies faster than a wave fades over the margin.
    const Box   &contour = pairs.contours[cluster];
    const double highest = domain.medium().wavenumber() -
                           std::log(accuracy) / contour.margin_around(pairs.boxes[cluster]);
    return proxies_around(domain, pairs.origin, contour, pi / highest);
  }

  template <typename Number>
  void
  Skeletons<Number>::choose(const Index                  cluster,
                            const std::vector<PointDof> &candidates,
                            const double                 accuracy)
  {
    Block               fields = held_as<Number>(PointSet::interact(
                    domain.kernel, PointSet(proxies(cluster, accuracy)), PointSet(candidates)));
    std::vector<double> norms(candidates.size());
    for (Index j = 0; j < norms.size(); ++j)
      {
        norms[j] = frobenius_norm(fields.view().columns(j, 1));
        for (Index i = 0; i < fields.n_rows(); ++i)
          fields(i, j) *= 1 / norms[j];
      }
    const double phase = domain.medium().wavenumber() * pairs.boxes[cluster].longer_side();
    auto [kept, weights] =
      interpolate_columns(std::move(fields), std::max(accuracy, 20 * epsilon * (1 + phase)));
    for (Index k = 0; k < kept.size(); ++k)
      {
        skeletons[cluster].dofs.push_back(candidates[kept[k]]);
        for (Index j = 0; j < norms.size(); ++j)
          weights(j, k) *= norms[j] / norms[kept[k]];
      }
    skeletons[cluster].weights = std::move(weights);
  }

  template <typename Number>
  typename Skeletons<Number>::Block
  Skeletons<Number>::far_field(const Index cluster) const
  {
    std::vector<PointDof> contour = proxies(cluster, rough_accuracy);
    const double          energy =
      static_energy + domain.medium().wavenumber() * pairs.contours[cluster].perimeter();
    for (PointDof &proxy : contour)
      proxy.weight *= std::sqrt(energy * static_cast<double>(domain.n_components()) /
                                static_cast<double>(contour.size()));
    return held_as<Number>(
      PointSet::interact(domain.kernel, PointSet(contour), PointSet(skeletons[cluster].dofs)));
  }

  template <typename Number>
  void
  Skeletons<Number>::add_product(const std::vector<Index>     &offsets,
                                 const BasicView<const Number> x,
                                 const BasicView<Number>       y) const
  {
    Block      outgoing(n_dofs, x.n_columns), incoming(n_dofs, x.n_columns);
    const auto own = [&](const BasicView<Number> vectors, const Index k) {
      return vectors.rows(skeletons[k].offset, skeletons[k].dofs.size());
    };
    // The rows that a cluster's weights belong to.
    const auto below = [&](const auto of_leaves, const decltype(of_leaves) of_skeletons,
                           const Index k) {
      return pairs.tree[k].is_leaf() ?
               of_leaves.rows(offsets[k - pairs.first_leaf()], weights(k).n_rows()) :
               of_skeletons.rows(skeletons[pairs.tree[k].first_child].offset, weights(k).n_rows());
    };

    pairs.tree.sweep_up([&](const Index k) {
      if (pairs.has_far_field[k])
        multiply_add(1, weights(k), Op::transpose, below(x, outgoing, k), own(outgoing, k));
    });
    for (Index depth = 0; depth < couplings.size(); ++depth)
      {
        const auto &separated = pairs.levels[depth].separated;
        const Index first     = skeletons[pairs.tree.levels()[depth]].offset,
                    last      = pairs.tree.levels()[depth + 1] - 1;
        parallel_accumulate(
          separated.size(),
          incoming.view().rows(first, skeletons[last].offset + skeletons[last].dofs.size() - first),
          [&](const Index number, const BasicView<Number> sum) {
            const auto [a, b]                   = separated[number];
            const BasicView<const Number> block = couplings[depth][number];
            add_symmetric_pair(block, own(outgoing, a), own(outgoing, b),
                               sum.rows(skeletons[a].offset - first, block.n_rows),
                               sum.rows(skeletons[b].offset - first, block.n_columns));
          });
      }
    pairs.tree.sweep_down([&](const Index k) {
      if (pairs.has_far_field[k])
        multiply_add(1, weights(k), Op::none, own(incoming, k), below(y, incoming, k));
    });
  }

  template <typename Number>
  Index
  Skeletons<Number>::n_bytes() const
  {
    Index n = 0;
    for (const Skeleton &skeleton : skeletons)
      n += skeleton.weights.n_bytes();
    for (const BlockStore<Number> &level : couplings)
      n += level.n_bytes();
    return n;
  }

  template class Skeletons<double>;
  template class Skeletons<Complex>;
} // namespace arcwave::internal
