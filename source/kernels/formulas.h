#pragma once

// The kernels as algebra on the radial functions of radial_functions.h, one struct a polarization.
// Everything here is inlined into the SIMD loops of simd.cc, once for each instruction set.

#include "kernels/medium.h"

#define ARCWAVE_INLINE [[gnu::always_inline]] inline

namespace arcwave::internal::formulas
{
  /// A complex number that compilers can spread over SIMD lanes, which std::complex is not.
  struct Z
  {
    double re, im;
  };

  ARCWAVE_INLINE Z
  operator+(const Z a, const Z b)
  {
    return {a.re + b.re, a.im + b.im};
  }

  ARCWAVE_INLINE Z
  operator-(const Z a, const Z b)
  {
    return {a.re - b.re, a.im - b.im};
  }

  ARCWAVE_INLINE Z
  operator*(const double a, const Z b)
  {
    return {a * b.re, a * b.im};
  }

  ARCWAVE_INLINE Z
  operator*(const Z a, const Z b)
  {
    return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
  }

  /// The four functions of a RadialSet.
  struct Set
  {
    Z f0, f1, f2, f3;
  };

  /// A vector or a tensor. The first index is the target's. Out of the plane only x and xx are
  /// used.
  struct Vector
  {
    Z x, y;
  };

  struct Tensor
  {
    Z xx, xy, yx, yy;
  };

  /// The frame of a target and a source: e points from the source to the target, and p is e turned
  /// by 90 degrees. The target's normal n and the source's normal m are given in this frame.
  struct Frame
  {
    double e_x, e_y, r, n_e, n_p, m_e, m_p;

    ARCWAVE_INLINE Vector
    to_local(const Vector v) const
    {
      return {e_x * v.x + e_y * v.y, e_x * v.y - e_y * v.x};
    }

    ARCWAVE_INLINE Vector
    to_global(const Z e, const Z p) const
    {
      return {e_x * e - e_y * p, e_y * e + e_x * p};
    }

    ARCWAVE_INLINE Tensor
    to_global(const Z ee, const Z ep, const Z pe, const Z pp) const
    {
      const Z diagonal     = (e_y * e_y) * (pp - ee) - (e_x * e_y) * (ep + pe);
      const Z off_diagonal = (e_x * e_y) * (ee - pp) - (e_y * e_y) * (ep + pe);
      return {ee + diagonal, ep + off_diagonal, pe + off_diagonal, pp - diagonal};
    }
  };

  struct Constants
  {
    explicit Constants(const Medium &medium)
      : mu(convert(medium.mu))
      , inverse_mu(convert(1. / medium.mu))
      , inverse_modulus(convert(1. / medium.p_modulus()))
      , ratio(convert(medium.lambda / medium.p_modulus()))
      , inertia(medium.inertia)
    {}

    static Z
    convert(const Complex z)
    {
      return {z.real(), z.imag()};
    }

    Z mu, inverse_mu, inverse_modulus;
    /// lambda / (lambda + 2 mu)
    Z      ratio;
    double inertia;
  };

  /// The gradient of a displacement, and lambda times its divergence. The second is not taken from
  /// the first, since lambda would magnify the errors of quadrature in a nearly incompressible
  /// solid.
  struct Gradient
  {
    Tensor tensor;
    Z      pressure;
  };

  /// In the formulas g are the potentials, s the force stress and q the dipole stress.
  struct InPlane
  {
    static constexpr Index n_components = 2;

    ARCWAVE_INLINE static Tensor
    single_layer(const Constants &c, const Frame &f, const Set &g)
    {
      const Z across = c.inverse_mu * g.f0 + g.f2;
      const Z shear  = (f.e_x * f.e_y) * g.f3;
      return {across + (f.e_x * f.e_x) * g.f3, shear, shear, across + (f.e_y * f.e_y) * g.f3};
    }

