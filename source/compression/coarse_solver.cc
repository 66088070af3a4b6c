#include "compression/coarse_solver.h"

#include "base/dense/blas.h"
#include "base/dense/low_rank.h"
#include "base/parallel/threads.h"

namespace arcwave::internal
{
  namespace
  {
    Index
    count_dofs(const std::vector<Matrix> &bases)
    {
      Index n = 0;
      for (const Matrix &basis : bases)
        n += basis.n_columns();
      return n;
    }

    /// A size that puts all leaves at one depth. Skeletons pay once clusters of several networks
    /// have a few hundred dofs, and long networks have few dofs to spare.
    Index
    leaf_size(const Index n_networks, const Index n_dofs)
    {
      Index n_leaves = 1;
      while (n_dofs > 1200 && n_dofs > 128 * n_leaves && n_networks >= 8 * n_leaves &&
             (n_networks > 128 || n_dofs > 5000))
        n_leaves *= 2;
      return (n_networks + n_leaves - 1) / n_leaves;
    }
  } // namespace

  /// Holds what only the factorisation needs.
  class CoarseSolver::Builder
  {
  public:
    Builder(CoarseSolver              &solver,
            const NetworkMatrix       &matrix,
            const std::vector<Matrix> &bases,
            const double               threshold)
      : solver(solver)
      , tree(solver.tree)
      , partition(*matrix.partition())
      , domain(matrix.discretization().domain())
      , coupling(matrix, bases, true, 10 * threshold)
      , threshold(threshold)
      , dofs(solver.nodes.size())
      , blocks(solver.nodes.size())
    {}

    void
    build(const std::vector<Matrix> &bases, const std::vector<Matrix> &responses)
    {
      const Index n_levels = tree.levels().size() - 1;
      for (Index k = 0; k < dofs.size(); ++k)
        solver.nodes[k].owner = partition.owner(tree, k);
      for (Index k = tree.levels()[n_levels - 1]; k < dofs.size(); ++k)
        for (Index member = tree[k].begin; member < tree[k].end; ++member)
          {
            const Index network = tree.order()[member], n = bases[network].n_columns();
            for (Index column = 0; column < n; ++column)
              dofs[k].push_back({network, column});
            pass_up(SingleMatrix(responses[network].view()), solver.offset(network), n,
                    partition.owner(network), k);
          }

      Index n_placed = 0;
      for (Index depth = n_levels; depth-- > 0;)
        {
          for (Index k = tree.levels()[depth]; k < tree.levels()[depth + 1]; ++k)
            {
              solver.nodes[k].offset = n_placed;
              solver.nodes[k].size   = dofs[k].size();
              n_placed += dofs[k].size();
            }
          reduce_level(depth, n_placed);
        }
    }

  private:
    struct Reduced
    {
      std::vector<Index> skeleton;
      SingleMatrix       response;
    };

    /// Makes n dofs of the rank `from` the next part of node k.
    void
    pass_up(
      SingleMatrix response, const Index offset, const Index n, const Index from, const Index k)
    {
      const Index to = solver.nodes[k].owner;
      if (solver.ranks.rank() == to && from != to)
        response = SingleMatrix(n, n);
      solver.ranks.hand_over(response, from, to);
      blocks[k].push_back(std::move(response));
      solver.from_below[tree[k].depth].share(offset, n, from, to);
    }

    void
    reduce_level(const Index depth, Index skeleton_offset)
    {
      const Communicator  &ranks = solver.ranks;
      const Index          first = tree.levels()[depth];
      std::vector<Reduced> reduced(tree.levels()[depth + 1] - first);
      ranks.together([&] {
        tree.sweep_level(depth, [&](const Index k) {
          if (solver.nodes[k].owner == ranks.rank())
            reduced[k - first] = reduce(k);
        });
      });
      for (Index k = first; depth > 0 && k < first + reduced.size(); ++k)
        {
          Node &node                 = solver.nodes[k];
          auto &[skeleton, response] = reduced[k - first];
          ranks.broadcast(skeleton, node.owner);
          node.skeleton_offset = skeleton_offset;
          node.skeleton_size   = skeleton.size();
          skeleton_offset += skeleton.size();
          for (const Index kept : skeleton)
            dofs[tree[k].parent].push_back(dofs[k][kept]);
          pass_up(std::move(response), node.skeleton_offset, node.skeleton_size, node.owner,
                  tree[k].parent);
        }
    }

