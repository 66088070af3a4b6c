#include "operators/quadrature/sinh_rule.h"

#include "base/invariant.h"
#include "base/spectral/legendre.h"

namespace arcwave::internal
{
  namespace
  {
    /// With less, rounding could put a point of the rule on a singularity.
    constexpr double rounded_width = 1e3 * epsilon;

    /// The points for u from 0 to `range`. The integrand is singular at u = i pi / 2, and the map
    /// squeezes the zeros of a polynomial of that `degree` into the last two units or so.
    Index
    rule_size(const double range, const double degree, const double accuracy)
    {
      const double decay = std::acosh(Complex(1, pi / range)).real();
      const double modes = degree * std::sqrt(1 + 1.3 * range) - std::log(accuracy) / decay;
      return static_cast<Index>(modes / 2) + 2;
    }

    /// The complex v at which the element's line reaches each point, by their real parts.
    std::vector<Complex>
    roots_of(const Element &element, const std::vector<Planar> &points)
    {
      const auto [tips, side] = element.substitution();
      std::vector<Complex> roots;
      for (const Planar point : points)
        {
          const Complex from_end =
            (element.curve().local_point(side) - point) / (side * element.curve().velocity(0));
          roots.push_back(tips == Substitution::Tips::one ? std::sqrt(from_end / 2.) : from_end);
        }
      std::sort(roots.begin(), roots.end(),
                [](const Complex a, const Complex b) { return a.real() < b.real(); });
      return roots;
    }
  } // namespace

  bool
  takes_sinh_rule(const Element &element)
  {
    return element.curve().max_acceleration() == 0 &&
           element.substitution().tips != Substitution::Tips::both;
  }

  ElementRule
  sinh_rule(const Element &element, const NearlySingular &integrand, const double accuracy)
  {
    ARCWAVE_ASSERT(takes_sinh_rule(element) && !integrand.points.empty());
    const Substitution &substitution = element.substitution();
    const double        length       = substitution.length();
    const double        in_t         = static_cast<double>(integrand.degree) +
                        element.curve().bandwidth(integrand.wavenumber, infinity, accuracy) - 1;
    const double degree =
      element.shape_degree(length) + (substitution.tips == Substitution::Tips::one ? 2 : 1) * in_t;

    const std::vector<Complex> roots  = roots_of(element, integrand.points);
    const auto                 centre = [&](const Index k) {
      const double v = roots[k].real();
      return v < rounded_width ? 0 : v > length - rounded_width ? length : v;
    };

    std::vector<double> t, weights;
    for (Index k = 0; k < roots.size(); ++k)
      {
        double width = infinity;
        for (const Complex root : roots)
          width = std::min(width, magnitude(root - centre(k)));
        width = std::max({width, integrand.least_width * length, rounded_width});

        for (const double step :
             {k == 0 ? -centre(k) : (centre(k - 1) - centre(k)) / 2,
              k + 1 == roots.size() ? length - centre(k) : (centre(k + 1) - centre(k)) / 2})
          if (step != 0)
            {
              const double     range = std::asinh(std::abs(step) / width);
              const GaussRule &gauss = GaussRule::of_size(rule_size(range, degree, accuracy));
              for (Index j = 0; j < gauss.t.size(); ++j)
                {
                  const double sine = std::sinh(between(0, range, gauss.t[j]));
                  t.push_back(
                    substitution.parameter(centre(k) + std::copysign(width * sine, step)));
                  weights.push_back(gauss.weights[j] * range / 2 * width *
                                    std::sqrt(1 + sine * sine));
                }
            }
      }
    return element.make_rule(std::move(t), weights, element.n_shapes());
  }
} // namespace arcwave::internal
