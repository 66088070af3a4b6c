#include "studies/derivative/motion/field_work.h"

#include "base/dense/blas.h"
#include "base/parallel/threads.h"

#include <numeric>
#include <utility>

namespace arcwave::internal
{
  namespace
  {
    constexpr Index n_traction_components = FieldValue::n_traction_components;

    constexpr Index points_at_once = 32;

    bool
    is_mouth(const Domain &domain, const Index vertex)
    {
      const std::vector<EdgeEnd> &ends = domain.graph.vertices[vertex].ends;
      return ends.size() > 1 && std::any_of(ends.begin(), ends.end(), [&](const EdgeEnd &end) {
               return domain.condition(end.edge).is_collar();
             });
    }

    /// The opening ends there with a jump, which is a slope.
    ElementRule
    end_rule(const Element &element, const double t)
    {
      const Substitution &substitution = element.substitution();
      ElementRule rule = element.make_rule({t}, {-t / substitution.rate(substitution.variable(t))},
                                           element.n_shapes());
      rule.slopes      = std::exchange(rule.values, RealMatrix(1, element.n_shapes()));
      return rule;
    }

    std::vector<SampledRules::Part>
    covering(const Motion                                 &motion,
             const std::function<bool(Index)>             &takes,
             const std::vector<Planar>                    &points,
             const std::function<Integrand(const Edge &)> &field_on)
    {
      const Domain                   &domain = motion.space.domain();
      std::vector<SampledRules::Part> parts;
      for_each_edge(motion.space, [&](const Edge &edge, const Index first, const Index end) {
        if (!takes(first))
          return;
        const Integrand field = field_on(edge);
        for (Index number = first; number < end; ++number)
          {
            const Element &element = motion.space.element(number);
            for_each_rule(
              element, points, field.wavenumber, field.accuracy,
              [&](const ElementRule &rule) {
                parts.push_back({number, rule});
              },
              motion.degree(number) + 1);
            for (const Index side : {0, 1})
              if (number == (side == 0 ? first : end - 1) && motion.moves(number) &&
                  is_mouth(domain, edge.vertices[side]))
                parts.push_back({number, end_rule(element, side == 0 ? -1 : 1)});
          }
      });
      return parts;
    }
  } // namespace

  FieldWork::FieldWork(const Motion                                 &motion,
                       const std::function<bool(Index)>             &takes,
                       const std::vector<Planar>                    &points,
                       const std::function<Integrand(const Edge &)> &field_on)
    : space(motion.space)
    , shapes(motion.shapes)
    , c(space.domain().n_components())
    , sampled(space, covering(motion, takes, points, field_on), field_on)
  {}

  FieldWork
  FieldWork::for_terms(const Motion                 &motion,
                       const std::vector<FieldTerm> &terms,
                       const bool                    moving_only,
                       const double                  accuracy)
  {
    const Domain       &domain = motion.space.domain();
    std::vector<Planar> points;
    for (const FieldTerm &term : terms)
      for (const Planar point : term.excitation.singular_points())
        points.push_back(point);
    return {
      motion,
      [&](const Index element) {
        return !domain.condition(motion.space.edge_of(element)).is_collar() &&
               (motion.moves(element) || !moving_only);
      },
      points,
      [&](const Edge &edge) { return SampledRules::waves_from(points, domain, edge, accuracy); }};
  }

  Matrix
  FieldWork::traction_components(const std::vector<FieldTerm> &terms,
                                 const Index                   n_fields,
                                 const double                  accuracy) const
  {
    const Domain           &domain = space.domain();
    const Index             n      = sampled.points.size();
    std::vector<SourceKind> kinds;
    for (const SampledRules::Run &run : sampled.runs)
      kinds.insert(kinds.end(), run.nodes.size(), domain.condition(*run.edge).density());

    Matrix     result(n_fields, n_traction_components * c * n);
    const auto add = [&](const FieldTerm &term, const Index point, const FieldValue &value) {
      const auto own = value.traction_components(kinds[point], domain.medium());
      for (Index k = 0; k < n_traction_components * c; ++k)
        result(term.field, n_traction_components * c * point + k) +=
          term.factor * own[k / c][k % c];
    };
    parallel_for_ranges(n, points_at_once, [&](const Index begin, const Index end) {
      for (Index point = begin; point < end; ++point)
        for (const FieldTerm &term : terms)
          if (term.excitation.incident)
            add(term, point, term.excitation.incident(sampled.origin, sampled.points[point]));
    });

    const auto source_of = [](const FieldTerm &term) {
      return term.excitation.placed ? term.excitation.placed->source.get() : nullptr;
    };
    for (Index first = 0, end = 0; first < terms.size() && n > 0; first = end)
      {
        const MovableSource *source = source_of(terms[first]);
        std::vector<double>  positions;
        for (; end < terms.size() && source_of(terms[end]) == source; ++end)
          if (source != nullptr)
            positions.push_back(terms[end].excitation.placed->x);
        if (source == nullptr)
          continue;
        const std::vector<FieldValue> values =
          source->fields(positions, sampled.origin, sampled.points, true, accuracy);
        for (Index k = 0; k < values.size(); ++k)
          add(terms[first + k / n], k % n, values[k]);
      }
    return result;
  }

  FieldWork::Levers
  FieldWork::levers(const SampledRules::Part &part, const Index point, const Planar velocity) const
  {
    if (space.element(part.element).kind() == SourceKind::force)
      return {{{velocity.real(), velocity.imag(), 0}}, {}};
    return {
      {{0, 0, -space.domain().medium().inertia * dot(velocity, part.rule.nodes.normal(point))}},
      {{-velocity.imag(), velocity.real(), 0}}};
  }

