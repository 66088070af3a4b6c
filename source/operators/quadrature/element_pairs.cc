#include "operators/quadrature/element_pairs.h"

#include "operators/quadrature/contraction.h"

namespace arcwave::internal
{
  PairIntegrator::PairIntegrator(const Kernel &kernel)
    : kernel(kernel)
    , rules(kernel.medium().wavenumber())
  {}

  const Matrix &
  PairIntegrator::couple(const Element &rows, const Element &columns, const double accuracy)
  {
    block =
      Matrix(kernel.n_components() * rows.n_shapes(), kernel.n_components() * columns.n_shapes());
    rules.for_pair(rows, columns, accuracy, {},
                   [&](const RulePair &pair) { integrate(rows.kind(), columns.kind(), pair); });
    return block;
  }

  const Matrix &
  PairIntegrator::half_of_self(const Element &element, const double accuracy)
  {
    block = Matrix(kernel.n_components() * element.n_shapes(),
                   kernel.n_components() * element.n_shapes());
    rules.for_half_of_self(element, accuracy, 0, [&](const RulePair &pair) {
      integrate(element.kind(), element.kind(), pair);
    });
    return block;
  }

  void
  PairIntegrator::integrate(const SourceKind row_kind,
                            const SourceKind column_kind,
                            const RulePair  &pair)
  {
    const std::vector<Kernel::Term> &terms = kernel.terms_between(row_kind, column_kind);
    const Index                      c     = kernel.n_components();
    planes.resize(
      std::max(planes.size(), terms.size() * c * c * pair.rows.t.size() * pair.columns.t.size()));
    if (row_kind == column_kind)
      kernel.weak_form(row_kind, pair.rows.nodes, pair.shift, pair.columns.nodes,
                       pair.log_corrections, planes.data());
    else
      kernel.interact(row_kind, pair.rows.nodes, pair.shift, column_kind, pair.columns.nodes,
                      planes.data());
    add_terms(terms, planes.data(), c, pair, scratch, block);
  }

  void
  add_terms(const std::vector<Kernel::Term> &terms,
            const Complex                   *planes,
            const Index                      n_components,
            const RulePair                  &pair,
            std::vector<double>             &scratch,
            const View                       block)
  {
    const Index size = n_components * n_components * pair.rows.t.size() * pair.columns.t.size();
    for (Index term = 0; term < terms.size(); ++term)
      {
        const auto shapes =
          terms[term] == Kernel::Term::derivatives ? &ElementRule::slopes : &ElementRule::values;
        add_contraction(planes + term * size, n_components, pair.rows.*shapes, pair.columns.*shapes,
                        scratch, block);
      }
  }
} // namespace arcwave::internal
