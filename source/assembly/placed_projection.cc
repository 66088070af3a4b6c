#include "assembly/placed_projection.h"

#include "assembly/edge_samples.h"
#include "assembly/projection.h"
#include "base/dense.h"
#include "base/parallel.h"

namespace arcwave::internal
{
  namespace
  {
    /// The fields of an array at the points of all rules are held for so many pairs at a time.
    constexpr Index most_placed_values = 1'000'000;

    /// The rules of all networks, and the points at which they need the field of a PlacedSource.
    class PlacedRules
    {
    public:
      struct Part
      {
        Index       member;
        ElementRule rule;
        Index       first_point = 0;
        /// From the samples of the edge, unless the rule's own points are among `points`.
        RealMatrix interpolation{};

        /// At the points of the rule, from those at `points`.
        std::vector<FieldValue>
        values_from(const FieldValue *all) const
        {
          const FieldValue *own = all + first_point;
          if (interpolation.size() == 0)
            return {own, own + rule.t.size()};
          constexpr Index         n = sizeof(FieldValue) / sizeof(double);
          std::vector<FieldValue> values(rule.t.size());
          multiply(1., {reinterpret_cast<const double *>(own), n, interpolation.n_columns(), n},
                   Op::none, interpolation, Op::transpose, 0.,
                   {reinterpret_cast<double *>(values.data()), n, values.size(), n});
          return values;
        }
      };

      PlacedRules(const Discretization      &space,
                  const std::vector<Planar> &singular_points,
                  const double               accuracy)
        : origin(space.element(0).curve().origin())
        , parts(space.n_networks())
      {
        for (Index network = 0; network < parts.size(); ++network)
          {
            std::vector<Part> &own = parts[network];
            for_each_loaded_rule(space, network, singular_points, false, accuracy,
                                 [&](const Index member, const ElementRule &rule) {
                                   own.push_back({member, rule});
                                 });
            const auto element = [&](const Part &part) -> const Element & {
              return *space.basis(network).members()[part.member].element;
            };
            for (auto begin = own.begin(), end = begin; begin != own.end(); begin = end)
              {
                Index n_points = 0;
                for (; end != own.end() &&
                       element(*end).placement().edge == element(*begin).placement().edge;
                     ++end)
                  n_points += end->rule.t.size();
                const Edge &edge     = space.domain().graph.edges[element(*begin).placement().edge];
                double      distance = infinity;
                for (const Planar point : singular_points)
                  distance = std::min(distance, gap(edge.curve->disc(), {point, 0}));
                const auto samples = EdgeSamples::if_fewer(
                  edge, {space.domain().largest_wavenumber(), distance, accuracy},
                  distance > 0 ? n_points : 0);
                const Index first = samples ? append(*edge.curve, samples->nodes()) : 0;
                for (auto part = begin; part != end; ++part)
                  {
                    part->first_point =
                      samples ? first : append(element(*part).curve(), part->rule.nodes);
                    if (samples)
                      part->interpolation = samples->interpolation(element(*part), part->rule.t);
                  }
              }
          }
      }

      Planar origin;
      /// Relative to the origin.
      std::vector<Planar> points;
      /// By network.
      std::vector<std::vector<Part>> parts;

    private:
      /// Returns the number of the first.
      Index
      append(const Curve &curve, const Nodes &nodes)
      {
        for (Index j = 0; j < nodes.size(); ++j)
          points.push_back(curve.origin() - origin + nodes.point(j));
        return points.size() - nodes.size();
      }
    };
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

    const PlacedRules rules(discretization, singular_points, accuracy);
    Matrix            result(discretization.size(), excitations.size());
    const Index       batch = std::max<Index>(most_placed_values / rules.points.size(), 1);
    for (Index first = 0; first < excitations.size(); first += batch)
      {
        const Index                   n      = std::min(batch, excitations.size() - first);
        const std::vector<FieldValue> values = excitations[0]->placed->source->fields(
          {&positions[first], &positions[first] + n}, rules.origin, rules.points, true, accuracy);
        parallel_for(n, [&](const Index k) {
          for (Index network = 0; network < rules.parts.size(); ++network)
            {
              LoadIntegrals integrals(discretization, network, *excitations[first + k]);
              for (const PlacedRules::Part &part : rules.parts[network])
                integrals.add(part.member, part.rule,
                              part.values_from(&values[k * rules.points.size()]).data());
              const std::vector<Complex> own = integrals.finish(accuracy);
              std::copy(own.begin(), own.end(), &result(discretization.offset(network), first + k));
            }
        });
      }
    return result;
  }
} // namespace arcwave::internal
