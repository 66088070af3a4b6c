#include "compression/distant_blocks.h"

#include "base/dense/blas.h"
#include "base/parallel/threads.h"

namespace arcwave::internal
{
  namespace
  {
    /// Larger leaves mean more close blocks, which must be stored, and fewer couplings, which need
    /// not.
    constexpr Index leaf_size = 4;

    /// The radius of the proxy circle over that of its cluster. Larger means lower ranks, but more
    /// blocks.
    constexpr double proxy_ratio = 1.8;

    /// Of the accuracy, for the rounding of what is stored.
    constexpr double rounding_share = 0.25;

    /// A vector with c components for each point or function, as a matrix with one row.
    template <typename Number>
    BasicView<Number>
    as_row(const BasicView<Number> vectors, const Index column)
    {
      return {vectors.column(column), 1, vectors.n_rows, 1};
    }
  } // namespace

  DistantBlocks::DistantBlocks(const Discretization &discretization,
                               const double          accuracy,
                               const bool            hierarchical,
                               const Partition      &partition,
                               const Index           most_stored_bytes)
    : ranks(partition.ranks)
    , n_components(discretization.domain().n_components())
    , tree(discretization.domain().network_discs(), leaf_size)
    , clearances(discretization.n_networks(), infinity)
    , users(discretization.n_networks())
    , strengths(discretization.n_networks())
    , skeletons(tree.clusters().size())
    , of_couplings(ranks)
    , of_children(tree.levels().size() - 1, Exchange(ranks))
  {
    separate(hierarchical);
    for (Index k = 0; k < skeletons.size(); ++k)
      {
        skeletons[k].owner = partition.owner(tree, k);
        for (Index member = tree[k].begin; tree[k].is_leaf() && member < tree[k].end; ++member)
          users[tree.order()[member]] = skeletons[k].owner;
      }
    if (empty())
      return;

    const Domain &domain  = discretization.domain();
    double        longest = 0;
    for (const Network &network : domain.graph.networks)
      longest = std::max(longest, network.length);
    // Errors add up at random. Among static cracks a wider circle makes up for that, since stresses
    // fall faster than displacements. In a wave they do not, and rigid arcs feel the displacement.
    const bool has_rigid =
      std::any_of(domain.arcs.begin(), domain.arcs.end(),
                  [](const ArcDefinition &arc) { return arc.kind == ArcKind::rigid; });
    const double felt = has_rigid ? 1 : std::min(1., longest * domain.medium().wavenumber());
    for (Index k = 0; k < skeletons.size(); ++k)
      skeletons[k].pile = std::max(1., felt * std::sqrt(static_cast<double>(tree[k].size())));
    DofLists dofs = place_points(discretization, accuracy, longest);
    choose_skeletons(domain, accuracy, longest, dofs);
    ranks.together([&] {
      distribute(dofs);
      store_couplings(domain.kernel, accuracy, most_stored_bytes / ranks.size());
    });
  }

  void
  DistantBlocks::separate(const bool hierarchical)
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

  DistantBlocks::DofLists
  DistantBlocks::place_points(const Discretization &discretization,
                              const double          accuracy,
                              const double          longest)
  {
    DofLists dofs(skeletons.size());
    parallel_for(skeletons.size(), [&](const Index k) {
      for (Index member = tree[k].begin;
           tree[k].is_leaf() && skeletons[k].needed && member < tree[k].end; ++member)
        {
          const Index network = tree.order()[member];
          const Disc &disc    = discretization.domain().network(network).disc;
          clearances[network] =
            skeletons[k].proxy_radius - magnitude(disc.centre - tree[k].disc.centre) - disc.radius;
          NetworkPoints points(discretization, network, clearances[network], 10 * accuracy,
                               longest);
          dofs[k].insert(dofs[k].end(), points.dofs.begin(), points.dofs.end());
          if (is_mine(k))
            strengths[network] = std::move(points.strengths);
        }
    });
    return dofs;
  }

