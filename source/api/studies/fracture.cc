#include "base/errors.h"
#include "operators/fields/intensity.h"
#include "solver/access.h"
#include "solver/solver.h"

#include <arcwave/fracture.h>

namespace arcwave
{
  using namespace internal;

  namespace
  {
    dealii::SymmetricTensor<2, 2>
    symmetric_moment(const Solution &solution)
    {
      const SolutionSet &set = Access::set(solution);
      const auto         moment =
        opening_moment(*set.discretization, &set.coefficients(0, Access::column(solution)));
      return dealii::SymmetricTensor<2, 2>(
        {moment[0][0].real(), moment[1][1].real(), (moment[0][1] + moment[1][0]).real() / 2});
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
    const SolutionSet    &set    = Access::set(solution);
    const Discretization &space  = *set.discretization;
    const Domain         &domain = space.domain();

    // Openings are taken over the length, and at a tip over the root of the distance from it. That
    // makes them strains, so that tips and short cracks count in full.
    std::vector<double> closure(domain.geometry->n_given_arcs);
    double              largest = 0;
    for (Index number = 0; number < space.n_elements() && domain.n_components() == 2; ++number)
      {
        const Element &element = space.element(number);
        const Index    arc     = element.placement().arc;
        // Springs stand for faces that are in contact already.
        if (const Condition &condition = domain.condition(element.placement().edge);
            !condition.is_crack() || condition.stiffness.normal != 0.)
          continue;
        const LocalDensity local =
          space.restrict_to(number, &set.coefficients(0, Access::column(solution)));
        const Edge  &edge   = domain.graph.edges[element.placement().edge];
        const double length = domain.arcs[arc].length();
        for (const double t :
             ChebyshevNodes::of_size(2 * element.n_shapes() + element.curve().series().size() + 16)
               .t)
          {
            double weight = length;
            for (const Index end : {0, 1})
              if (domain.graph.vertices[edge.vertices[end]].is_tip())
                weight *= std::sqrt(std::abs(element.arc_parameter(t) - edge.range[end]) + epsilon);
            const std::array<Complex, 2> opening = element.density(local, t);
            const Planar strain = Planar(opening[0].real(), opening[1].real()) / weight,
                         normal = normal_of(element.curve().velocity(t));
            closure[arc]        = std::max(closure[arc], -dot(strain, normal) / magnitude(normal));
            largest             = std::max(largest, magnitude(strain));
          }
      }

    // A crack that lies along the stress opens by rounding errors alone.
    const Excitation &load = Access::set(solution).excitations[Access::column(solution)];
    for (unsigned int i = 0; i < closure.size() && load.incident; ++i)
      {
        const FieldValue field = load.incident(to_planar(solution.arcs()[i].point(0)), 0);
        for (const auto &row : field.gradient)
          largest = std::max({largest, std::abs(row[0]), std::abs(row[1])});
      }

    const double              noise = std::clamp(10 * solution.error_estimate(), 1e-10, 0.01);
    std::vector<unsigned int> result;
    for (unsigned int i = 0; i < closure.size(); ++i)
      if (closure[i] > noise * largest)
        result.push_back(i);
    return result;
  }

  EffectiveCompliance
  effective_compliance(ScatteringProblem &problem, const double area)
  {
    if (!(area > 0 && area < infinity))
      reject("the area must be positive and finite, and is ", area);
    if (Access::solver(problem).definition().domain->boundary)
      reject(
        "the effective compliance is that of an unbounded solid, and the problem has a surface");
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
        const auto moment = symmetric_moment(result.solutions[load]);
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
