#include "base/errors.h"
#include "solver/access.h"

#include <arcwave/fracture.h>

namespace arcwave
{
  using namespace internal;

  namespace
  {
    /// Calls `visit(t, sqrt(1 - t^2), weight)` for a rule in t that is exact for an opening times
    /// r'(t): Gauss's rule for the weight sqrt(1 - t^2).
    template <typename Visit>
    void
    along_crack(const Arc &arc, const unsigned int degree, const Visit &visit)
    {
      const Index  n    = 2 * degree + Access::scatterer(arc).curve->series().size() + 16;
      const double step = pi / static_cast<double>(n);
      for (Index j = 1; j < n; ++j)
        {
          const double theta = step * static_cast<double>(j);
          visit(std::cos(theta), std::sin(theta), step * std::sin(theta));
        }
    }

    dealii::Tensor<1, 2>
    static_opening(const Solution &solution, const unsigned int arc, const double t)
    {
      const auto opening = solution.density(arc, t);
      return dealii::Point<2>(opening[0].real(), opening[1].real());
    }

    dealii::SymmetricTensor<2, 2>
    opening_moment(const Solution &solution)
    {
      const std::vector<unsigned int> degrees = solution.degrees();
      dealii::Tensor<2, 2>            moment;
      for (unsigned int i = 0; i < degrees.size(); ++i)
        {
          const Arc &arc = solution.arcs()[i];
          along_crack(arc, degrees[i], [&](const double t, double /*sine*/, const double weight) {
            moment += weight * arc.derivative(t).norm() *
                      outer_product(static_opening(solution, i, t), arc.normal(t));
          });
        }
      return symmetrize(moment);
    }
  } // namespace

  double
  energy_release_rate(const CrackTip &tip, const Material &material)
  {
    const double lambda = material.lambda().real(), mu = material.mu().real();
    const double poisson_ratio = lambda / (2 * (lambda + mu));
    return ((1 - poisson_ratio) * (std::norm(tip.K_I) + std::norm(tip.K_II)) +
            std::norm(tip.K_III)) /
           (2 * mu);
  }

  std::vector<unsigned int>
  overlapping_cracks(const Solution &solution)
  {
    if (solution.omega() != 0)
      reject("faces can be checked for overlap only in a static solution");
    const std::vector<unsigned int> degrees = solution.degrees();
    // Openings are taken over sqrt(1 - t^2) and the length, which makes them strains, so that the
    // tips and short cracks count in full.
    std::vector<double> closure(degrees.size());
    double              largest = 0;
    for (unsigned int i = 0; i < degrees.size(); ++i)
      if (const Arc &arc = solution.arcs()[i]; arc.kind() == ArcKind::crack)
        along_crack(arc, degrees[i], [&](const double t, const double sine, double /*weight*/) {
          const auto strain = static_opening(solution, i, t) / (sine * arc.length());
          closure[i]        = std::max(closure[i], -(strain * arc.normal(t)));
          largest           = std::max(largest, strain.norm());
        });

    // A crack that lies along the stress opens by rounding errors alone.
    const Excitation &load = Access::set(solution).excitations[Access::column(solution)];
    for (unsigned int i = 0; i < degrees.size() && load.incident; ++i)
      {
        const FieldValue field = load.incident(to_planar(solution.arcs()[i].point(0)), 0);
        for (const auto &row : field.gradient)
          largest = std::max({largest, std::abs(row[0]), std::abs(row[1])});
      }

    const double              noise = std::clamp(10 * solution.error_estimate(), 1e-10, 0.01);
    std::vector<unsigned int> result;
    for (unsigned int i = 0; i < degrees.size(); ++i)
      if (closure[i] > noise * largest)
        result.push_back(i);
    return result;
  }

  EffectiveCompliance
  effective_compliance(ScatteringProblem &problem, const double area)
  {
    if (!(area > 0 && area < infinity))
      reject("the area must be positive and finite, and is ", area);
    for (unsigned int i = 0; i < problem.arcs().size(); ++i)
      if (problem.arcs()[i].kind() != ArcKind::crack)
        reject("the effective compliance is that of cracks, and arc ", i, " is rigid");

    constexpr unsigned int axes[3][2] = {{0, 0}, {1, 1}, {0, 1}};
    std::vector<Load>      loads;
    for (const auto &[k, l] : axes)
      {
        dealii::SymmetricTensor<2, 2> stress;
        stress[k][l] = 1;
        loads.push_back(Load::remote_stress(stress));
      }

    EffectiveCompliance result{{}, {}, problem.solve(loads)};
    const Material     &material = result.solutions[0].material();
    const double        lambda = material.lambda().real(), mu = material.mu().real();
    for (unsigned int load = 0; load < 3; ++load)
      {
        const auto [k, l] = axes[load];
        const auto moment = opening_moment(result.solutions[load]);
        for (const auto &[i, j] : axes)
          {
            // A shear stress is two entries of the tensor.
            const double share = k == l ? 1 : 0.5;
            const double solid = (i == k && j == l ? share : 0) -
                                 (i == j && k == l ? lambda / (2 * (lambda + mu)) : 0);
            const dealii::TableIndices<4> entry(i, j, k, l);
            result.of_cracks[entry] = share * moment[i][j] / area;
            result.total[entry]     = result.of_cracks[entry] + solid / (2 * mu);
          }
      }
    return result;
  }
} // namespace arcwave
