#include "base/errors.h"
#include "base/parallel.h"
#include "solver/access.h"
#include "spectral/basis.h"

namespace arcwave
{
  using namespace internal;

  namespace
  {
    const Medium &
    medium_of(const SolutionSet &set)
    {
      return set.setting->scene->medium();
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

    std::vector<FieldValue>
    field_at(const SolutionSet                   &set,
             const Index                          column,
             const std::vector<dealii::Point<2>> &points,
             const FieldPart                      part,
             const double                         accuracy,
             const bool                           with_gradient)
    {
      const std::vector<Planar> targets = to_targets(points);

      const auto make_potential = [&] {
        return Potential(*set.discretization, &set.coefficients(0, column), accuracy);
      };
      std::vector<FieldValue> values =
        part == FieldPart::incident ?
          std::vector<FieldValue>(targets.size()) :
          set.potentials.get({column, accuracy}, make_potential).evaluate(targets, with_gradient);
      const Excitation &excitation = set.excitations[column];
      if (part != FieldPart::scattered && excitation.incident)
        parallel_for_ranges(values.size(), excitation.foreign ? values.size() + 1 : 1024,
                            [&](const Index begin, const Index end) {
                              for (Index k = begin; k < end; ++k)
                                values[k] += excitation.incident(targets[k], 0);
                            });
      return values;
    }

    /// The squared energy norm of the difference of two vectors. The second may be missing.
    double
    squared_energy(const Discretization &space,
                   const Complex        *x,
                   const Discretization &other_space,
                   const Complex        *other)
    {
      const Index c   = space.scene().n_components();
      double      sum = 0;
      for (Index arc = 0; arc < space.n_arcs(); ++arc)
        for (Index k = 0; k < std::max(space.size(arc), other_space.size(arc)); ++k)
          {
            const Complex a = k < space.size(arc) ? x[space.offset(arc) + k] : 0;
            const Complex b = other != nullptr && k < other_space.size(arc) ?
                                other[other_space.offset(arc) + k] :
                                0;
            sum += mode_energy(space.scene().arcs[arc].kind, k / c) * std::norm(a - b);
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
    sample.stress[2][2] = value.pressure;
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
    return set->setting->arcs;
  }

  const Material &
  Solution::material() const
  {
    return set->setting->material;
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
    return set->assessments[column].error;
  }

  bool
  Solution::converged() const
  {
    return error_estimate() <= set->setting->tolerance;
  }

  unsigned int
  Solution::worst_arc() const
  {
    return set->assessments[column].worst_arc;
  }

  unsigned int
  Solution::n_iterations() const
  {
    return set->assessments[column].n_iterations;
  }

  dealii::Tensor<1, 3, Complex>
  Solution::density(const unsigned int arc, const double t) const
  {
    if (arc >= arcs().size() || !(std::abs(t) <= 1))
      reject("there is no point t = ", t, " on arc ", arc, ": there are ", arcs().size(),
             " arcs, and t lies in [-1, 1]");
    return to_vector(medium_of(*set),
                     ArcDensity(*set->discretization, &set->coefficients(0, column), arc).value(t));
  }

  std::vector<CrackTip>
  Solution::tips() const
  {
    std::vector<CrackTip> result;
    for (unsigned int arc = 0; arc < arcs().size(); ++arc)
      for (int t = -1; t <= 1 && arcs()[arc].kind() == ArcKind::crack; t += 2)
        {
          const auto factors = ArcDensity(*set->discretization, &set->coefficients(0, column), arc)
                                 .intensity_factors(t);
          result.push_back({arc, t, arcs()[arc].point(t), factors[0], factors[1], factors[2]});
        }
    return result;
  }

  std::vector<FieldSample>
  Solution::evaluate(const std::vector<dealii::Point<2>> &points, const FieldPart part) const
  {
    std::vector<FieldSample> samples;
    samples.reserve(points.size());
    for (const FieldValue &value : field_at(*set, column, points, part, set->accuracy(), true))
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
                  accuracy > 0 ? std::clamp(accuracy, epsilon, 0.01) : set->accuracy(), false))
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

  double
  Solution::energy_norm() const
  {
    return std::sqrt(squared_energy(*set->discretization, &set->coefficients(0, column),
                                    *set->discretization, nullptr));
  }

  double
  Solution::energy_distance(const Solution &other) const
  {
    const auto same_kind = [](const Arc &a, const Arc &b) { return a.kind() == b.kind(); };
    if (polarization() != other.polarization() ||
        !std::equal(arcs().begin(), arcs().end(), other.arcs().begin(), other.arcs().end(),
                    same_kind))
      reject("the two solutions differ in their arcs or their polarization");
    return std::sqrt(squared_energy(*set->discretization, &set->coefficients(0, column),
                                    *other.set->discretization,
                                    &other.set->coefficients(0, other.column)));
  }
} // namespace arcwave
