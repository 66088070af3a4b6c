#include "hmatrix/factorization.h"

namespace arcwave::internal::hmatrix
{
  Factorization::Factorization(const H2Matrix &matrix,
                               const Addends  &addends,
                               const Settings &settings,
                               Update          update,
                               Monitor        &monitor)
    : partition(matrix.partition())
    , settings(settings)
    , nodes(partition->tree.size())
  {
    build(matrix, addends, std::move(update), monitor);

    std::vector<Index> sizes(nodes.size());
    for (Index k = 0; k < nodes.size(); ++k)
      sizes[k] = nodes[k] ? nodes[k]->passed.rank() : 0;
    partition->ranks.max(sizes);
    layout = {*partition, sizes, {}};
  }

  void
  Factorization::solve(const ConstView b, const View x) const
  {
    const ClusterTree &tree = partition->tree;
    // The unknowns of a cluster are a leaf's own, or those that its children pass on.
    const auto unknowns = [&](const Index k, const auto of_leaves,
                              const decltype(of_leaves) of_children) {
      return tree[k].is_leaf() ? partition->own_part(of_leaves, k) :
                                 layout.part(of_children, tree[k].first_child, 2);
    };

    Matrix              loads(layout.n_rows(), b.n_columns), solutions = loads;
    std::vector<Matrix> eliminated(nodes.size());
    layout.sweep_up(loads, [&](const Index k) {
      const ConstView own = unknowns(k, b, loads.view());
      nodes[k]->passed.add_restricted(own, layout.part(loads.view(), k));
      eliminated[k] = Matrix(nodes[k]->eliminated.rank(), b.n_columns);
      nodes[k]->eliminated.add_restricted(own, eliminated[k]);
      nodes[k]->factors.solve(eliminated[k]);
    });

    const std::vector<Index> &top = partition->blocks.top;
    Matrix                    at_root(top_offsets.back(), b.n_columns);
    for (Index i = 0; i < top.size(); ++i)
      if (partition->owns(top[i]))
        copy(layout.part(loads.view(), top[i]),
             at_root.view().rows(top_offsets[i], layout.size(top[i])));
    root->solve(at_root);
    for (Index i = 0; i < top.size(); ++i)
      if (partition->owns(top[i]))
        copy(at_root.view().rows(top_offsets[i], layout.size(top[i])),
             layout.part(solutions.view(), top[i]));

    set_zero(x);
    layout.sweep_down(solutions, [&](const Index k) {
      const View own = unknowns(k, x, solutions.view());
      nodes[k]->passed.add_expanded(layout.part(solutions.view(), k), own);
      nodes[k]->eliminated.add_expanded(eliminated[k], own);
    });
  }

  Index
  Factorization::n_bytes() const
  {
    Index n = root->n_bytes();
    for (const auto &node : nodes)
      if (node)
        n += node->passed.n_bytes() + node->eliminated.n_bytes() + node->factors.n_bytes() +
             node->passed_block.n_bytes();
    return n;
  }
} // namespace arcwave::internal::hmatrix
