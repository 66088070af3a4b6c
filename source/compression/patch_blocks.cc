#include "compression/patch_blocks.h"

#include "base/dense/blas.h"
#include "base/parallel/threads.h"
#include "operators/terms/element_blocks.h"
#include "operators/terms/series_block.h"

namespace arcwave::internal
{
  namespace
  {
    /// The most unknowns of an average patch. A skeleton has about half as many, so halving
    /// such a patch would save nothing.
    constexpr Index patch_size = 200;

    ClusterPairs
    pairs_of(const Patchwork &patchwork)
    {
      const Planar     origin = patchwork.patches[0].members[0].element->curve().origin();
      std::vector<Box> boxes(patchwork.patches.size());
      for (Index k = 0; k < boxes.size(); ++k)
        for (const Patch::Member &member : patchwork.patches[k].members)
          boxes[k].include(Box::around(member.element->curve(), origin));
      return {patchwork.tree, origin, boxes};
    }

    /// A patch as point sources, for whatever lies outside a contour.
    class PatchPoints
    {
    public:
      PatchPoints(const Domain &domain,
                  const Patch  &patch,
                  const Box    &contour,
                  const Planar  origin,
                  const double  accuracy)
        : patch(patch)
        , c(domain.n_components())
      {
        for (const Patch::Member &member : patch.members)
          {
            const double distance =
              contour.margin_around(Box::around(member.element->curve(), origin));
            rules.push_back(&member.element->rule(
              member.element->rule_size({domain.medium().wavenumber(), distance, accuracy})));
          }
      }

      std::vector<PointDof>
      dofs() const
      {
        std::vector<PointDof> result;
        for (Index k = 0; k < rules.size(); ++k)
          for (Index j = 0; j < rules[k]->t.size(); ++j)
            for (unsigned int a = 0; a < c; ++a)
              result.push_back({patch.members[k].element->curve().origin(),
                                rules[k]->nodes.point(j), rules[k]->nodes.normal(j), 1,
                                patch.members[k].element->kind(), a});
        return result;
      }

      /// Turns rows for the dofs into rows for the unknowns.
      template <typename Number>
      BasicMatrix<Number>
      to_unknowns(const BasicMatrix<Number> &weights) const
      {
        BasicMatrix<Number> result(c * patch.n_functions, weights.n_columns());
        for (Index column = 0; column < weights.n_columns(); ++column)
          for (Index k = 0, first = 0; k < rules.size(); first += c * rules[k++]->t.size())
            for (const auto &[shape, function, factor] : patch.members[k].links)
              for (Index j = 0; shape < rules[k]->values.n_columns() && j < rules[k]->t.size(); ++j)
                for (Index a = 0; a < c; ++a)
                  result(c * function + a, column) +=
                    factor * rules[k]->values(j, shape) * weights(first + c * j + a, column);
        return result;
      }

    private:
      const Patch                     &patch;
      Index                            c;
      std::vector<const ElementRule *> rules;
    };
  } // namespace

  template <typename Number>
  PatchBlocks<Number>::PatchBlocks(const Discretization &space,
                                   const double          accuracy,
                                   const double          stiffening,
                                   Monitor              &monitor)
    : patchwork(space, patch_size)
    , pairs(pairs_of(patchwork))
    , errors(space.n_networks(), accuracy)
  {
    assemble_close(space, accuracy, stiffening, monitor);
    const Monitor::Phase phase(monitor, "distant blocks");
    assemble_separated(space.domain(), accuracy);
  }

  template <typename Number>
  void
  PatchBlocks<Number>::assemble_close(const Discretization &space,
                                      const double          accuracy,
                                      const double          stiffening,
                                      Monitor              &monitor)
  {
    const Domain &domain = space.domain();
    const auto    size   = [&](const Index k) {
      return patchwork.offsets[k + 1] - patchwork.offsets[k];
    };
    own   = BlockStore<Number>(patchwork.patches.size(), [&](const Index k) {
      return std::array{size(k), size(k)};
    });
    close = BlockStore<Number>(pairs.levels.back().close.size(), [&](const Index k) {
      const auto [a, b] = pairs.levels.back().close[k];
      return std::array{size(a - pairs.first_leaf()), size(b - pairs.first_leaf())};
    });

    Monitor::Phase phase(monitor, "close blocks", own.size() + close.size());
    parallel_for(own.size(), [&](const Index k) {
      Matrix block = couple_own_elements(domain, patchwork.patches[k], accuracy, stiffening);
      for (const Patch::Member &member : patchwork.patches[k].members)
        if (member.is_series)
          {
            const Index     arc = member.element->placement().arc;
            const SelfBlock series =
              assemble_series_block(domain, arc, member.links.size(), accuracy);
            const Index first = domain.n_components() * member.links[0].function,
                        n     = series.matrix.n_rows();
            copy(series.matrix.expanded<Complex>().view(),
                 block.view().rows(first, n).columns(first, n));
            errors[domain.graph.network_of_arc[arc]] = std::max(accuracy, series.error);
          }
      own.set(k, std::move(block));
      phase.advance();
    });
    parallel_for(close.size(), [&](const Index k) {
      const auto [a, b] = pairs.levels.back().close[k];
      close.set(k,
                couple_elements(domain, patchwork.patches[a - pairs.first_leaf()],
                                patchwork.patches[b - pairs.first_leaf()], accuracy, stiffening));
      phase.advance();
    });
  }

  template <typename Number>
  void
  PatchBlocks<Number>::assemble_separated(const Domain &domain, const double accuracy)
  {
    const auto points = [&](const Index k) {
      return PatchPoints(domain, patchwork.patches[k], pairs.contours[pairs.first_leaf() + k],
                         pairs.origin, accuracy);
    };
    skeletons.emplace(
      domain, pairs, [&](const Index k) { return points(k).dofs(); }, accuracy);
    parallel_for(own.size(), [&](const Index k) {
      Block &weights = skeletons->weights(pairs.first_leaf() + k);
      weights        = points(k).to_unknowns(weights);
    });
  }

  template <typename Number>
  typename PatchBlocks<Number>::Block
  PatchBlocks<Number>::operator*(const Block &x) const
  {
    const auto part = [&](const auto vectors, const Index k) {
      return vectors.rows(patchwork.offsets[k], own[k].n_rows);
    };
    Block y(x.n_rows(), x.n_columns());
    parallel_for(own.size(), [&](const Index k) {
      multiply_add(1, own[k], Op::none, part(x.view(), k), part(y.view(), k));
    });
    parallel_accumulate(close.size(), y, [&](const Index k, const BasicView<Number> sum) {
      const Index a = pairs.levels.back().close[k][0] - pairs.first_leaf(),
                  b = pairs.levels.back().close[k][1] - pairs.first_leaf();
      add_symmetric_pair(close[k], part(x.view(), a), part(x.view(), b), part(sum, a),
                         part(sum, b));
    });
    skeletons->add_product(patchwork.offsets, x, y);
    return y;
  }

  template <typename Number>
  Index
  PatchBlocks<Number>::n_bytes() const
  {
    return own.n_bytes() + close.n_bytes() + skeletons->n_bytes();
  }

  template struct PatchBlocks<double>;
  template struct PatchBlocks<Complex>;
} // namespace arcwave::internal
