#pragma once

#include "spaces/element.h"

namespace arcwave::internal
{
  /// A part of an edge with n Legendre modes, of which mode 0 has the integral 1 and the others 0.
  /// They are P_k(t) / 2, or at a tip P_2k(v), which has the singularity of the tip.
  ///
  /// The shapes of a force are these modes. Those of an opening have them as slopes: first a hat
  /// for each end, which is 1 there and 0 at the other, and then a bubble for each mode from 1 on.
  /// The hat of a tip is zero.
  class Panel : public Element
  {
  public:
    /// Beyond this, two panels converge more quickly than one.
    static constexpr Index most_modes = 28;

    /// `tip` is the end t = -1 or t = 1 that is a tip, or 0.
    Panel(Placement placement, SourceKind kind, Index n_modes, int tip);

    Index
    n_modes() const
    {
      return modes;
    }

    /// The shape that has a mode from 1 on.
    Index
    shape_of_mode(const Index mode) const
    {
      return kind() == SourceKind::opening ? mode + 1 : mode;
    }

    /// The static energy of that shape, for a unit modulus.
    double
    mode_energy(Index mode) const;

    /// The amplitude of each shape at the tip, as Basis::Tip defines it.
    std::vector<double>
    tip_amplitudes() const;

    void
    shapes(double t, Index n, double *values, double *slopes) const override;

    double
    shape_degree(double interval) const override;

    Index
    rule_size(const Integrand &integrand) const override;

    Index
    largest_rule_size() const override;

  private:
    ElementRule
    make_gauss_rule(Index n) const override;

    Index
    largest_stocked_size() const override;

    bool
    has_tip() const
    {
      return substitution().tips == Substitution::Tips::one;
    }

    Index modes;
  };
} // namespace arcwave::internal
