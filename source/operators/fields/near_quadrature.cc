#include "operators/fields/near_quadrature.h"

#include <boost/math/quadrature/gauss.hpp>

namespace arcwave::internal
{
  namespace
  {
    using Gauss = boost::math::quadrature::gauss<double, 20>;

    /// That rule integrates exp(i x) to rounding over this many radians.
    constexpr double radians_per_panel = 22;

    /// The curve as a function of the step phi in the element's variable, from its point nearest to
    /// the target. The variable counts from the nearer tip, where it is small and so has all its
    /// digits.
    class CentredCurve
    {
    public:
      CentredCurve(const Element &element, const double t)
        : substitution(element.substitution().nearest_to(t))
        , centre(substitution.variable(t))
        , slope(divided_difference(element.curve().series(), t))
      {}

      double
      begin() const
      {
        return -centre;
      }

      double
      end() const
      {
        return substitution.length() - centre;
      }

      double
      parameter(const double phi) const
      {
        return substitution.parameter(centre + phi);
      }

      /// parameter(phi) - parameter(0)
      double
      advance(const double phi) const
      {
        return substitution.advance(centre, phi);
      }

      Planar
      chord(const double phi) const
      {
        return advance(phi) * evaluate(slope, parameter(phi));
      }

      std::vector<Planar>
      slopes(const std::vector<double> &t) const
      {
        return evaluate(slope, t);
      }

    private:
      Substitution substitution;
      double       centre;
      Series       slope;
    };

    struct Rule
    {
      std::vector<double> t, advances, weights;

      void
      add_panel(const CentredCurve &curve,
                const Planar        target,
                const double        begin,
                const double        end)
      {
        const double middle = (begin + end) / 2;
        const double half   = (end - begin) / 2;
        const Planar centre = curve.chord(middle);
        const double radius =
          std::max(magnitude(curve.chord(begin) - centre), magnitude(curve.chord(end) - centre));
        if (magnitude(target - centre) < 2.2 * radius && half > 4 * epsilon * std::abs(middle))
          {
            add_panel(curve, target, begin, middle);
            add_panel(curve, target, middle, end);
            return;
          }
        for (Index k = 0; k < Gauss::abscissa().size(); ++k)
          for (const double sign : {-1., 1.})
            {
              const double phi = middle + sign * half * Gauss::abscissa()[k];
              t.push_back(curve.parameter(phi));
              advances.push_back(curve.advance(phi));
              weights.push_back(half * Gauss::weights()[k]);
            }
      }
    };
  } // namespace

  FieldValue
  radiate_nearby(const Kernel       &kernel,
                 const Element      &element,
                 const LocalDensity &density,
                 const double        t,
                 const Planar        offset,
                 const bool          with_gradient)
  {
    const Curve       &curve = element.curve();
    const CentredCurve centred(element, t);
    // A polynomial in t is a wave in acos(t), and as hard to integrate in any other variable.
    const double bandwidth = (static_cast<double>(element.n_shapes()) +
                              curve.bandwidth(kernel.medium().wavenumber(), infinity, 1e-8)) *
                             pi / element.substitution().length();
    Rule rule;
    for (const double far_end : {centred.begin(), centred.end()})
      {
        const auto n_panels =
          static_cast<Index>(std::ceil(std::abs(far_end) * bandwidth / radians_per_panel));
        for (Index k = 0; k < n_panels; ++k)
          {
            const double from = far_end * static_cast<double>(k) / static_cast<double>(n_panels);
            const double to = far_end * static_cast<double>(k + 1) / static_cast<double>(n_panels);
            rule.add_panel(centred, offset, std::min(from, to), std::max(from, to));
          }
      }

    Sources                   sources;
    const std::vector<Planar> slopes     = centred.slopes(rule.t);
    const std::vector<Planar> velocities = evaluate(derivative(curve.series()), rule.t);
    for (Index j = 0; j < rule.t.size(); ++j)
      sources.nodes.push_back(rule.advances[j] * slopes[j], normal_of(velocities[j]));
    element.append_strengths(density, rule.t, rule.weights, with_gradient, sources);
    return kernel.radiate(element.kind(), sources, offset, with_gradient);
  }
} // namespace arcwave::internal
