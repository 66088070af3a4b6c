#include "operators/fields/placed_projection.h"

#include "base/dense/blas.h"
#include "base/parallel/threads.h"
#include "operators/fields/projection.h"
#include "operators/quadrature/sampled_rules.h"

namespace arcwave::internal
{
  namespace
  {
    /// The fields of an array at the points of all rules are held for so many pairs at a time.
    constexpr Index most_placed_values = 1'000'000;

    /// At the points of a part's rule, from those at all points of its SampledRules.
    std::vector<FieldValue>
    values_on(const SampledRules::Part &part, const FieldValue *all)
    {
      const FieldValue *own = all + part.first_point;
      if (part.interpolation.size() == 0)
        return {own, own + part.rule.t.size()};
      constexpr Index         n = sizeof(FieldValue) / sizeof(double);
      std::vector<FieldValue> values(part.rule.t.size());
      multiply(1., {reinterpret_cast<const double *>(own), n, part.interpolation.n_columns(), n},
               Op::none, part.interpolation, Op::transpose, 0.,
               {reinterpret_cast<double *>(values.data()), n, values.size(), n});
      return values;
    }

    SampledRules
    loaded_rules(const Discretization      &space,
                 const std::vector<Planar> &singular_points,
                 const double               accuracy)
    {
      std::vector<SampledRules::Part> parts;
      for (Index network = 0; network < space.n_networks(); ++network)
        for_each_loaded_rule(space, network, singular_points, false, accuracy,
                             [&](const Index member, const ElementRule &rule) {
                               parts.push_back({space.first_element(network) + member, rule});
                             });
      return {space, std::move(parts), [&](const Edge &edge) {
                return SampledRules::waves_from(singular_points, space.domain(), edge, accuracy);
              }};
    }
  } // namespace

  Matrix
  project_placed(const Discretization                  &discretization,
                 const std::vector<const Excitation *> &excitations,
                 const double                           accuracy)
  {
    std::vector<Planar> singular_points;
    std::vector<double> positions;
    for (const Excitation *excitation : excitations)
      {
        const std::vector<Planar> own = excitation->singular_points();
        singular_points.insert(singular_points.end(), own.begin(), own.end());
        positions.push_back(excitation->placed->x);
      }

    const SampledRules rules = loaded_rules(discretization, singular_points, accuracy);
    Matrix             result(discretization.size(), excitations.size());
    const Index        batch = std::max<Index>(most_placed_values / rules.points.size(), 1);
    for (Index first = 0; first < excitations.size(); first += batch)
      {
        const Index                   n      = std::min(batch, excitations.size() - first);
        const std::vector<FieldValue> values = excitations[0]->placed->source->fields(
          {&positions[first], &positions[first] + n}, rules.origin, rules.points, true, accuracy);
        parallel_for(n, [&](const Index k) {
          auto part = rules.parts.begin();
          for (Index network = 0; network < discretization.n_networks(); ++network)
            {
              LoadIntegrals integrals(discretization, network, *excitations[first + k]);
              for (; part != rules.parts.end() &&
                     discretization.network_of_element(part->element) == network;
                   ++part)
                integrals.add(part->element - discretization.first_element(network), part->rule,
                              values_on(*part, &values[k * rules.points.size()]).data());
              const std::vector<Complex> own = integrals.finish(accuracy);
              std::copy(own.begin(), own.end(), &result(discretization.offset(network), first + k));
            }
        });
      }
    return result;
  }
} // namespace arcwave::internal
