#include "compression/distant_blocks.h"

#include "base/dense.h"
#include "base/low_rank.h"
#include "base/parallel.h"

namespace arcwave::internal
{
  namespace
  {
    constexpr Index leaf_size = 8;

    /// The radius of the proxy circle over that of its cluster. Larger means lower ranks, but more
    /// blocks.
    constexpr double proxy_ratio = 1.8;
  } // namespace

  DistantBlocks::DistantBlocks(const Discretization &discretization,
                               const double          accuracy,
                               const bool            hierarchical,
                               const Communicator   &ranks)
    : tree(discretization.domain().network_discs(), leaf_size)
    , clearances(discretization.n_networks(), infinity)
    , points(discretization.n_networks())
    , skeletons(tree.clusters().size())
  {
    partition(hierarchical);
    if (empty())
      return;

    const Domain &domain  = discretization.domain();
    double        longest = 0;
    for (const Network &network : domain.graph.networks)
      longest = std::max(longest, network.length);
    parallel_for(skeletons.size(), [&](const Index k) {
      for (Index member = tree[k].begin;
           tree[k].is_leaf() && skeletons[k].needed && member < tree[k].end; ++member)
        {
          const Index network = tree.order()[member];
          const Disc &disc    = domain.network(network).disc;
          clearances[network] =
            skeletons[k].proxy_radius - magnitude(disc.centre - tree[k].disc.centre) - disc.radius;
          points[network] =
            NetworkPoints(discretization, network, clearances[network], 10 * accuracy, longest);
        }
    });
    choose_skeletons(domain, accuracy, longest, ranks);

    for (Index k = 0; k < separated.size(); ++k)
      if (ranks.owns(k))
        couplings.emplace_back(separated[k], Matrix());
    ranks.together([&] {
      parallel_for(couplings.size(), [&](const Index k) {
        auto &[pair, matrix] = couplings[k];
        matrix               = PointSet::interact(domain.kernel, PointSet(skeletons[pair[0]].dofs),
                                                  PointSet(skeletons[pair[1]].dofs));
      });
    });
  }

  void
  DistantBlocks::partition(const bool hierarchical)
  {
    // A parent's circle holds its children's, so their skeletons serve wherever its own must.
    for (Index k = skeletons.size(); k-- > 0;)
      {
        double &radius = skeletons[k].proxy_radius;
        radius         = std::max(radius, proxy_ratio * tree[k].disc.radius);
        double &parent = skeletons[tree[k].parent].proxy_radius;
        parent         = std::max(
                  parent, radius + magnitude(tree[k].disc.centre - tree[tree[k].parent].disc.centre));
      }

    const auto outside = [&](const Index a, const Index b) {
      return gap({tree[a].disc.centre, skeletons[a].proxy_radius}, tree[b].disc) >= 0;
    };
    tree.for_each_pair(
      [&](const Index a, const Index b) {
        if (!hierarchical || !outside(a, b) || !outside(b, a))
          return false;
        separated.push_back({{a, b}});
        skeletons[a].needed = skeletons[b].needed = true;
        return true;
      },
      [&](const Index i, const Index j) {
        close.push_back({{i, j}});
      });
    for (Index k = 1; k < skeletons.size(); ++k)
      skeletons[k].needed |= skeletons[tree[k].parent].needed;
  }

  std::vector<PointDof>
  DistantBlocks::candidates(const Index cluster) const
  {
    std::vector<PointDof> dofs;
    const auto            append = [&](const std::vector<PointDof> &more) {
      dofs.insert(dofs.end(), more.begin(), more.end());
    };
    if (tree[cluster].is_leaf())
      for (Index member = tree[cluster].begin; member < tree[cluster].end; ++member)
        append(points[tree.order()[member]].dofs);
    else
      for (Index child = 0; child < 2; ++child)
        append(skeletons[tree[cluster].first_child + child].dofs);
    return dofs;
  }