    ClusterScattering
    scattering_within(const Index k)
    {
      const std::vector<CoarseDof> &own = dofs[k];
      if (tree[k].is_leaf())
        {
          SingleMatrix all(own.size(), own.size());
          coupling.fill(own, all);
          return ClusterScattering::of_many(std::move(blocks[k]), all);
        }
      // What happens inside a child is in its S already.
      const Index  n = blocks[k][0].n_rows();
      SingleMatrix between(n, own.size() - n);
      coupling.fill({own.data(), own.data() + n}, {own.data() + n, own.data() + own.size()},
                    between);
      if (k == 0)
        coupling.release();
      return ClusterScattering::of_two(std::move(blocks[k]), std::move(between));
    }

    /// The dofs of the other nodes of the same depth whose networks reach into a box.
    void
    collect_neighbours(const Index             k,
                       const Box              &box,
                       const Index             cluster,
                       std::vector<CoarseDof> &found) const
    {
      if (cluster == k || !box.meets(tree[cluster].disc))
        return;
      if (tree[cluster].depth == tree[k].depth)
        std::copy_if(
          dofs[cluster].begin(), dofs[cluster].end(), std::back_inserter(found),
          [&](const CoarseDof &dof) { return box.meets(domain.network(dof.network).disc); });
      else
        for (Index child = 0; child < 2; ++child)
          collect_neighbours(k, box, tree[cluster].first_child + child, found);
    }

    /// Chooses the dofs that can stand for all of a node's in their dealings with the rest: with
    /// the dofs in a margin around the node, and with proxies for those beyond it.
    template <typename Number>
    Interpolation<Complex>
    skeletonize(const Index k) const
    {
      Box box;
      for (const CoarseDof &dof : dofs[k])
        box.include(Box::around(domain.network(dof.network).disc));
      const double margin =
        box.perimeter() * std::min(0.1, 6 / static_cast<double>(dofs[k].size()));
      box = box.widened(margin);
      std::vector<CoarseDof> neighbours;
      collect_neighbours(k, box, 0, neighbours);

      const double spacing =
        std::max(std::min(margin / 1.5, 2 / domain.medium().wavenumber()), margin / 8);
      BasicMatrix<Number> gram(dofs[k].size(), dofs[k].size());
      add_gram(held_as<Number>(
                 coupling.interact(PointSet(proxies_around(domain, 0, box, spacing)), dofs[k])),
               true, gram);
      // All at once, the neighbours of the top nodes would set the peak of the memory.
      constexpr Index strip = 512;
      for (Index first = 0; first < neighbours.size(); first += strip)
        {
          SingleMatrix near(std::min(strip, neighbours.size() - first), dofs[k].size());
          coupling.fill({&neighbours[first], &neighbours[first] + near.n_rows()}, dofs[k], near);
          add_gram(held_as<Number>(Matrix(near.view())), true, gram);
        }
      return as_complex(interpolate_from_gram(std::move(gram), threshold));
    }

    Reduced
    reduce(const Index k)
    {
      Node        &node = solver.nodes[k];
      Reduced      result;
      SingleMatrix weights;
      if (dofs[k].empty())
        return result;
      if (k > 0)
        {
          Interpolation<Complex> interpolation =
            domain.medium().is_static() ? skeletonize<double>(k) : skeletonize<Complex>(k);
          node.weights    = CompactWeights(interpolation, infinity);
          weights         = SingleMatrix(interpolation.weights.view());
          result.skeleton = std::move(interpolation.skeleton);
        }
      node.scattering = scattering_within(k);
      if (k > 0)
        result.response = node.scattering.response(weights);
      node.scattering.compact();
      return result;
    }

