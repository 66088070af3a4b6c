#pragma once

// The two weighted bases. With w = sqrt(1 - t^2), a rigid arc has T_m / w and a crack has w U_m.
// Every integral against them reduces to moments against T_m / w, through
//   w U_m = (T_m - T_{m+2}) / 2w   and   (w U_m)' = -(m + 1) T_{m+1} / w.

#include "base/dense/matrix.h"
#include "base/nodes.h"
#include "base/spectral/chebyshev.h"
#include "base/spectral/transform.h"

namespace arcwave::internal
{
  /// What a function is integrated against.
  enum class Weighted
  {
    /// T_m / w
    first_kind,
    /// w U_m
    second_kind,
    /// (w U_m)'
    second_kind_derivative
  };

  inline Weighted
  basis_of(const SourceKind kind)
  {
    return kind == SourceKind::force ? Weighted::first_kind : Weighted::second_kind;
  }

  /// Integrates functions sampled at n Gauss-Chebyshev nodes against a basis. One for each thread.
  class BasisIntegrator
  {
  public:
    explicit BasisIntegrator(Index n);

    /// Writes the integrals for the first n_modes <= n members of the basis.
    void
    integrate(Weighted basis, const Complex *values, Complex *integrals, Index n_modes);

  private:
    Index                n;
    ChebyshevTransform   transform;
    std::vector<Complex> moments;
  };

  /// Replaces each column of values at Gauss-Chebyshev nodes by its integrals against the basis.
  void
  integrate_columns(SourceKind kind, View values);

  /// The Chebyshev series of w times the sum of coefficients[m * stride] times the m-th member.
  Series
  times_weight(Weighted basis, const Complex *coefficients, Index n_modes, Index stride);

  /// The sum of coefficients[m * stride] times T_m or U_m: the density without its weight.
  Complex
  evaluate_unweighted(
    SourceKind kind, const Complex *coefficients, Index n_modes, Index stride, double t);

  /// The integral of a member times its own polynomial. Against any other, it is zero.
  double
  mode_mass(SourceKind kind, Index mode);

  /// The squared energy norm of a member, of order -1/2 for rigid arcs and +1/2 for cracks: the
  /// quadratic forms of Laplace's V and W on (-1, 1), for which these bases are orthogonal.
  double
  mode_energy(SourceKind kind, Index mode);

  /// Product quadrature for a logarithm: for polynomials f of degree below n, the integral of
  /// log|t_i - t| f(t) / w(t) is the sum over j of (pi / n) weights(i, j) f(t_j).
  class LogarithmicWeights
  {
  public:
    static const LogarithmicWeights &
    of_size(Index n);

    double
    operator()(const Index i, const Index j) const
    {
      return sums[i > j ? i - j : j - i] + sums[i + j + 1];
    }

    /// log|t_i - t_j|, and 0 on the diagonal.
    double
    log_distance(const Index i, const Index j) const
    {
      return i == j ? 0 : log_sines[i > j ? i - j : j - i] + log_sines[i + j + 1];
    }

    /// The same less the weight, for j up to i.
    void
    write_excesses(Index i, double *excesses) const;

    /// t_i - t_j, with all its digits.
    double
    difference(const Index i, const Index j) const
    {
      return (j < i ? -sines[i - j] : sines[j - i]) * sines[i + j + 1];
    }

  private:
    /// All split into a function of theta_i - theta_j and the same of theta_i + theta_j.
    std::vector<double> sums;
    std::vector<double> sines, log_sines;
  };

  /// The same quadrature for the targets cos(i pi / n), which lie between the nodes. The weight of
  /// node j exceeds the logarithm there by the sum of two of these numbers: i + j, and the whole
  /// part of |i - j - 1/2|.
  std::vector<double>
  staggered_log_corrections(Index n);
} // namespace arcwave::internal
