#include "base/errors.h"
#include "base/parallel/threads.h"
#include "base/spectral/basis.h"
#include "operators/fields/intensity.h"
#include "solver/access.h"
#include "solver/estimate/probes.h"

namespace arcwave
{
  using namespace internal;

  namespace
  {
    const Medium &
    medium_of(const SolutionSet &set)
    {
      return set.definition->domain->medium();
    }

    /// Where the first component lies among x, y and z.
    unsigned int
    first_axis(const Medium &medium)
    {
      return medium.polarization == Polarization::in_plane ? 0 : 2;
    }

    dealii::Tensor<1, 3, Complex>
    to_vector(const Medium &medium, const std::array<Complex, 2> &components)
    {
      dealii::Tensor<1, 3, Complex> result;
      for (unsigned int k = 0; k < medium.n_components(); ++k)
        result[first_axis(medium) + k] = components[k];
      return result;
    }

    /// A hole has no field. A wave does not enter a closed loop, whose own vibrations the equations
    /// leave undetermined, so the total field there is zero unless the load acts on it.
    void
    leave_out_enclosed(const SolutionSet         &set,
                       const Index                column,
                       const std::vector<Planar> &points,
                       const FieldPart            part,
                       std::vector<FieldValue>   &values)
    {
      const Domain     &domain     = *set.definition->domain;
      const Excitation &excitation = set.excitations[column];
      if (domain.sealed.all().empty() || part == FieldPart::incident)
        return;
      const bool        stays_outside = is_shut_out(domain, excitation);
      std::vector<char> is_dark(points.size());
      parallel_for_ranges(points.size(), 256, [&](const Index begin, const Index end) {
        for (Index k = begin; k < end; ++k)
          if (const std::optional<Index> region = domain.sealed.around(domain.graph, points[k]);
              region && domain.sealed.all()[*region].hole)
            values[k] *= std::nan("");
          else if (region && stays_outside)
            {
              values[k]  = {};
              is_dark[k] = 1;
            }
      });
      if (part == FieldPart::total)
        return;
      std::vector<Planar> dark;
      for (Index k = 0; k < points.size(); ++k)
        if (is_dark[k] != 0)
          dark.push_back(points[k]);
      const std::vector<FieldValue> incident = excitation.incident_at(dark, true, set.accuracy);
      for (Index k = 0, next = 0; k < points.size(); ++k)
        if (is_dark[k] != 0)
          (values[k] = incident[next++]) *= -1;
    }

    std::vector<FieldValue>
    field_in_solid(const SolutionSet         &set,
                   const Index                column,
                   const std::vector<Planar> &targets,
                   const FieldPart            part,
                   const double               accuracy,
                   const bool                 with_gradient)
    {
      const auto make_potential = [&] {
        return Potential(*set.discretization, set.coefficients.view().column(column), accuracy);
      };
      std::vector<FieldValue> values =
        part == FieldPart::incident ?
          std::vector<FieldValue>(targets.size()) :
          set.potentials.get({column, accuracy}, make_potential).evaluate(targets, with_gradient);
      if (part != FieldPart::scattered)
        {
          const std::vector<FieldValue> incident =
            set.excitations[column].incident_at(targets, with_gradient, accuracy);
          for (Index k = 0; k < targets.size(); ++k)
            values[k] += incident[k];
        }
      leave_out_enclosed(set, column, targets, part, values);
      return values;
    }

    std::vector<FieldValue>
    field_at(const SolutionSet                   &set,
             const Index                          column,
             const std::vector<dealii::Point<2>> &points,
             const FieldPart                      part,
             const double                         accuracy,
             const bool                           with_gradient)
    {
      const std::vector<Planar> targets = to_targets(points);
      const FreeFaces          &faces   = set.definition->domain->graph.faces;
      if (faces.empty())
        return field_in_solid(set, column, targets, part, accuracy, with_gradient);

      std::vector<Planar> inside;
      for (const Planar target : targets)
        if (!is_in_air(faces, target))
          inside.push_back(sunk_to(faces, target, 0));
      const std::vector<FieldValue> found =
        field_in_solid(set, column, inside, part, accuracy, with_gradient);
      std::vector<FieldValue> values(targets.size());
      for (Index k = 0, next = 0; k < targets.size(); ++k)
        if (is_in_air(faces, targets[k]))
          values[k] *= std::nan("");
        else
          values[k] = found[next++];
      return values;
    }

    /// The squared energy norm of the difference of two solutions. The second may be missing.
    double
    squared_energy(const Solution &solution, const Solution *other)
    {
      const Discretization &space = *Access::set(solution).discretization,
                           &other_space =
                             other != nullptr ? *Access::set(*other).discretization : space;
      const Domain &domain = space.domain();
      const Index   c      = domain.n_components();
      double        sum    = 0;
      for (Index arc = 0; arc < solution.arcs().size(); ++arc)
        {
          const Index n = std::max(space.n_series_modes(arc), other_space.n_series_modes(arc));
          const std::vector<Complex> a = Access::series(solution, arc, n);
          const std::vector<Complex> b =
            other != nullptr ? Access::series(*other, arc, n) : std::vector<Complex>(c * n);
          for (Index k = 0; k < c * n; ++k)
            sum += mode_energy(domain.density_on(arc), k / c) * std::norm(a[k] - b[k]);
        }
      return sum;
    }
  } // namespace

