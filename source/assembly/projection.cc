#include "assembly/projection.h"

#include "assembly/edge_samples.h"
#include "assembly/loose_blocks.h"
#include "base/dense.h"
#include "base/errors.h"
#include "base/parallel.h"
#include "geometry/contacts.h"

#include <map>
#include <numeric>

namespace arcwave::internal
{
  namespace
  {
    /// The loads on the two faces of a sliver nearly cancel, but not their errors, and it takes
    /// little to move it. Further digits cost next to nothing here.
    constexpr double sliver_share = 1e-4;

    /// The fields of an array at the points of all rules are held for so many pairs at a time.
    constexpr Index most_placed_values = 1'000'000;

    /// The work that a load does on the free motions of a network.
    class Balance
    {
    public:
      Balance(const Domain &domain, const Index network)
        : motions(free_motions(domain, network))
        , work(motions.size())
        , size(motions.size())
      {
        for (Index k = 0; k < motions.size(); ++k)
          for (const auto &[edge, sign] : motions[k].region->sides)
            beside[edge].emplace_back(k, sign);
      }

      void
      add(const Element &element, const ElementRule &rule, const Trace &trace)
      {
        if (const auto found = beside.find(element.placement().edge); found != beside.end())
          for (const auto &[k, sign] : found->second)
            for (Index j = 0; j < rule.t.size(); ++j)
              {
                // A side has no tip, so its two hats add up to 1.
                const double weight = rule.values(j, 0) + rule.values(j, 1);
                const Planar motion = motions[k].at(element.curve().origin(), rule.nodes.point(j));
                for (Index a = 0; a < trace.values.n_columns(); ++a)
                  work[k] +=
                    sign * weight * (a == 0 ? motion.real() : motion.imag()) * trace.values(j, a);
                size[k] += weight * trace.size;
              }
      }

      void
      check(const double accuracy) const
      {
        // Well above the errors of quadrature and of rounding, and below any tolerance of use.
        const double allowed = std::clamp(100 * accuracy, 1e-9, 1e-3);
        for (Index k = 0; k < motions.size(); ++k)
          if (const Region &region = *motions[k].region; magnitude(work[k]) > allowed * size[k])
            reject("the load on the ",
                   region.hole ? concatenate("hole that arc ", *region.hole, " bounds") :
                                 "loose block",
                   " around ", describe_place(region.disc.centre, region.disc.radius),
                   " has a net force or moment, which nothing can bear at frequency 0");
      }

    private:
      std::vector<FreeMotion> motions;
      std::vector<Complex>    work;
      std::vector<double>     size;
      /// For each edge, the motions of which it is a side, with that side's sign.
      std::map<Index, std::vector<std::pair<Index, double>>> beside;
    };

    /// The sum of one load's integrals over the rules of a network.
    class LoadIntegrals
    {
    public:
      LoadIntegrals(const Discretization &discretization,
                    const Index           network,
                    const Excitation     &excitation)
        : domain(discretization.domain())
        , basis(discretization.basis(network))
        , excitation(excitation)
        , balance(domain, network)
        , integrals(discretization.size(network))
      {}

      void
      add(const Index member, const ElementRule &rule, const FieldValue *placed)
      {
        const Element &element = *basis.members()[member].element;
        const Trace trace = sample_trace(domain, element, excitation, rule.t, rule.nodes, placed);
        is_rounding &= largest_magnitude(trace.values) <= 8 * epsilon * trace.size;
        add_integrals(basis, member, rule, trace.values, integrals.data());
        balance.add(element, rule, trace);
      }

      std::vector<Complex>
      finish(const double accuracy)
      {
        balance.check(accuracy);
        if (is_rounding)
          std::fill(integrals.begin(), integrals.end(), 0);
        return std::move(integrals);
      }

    private:
      const Domain        &domain;
      const Basis         &basis;
      const Excitation    &excitation;
      Balance              balance;
      std::vector<Complex> integrals;
      bool                 is_rounding = true;
    };

