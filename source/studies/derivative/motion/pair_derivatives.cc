#include "studies/derivative/motion/pair_derivatives.h"

#include "base/dense/blas.h"
#include "base/parallel/threads.h"
#include "base/spectral/basis.h"
#include "operators/quadrature/element_pairs.h"
#include "operators/terms/series_block.h"
#include "spaces/panels/panel.h"

namespace arcwave::internal
{
  namespace
  {
    /// The planes of so many targets stay in the cache, and repay the sums at the sources.
    constexpr Index targets_in_strip = 16, pairs_in_strip = 2048;
    constexpr Index strips_in_task = 2;

    /// A block costs as much as products with a quarter as many vectors as it has shapes.
    constexpr Index shapes_per_vector = 4;

    using Rules = std::function<void(const PairRules::Visit &)>;

    void
    in_strips(const RulePair &pair, const PairRules::Visit &visit)
    {
      const Index n      = pair.rows.t.size(),
                  height = std::max(targets_in_strip, pairs_in_strip / pair.columns.t.size());
      if (n <= height)
        return visit(pair);
      for (Index first = 0; first < n; first += height)
        visit(
          {some_points(pair.rows, first, std::min(height, n - first)), pair.columns, pair.shift});
    }

    /// Half of the square of a series, by product quadrature. The targets lie between the sources,
    /// so that no two points meet.
    void
    for_half_of_series(const Element          &element,
                       const Index             n,
                       const Index             first,
                       const PairRules::Visit &visit)
    {
      const std::vector<double> table = staggered_log_corrections(n);
      const double              step  = pi / static_cast<double>(n);
      for (Index begin = first; begin < std::min(n + 1, first + strips_in_task * targets_in_strip);
           begin += targets_in_strip)
        {
          std::vector<double> t, weights, corrections;
          for (Index i = begin; i < std::min(n + 1, begin + targets_in_strip); ++i)
            {
              t.push_back(std::cos(step * static_cast<double>(i)));
              weights.push_back(i == 0 || i == n ? step / 4 : step / 2);
              for (Index j = 0; j < n; ++j)
                corrections.push_back(table[i + j] + table[i > j ? i - j - 1 : j - i]);
            }
          visit({element.make_rule(t, weights, element.n_shapes()), element.rule(n), 0,
                 corrections.data()});
        }
    }

    /// Some densities at the points of a rule: their values, and their slopes.
    class Strengths
    {
    public:
      Strengths(const ConstView densities, const ElementRule &rule, const Index c)
        : parts{{at_points(densities, rule.values, c), at_points(densities, rule.slopes, c)}}
        , c(c)
      {}

      /// Zeros.
      Strengths(const Index n_vectors, const ElementRule &rule, const Index c)
        : parts{{Matrix(n_vectors, c * rule.values.n_rows()),
                 Matrix(n_vectors, c * rule.slopes.n_rows())}}
        , c(c)
      {}

      /// A column for each point.
      View
      component(const bool of_slopes, const Index a)
      {
        Matrix &part = parts[of_slopes ? 1 : 0];
        return {&part(0, a), part.n_rows(), part.n_columns() / c, c * part.n_rows()};
      }

      /// The transpose of the first constructor.
      void
      add_to(const ElementRule &rule, const View integrals) const
      {
        multiply_add_groups(parts[0], rule.values, Op::none, c, integrals);
        if (rule.slopes.size() > 0)
          multiply_add_groups(parts[1], rule.slopes, Op::none, c, integrals);
      }

    private:
      std::array<Matrix, 2> parts;
      Index                 c;
    };

    /// The planes of the kernel between two elements.
    class Planes
    {
    public:
      void
      prepare(const Kernel    &kernel,
              const SourceKind rows,
              const SourceKind columns,
              const RulePair  &pair)
      {
        terms     = &kernel.terms_between(rows, columns);
        c         = kernel.n_components();
        n_targets = pair.rows.t.size();
        n_sources = pair.columns.t.size();
        values.resize(std::max(values.size(), terms->size() * c * c * n_targets * n_sources));
      }

      /// Calls visit(plane, the targets' part, the sources' part). A plane has a row for each
      /// source.
      template <typename Visit>
      void
      for_each(Strengths &targets, Strengths &sources, const Visit &visit)
      {
        Complex *plane = values.data();
        for (const Kernel::Term term : *terms)
          for (Index entry = 0; entry < c * c; ++entry, plane += n_targets * n_sources)
            visit(View{plane, n_sources, n_targets, n_sources},
                  targets.component(term == Kernel::Term::derivatives, entry / c),
                  sources.component(term == Kernel::Term::derivatives, entry % c));
      }