  void
  DistantBlocks::choose_skeletons(const Domain &domain,
                                  const double  accuracy,
                                  const double  longest,
                                  DofLists     &dofs)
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
      Matrix       fields = PointSet::interact(domain.kernel, PointSet(proxies), PointSet(dofs[k]));
      const double largest = largest_magnitude(fields);
      const double threshold =
        std::max(accuracy * std::max(1., longest / radius) / skeletons[k].pile,
                 10 * epsilon * (1 + phase) * largest);
      Interpolation<Complex> found =
        domain.medium().is_static() ?
          as_complex(interpolate_columns(held_as<double>(std::move(fields)), threshold)) :
          interpolate_columns(std::move(fields), threshold);
      skeletons[k].weights = CompactWeights(found, rounding_share * threshold / largest);
      return std::move(found.skeleton);
    };

    for (Index depth = tree.levels().size() - 1; depth-- > 0;)
      {
        const Index                     first = tree.levels()[depth];
        std::vector<std::vector<Index>> kept(tree.levels()[depth + 1] - first);
        ranks.together([&] {
          parallel_for(kept.size(), [&](const Index i) {
            if (is_mine(first + i))
              kept[i] = interpolate(first + i);
          });
        });
        for (Index k = first; k < first + kept.size(); ++k)
          {
            ranks.broadcast(kept[k - first], skeletons[k].owner);
            std::vector<PointDof> own;
            for (const Index candidate : kept[k - first])
              own.push_back(dofs[k][candidate]);
            if (std::vector<PointDof> &above = dofs[tree[k].parent];
                skeletons[tree[k].parent].needed)
              above.insert(above.end(), own.begin(), own.end());
            skeletons[k].size = own.size();
            dofs[k]           = std::move(own);
          }
      }
  }

  void
  DistantBlocks::distribute(const DofLists &dofs)
  {
    // Calls use(cluster, rank, exchange) for each skeleton that a rank needs.
    const auto for_each_use = [&](const auto &use) {
      for (Index number = 0; number < separated.size(); ++number)
        for (const Index k : separated[number])
          use(k, skeletons[separated[number][number % 2]].owner, of_couplings);
      for (Index k = 1; k < skeletons.size(); ++k)
        if (const Index parent = tree[k].parent; skeletons[parent].needed)
          use(k, skeletons[parent].owner, of_children[tree[parent].depth]);
    };

    std::vector<bool> is_used(skeletons.size());
    for_each_use([&](const Index k, const Index rank, const Exchange & /*exchange*/) {
      is_used[k] = is_used[k] || rank == ranks.rank();
    });
    for (Index k = 0; k < skeletons.size(); ++k)
      if (is_used[k] || is_mine(k))
        {
          skeletons[k].offset = n_skeleton_rows;
          skeletons[k].points.emplace(dofs[k]);
          n_skeleton_rows += skeletons[k].size;
        }
    for_each_use([&](const Index k, const Index rank, Exchange &exchange) {
      exchange.share(skeletons[k].offset, skeletons[k].size, skeletons[k].owner, rank);
    });
    for (Index number = 0; number < separated.size(); ++number)
      if (is_mine(separated[number][number % 2]))
        couplings.push_back({separated[number], {}});
  }

  void
  DistantBlocks::store_couplings(const Kernel &kernel,
                                 const double  accuracy,
                                 const Index   most_bytes)
  {
    // In batches, so that every run stores the same ones.
    constexpr Index batch = 256;
    for (Index first = 0, n_bytes = 0; first < couplings.size() && n_bytes < most_bytes;
         first += batch)
      {
        const Index n = std::min(batch, couplings.size() - first);
        parallel_for(n, [&](const Index k) {
          auto &[clusters, entries] = couplings[first + k];
          entries.emplace(PointSet::interact(kernel, *skeletons[clusters[0]].points,
                                             *skeletons[clusters[1]].points),
                          rounding_share * accuracy /
                            std::max(skeletons[clusters[0]].pile, skeletons[clusters[1]].pile));
        });
        for (Index k = first; k < first + n; ++k)
          n_bytes += couplings[k].entries->n_bytes();
      }
  }

  void
  DistantBlocks::gather(const NetworkRows &rows,
                        const Index        k,
                        const ConstView    x,
                        const View         on_skeletons) const
  {
    const CompactWeights &weights = skeletons[k].weights;
    if (!tree[k].is_leaf())
      return weights.add_restricted(
        on_skeletons.rows(skeletons[tree[k].first_child].offset, weights.n_rows()),
        part(on_skeletons, k));

    const Index c = n_components;
    Matrix      sources(weights.n_rows(), x.n_columns);
    for (Index member = tree[k].begin, row = 0; member < tree[k].end; ++member)
      {
        const Index     network  = tree.order()[member];
        const auto      own      = strengths[network].view();
        const ConstView unknowns = rows.part(x, network, c * own.n_columns);
        for (Index j = 0; j < x.n_columns; ++j)
          multiply_add_groups(as_row(unknowns, j), own.columns(0, unknowns.n_rows / c),
                              Op::transpose, c,
                              as_row(sources.view().rows(row, c * own.n_rows), j));
        row += c * own.n_rows;
      }
    weights.add_restricted(sources, part(on_skeletons, k));
  }

  void
  DistantBlocks::scatter(const NetworkRows &rows,
                         const Index        k,
                         const View         on_skeletons,
                         const View         y) const
  {
    const CompactWeights &weights = skeletons[k].weights;
    if (!tree[k].is_leaf())
      return weights.add_expanded(
        part(on_skeletons, k),
        on_skeletons.rows(skeletons[tree[k].first_child].offset, weights.n_rows()));

    const Index c = n_components;
    Matrix      fields(weights.n_rows(), y.n_columns);
    weights.add_expanded(part(on_skeletons, k), fields);
    for (Index member = tree[k].begin, row = 0; member < tree[k].end; ++member)
      {
        const Index network  = tree.order()[member];
        const auto  own      = strengths[network].view();
        const View  unknowns = rows.part(y, network, c * own.n_columns);
        for (Index j = 0; j < y.n_columns; ++j)
          multiply_add_groups(as_row(fields.view().rows(row, c * own.n_rows), j),
                              own.columns(0, unknowns.n_rows / c), Op::none, c,
                              as_row(unknowns, j));
        row += c * own.n_rows;
      }
  }

  void
  DistantBlocks::add_product(const Kernel      &kernel,
                             const NetworkRows &rows,
                             const ConstView    x,
                             const View         y) const
  {
    if (empty())
      return;
    Matrix     outgoing(n_skeleton_rows, x.n_columns), incoming(n_skeleton_rows, x.n_columns);
    const auto for_mine = [&](const Index depth, const auto &body) {
      tree.sweep_level(depth, [&](const Index k) {
        if (is_mine(k))
          body(k);
      });
    };

    for (Index depth = of_children.size(); depth-- > 0;)
      {
        of_children[depth].fetch(outgoing);
        for_mine(depth, [&](const Index k) { gather(rows, k, x, outgoing); });
      }
    of_couplings.fetch(outgoing);
    parallel_accumulate(couplings.size(), incoming, [&](const Index k, const View sum) {
      const Index     a = couplings[k].clusters[0], b = couplings[k].clusters[1];
      const ConstView x_a = part(outgoing.view(), a), x_b = part(outgoing.view(), b);
      if (const std::optional<CompactMatrix> &stored = couplings[k].entries)
        stored->visit([&](const auto entries) {
          add_symmetric_pair(entries, x_a, x_b, part(sum, a), part(sum, b));
        });
      else
        PointSet::add_interaction(kernel, *skeletons[a].points, *skeletons[b].points, x_a, x_b,
                                  part(sum, a), part(sum, b));
    });
    of_couplings.give_back(incoming);
    for (Index depth = 0; depth < of_children.size(); ++depth)
      {
        for_mine(depth, [&](const Index k) { scatter(rows, k, incoming, y); });
        of_children[depth].give_back(incoming);
      }
  }

  Index
  DistantBlocks::n_bytes() const
  {
    Index n = 0;
    for (const Coupling &coupling : couplings)
      n += coupling.entries ? coupling.entries->n_bytes() : 0;
    for (const Skeleton &skeleton : skeletons)
      n += skeleton.weights.n_bytes();
    for (const RealMatrix &network : strengths)
      n += network.n_bytes();
    return n;
  }
} // namespace arcwave::internal