    CoarseSolver                       &solver;
    const DiscTree                     &tree;
    const Partition                    &partition;
    const Domain                       &domain;
    CoarseCoupling                      coupling;
    double                              threshold;
    std::vector<std::vector<CoarseDof>> dofs;
    /// The diagonal blocks of each node's S.
    std::vector<std::vector<SingleMatrix>> blocks;
  };

  CoarseSolver::CoarseSolver(const NetworkMatrix       &matrix,
                             const std::vector<Matrix> &bases,
                             std::vector<Matrix>        responses,
                             const double               threshold)
    : ranks(matrix.ranks())
    , tree(matrix.discretization().domain().network_discs(),
           leaf_size(bases.size(), count_dofs(bases)))
    , network_offsets(bases.size())
  {
    const bool is_small = tree.clusters().size() == 1;
    for (Index k = 0; k < bases.size(); ++k)
      {
        const Index network      = is_small ? k : tree.order()[k];
        network_offsets[network] = n_network_dofs;
        n_network_dofs += bases[network].n_columns();
      }
    if (is_small)
      {
        for (Index network = 0; network < responses.size(); ++network)
          ranks.broadcast(responses[network], matrix.partition()->owner(network));
        whole.emplace(CoarseCoupling(matrix, bases, false, 10 * threshold), responses, ranks);
        return;
      }
    nodes.resize(tree.clusters().size());
    from_below.assign(tree.levels().size() - 1, Exchange(ranks));
    Builder(*this, matrix, bases, threshold).build(bases, responses);
  }

  void
  CoarseSolver::solve(const View y, const bool transpose) const
  {
    if (whole)
      {
        ranks.sum(y);
        return parallel_for_ranges(y.n_columns, 64, [&](const Index begin, const Index end) {
          whole->solve(y.columns(begin, end - begin));
        });
      }
    Matrix outgoing(nodes[0].offset + nodes[0].size, y.n_columns);
    Matrix incoming(outgoing.n_rows(), y.n_columns);
    copy(y, outgoing.view().rows(0, n_network_dofs));
    const auto for_own_nodes = [&](const Index depth, const auto &body) {
      tree.sweep_level(depth, [&](const Index k) {
        if (const Node &node = nodes[k]; node.owner == ranks.rank() && node.size > 0)
          body(node, outgoing.view().rows(node.offset, node.size),
               incoming.view().rows(node.offset, node.size));
      });
    };
    const auto skeleton_of = [](const Node &node, const View vectors) {
      return vectors.rows(node.skeleton_offset, node.skeleton_size);
    };

    // Going up, each node sends out what it would if it were alone.
    for (Index depth = from_below.size(); depth-- > 0;)
      {
        from_below[depth].fetch(outgoing);
        if (depth > 0)
          for_own_nodes(depth, [&](const Node &node, const View sent, const View /*received*/) {
            node.weights.add_restricted(
              node.scattering.less_answers(sent, node.scattering.fields(sent, transpose)),
              skeleton_of(node, outgoing));
          });
      }
    for (Index depth = 0; depth < from_below.size(); ++depth)
      {
        for_own_nodes(depth, [&](const Node &node, const View sent, const View received) {
          if (depth > 0)
            node.weights.add_expanded(skeleton_of(node, incoming), received);
          add(1, node.scattering.fields(node.scattering.less_answers(sent, received), transpose),
              received);
        });
        from_below[depth].give_back(incoming);
      }
    copy(incoming.view().rows(0, n_network_dofs), y);
  }

  Index
  CoarseSolver::n_bytes() const
  {
    Index n = whole ? whole->n_bytes() : 0;
    for (const Node &node : nodes)
      n += node.scattering.n_bytes() + node.weights.n_bytes();
    return n;
  }
} // namespace arcwave::internal
