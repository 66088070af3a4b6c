#include "boundaries/body/krylov.h"

#include "base/dense/blas.h"

namespace arcwave::internal
{
  namespace
  {
    /// Removes from v what an orthonormal basis holds of it, and returns those coefficients.
    std::vector<Complex>
    orthogonalize(const ConstView basis, Matrix &v)
    {
      // Gram-Schmidt keeps a basis orthogonal if it is done twice.
      std::vector<Complex> coefficients(basis.n_columns);
      for (Index pass = 0; pass < 2 && basis.n_columns > 0; ++pass)
        {
          const Matrix overlap = product(basis, Op::adjoint, v);
          multiply_add(-1, basis, Op::none, overlap, v);
          for (Index i = 0; i < coefficients.size(); ++i)
            coefficients[i] += overlap(i, 0);
        }
      return coefficients;
    }

    Matrix
    normalized(const Matrix &v)
    {
      Matrix unit(v.n_rows(), 1);
      add(1 / frobenius_norm(v), v, unit);
      return unit;
    }

    void
    append(const Matrix &column, Matrix &basis)
    {
      basis.resize_columns(basis.n_columns() + 1);
      copy(column.view(), basis.view().columns(basis.n_columns() - 1, 1));
    }
  } // namespace

  KrylovSpace::KrylovSpace(const Index n_unknowns, std::function<Matrix(const Matrix &)> apply)
    : apply(std::move(apply))
    , directions(n_unknowns, 0)
    , images(n_unknowns, 0)
  {}

  bool
  KrylovSpace::extend(Matrix direction)
  {
    constexpr double rounding = 100 * epsilon;

    const double length = frobenius_norm(direction);
    orthogonalize(directions, direction);
    if (!(frobenius_norm(direction) > rounding * length))
      return false;
    direction = normalized(direction);

    Matrix               image  = apply(direction);
    std::vector<Complex> column = orthogonalize(images, image);
    if (!(column.emplace_back(frobenius_norm(image)).real() > 0))
      return false;
    append(direction, directions);
    append(normalized(image), images);
    triangle.push_back(std::move(column));
    return true;
  }

  Matrix
  KrylovSpace::solve(Matrix b, const double target, const Index most_steps)
  {
    // From here on, b is the residual.
    std::vector<Complex> weights = orthogonalize(images, b);
    const Index          largest = std::min(size() + most_steps, b.n_rows());
    for (bool has_stalled = false; size() < largest && frobenius_norm(b) > target;)
      {
        // The residual and the last image span the same new direction. The first has more of it
        // after a step that gained much, and the second after one that did not.
        if (!(has_stalled && extend(Matrix(images.view().columns(size() - 1, 1)))) && !extend(b))
          break;
        weights.push_back(orthogonalize(images.view().columns(size() - 1, 1), b)[0]);
        has_stalled = magnitude(weights.back()) < frobenius_norm(b);
      }

    Matrix x(b.n_rows(), 1);
    for (Index k = size(); k-- > 0;)
      {
        const Complex weight = weights[k] / triangle[k][k];
        for (Index i = 0; i < k; ++i)
          weights[i] -= weight * triangle[k][i];
        add(weight, directions.view().columns(k, 1), x);
      }
    return x;
  }
} // namespace arcwave::internal