  RealMatrix
  FieldWork::folded(const SampledRules::Part           &part,
                    const std::function<Levers(Index)> &at_point) const
  {
    const ElementRule  &rule = part.rule;
    const Index         n    = rule.t.size();
    std::vector<Levers> all(n);
    for (Index j = 0; j < n; ++j)
      all[j] = at_point(j);

    const Index n_samples = part.interpolation.size() > 0 ? part.interpolation.n_columns() : n;
    RealMatrix  result(n_traction_components * n_samples, rule.values.n_columns());
    for (Index gauge = 0; gauge < n_traction_components; ++gauge)
      {
        RealMatrix own(n, result.n_columns());
        for (Index shape = 0; shape < own.n_columns(); ++shape)
          for (Index j = 0; j < n; ++j)
            own(j, shape) =
              all[j].of_value[gauge] * rule.values(j, shape) +
              (rule.slopes.size() > 0 ? all[j].of_slope[gauge] * rule.slopes(j, shape) : 0);
        if (part.interpolation.size() > 0)
          own = product(part.interpolation, Op::transpose, own);
        for (Index shape = 0; shape < own.n_columns(); ++shape)
          for (Index j = 0; j < n_samples; ++j)
            result(n_traction_components * j + gauge, shape) = own(j, shape);
      }
    return result;
  }

  RealMatrix
  FieldWork::folded(const SampledRules::Part &part, const Motion::Part &velocity) const
  {
    const std::vector<Complex> local = evaluate(velocity.local, part.rule.t);
    return folded(part, [&](const Index j) { return levers(part, j, velocity.anchor + local[j]); });
  }

  template <typename Number>
  BasicView<Number>
  FieldWork::from_first_point(const SampledRules::Part &part,
                              const BasicView<Number>   traction_components) const
  {
    const Index first = n_traction_components * c * part.first_point;
    return traction_components.columns(first, traction_components.n_columns - first);
  }

  void
  FieldWork::add_work(const ConstView traction_components, const View integrals) const
  {
    for (const SampledRules::Part &part : sampled.parts)
      {
        const bool       of_crack = space.element(part.element).kind() == SourceKind::opening;
        const RealMatrix factors  = folded(part, [&](const Index j) {
          const Planar normal = part.rule.nodes.normal(j);
          return of_crack ? Levers{{{normal.real(), normal.imag(), 0}}, {}} :
                             Levers{{{0, 0, 1}}, {}};
        });
        multiply_add_groups(from_first_point(part, traction_components), factors, Op::none, c,
                            shapes.on(integrals, part.element));
      }
  }

  void
  FieldWork::add_derivatives(const Motion   &motion,
                             const ConstView traction_components,
                             const View      integrals) const
  {
    parallel_for(motion.n_velocities(), [&](const Index k) {
      for (const SampledRules::Part &part : sampled.parts)
        if (const Motion::Part *velocity = motion.find(part.element, k))
          multiply_add_groups(from_first_point(part, traction_components), folded(part, *velocity),
                              Op::none, c, shapes.on(integrals, part.element, k));
    });
  }

  Matrix
  FieldWork::moving_sources(const Motion &motion, const ConstView densities) const
  {
    const Index n = densities.n_rows;
    Matrix      all(motion.n_velocities() * n, n_traction_components * c * sampled.points.size());
    parallel_for(motion.n_velocities(), [&](const Index k) {
      Matrix own(n, all.n_columns());
      for (const SampledRules::Part &part : sampled.parts)
        if (const Motion::Part *velocity = motion.find(part.element, k))
          multiply_add_groups(shapes.on(densities, part.element), folded(part, *velocity),
                              Op::transpose, c, from_first_point(part, own.view()));
      copy(own.view(), all.view().rows(k * n, n));
    });
    return all;
  }

  void
  FieldWork::add_gradient(const Motion   &motion,
                          const ConstView densities,
                          const ConstView traction_components,
                          const View      gradient) const
  {
    const Index n = c * densities.n_rows;
    for (const SampledRules::Part &part : sampled.parts)
      {
        if (!motion.moves(part.element))
          continue;
        const ConstView own       = shapes.on(densities, part.element);
        const Matrix    values    = at_points(own, part.rule.values, c),
                     slopes       = at_points(own, part.rule.slopes, c);
        ConstView    felt         = from_first_point(part, traction_components);
        const Matrix interpolated = at_points(felt, part.interpolation, n_traction_components * c);
        if (part.interpolation.size() > 0)
          felt = interpolated;

        Nodes by_nodes;
        for (Index j = 0; j < part.rule.t.size(); ++j)
          {
            const Levers along_x = levers(part, j, 1), along_y = levers(part, j, imaginary_unit);
            Planar       force;
            for (Index gauge = 0; gauge < n_traction_components; ++gauge)
              {
                const Complex *field = felt.column(c * (n_traction_components * j + gauge));
                const auto     work  = [&](const Matrix &strengths) {
                  return strengths.size() == 0 ?
                                0 :
                                std::inner_product(field, field + n, &strengths(0, c * j), Complex())
                             .real();
                };
                force += work(values) * Planar(along_x.of_value[gauge], along_y.of_value[gauge]) +
                         work(slopes) * Planar(along_x.of_slope[gauge], along_y.of_slope[gauge]);
              }
            by_nodes.push_back(force, 0);
          }
        motion.add(part.element, part.rule.t, by_nodes, gradient);
      }
  }
} // namespace arcwave::internal
