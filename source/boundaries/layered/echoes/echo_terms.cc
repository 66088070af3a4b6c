#include "boundaries/layered/echoes/echo_terms.h"

#include "base/dense/blas.h"
#include "base/errors.h"
#include "base/parallel/threads.h"
#include "boundaries/layered/layered_boundary.h"

namespace arcwave::internal
{
  namespace
  {
    /// BLAS is near its best with so many.
    constexpr Index columns_at_once = 32;

    WavenumberRule
    rule_between(const LayeredMedium &layered_medium,
                 const Crossover     &crossover,
                 const bool           is_direct,
                 const Box           &sources,
                 const Box           &targets,
                 const double         accuracy)
    {
      const Separation separation(layered_medium.faces, sources, targets);
      // Short waves do not cross a gap.
      const Crossover across_gap =
        separation.gap > 0 ?
          Crossover(layered_medium.guided_limit(), separation.gap,
                    square(separation.accuracy_of_terms(layered_medium.medium, accuracy))) :
          Crossover();
      const double end =
        std::min(crossover.end(), separation.last_wavenumber(layered_medium.medium, accuracy));
      const bool is_far = across_gap.end() < end;
      return {layered_medium, separation, is_far ? across_gap.end() : end,
              [&](const double k) {
                const double share = crossover.short_share(k);
                return (is_direct ? share - 1 : 1 - square(share)) *
                       (is_far ? 1 - across_gap.short_share(k) : 1);
              },
              accuracy};
    }
  } // namespace

  std::vector<EchoTerm>
  EchoTerm::all(const Discretization &space,
                const LayeredMedium  &layered_medium,
                const Box            &targets,
                const double          accuracy)
  {
    std::vector<EchoTerm> terms;
    const auto            add = [&](const LayeredMedium &own, const std::optional<Index> face) {
      if (const Box box =
            face ? Support::box_of_collars(space.domain(), *face) : space.domain().geometry->box;
          !box.is_empty())
        {
          const WavenumberRule rule = rule_between(own, layered_boundary(space.domain()).crossover,
                                                              face.has_value(), box, targets, accuracy);
          terms.push_back({own, rule, Support(space, face, own, rule, accuracy), face});
        }
    };
    add(layered_medium, {});
    for (Index face = 0; face < layered_medium.faces.size(); ++face)
      add(layered_medium.half_plane(face), face);
    return terms;
  }

  void
  EchoTerm::radiate(const Index first, const double sign, const View moments) const
  {
    const Index size = layered_medium.n_amplitudes(), c = layered_medium.medium.n_components();
    for (Index k = 0; k < moments.n_rows / size; ++k)
      {
        // The map has a column for each unit moment.
        const Reflection reflection = layered_medium.reflection(rule.modes[first + k]);
        std::array<std::array<Complex, 4>, 4> map{};
        for (Index j = 0; j < size; ++j)
          {
            FaceAmplitudes unit{};
            unit[j / c][j % c]          = rule.weights[first + k];
            const FaceAmplitudes echoes = sources.is_collar ? unit : reflection.echoes(sign, unit);
            for (Index i = 0; i < size; ++i)
              map[j][i] = echoes[i / c][i % c];
          }
        for (Index column = 0; column < moments.n_columns; ++column)
          {
            Complex               *rows = &moments(size * k, column);
            std::array<Complex, 4> sum{};
            for (Index j = 0; j < size; ++j)
              for (Index i = 0; i < sum.size(); ++i)
                sum[i] += map[j][i] * rows[j];
            std::copy_n(sum.begin(), size, rows);
          }
      }
  }

  Matrix
  EchoTerm::all_moments(const Support &support, const double centre, const bool radiated) const
  {
    const Index size = layered_medium.n_amplitudes(), half = rule.size() * size;
    Matrix      result(2 * half, support.size());
    ModeMoments(support, layered_medium, rule, centre)
      .for_each_run([&](const Index first, std::array<Matrix, 2> &moments) {
        for (const Index s : {0, 1})
          {
            Matrix &own = moments[radiated ? 1 - s : s];
            if (radiated)
              radiate(first, signs[s], own);
            copy(own.view(), result.view().rows(s * half + first * size, own.n_rows()));
          }
      });
    return result;
  }

  std::vector<EchoTerm>
  EchoTerm::among_arcs(const Discretization &space, const double accuracy)
  {
    const Box     box            = space.domain().geometry->box;
    LayeredMedium layered_medium = layered_boundary(space.domain()).layers;
    // The arcs are nearer to each other than to the loads and the probes.
    if (std::optional<Period> &period = layered_medium.period)
      {
        period->free_length = period->free_length_among_arcs;
        period->length      = period->free_length + (box.high - box.low).real();
      }
    return all(space, layered_medium, box, accuracy);
  }

