#include "assembly/echo_terms.h"

#include "base/dense.h"
#include "base/errors.h"
#include "common/limits.h"

namespace arcwave::internal
{
  namespace
  {
    WavenumberRule
    rule_between(const Substrate &substrate,
                 const Crossover &crossover,
                 const bool       is_direct,
                 const Box       &sources,
                 const Box       &targets,
                 const double     accuracy)
    {
      const Separation separation(substrate.faces, sources, targets);
      // Short waves do not cross a gap.
      const Crossover across_gap =
        separation.gap > 0 ? Crossover(substrate.guided_limit(), separation.gap, square(accuracy)) :
                             Crossover();
      const double end =
        std::min(crossover.end(), separation.last_wavenumber(substrate.medium, accuracy));
      const bool is_far = across_gap.end() < end;
      return {substrate, separation, is_far ? across_gap.end() : end,
              [&](const double k) {
                const double share = crossover.short_share(k);
                return (is_direct ? share - 1 : 1 - square(share)) *
                       (is_far ? 1 - across_gap.short_share(k) : 1);
              },
              accuracy};
    }

    void
    scatter_add(const ConstView rows, const Support &support, const View y)
    {
      for (Index j = 0; j < y.n_columns; ++j)
        for (Index i = 0; i < support.unknowns.size(); ++i)
          y(support.unknowns[i], j) += rows(i, j);
    }
  } // namespace

  std::vector<EchoTerm>
  EchoTerm::all(const Discretization &space, const Box &targets, const double accuracy)
  {
    const Domain         &domain = space.domain();
    std::vector<EchoTerm> terms;
    const auto add = [&](const Support &sources, const bool is_direct, const Substrate &substrate) {
      if (!sources.elements.empty())
        terms.push_back(
          {sources, is_direct, substrate,
           rule_between(substrate, domain.crossover, is_direct, sources.box, targets, accuracy)});
    };
    add(Support::of_arcs(space), false, *domain.substrate);
    for (Index face = 0; face < domain.graph.faces.size(); ++face)
      add(Support::of_collars(space, face), true, domain.substrate->half_plane(face));
    return terms;
  }

  void
  EchoTerm::radiate(const Index first, const double sign, const View moments) const
  {
    const Index size = substrate.faces.size() * substrate.medium.n_components();
    for (Index k = 0; k < moments.n_rows / size; ++k)
      {
        const AmplitudeMap weight     = AmplitudeMap::scalar(rule.weights[first + k]);
        Reflection         reflection = substrate.reflection(rule.modes[first + k]);
        reflection.first_echo         = is_direct ? weight : reflection.first_echo * weight;
        for (Index j = 0; j < moments.n_columns; ++j)
          write_amplitudes(
            substrate, reflection.echoes(sign, read_amplitudes(substrate, &moments(size * k, j))),
            &moments(size * k, j));
      }
  }

  EchoMatrix::EchoMatrix(const Discretization &space, const double accuracy)
  {
    const Support arcs = Support::of_arcs(space);
    for (const EchoTerm &term : EchoTerm::all(space, arcs.box, accuracy))
      {
        blocks.push_back(assemble(space, arcs, term, accuracy));
        largest_rounding = std::max(largest_rounding, term.rule.rounding);
      }
  }

  EchoMatrix::Block
  EchoMatrix::assemble(const Discretization &space,
                       const Support        &arcs,
                       const EchoTerm       &term,
                       const double          accuracy)
  {
    // Among the arcs, the modes of -k give the transpose of what those of +k do.
    const double      centre = (arcs.box.low + arcs.box.high).real() / 2;
    const ModeMoments felt(space, arcs, term.substrate, term.rule, centre, accuracy);
    const Index       half = term.rule.size() * felt.n_amplitudes(),
                rank       = term.is_direct ? 2 * half : half;
    const Index n_rows = arcs.unknowns.size(), n_columns = term.sources.unknowns.size();
    if (const auto bytes = static_cast<double>(sizeof(Complex) * rank * (n_rows + n_columns));
        bytes > common::machine_bytes() / 2)
      reject("the echoes of the surface need about ", std::ceil(10 * bytes / 0x1p30) / 10,
             " GiB of memory, which is over half of what there is");

    Block      block{arcs, term.sources, Matrix(rank, n_rows), Matrix(rank, n_columns)};
    const auto place = [&](const Matrix &moments, const Index first, const Index s, Matrix &to) {
      copy(moments.view(),
           to.view().rows(s * half + first * felt.n_amplitudes(), moments.n_rows()));
    };
    const auto radiate = [&](const Index first, std::array<Matrix, 2> &moments, const Index s) {
      term.radiate(first, signs[s], moments[1 - s]);
      place(moments[1 - s], first, s, block.right);
    };
    felt.for_each_run([&](const Index first, std::array<Matrix, 2> &moments) {
      place(moments[0], first, 0, block.left);
      if (term.is_direct)
        place(moments[1], first, 1, block.left);
      else
        radiate(first, moments, 0);
    });
    if (term.is_direct)
      ModeMoments(space, term.sources, term.substrate, term.rule, centre, accuracy)
        .for_each_run([&](const Index first, std::array<Matrix, 2> &moments) {
          radiate(first, moments, 0);
          radiate(first, moments, 1);
        });

    if (n_rows * n_columns <= rank * (n_rows + n_columns))
      {
        block.right = product(block.left, Op::transpose, block.right);
        block.left  = {};
      }
    return block;
  }

  void
  EchoMatrix::add_product(const ConstView x, const View y) const
  {
    for (const auto &[rows, columns, left, right] : blocks)
      {
        Matrix forth = product(right, Op::none, columns.gather(x)), back = rows.gather(x);
        if (left.size() > 0)
          {
            forth = product(left, Op::transpose, forth);
            back  = product(left, Op::none, back);
          }
        scatter_add(forth, rows, y);
        scatter_add(product(right, Op::transpose, back), columns, y);
      }
  }

  void
  EchoMatrix::add_to(const View dense) const
  {
    for (const auto &[rows, columns, left, right] : blocks)
      {
        const Matrix entries = left.size() > 0 ? product(left, Op::transpose, right) : right;
        for (Index j = 0; j < entries.n_columns(); ++j)
          for (Index i = 0; i < entries.n_rows(); ++i)
            {
              dense(rows.unknowns[i], columns.unknowns[j]) += entries(i, j);
              dense(columns.unknowns[j], rows.unknowns[i]) += entries(i, j);
            }
      }
  }

  Index
  EchoMatrix::n_bytes() const
  {
    Index n = 0;
    for (const Block &block : blocks)
      n += block.left.n_bytes() + block.right.n_bytes();
    return n;
  }
} // namespace arcwave::internal