    ARCWAVE_INLINE static Tensor
    adjoint_double_layer(const Frame &f, const Set &s)
    {
      return f.to_global(f.n_e * s.f0, f.n_p * s.f2, f.n_p * s.f1, f.n_e * s.f2);
    }

    ARCWAVE_INLINE static Tensor
    double_layer(const Frame &f, const Set &s)
    {
      return f.to_global(-f.m_e * s.f0, -f.m_p * s.f1, -f.m_p * s.f2, -f.m_e * s.f2);
    }

    ARCWAVE_INLINE static Tensor
    hypersingular(const Frame &f, const Set &q)
    {
      const double ee = f.n_e * f.m_e;
      const double ep = f.n_e * f.m_p;
      const double pe = f.n_p * f.m_e;
      const double pp = f.n_p * f.m_p;
      return f.to_global(ee * q.f0 + pp * q.f3, ep * q.f1 + pe * q.f3, ep * q.f3 + pe * q.f1,
                         ee * q.f3 + pp * q.f2);
    }

    /// The two kernels of the regularised hypersingular operator. Jerez-Hanckes, Pinto and Yin
    /// (section 3.3) have two more, between a value and a derivative. Those vanish with r, so a
    /// further integration by parts leaves only a logarithm, and makes them the terms with h and b
    /// of this one, which acts between values...
    ARCWAVE_INLINE static Tensor
    values_term(const Constants &c, const Frame &f, const Set &g)
    {
      const Z      gs     = c.inertia * g.f0;
      const Z      gp     = c.inertia * g.f1;
      const Z      factor = (-4 * c.inertia) * c.mu;
      const Z      half_b = factor * (0.5 * g.f3);
      const Z      along  = gp + factor * g.f2;
      const Z      skew   = along + half_b - 2 * gs;
      const double ee     = f.n_e * f.m_e;
      const double ep     = f.n_e * f.m_p;
      const double pe     = f.n_p * f.m_e;
      const double pp     = f.n_p * f.m_p;
      return f.to_global(ee * along + pp * gs, ep * skew + pe * gs, pe * skew + ep * gs,
                         pp * (along + 2 * half_b) + ee * gs);
    }

    /// ...and this one between derivatives.
    ARCWAVE_INLINE static Tensor
    derivatives_term(const Constants &c, const Frame &f, const Set &g)
    {
      const Z factor = 4 * (c.mu * c.mu);
      const Z h      = factor * g.f2;
      const Z b      = factor * g.f3;
      const Z shear  = (-f.e_x * f.e_y) * b;
      return {h + (f.e_y * f.e_y) * b, shear, shear, h + (f.e_x * f.e_x) * b};
    }

    ARCWAVE_INLINE static Vector
    force_displacement(const Constants &c, const Frame &f, const Set &g, const Vector force)
    {
      const Z across = c.inverse_mu * g.f0 + g.f2;
      const Z along  = g.f3 * f.to_local(force).x;
      return {across * force.x + f.e_x * along, across * force.y + f.e_y * along};
    }

    ARCWAVE_INLINE static Vector
    opening_displacement(const Frame &f, const Set &s, const Vector opening)
    {
      const Vector v = f.to_local(opening);
      return f.to_global(-f.m_e * (s.f0 * v.x) - f.m_p * (s.f1 * v.y),
                         s.f2 * (-f.m_p * v.x - f.m_e * v.y));
    }

    ARCWAVE_INLINE static Gradient
    force_gradient(
      const Constants &c, const Frame &f, const Set &g, const Set &s, const Vector force)
    {
      const Vector v    = f.to_local(force);
      const Z      hoop = (1 / f.r) * g.f3;
      return {f.to_global((c.inverse_modulus * s.f3 - hoop) * v.x, hoop * v.y,
                          (c.inverse_mu * s.f2 - hoop) * v.y, hoop * v.x),
              c.ratio * (s.f3 * v.x)};
    }

