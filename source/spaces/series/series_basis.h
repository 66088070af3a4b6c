#pragma once

#include "spaces/basis.h"

namespace arcwave::internal
{
  /// The scales of SeriesBasis, for modes of any number.
  class ModeScale
  {
  public:
    ModeScale(const Domain &domain, const Index arc)
      : rigid(domain.density_on(arc) == SourceKind::force)
      , without_mean(rigid && domain.free_of_net_force)
      , modulus(magnitude(domain.medium().mu))
      , phase(domain.medium().wavenumber() * domain.curve(arc).length() / 2)
    {}

    double
    operator()(const Index mode) const
    {
      const double stiffness =
        std::sqrt(modulus * std::sqrt(square(static_cast<double>(mode + 1)) + square(phase)));
      return rigid ? stiffness : 1 / stiffness;
    }

    /// Whether mode 0, which alone carries a net force, is held at zero. Its equation goes with it,
    /// which leaves the arc free to translate.
    bool
    drops_mean() const
    {
      return without_mean;
    }

    /// The scale, but zero for a mode that is held at zero.
    double
    active(const Index mode) const
    {
      return mode == 0 && without_mean ? 0 : (*this)(mode);
    }

    /// The largest scale among the first n modes.
    double
    largest(const Index n) const
    {
      return (*this)(rigid ? n : 0);
    }

  private:
    bool   rigid;
    bool   without_mean;
    double modulus;
    double phase;
  };

  /// The basis of Jerez-Hanckes, Pinto and Yin on one smooth, separate arc: the weighted Chebyshev
  /// modes of spectral/basis.h, as a single element.
  class SeriesBasis : public Basis
  {
  public:
    /// Keeps the reference.
    SeriesBasis(const Domain &domain, Index arc, Index n_modes);

    /// Whether a network is one smooth arc whose faces carry no traction that depends on them.
    static bool
    can_serve(const Domain &domain, Index network);

    /// If a near source asks for more, panels are quicker.
    static double
    most_modes(const Domain &domain, Index arc);

    /// No source beyond this distance is too near.
    static double
    near_distance(const Curve &curve, double tolerance);

    std::optional<Index>
    series_arc() const override
    {
      return arc;
    }

    bool
    extends(const Basis &other) const override;

    std::vector<double>
    energy_norms(const Complex *x) const override;

    std::vector<double>
    openings(const Complex *x) const override;

    bool
    is_pointwise() const override
    {
      return true;
    }

    std::vector<Truncation>
    truncations(const Complex *x, const Standard &standard) const override;

    std::vector<Tail>
    tails(const Complex * /*x*/) const override
    {
      return {};
    }

    std::vector<double>
    opening_tails(const Complex * /*x*/) const override
    {
      return {};
    }

    std::shared_ptr<const Basis>
    refined(const std::vector<Excess> &excesses) const override;

    std::shared_ptr<const Basis>
    graded_towards(const std::vector<Planar> &points, double tolerance) const override;

    std::shared_ptr<const Basis>
    transferred(const EarlierElements &on_edge) const override;

  private:
    const Domain &domain;
    Index         arc;
  };
} // namespace arcwave::internal