    /// Calls visit(member, rule) for rules that cover all of a network on which loads act.
    template <typename Visit>
    void
    for_each_loaded_rule(const Discretization      &discretization,
                         const Index                network,
                         const std::vector<Planar> &singular_points,
                         const bool                 foreign,
                         const double               accuracy,
                         const Visit               &visit)
    {
      const Domain &domain = discretization.domain();
      const Basis  &basis  = discretization.basis(network);
      for (Index member = 0; member < basis.members().size(); ++member)
        {
          const Element &element = *basis.members()[member].element;
          if (domain.arcs[element.placement().arc].is_collar)
            continue;
          // What a user's function has beyond the largest rule also shows in the tails of the
          // solution.
          if (foreign)
            visit(member, element.rule(element.largest_rule_size()));
          else
            for_each_rule(element, singular_points, domain.largest_wavenumber(),
                          std::max(sliver_share * accuracy, epsilon),
                          [&](const ElementRule &rule) { visit(member, rule); });
        }
    }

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

  Trace
  sample_trace(const Domain              &domain,
               const Element             &element,
               const Excitation          &excitation,
               const std::vector<double> &t,
               const Nodes               &nodes,
               const FieldValue          *placed)
  {
    const Planar origin = element.curve().origin();
    const Index  arc    = element.placement().arc;
    const bool   crack  = element.kind() == SourceKind::opening;

    Trace trace{Matrix(t.size(), domain.n_components())};
    for (Index j = 0; j < t.size(); ++j)
      {
        const double           speed = magnitude(nodes.normal(j));
        std::array<Complex, 2> wanted{};
        std::array<Complex, 2> incident{};
        if (excitation.boundary)
          wanted = excitation.boundary(arc, element.arc_parameter(t[j]), origin + nodes.point(j),
                                       nodes.normal(j) / speed);
        if (excitation.incident || placed != nullptr)
          {
            FieldValue value = placed != nullptr ? placed[j] : FieldValue{};
            if (excitation.incident)
              value += excitation.incident(origin, nodes.point(j));
            incident = value.felt_by(element.kind(), domain.medium(), nodes.normal(j));
            for (const Complex entry : value.stress(domain.medium()))
              trace.size = std::max(trace.size, crack ? speed * magnitude(entry) : 0);
          }
        for (Index a = 0; a < domain.n_components(); ++a)
          {
            trace.values(j, a) = (crack ? speed : 1) * wanted[a] - incident[a];
            if (!is_finite(trace.values(j, a)) || std::abs(trace.values(j, a)) > 1e100)
              reject("the load is not finite, or exceeds 1e100, on arc ", arc, " at ",
                     origin + nodes.point(j));
          }
      }
    trace.size = std::max(trace.size, largest_magnitude(trace.values));
    return trace;
  }

  void
  add_integrals(const Basis       &basis,
                const Index        member,
                const ElementRule &rule,
                const ConstView    trace,
                Complex           *integrals)
  {
    for (const auto &[shape, function, factor] : basis.members()[member].links)
      for (Index a = 0; shape < rule.values.n_columns() && a < trace.n_columns; ++a)
        integrals[trace.n_columns * function + a] +=
          factor * basis.active_scale(function) *
          std::inner_product(trace.column(a), trace.column(a) + trace.n_rows,
                             &rule.values(0, shape), Complex());
  }

  std::vector<Complex>
  project_by_elements(const Discretization &discretization,
                      const Index           network,
                      const Excitation     &excitation,
                      const double          accuracy)
  {
    LoadIntegrals integrals(discretization, network, excitation);
    for_each_loaded_rule(
      discretization, network, excitation.singular_points(), excitation.foreign, accuracy,
      [&](const Index member, const ElementRule &rule) { integrals.add(member, rule, nullptr); });
    return integrals.finish(accuracy);
  }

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
