#include "compression/cluster_scattering.h"

#include "base/invariant.h"

namespace arcwave::internal
{
  namespace
  {
    using SingleView = BasicView<const Single>;

    /// The top of a tree has fewer clusters than threads, so these share the columns of a product.
    constexpr Index strip = 256;

    /// c += alpha op(a) b
    void
    add_product(const float             alpha,
                const SingleView        a,
                const Op                op,
                const SingleView        b,
                const BasicView<Single> c)
    {
      if (c.n_columns <= strip)
        return multiply(alpha, a, op, b, Op::none, 1, c);
      parallel_for_ranges(c.n_columns, strip, [&](const Index begin, const Index end) {
        multiply(alpha, a, op, b.columns(begin, end - begin), Op::none, 1,
                 c.columns(begin, end - begin));
      });
    }

    SingleMatrix
    product(const SingleView a, const Op op, const SingleView b)
    {
      SingleMatrix result(op == Op::none ? a.n_rows : a.n_columns, b.n_columns);
      add_product(1, a, op, b, result);
      return result;
    }

    void
    symmetrize(SingleMatrix &a)
    {
      for (Index j = 0; j < a.n_columns(); ++j)
        for (Index i = 0; i < j; ++i)
          a(i, j) = a(j, i) = 0.5F * (a(i, j) + a(j, i));
    }
  } // namespace

  ClusterScattering
  ClusterScattering::of_many(std::vector<SingleMatrix> responses, const SingleMatrix &coupling)
  {
    ClusterScattering result;
    result.full_responses = std::move(responses);
    for (SingleMatrix &response : result.full_responses)
      symmetrize(response);
    SingleMatrix system(coupling.n_rows(), coupling.n_rows());
    transpose_into<Single>(result.responses_times(coupling), system);
    for (Index i = 0; i < system.n_rows(); ++i)
      system(i, i) += 1;
    result.coupling = coupling;
    LU<Single>(std::move(system)).solve_as_held(result.coupling);
    return result;
  }

  ClusterScattering
  ClusterScattering::of_two(std::vector<SingleMatrix> responses, SingleMatrix coupling)
  {
    ARCWAVE_ASSERT(responses.size() == 2);
    for (SingleMatrix &response : responses)
      symmetrize(response);
    const SingleMatrix echo =
      product(coupling, Op::transpose, product(responses[0], Op::none, coupling));
    SingleMatrix system = identity_matrix<Single>(echo.n_rows());
    add_product(-1, echo, Op::none, responses[1], system);

    ClusterScattering result;
    result.full_responses = std::move(responses);
    result.coupling       = std::move(coupling);
    result.factors.emplace(std::move(system));
    return result;
  }

  SingleMatrix
  ClusterScattering::responses_times(const SingleView fields) const
  {
    SingleMatrix result(fields.n_rows, fields.n_columns);
    Index        first = 0;
    for (const SingleMatrix &response : full_responses)
      {
        const Index n = response.n_rows();
        add_product(1, response, Op::none, fields.rows(first, n), result.view().rows(first, n));
        first += n;
      }
    return result;
  }

  SingleMatrix
  ClusterScattering::response(const SingleMatrix &weights) const
  {
    SingleMatrix fields = weights;
    if (!factors)
      add_product(-1, coupling, Op::none, responses_times(weights), fields);
    else
      {
        const auto first  = fields.view().rows(0, coupling.n_rows());
        const auto second = fields.view().rows(coupling.n_rows(), coupling.n_columns());
        add_product(-1, coupling, Op::transpose, product(full_responses[0], Op::none, first),
                    second);
        factors->solve_as_held(second);
        add_product(-1, coupling, Op::none, product(full_responses[1], Op::none, second), first);
      }
    return product(weights, Op::transpose, responses_times(fields));
  }

  void
  ClusterScattering::compact()
  {
    for (const SingleMatrix &response : full_responses)
      responses.emplace_back(response.view());
    full_responses = {};
  }

  Matrix
  ClusterScattering::less_answers(const ConstView y, const ConstView z) const
  {
    Matrix answers(z.n_rows, z.n_columns), result(y);
    Index  first = 0;
    for (const SymmetricMatrix<Single> &response : responses)
      {
        const Index n = response.n_rows();
        response.add_product(z.rows(first, n), answers.view().rows(first, n));
        first += n;
      }
    add(-1, answers, result);
    return result;
  }

  Matrix
  ClusterScattering::fields(const ConstView y, const bool transpose) const
  {
    Matrix z(y.n_rows, y.n_columns);
    if (!factors)
      {
        multiply_add(1, coupling, transpose ? Op::transpose : Op::none, y, z);
        return z;
      }

    const auto part = [&](const auto vectors, const Index number) {
      return vectors.rows(number * coupling.n_rows(), responses[number].n_rows());
    };
    // The field at a part of what the other sends out.
    const auto add_field_at = [&](const Index number, const ConstView outgoing, const View sum) {
      multiply_add(1, coupling, number == 0 ? Op::none : Op::transpose, outgoing, sum);
    };
    const auto answered = [&](const Index number, const ConstView incoming) {
      Matrix answers(incoming.n_rows, y.n_columns), result(part(y, number));
      responses[number].add_product(incoming, answers);
      add(-1, answers, result);
      return result;
    };

    // The transpose goes the same way with the parts exchanged, and solves before the last step.
    const Index last = transpose ? 1 : 0, other = 1 - last;
    Matrix      direct(responses[last].n_rows(), y.n_columns);
    add_field_at(last, part(y, other), direct);
    Matrix outgoing = answered(last, direct);
    if (transpose)
      factors->solve(outgoing, true);
    add_field_at(other, outgoing, part(z.view(), other));
    if (!transpose)
      factors->solve(part(z.view(), other));
    add_field_at(last, answered(other, part(z.view(), other)), part(z.view(), last));
    return z;
  }

  Index
  ClusterScattering::n_bytes() const
  {
    Index n = coupling.n_bytes() + (factors ? factors->n_bytes() : 0);
    for (const SymmetricMatrix<Single> &response : responses)
      n += response.n_bytes();
    return n;
  }
} // namespace arcwave::internal