      const std::vector<Kernel::Term> *terms = nullptr;
      std::vector<Complex>             values;

    private:
      Index c = 0, n_targets = 0, n_sources = 0;
    };

    KernelDerivatives::Pairs
    point_pairs(const Element &rows, const Element &columns, const RulePair &pair)
    {
      return {rows.kind(), columns.kind(),     pair.rows.nodes,
              pair.shift,  pair.columns.nodes, pair.log_corrections};
    }

    /// The parts on two elements of each velocity that has one on either.
    std::vector<std::array<const Motion::Part *, 2>>
    paired_parts(const std::vector<Motion::Part> &rows, const std::vector<Motion::Part> &columns)
    {
      static const Motion::Part rest{std::numeric_limits<Index>::max(), 0, {}, {}};
      std::vector<std::array<const Motion::Part *, 2>> pairs;
      for (Index i = 0, j = 0; i < rows.size() || j < columns.size();)
        {
          const Index a = i < rows.size() ? rows[i].velocity : rest.velocity,
                      b = j < columns.size() ? columns[j].velocity : rest.velocity;
          pairs.push_back({{a <= b ? &rows[i++] : &rest, b <= a ? &columns[j++] : &rest}});
        }
      return pairs;
    }

    /// The products of the pairs of one task.
    class Products
    {
    public:
      Products(const KernelDerivatives &kernel,
               const Motion            &motion,
               const ConstView          x,
               const View               y)
        : kernel(kernel)
        , motion(motion)
        , c(kernel.kernel.n_components())
        , x(x)
        , y(y)
      {}

      void
      operator()(const Index row, const Index column, const Rules &rules)
      {
        const Element &a = motion.space.element(row), &b = motion.space.element(column);
        const auto     parts = paired_parts(motion.on(row), motion.on(column));
        const auto     y_on  = [&](const Index element, const Index k) {
          return motion.shapes.on(y, element,
                                       std::min(parts[k][0]->velocity, parts[k][1]->velocity));
        };
        const ConstView x_rows = motion.shapes.on(x, row), x_columns = motion.shapes.on(x, column);
        const auto      differentiate = [&](const RulePair &pair, const Index k) {
          planes.prepare(kernel.kernel, a.kind(), b.kind(), pair);
          kernel.differentiate(point_pairs(a, b, pair), parts[k][0]->at(pair.rows.t),
                                    parts[k][0]->anchor - parts[k][1]->anchor,
                                    parts[k][1]->at(pair.columns.t), planes.values.data());
        };

        if (std::max(a.n_shapes(), b.n_shapes()) >
            std::max(Panel::most_modes + 1, shapes_per_vector * x.n_rows))
          return rules([&](const RulePair &pair) {
            Strengths targets(x_rows, pair.rows, c), sources(x_columns, pair.columns, c);
            for (Index k = 0; k < parts.size(); ++k)
              {
                differentiate(pair, k);
                apply(pair, targets, sources, y_on(row, k), y_on(column, k));
              }
          });

        std::vector<Matrix> blocks(parts.size(), Matrix(x_rows.n_columns, x_columns.n_columns));
        rules([&](const RulePair &pair) {
          for (Index k = 0; k < parts.size(); ++k)
            {
              differentiate(pair, k);
              add_terms(*planes.terms, planes.values.data(), c, pair, scratch, blocks[k]);
            }
        });
        for (Index k = 0; k < parts.size(); ++k)
          {
            multiply(1, x_columns, Op::none, blocks[k], Op::transpose, 1, y_on(row, k));
            multiply(1, x_rows, Op::none, blocks[k], Op::none, 1, y_on(column, k));
          }
      }

    private:
      void
      apply(const RulePair &pair,
            Strengths      &targets,
            Strengths      &sources,
            const View      y_rows,
            const View      y_columns)
      {
        Strengths on_targets(x.n_rows, pair.rows, c), on_sources(x.n_rows, pair.columns, c);
        planes.for_each(on_targets, sources,
                        [](const View plane, const View sum, const View given) {
                          multiply(1, given, Op::none, plane, Op::none, 1, sum);
                        });
        planes.for_each(targets, on_sources,
                        [](const View plane, const View given, const View sum) {
                          multiply(1, given, Op::none, plane, Op::transpose, 1, sum);
                        });
        on_targets.add_to(pair.rows, y_rows);
        on_sources.add_to(pair.columns, y_columns);
      }

      const KernelDerivatives &kernel;
      const Motion            &motion;
      Index                    c;
      ConstView                x;
      View                     y;
      Planes                   planes;
      std::vector<double>      scratch;
    };

