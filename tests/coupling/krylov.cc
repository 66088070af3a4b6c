#include "boundaries/body/krylov.h"

#include "base/dense/blas.h"

#include <gtest/gtest.h>

namespace
{
  using namespace arcwave::internal;

  double
  residual(const Matrix &a, const Matrix &x, Matrix b)
  {
    multiply_add(-1, a, Op::none, x, b);
    return frobenius_norm(b);
  }

  TEST(KrylovSpace, KeepsItsHardDirectionsForTheNextRightHandSide)
  {
    // The identity, but for eight small eigenvalues.
    constexpr Index n = 60;
    Matrix          a(n, n);
    add(1e-12, random_phases(n, n, 1), a);
    for (Index k = 0; k < n; ++k)
      a(k, k) += k < 8 ? std::polar(std::pow(0.3, k + 1), 0.4 * static_cast<double>(k)) : 1;
    KrylovSpace  space(n, [&](const Matrix &x) { return product(a, Op::none, x); });
    const Matrix first = random_phases(n, 1, 2), second = random_phases(n, 1, 3);

    EXPECT_LT(residual(a, space.solve(first, 1e-8, n), first), 2e-8);
    const Index size = space.size();
    EXPECT_GE(size, 9U);
    EXPECT_LT(residual(a, space.solve(second, 1e-8, n), second), 2e-8);
    EXPECT_LE(space.size(), size + 3);
  }

  TEST(KrylovSpace, GoesOnWhileTheResidualStalls)
  {
    // A cyclic shift gains nothing until the last step.
    constexpr Index n = 9;
    Matrix          a(n, n), b(n, 1);
    for (Index k = 0; k < n; ++k)
      a((k + 1) % n, k) = 1;
    b(0, 0) = 1;
    KrylovSpace space(n, [&](const Matrix &x) { return product(a, Op::none, x); });
    EXPECT_LT(residual(a, space.solve(b, 1e-12, n), b), 1e-12);
  }
} // namespace