  void
  DistantBlocks::choose_skeletons(const Domain       &domain,
                                  const double        accuracy,
                                  const double        longest,
                                  const Communicator &ranks)
  {
    const auto interpolate = [&](const Index k) {
      const double radius = skeletons[k].proxy_radius;
      const double phase  = domain.medium().wavenumber() * tree[k].disc.radius;
      const double order  = phase + 3 * std::cbrt(phase) -
                           std::log(accuracy) / std::log(radius / tree[k].disc.radius) + 2;
      const auto            n = static_cast<Index>(2 * order);
      std::vector<PointDof> proxies;
      for (Index j = 0; j < n; ++j)
        append_proxy(domain, tree[k].disc.centre,
                     std::polar(radius, 2 * pi * static_cast<double>(j) / static_cast<double>(n)),
                     std::sqrt(2 / order), proxies);
      Matrix fields = PointSet::interact(domain.kernel, PointSet(proxies), PointSet(candidates(k)));
      const double threshold = std::max(accuracy * std::max(1., longest / radius),
                                        10 * epsilon * (1 + phase) * largest_magnitude(fields));
      return interpolate_columns(std::move(fields), threshold);
    };

    for (Index depth = tree.levels().size() - 1; depth-- > 0;)
      {
        const Index                         first = tree.levels()[depth];
        std::vector<Interpolation<Complex>> found(tree.levels()[depth + 1] - first);
        ranks.together([&] {
          parallel_for(found.size(), [&](const Index i) {
            if (skeletons[first + i].needed && ranks.owns(i))
              found[i] = interpolate(first + i);
          });
        });
        for (Index i = 0; i < found.size(); ++i)
          {
            ranks.broadcast(found[i].skeleton, ranks.owner(i));
            ranks.broadcast(found[i].weights, ranks.owner(i));
            Skeleton                   &skeleton = skeletons[first + i];
            const std::vector<PointDof> all      = candidates(first + i);
            for (const Index kept : found[i].skeleton)
              skeleton.dofs.push_back(all[kept]);
            skeleton.weights = std::move(found[i].weights);
            skeleton.offset  = n_skeleton_dofs;
            n_skeleton_dofs += skeleton.dofs.size();
          }
      }
  }

  void
  DistantBlocks::gather(const Discretization &discretization,
                        const ConstView       x,
                        const View            on_skeletons) const
  {
    tree.sweep_up([&](const Index k) {
      if (!skeletons[k].needed)
        return;
      const Matrix &weights = skeletons[k].weights;
      if (!tree[k].is_leaf())
        return multiply_add(
          1, weights, Op::transpose,
          on_skeletons.rows(skeletons[tree[k].first_child].offset, weights.n_rows()),
          part(on_skeletons, k));

      Matrix sources(weights.n_rows(), x.n_columns);
      for (Index member = tree[k].begin, row = 0; member < tree[k].end; ++member)
        {
          const Index     network   = tree.order()[member];
          const ConstView strengths = points[network].strengths;
          const ConstView unknowns  = discretization.part(x, network, strengths.n_columns);
          multiply_add(1, strengths.columns(0, unknowns.n_rows), Op::none, unknowns,
                       sources.view().rows(row, strengths.n_rows));
          row += strengths.n_rows;
        }
      multiply_add(1, weights, Op::transpose, sources, part(on_skeletons, k));
    });
  }

  void
  DistantBlocks::scatter(const Discretization &discretization,
                         const View            on_skeletons,
                         const View            y) const
  {
    tree.sweep_down([&](const Index k) {
      if (!skeletons[k].needed)
        return;
      const Matrix &weights = skeletons[k].weights;
      if (!tree[k].is_leaf())
        return multiply_add(
          1, weights, Op::none, part(on_skeletons, k),
          on_skeletons.rows(skeletons[tree[k].first_child].offset, weights.n_rows()));

      const Matrix fields = product(weights, Op::none, part(on_skeletons, k));
      for (Index member = tree[k].begin, row = 0; member < tree[k].end; ++member)
        {
          const Index     network   = tree.order()[member];
          const ConstView strengths = points[network].strengths;
          const View      unknowns  = discretization.part(y, network, strengths.n_columns);
          multiply_add(1, strengths.columns(0, unknowns.n_rows), Op::transpose,
                       fields.view().rows(row, strengths.n_rows), unknowns);
          row += strengths.n_rows;
        }
    });
  }

  void
  DistantBlocks::add_product(const Discretization &discretization,
                             const ConstView       x,
                             const View            y) const
  {
    if (empty())
      return;
    Matrix outgoing(n_skeleton_dofs, x.n_columns);
    Matrix incoming(n_skeleton_dofs, x.n_columns);
    gather(discretization, x, outgoing);
    parallel_accumulate(couplings.size(), incoming, [&](const Index k, const View sum) {
      const auto &[pair, matrix] = couplings[k];
      add_symmetric_pair(matrix, part(outgoing.view(), pair[0]), part(outgoing.view(), pair[1]),
                         part(sum, pair[0]), part(sum, pair[1]));
    });
    scatter(discretization, incoming, y);
  }

  Index
  DistantBlocks::n_bytes() const
  {
    Index n = 0;
    for (const auto &coupling : couplings)
      n += coupling.second.n_bytes();
    for (const Skeleton &skeleton : skeletons)
      n += skeleton.weights.n_bytes();
    for (const NetworkPoints &network : points)
      n += network.strengths.n_bytes();
    return n;
  }
} // namespace arcwave::internal
