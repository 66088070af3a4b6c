#include "compression/coarse_solver.h"

#include "base/dense.h"
#include "base/low_rank.h"
#include "base/parallel.h"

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
      , domain(matrix.discretization().domain())
      , coupling(matrix, bases, true, 10 * threshold)
      , threshold(threshold)
      , dofs(solver.nodes.size())
      , blocks(solver.nodes.size())
    {}

    void
    build(std::vector<Matrix> responses)
    {
      const Index n_levels = tree.levels().size() - 1;
      for (Index k = tree.levels()[n_levels - 1]; k < dofs.size(); ++k)
        for (Index member = tree[k].begin; member < tree[k].end; ++member)
          {
            const Index network = tree.order()[member];
            for (Index column = 0; column < responses[network].n_rows(); ++column)
              dofs[k].push_back({network, column});
            blocks[k].push_back(std::move(responses[network]));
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
          if (depth > 0)
            reduce_level(depth, n_placed);
        }
      factor(0, solver.ranks);
    }

  private:
    struct Reduced
    {
      std::vector<Index> skeleton;
      Matrix             response;
    };

    void
    reduce_level(const Index depth, Index skeleton_offset)
    {
      const Communicator  &ranks = solver.ranks;
      const Index          first = tree.levels()[depth];
      std::vector<Reduced> reduced(tree.levels()[depth + 1] - first);
      ranks.together([&] {
        parallel_for(reduced.size(), [&](const Index i) {
          if (ranks.owns(first + i))
            reduced[i] = reduce(first + i);
        });
      });
      for (Index k = first; k < first + reduced.size(); ++k)
        {
          Reduced &node = reduced[k - first];
          ranks.broadcast(node.skeleton, ranks.owner(k));
          ranks.broadcast(node.response, ranks.owner(k));
          solver.nodes[k].skeleton_offset = skeleton_offset;
          skeleton_offset += node.skeleton.size();
          for (const Index kept : node.skeleton)
            dofs[tree[k].parent].push_back(dofs[k][kept]);
          blocks[tree[k].parent].push_back(std::move(node.response));
          blocks[k].clear();
        }
    }

    /// Factors I + C S.
    void
    factor(const Index k, const Communicator &ranks)
    {
      Node              &node = solver.nodes[k];
      std::vector<Index> starts{0};
      for (const Matrix &block : blocks[k])
        starts.push_back(starts.back() + block.n_rows());

      SingleMatrix system;
      ranks.together([&] {
        system = SingleMatrix(node.size, node.size);
        // What happens inside a child is in its S already.
        if (tree[k].is_leaf())
          coupling.fill(dofs[k], system);
        else
          coupling.fill_between(dofs[k], starts[1], system);
        if (k == 0)
          coupling.release();
        node.coupling = SymmetricMatrix<Single>(system.view());
      });

      constexpr Index strip    = 512;
      const Index     n_strips = (node.size + strip - 1) / strip;
      parallel_for(blocks[k].size() * n_strips, [&](const Index task) {
        const Index b     = task / n_strips;
        const Index first = task % n_strips * strip;
        const auto  part  = system.view()
                            .columns(starts[b], blocks[k][b].n_rows())
                            .rows(first, std::min(strip, node.size - first));
        multiply(Single(1), SingleMatrix(part), Op::none, SingleMatrix(blocks[k][b].view()),
                 Op::none, Single(0), part);
      });
      for (Index i = 0; i < node.size; ++i)
        system(i, i) += 1;
      node.factors = LU<Single>(std::move(system), ranks);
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
      const Matrix far =
        coupling.interact(PointSet(proxies_around(domain, 0, box, spacing)), dofs[k]);
      SingleMatrix near(neighbours.size(), dofs[k].size());
      coupling.fill(neighbours, dofs[k], near);
      Matrix both(far.n_rows() + near.n_rows(), far.n_columns());
      copy(far.view(), both.view().rows(0, far.n_rows()));
      copy(near.view(), both.view().rows(far.n_rows(), near.n_rows()));
      return interpolate_columns(std::move(both), threshold);
    }

    Reduced
    reduce(const Index k)
    {
      if (dofs[k].empty())
        return {};
      factor(k, Communicator());
      Interpolation<Complex> interpolation = skeletonize(k);
      Node                  &node          = solver.nodes[k];
      const SingleMatrix     weights(interpolation.weights.view());
      node.factors.solve_in_own_precision(interpolation.weights);
      node.response = SingleMatrix(interpolation.weights.view());

      SingleMatrix outgoing(weights.n_rows(), weights.n_columns());
      Index        first = 0;
      for (const Matrix &block : blocks[k])
        {
          const Index n = block.n_rows();
          multiply(Single(1), SingleMatrix(block.view()), Op::none,
                   node.response.view().rows(first, n), Op::none, Single(0),
                   outgoing.view().rows(first, n));
          first += n;
        }
      SingleMatrix response(weights.n_columns(), weights.n_columns());
      multiply(Single(1), weights, Op::transpose, outgoing, Op::none, Single(0), response);
      return {std::move(interpolation.skeleton), Matrix(response.view())};
    }

    CoarseSolver                       &solver;
    const ClusterTree                  &tree;
    const Domain                       &domain;
    CoarseCoupling                      coupling;
    double                              threshold;
    std::vector<std::vector<CoarseDof>> dofs;
    /// The diagonal blocks of each node's S.
    std::vector<std::vector<Matrix>> blocks;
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
        whole.emplace(CoarseCoupling(matrix, bases, false, 10 * threshold), responses, ranks);
        return;
      }
    nodes.resize(tree.clusters().size());
    Builder(*this, matrix, bases, threshold).build(std::move(responses));
  }

  View
  CoarseSolver::level_part(const View vectors, const Index depth) const
  {
    const Node &last  = nodes[tree.levels()[depth + 1] - 1];
    const Index first = nodes[tree.levels()[depth]].offset;
    return vectors.rows(first, last.offset + last.size - first);
  }

  void
  CoarseSolver::solve_node(const Node     &node,
                           const ConstView y,
                           const View      z,
                           const bool      transpose) const
  {
    // (I + C S)^-1 C is symmetric but for the rounding of its factors.
    Matrix     own(y.rows(node.offset, node.size));
    const View result = z.rows(node.offset, node.size);
    if (transpose)
      node.factors.solve(own, true);
    node.coupling.add_product(own, result);
    if (!transpose)
      node.factors.solve(result);
  }

  void
  CoarseSolver::solve(const View y, const bool transpose) const
  {
    if (whole)
      return parallel_for_ranges(y.n_columns, 64, [&](const Index begin, const Index end) {
        whole->solve(y.columns(begin, end - begin));
      });
    Matrix outgoing(nodes[0].offset + nodes[0].size, y.n_columns);
    Matrix incoming(outgoing.n_rows(), y.n_columns);
    copy(y, outgoing.view().rows(0, n_network_dofs));
    const auto for_own_nodes = [&](const Index depth, const auto &body) {
      const Index first = tree.levels()[depth];
      parallel_for(tree.levels()[depth + 1] - first, [&](const Index i) {
        if (ranks.owns(first + i))
          body(nodes[first + i]);
      });
    };

    const Index n_levels = tree.levels().size() - 1;
    for (Index depth = n_levels; depth-- > 1;)
      {
        for_own_nodes(depth, [&](const Node &node) {
          solve_node(node, outgoing, incoming, transpose);
          multiply_add(1, node.response, Op::transpose,
                       outgoing.view().rows(node.offset, node.size),
                       outgoing.view().rows(node.skeleton_offset, node.response.n_columns()));
        });
        ranks.sum(level_part(outgoing, depth - 1));
      }
    solve_node(nodes[0], outgoing, incoming, transpose);
    for (Index depth = 1; depth < n_levels; ++depth)
      {
        for_own_nodes(depth, [&](const Node &node) {
          multiply_add(1, node.response, Op::none,
                       incoming.view().rows(node.skeleton_offset, node.response.n_columns()),
                       incoming.view().rows(node.offset, node.size));
        });
        ranks.sum(level_part(incoming, depth));
      }
    copy(incoming.view().rows(0, n_network_dofs), y);
  }

  Index
  CoarseSolver::n_bytes() const
  {
    Index n = whole ? whole->n_bytes() : 0;
    for (const Node &node : nodes)
      n += node.coupling.n_bytes() + node.factors.n_bytes() + node.response.n_bytes();
    return n;
  }
} // namespace arcwave::internal
