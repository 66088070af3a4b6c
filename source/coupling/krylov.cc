#include "coupling/krylov.h"

#include "base/dense.h"

namespace arcwave::internal
{
  namespace
  {
    /// A unitary map of two numbers.
    struct Rotation
    {
      Complex cosine, sine;

      void
      operator()(Complex &a, Complex &b) const
      {
        const Complex first = std::conj(cosine) * a + std::conj(sine) * b;
        b                   = cosine * b - sine * a;
        a                   = first;
      }
    };
  } // namespace

  Matrix
  minimize_residual(const std::function<Matrix(const Matrix &)> &apply,
                    const Matrix                                &b,
                    const double                                 target,
                    const Index                                  most_iterations)
  {
    Matrix                            basis(b.n_rows(), 0);
    Matrix                            next = b;
    double                            norm = frobenius_norm(b);
    std::vector<Complex>              rhs{norm};
    std::vector<std::vector<Complex>> triangle;
    std::vector<Rotation>             rotations;
    for (Index k = 0; k < std::min(most_iterations, b.n_rows()) && std::abs(rhs[k]) > target; ++k)
      {
        basis.resize_columns(k + 1);
        const View latest = basis.view().columns(k, 1);
        add(1 / norm, next, latest);
        next = apply(Matrix(latest));

        // Gram-Schmidt keeps the basis orthogonal if it is done twice.
        std::vector<Complex> column(k + 1);
        for (Index pass = 0; pass < 2; ++pass)
          {
            const Matrix overlap = product(basis, Op::adjoint, next);
            multiply(-1, basis, Op::none, overlap, Op::none, 1, next);
            for (Index i = 0; i <= k; ++i)
              column[i] += overlap(i, 0);
          }
        norm = frobenius_norm(next);

        for (Index i = 0; i < k; ++i)
          rotations[i](column[i], column[i + 1]);
        const double diagonal = std::hypot(std::abs(column[k]), norm);
        rotations.push_back({column[k] / diagonal, norm / diagonal});
        column[k] = diagonal;
        triangle.push_back(std::move(column));
        rhs.emplace_back();
        rotations[k](rhs[k], rhs[k + 1]);
      }

    Matrix x(b.n_rows(), 1);
    for (Index k = triangle.size(); k-- > 0;)
      {
        const Complex weight = rhs[k] / triangle[k][k];
        for (Index i = 0; i < k; ++i)
          rhs[i] -= weight * triangle[k][i];
        add(weight, basis.view().columns(k, 1), x);
      }
    return x;
  }
} // namespace arcwave::internal