    Matrix
    stacked(const ConstView top, const ConstView bottom)
    {
      Matrix both(top.n_rows + bottom.n_rows, top.n_columns);
      copy(top, both.view().rows(0, top.n_rows));
      copy(bottom, both.view().rows(top.n_rows, bottom.n_rows));
      return both;
    }
  } // namespace

  PairDerivatives::PairDerivatives(const Motion &motion, const double accuracy, Communicator ranks)
    : kernel(motion.space.domain().kernel)
    , accuracy(accuracy)
    , ranks(std::move(ranks))
  {
    const Discretization &space = motion.space;
    std::vector<Index>    sizes(space.n_elements());
    parallel_for(sizes.size(), [&](const Index element) {
      if (const auto arc = space.basis(space.network_of_element(element)).series_arc();
          arc && motion.moves(element))
        sizes[element] = transform_size(
          series_samples(space.domain(), *arc, space.element(element).n_shapes(), accuracy) +
          motion.degree(element));
    });
    for (Index element = sizes.size(); element-- > 0;)
      {
        tasks.push_back({element});
        for (Index first = 0; sizes[element] > 0 && first <= sizes[element];
             first += strips_in_task * targets_in_strip)
          tasks.push_back({element, sizes[element], first});
      }
  }

  template <typename Visit>
  void
  PairDerivatives::for_each_pair(const Motion &motion, const Task &task, const Visit &visit) const
  {
    const Discretization &space  = motion.space;
    const Index           column = task.element;
    const Element        &b      = space.element(column);
    if (task.n_sources > 0)
      return visit(column, column, [&](const PairRules::Visit &body) {
        for_half_of_series(b, task.n_sources, task.first_target, body);
      });

    PairRules rules(space.domain().medium().wavenumber());
    if (motion.moves(column) && !space.basis(space.network_of_element(column)).series_arc())
      visit(column, column, [&](const PairRules::Visit &body) {
        rules.for_half_of_self(b, pair_accuracy(space.domain(), b, b, accuracy),
                               motion.degree(column), body);
      });
    for (Index row = 0; row < column; ++row)
      if (const Element &a = space.element(row); motion.moves(row) || motion.moves(column))
        visit(row, column, [&](const PairRules::Visit &body) {
          rules.for_pair(a, b, pair_accuracy(space.domain(), a, b, accuracy),
                         {{motion.degree(row), motion.degree(column)}},
                         [&](const RulePair &pair) { in_strips(pair, body); });
        });
  }

  void
  PairDerivatives::add_products(const Motion &motion, const ConstView x, const View y) const
  {
    Matrix total(y.n_rows, y.n_columns);
    parallel_accumulate(tasks.size(), total, [&](const Index k, const View sum) {
      if (Products products(kernel, motion, x, sum); ranks.owns(k))
        for_each_pair(motion, tasks[k], std::ref(products));
    });
    ranks.sum(total);
    add(1, total, y);
  }

  void
  PairDerivatives::add_gradient(const Motion   &motion,
                                const ConstView z,
                                const ConstView x,
                                const View      gradient) const
  {
    const Index  c     = kernel.kernel.n_components();
    const Matrix first = stacked(z, x), second = stacked(x, z);
    Matrix       total = motion.zero_gradient();
    parallel_accumulate(tasks.size(), total, [&](const Index k, const View sum) {
      Planes planes;
      if (ranks.owns(k))
        for_each_pair(
          motion, tasks[k], [&](const Index row, const Index column, const Rules &rules) {
            const Element &a = motion.space.element(row), &b = motion.space.element(column);
            // The weights of the pair's block are left^T right, with the fewest rows.
            Matrix left(motion.shapes.on(first.view(), row)),
              right(motion.shapes.on(second.view(), column));
            if (right.n_rows() > right.n_columns())
              {
                left  = product(right, Op::transpose, left);
                right = identity_matrix<Complex>(right.n_columns());
              }
            rules([&](const RulePair &pair) {
              Strengths targets(left, pair.rows, c), sources(right, pair.columns, c);
              planes.prepare(kernel.kernel, a.kind(), b.kind(), pair);
              planes.for_each(targets, sources,
                              [](const View plane, const View of_targets, const View of_sources) {
                                multiply(1, of_sources, Op::transpose, of_targets, Op::none, 0,
                                         plane);
                              });
              Nodes by_targets = Nodes::zeros(pair.rows.t.size()),
                    by_sources = Nodes::zeros(pair.columns.t.size());
              kernel.add_gradient(point_pairs(a, b, pair), planes.values.data(), by_targets,
                                  by_sources);
              motion.add(row, pair.rows.t, by_targets, sum);
              motion.add(column, pair.columns.t, by_sources, sum);
            });
          });
    });
    ranks.sum(total);
    add(1, total, gradient);
  }
} // namespace arcwave::internal