    /// Integrated by parts along the arc (Mura's formula), so that it is only as singular as 1 / r.
    /// `slope` is the opening's derivative.
    ARCWAVE_INLINE static Gradient
    opening_gradient(const Constants &c,
                     const Frame     &f,
                     const Set       &g,
                     const Set       &s,
                     const Vector     opening,
                     const Vector     slope)
    {
      const Vector v          = f.to_local(opening);
      const Vector d          = f.to_local(slope);
      const Z      across     = c.inverse_mu * g.f0 + g.f2;
      const Z      inertial_e = c.inertia * ((across + g.f3) * v.x);
      const Z      inertial_p = c.inertia * (across * v.y);
      return {f.to_global(f.m_e * inertial_e + s.f1 * d.y, f.m_p * inertial_e - s.f0 * d.x,
                          f.m_e * inertial_p + s.f2 * d.x, f.m_p * inertial_p - s.f2 * d.y),
              c.ratio *
                (c.inertia * (g.f1 * (f.m_e * v.x + f.m_p * v.y)) - 2 * (c.mu * (s.f3 * d.y)))};
    }
  };

  struct AntiPlane
  {
    static constexpr Index n_components = 1;

    ARCWAVE_INLINE static Tensor
    scalar(const Z value)
    {
      return {value, {}, {}, {}};
    }

    ARCWAVE_INLINE static Gradient
    gradient(const Frame &f, const Z e, const Z p)
    {
      const Vector global = f.to_global(e, p);
      return {{global.x, global.y, {}, {}}, {}};
    }

    ARCWAVE_INLINE static Tensor
    single_layer(const Constants &c, const Frame & /*f*/, const Set &g)
    {
      return scalar(c.inverse_mu * g.f0);
    }

    ARCWAVE_INLINE static Tensor
    adjoint_double_layer(const Frame &f, const Set &s)
    {
      return scalar(f.n_e * s.f0);
    }

    ARCWAVE_INLINE static Tensor
    double_layer(const Frame &f, const Set &s)
    {
      return scalar(-f.m_e * s.f0);
    }

    ARCWAVE_INLINE static Tensor
    hypersingular(const Frame &f, const Set &q)
    {
      return scalar((f.n_e * f.m_e) * q.f0 + (f.n_p * f.m_p) * q.f1);
    }

    /// Maue's form.
    ARCWAVE_INLINE static Tensor
    values_term(const Constants &c, const Frame &f, const Set &g)
    {
      return scalar((c.inertia * (f.n_e * f.m_e + f.n_p * f.m_p)) * g.f0);
    }

    ARCWAVE_INLINE static Tensor
    derivatives_term(const Constants &c, const Frame & /*f*/, const Set &g)
    {
      return scalar(-1 * (c.mu * g.f0));
    }

    ARCWAVE_INLINE static Vector
    force_displacement(const Constants &c, const Frame & /*f*/, const Set &g, const Vector force)
    {
      return {c.inverse_mu * g.f0 * force.x, {}};
    }

    ARCWAVE_INLINE static Vector
    opening_displacement(const Frame &f, const Set &s, const Vector opening)
    {
      return {-f.m_e * (s.f0 * opening.x), {}};
    }

    ARCWAVE_INLINE static Gradient
    force_gradient(
      const Constants &c, const Frame &f, const Set & /*g*/, const Set &s, const Vector force)
    {
      return gradient(f, c.inverse_mu * s.f0 * force.x, {});
    }

    ARCWAVE_INLINE static Gradient
    opening_gradient(const Constants &c,
                     const Frame     &f,
                     const Set       &g,
                     const Set       &s,
                     const Vector     opening,
                     const Vector     slope)
    {
      const Z inertial = c.inertia * (c.inverse_mu * g.f0 * opening.x);
      return gradient(f, f.m_e * inertial, f.m_p * inertial - s.f0 * slope.x);
    }
  };
} // namespace arcwave::internal::formulas