  FieldSample
  internal::to_sample(const Medium &medium, const FieldValue &value)
  {
    FieldSample sample;
    sample.displacement = to_vector(medium, value.displacement);
    for (unsigned int k = 0; k < medium.n_components(); ++k)
      for (unsigned int q = 0; q < 2; ++q)
        sample.gradient[first_axis(medium) + k][q] = value.gradient[k][q];
    const auto stress = value.stress(medium);
    if (medium.polarization == Polarization::anti_plane)
      {
        sample.stress[0][2] = stress[0];
        sample.stress[1][2] = stress[1];
        return sample;
      }
    sample.stress[0][0] = stress[0];
    sample.stress[1][1] = stress[1];
    sample.stress[0][1] = stress[2];
    sample.stress[2][2] = medium.is_in_plane_stress ? 0. * value.pressure : value.pressure;
    return sample;
  }

  double
  FieldSample::von_mises_stress() const
  {
    double sum = 0;
    for (unsigned int i = 0; i < 3; ++i)
      {
        const unsigned int j = (i + 1) % 3;
        sum += std::norm(stress[i][i] - stress[j][j]) / 2 + 3 * std::norm(stress[i][j]);
      }
    return std::sqrt(sum);
  }

  Solution::Solution(std::shared_ptr<const SolutionSet> set, const std::size_t column)
    : set(std::move(set))
    , column(column)
  {}

  const std::vector<Arc> &
  Solution::arcs() const
  {
    return set->definition->arcs;
  }

  const Material &
  Solution::material() const
  {
    return set->definition->material;
  }

  double
  Solution::omega() const
  {
    return medium_of(*set).omega;
  }

  Polarization
  Solution::polarization() const
  {
    return medium_of(*set).polarization;
  }

  std::vector<unsigned int>
  Solution::degrees() const
  {
    return set->discretization->degrees();
  }

  double
  Solution::error_estimate() const
  {
    return set->reports[column].error;
  }

  bool
  Solution::converged() const
  {
    return error_estimate() <= set->definition->tolerance;
  }

  unsigned int
  Solution::worst_arc() const
  {
    return set->reports[column].worst_arc;
  }

  std::string
  Solution::obstacle() const
  {
    return set->reports[column].obstacle();
  }

  std::vector<unsigned int>
  Solution::uncertain_openings() const
  {
    return set->uncertain_openings;
  }

  unsigned int
  Solution::n_iterations() const
  {
    return set->reports[column].n_iterations;
  }

  dealii::Tensor<1, 3, Complex>
  Solution::density(const unsigned int arc, const double t) const
  {
    if (arc >= arcs().size() || !(std::abs(t) <= 1))
      reject("there is no point t = ", t, " on arc ", arc, ": there are ", arcs().size(),
             " arcs, and t lies in [-1, 1]");
    if (arcs()[arc].is_hole())
      return set->definition->domain->geometry->holes.solid_side(arc) *
             to_vector(medium_of(*set), field_at(*set, column, {arcs()[arc].point(t)},
                                                 FieldPart::total, set->accuracy, false)[0]
                                          .displacement);
    return to_vector(medium_of(*set),
                     set->discretization->density(arc, t, &set->coefficients(0, column)));
  }

  std::vector<CrackTip>
  Solution::tips() const
  {
    std::vector<CrackTip> result;
    const Discretization &space = *set->discretization;
    for (Index network = 0; network < space.n_networks(); ++network)
      for (const Basis::Tip &tip : space.basis(network).crack_tips())
        {
          const auto [K_I, K_II, K_III] = intensity_factors(
            medium_of(*set), tip, &set->coefficients(space.offset(network), column));
          result.push_back({static_cast<unsigned int>(tip.arc), tip.t, arcs()[tip.arc].point(tip.t),
                            K_I, K_II, K_III});
        }
    std::sort(result.begin(), result.end(), [](const CrackTip &a, const CrackTip &b) {
      return std::tie(a.arc, a.t) < std::tie(b.arc, b.t);
    });
    return result;
  }

  std::vector<FieldSample>
  Solution::evaluate(const std::vector<dealii::Point<2>> &points, const FieldPart part) const
  {
    std::vector<FieldSample> samples;
    samples.reserve(points.size());
    for (const FieldValue &value : field_at(*set, column, points, part, set->accuracy, true))
      samples.push_back(to_sample(medium_of(*set), value));
    return samples;
  }

  std::vector<dealii::Tensor<1, 3, Complex>>
  Solution::displacements(const std::vector<dealii::Point<2>> &points,
                          const FieldPart                      part,
                          const double                         accuracy) const
  {
    std::vector<dealii::Tensor<1, 3, Complex>> result;
    result.reserve(points.size());
    for (const FieldValue &value :
         field_at(*set, column, points, part,
                  accuracy > 0 ? std::clamp(accuracy, epsilon, 0.01) : set->accuracy, false))
      result.push_back(to_vector(medium_of(*set), value.displacement));
    return result;
  }

  std::vector<FarField>
  Solution::far_field(const std::vector<double> &angles) const
  {
    return far_fields({*this}, angles)[0];
  }

  CrossSections
  Solution::cross_sections() const
  {
    return arcwave::cross_sections({*this})[0];
  }

  EnergyBalance
  Solution::energy_balance() const
  {
    return energy_balances({*this})[0];
  }

  double
  Solution::energy_norm() const
  {
    return std::sqrt(squared_energy(*this, nullptr));
  }

  double
  Solution::energy_distance(const Solution &other) const
  {
    const auto same_kind = [](const Arc &a, const Arc &b) { return a.kind() == b.kind(); };
    if (polarization() != other.polarization() ||
        !std::equal(arcs().begin(), arcs().end(), other.arcs().begin(), other.arcs().end(),
                    same_kind))
      reject("the two solutions differ in their arcs or their polarization");
    return std::sqrt(squared_energy(*this, &other));
  }
} // namespace arcwave