  EchoMatrix::EchoMatrix(const Discretization      &space,
                         const double               accuracy,
                         const common::MemoryLimit &memory)
  {
    const Box box = space.domain().geometry->box;
    for (const EchoTerm &term : EchoTerm::among_arcs(space, accuracy))
      {
        blocks.push_back(assemble(space, term, (box.low + box.high).real() / 2, accuracy, memory));
        largest_rounding = std::max(largest_rounding, term.rule.rounding);
      }
  }

  EchoMatrix::Block
  EchoMatrix::assemble(const Discretization      &space,
                       const EchoTerm            &term,
                       const double               centre,
                       const double               accuracy,
                       const common::MemoryLimit &memory)
  {
    // Among the arcs, the modes of -k give the transpose of what those of +k do.
    const bool  is_direct = term.sources.is_collar;
    const Index size = term.layered_medium.n_amplitudes(), half = term.rule.size() * size,
                rank = is_direct ? 2 * half : half;
    Block block{is_direct ? Support(space, {}, term.layered_medium, term.rule, accuracy) :
                            term.sources,
                term.sources,
                {},
                {}};
    const Index n_rows = block.rows.size(), n_columns = block.columns.size();
    if (const auto bytes = static_cast<double>(sizeof(Complex) * rank * (n_rows + n_columns));
        bytes > memory.bytes / 2)
      reject("the echoes of the surface need about ", std::ceil(10 * bytes / 0x1p30) / 10,
             " GiB of memory, which is over half of what there is: ", memory.text());

    block.left = is_direct ? term.all_moments(block.rows, centre, false) : Matrix(rank, n_rows);
    block.right =
      is_direct ? term.all_moments(block.columns, centre, true) : Matrix(rank, n_columns);
    if (!is_direct)
      ModeMoments(block.rows, term.layered_medium, term.rule, centre)
        .for_each_run([&](const Index first, std::array<Matrix, 2> &moments) {
          term.radiate(first, signs[0], moments[1]);
          copy(moments[0].view(), block.left.view().rows(first * size, moments[0].n_rows()));
          copy(moments[1].view(), block.right.view().rows(first * size, moments[1].n_rows()));
        });

    if (n_rows * n_columns <= rank * (n_rows + n_columns))
      {
        Matrix entries(n_rows, n_columns);
        parallel_for_ranges(n_columns, columns_at_once, [&](const Index begin, const Index end) {
          multiply(1, block.left, Op::transpose, block.right.view().columns(begin, end - begin),
                   Op::none, 0, entries.view().columns(begin, end - begin));
        });
        block.right = std::move(entries);
        block.left  = {};
      }
    return block;
  }

  void
  EchoMatrix::add_product(const ConstView x, const View y) const
  {
    parallel_for_ranges(x.n_columns, columns_at_once, [&](const Index begin, const Index end) {
      // The supports take vectors as rows.
      const Matrix some = transposed(x.columns(begin, end - begin));
      Matrix       sum(some.n_rows(), some.n_columns());
      for (const auto &[rows, columns, left, right] : blocks)
        {
          Matrix forth = product(columns.gather(some), Op::none, right, Op::transpose),
                 back  = rows.gather(some);
          if (left.size() > 0)
            {
              forth = product(forth, Op::none, left);
              back  = product(back, Op::none, left, Op::transpose);
            }
          rows.scatter_add(forth, sum);
          columns.scatter_add(product(back, Op::none, right), sum);
        }
      add(1, transposed(sum), y.columns(begin, end - begin));
    });
  }

  void
  EchoMatrix::add_to(const View dense) const
  {
    const auto spread = [&](const Support &rows, const Support &columns, const Matrix &entries) {
      Matrix half(rows.size(), dense.n_rows);
      columns.scatter_add(entries, half);
      parallel_for_ranges(dense.n_rows, columns_at_once, [&](const Index begin, const Index end) {
        rows.scatter_add(transposed(half.view().columns(begin, end - begin)),
                         dense.rows(begin, end - begin));
      });
    };
    for (const auto &[rows, columns, left, right] : blocks)
      {
        Matrix entries = left.size() > 0 ? product(left, Op::transpose, right) : right;
        if (columns.is_collar)
          spread(columns, rows, transposed(entries));
        else
          add(1, transposed(entries), entries);
        spread(rows, columns, entries);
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
