#include "compression/block_elimination.h"

#include "base/dense/blas.h"
#include "base/dense/lu.h"
#include "base/parallel/threads.h"

namespace arcwave::internal
{
  namespace
  {
    /// Narrower groups would starve BLAS.
    constexpr Index least_group_size = 96;

    /// The rows that one task takes in a product with a vector.
    constexpr Index strip = 512;

    SingleMatrix
    symmetric_product(const BasicView<const Single> a, const BasicView<const Single> b)
    {
      SingleMatrix result(a.n_rows, a.n_rows);
      multiply(Single(1), a, Op::none, b, Op::none, Single(0), result);
      for (Index j = 0; j < a.n_rows; ++j)
        for (Index i = 0; i < j; ++i)
          result(i, j) = result(j, i) = 0.5F * (result(i, j) + result(j, i));
      return result;
    }
  } // namespace

  BlockElimination::BlockElimination(const CoarseCoupling      &coupling,
                                     const std::vector<Matrix> &responses,
                                     const Communicator        &ranks)
  {
    std::vector<CoarseDof> dofs;
    for (Index network = 0; network < responses.size(); ++network)
      for (Index column = 0; column < responses[network].n_rows(); ++column)
        {
          if (groups.empty() || (column == 0 && groups.back().size >= least_group_size))
            groups.push_back({network, network, dofs.size(), 0, {}, {}, {}, {}});
          groups.back().end_network = network + 1;
          ++groups.back().size;
          dofs.push_back({network, column});
        }

    ranks.together([&] {
      parallel_for(groups.size(), [&](const Index k) {
        Group      &group = groups[k];
        const Index n     = group.size;
        group.columns     = SingleMatrix(dofs.size() - group.offset, n);
        if (!ranks.owns(k))
          {
            group.G = group.T = group.H = SingleMatrix(n, n);
            return;
          }
        const CoarseDof *own = &dofs[group.offset];
        coupling.fill({own, own + n}, group.columns.view().rows(0, n));
        coupling.fill({own + n, own + group.columns.n_rows()}, {own, own + n},
                      group.columns.view().rows(n, group.columns.n_rows() - n));
        if (k == 0)
          invert(group, responses);
      });
    });

    for (Index k = 0; k < groups.size(); ++k)
      {
        for (SingleMatrix *part : {&groups[k].columns, &groups[k].G, &groups[k].T, &groups[k].H})
          ranks.broadcast(part->data(), part->n_bytes(), ranks.owner(k));
        // The next group comes first, so that it is inverted while the others are being updated.
        parallel_for(groups.size() - k - 1, [&](const Index i) {
          if (!ranks.owns(k + 1 + i))
            return;
          update(groups[k], groups[k + 1 + i]);
          if (i == 0)
            invert(groups[k + 1], responses);
        });
      }
  }

  void
  BlockElimination::invert(Group &group, const std::vector<Matrix> &responses)
  {
    const Index  n = group.size;
    SingleMatrix S(n, n), system(n, n);
    for (Index network = group.first_network, first = 0; network < group.end_network;
         first += responses[network++].n_rows())
      copy(responses[network].view(), S.view()
                                        .rows(first, responses[network].n_rows())
                                        .columns(first, responses[network].n_rows()));
    const auto C = group.columns.view().rows(0, n);
    multiply(Single(1), S, Op::none, C, Op::none, Single(0), system);
    Matrix inverse(n, n);
    for (Index i = 0; i < n; ++i)
      {
        system(i, i) += 1;
        inverse(i, i) = 1;
      }
    LU<Single>(std::move(system)).solve_in_own_precision(inverse);
    group.G = SingleMatrix(inverse.view());
    group.T = symmetric_product(group.G, S);
    group.H = symmetric_product(C, group.G);
  }

  void
  BlockElimination::update(const Group &done, Group &later)
  {
    const auto rows = done.columns.view().rows(later.offset - done.offset, later.columns.n_rows());
    SingleMatrix answers(done.size, later.size);
    multiply(Single(1), done.T, Op::none, rows.rows(0, later.size), Op::transpose, Single(0),
             answers);
    multiply(Single(-1), rows, Op::none, answers, Op::none, Single(1), later.columns);
  }

  void
  BlockElimination::solve(const View y) const
  {
    // Going forwards, z gathers the fields of the earlier groups, and going back those of the
    // later.
    const Matrix given(y);
    Matrix       outgoing(y.n_rows, y.n_columns), z(y.n_rows, y.n_columns);
    const auto   part = [](auto &vectors, const Group &group) {
      return vectors.view().rows(group.offset, group.size);
    };
    const auto for_strips = [&](const Group &group, const Index k, const auto &body) {
      const Index n = std::min(strip, group.below().n_rows - k * strip);
      body(group.below().rows(k * strip, n), group.offset + group.size + k * strip, n);
    };
    const auto n_strips = [](const Group &group) {
      return (group.below().n_rows + strip - 1) / strip;
    };

    for (const Group &group : groups)
      {
        multiply_add(1, group.G, Op::none, part(given, group), part(outgoing, group));
        multiply_add(-1, group.T, Op::none, part(z, group), part(outgoing, group));
        parallel_for(n_strips(group), [&](const Index k) {
          for_strips(group, k, [&](const auto block, const Index first, const Index n) {
            multiply_add(1, block, Op::none, part(outgoing, group), z.view().rows(first, n));
          });
        });
      }
    set_zero(y);
    for (auto group = groups.rbegin(); group != groups.rend(); ++group)
      {
        Matrix from_later(group->size, y.n_columns);
        parallel_accumulate(n_strips(*group), from_later, [&](const Index k, const View sum) {
          for_strips(*group, k, [&](const auto block, const Index first, const Index n) {
            multiply_add(1, block, Op::transpose, outgoing.view().rows(first, n), sum);
          });
        });
        multiply_add(-1, group->T, Op::none, from_later, part(outgoing, *group));
        add(1, from_later, part(z, *group));
        const View result = y.rows(group->offset, group->size);
        multiply_add(1, group->H, Op::none, part(given, *group), result);
        multiply_add(1, group->G, Op::transpose, part(z, *group), result);
      }
  }

  Index
  BlockElimination::n_bytes() const
  {
    Index n = 0;
    for (const Group &group : groups)
      n += group.columns.n_bytes() + 3 * group.G.n_bytes();
    return n;
  }
} // namespace arcwave::internal
