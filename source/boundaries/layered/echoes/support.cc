#include "boundaries/layered/echoes/support.h"

#include "base/dense/blas.h"

namespace arcwave::internal
{
  namespace
  {
    std::array<double, 2>
    least_depths(const LayeredMedium &layered_medium, const Curve &curve)
    {
      std::array<double, 2> depths{{infinity, infinity}};
      const Box             box = part_between(curve, -infinity, infinity);
      for (Index face = 0; face < layered_medium.faces.size(); ++face)
        depths[face] = layered_medium.faces[face].depths(box)[0];
      return depths;
    }

    /// Adds a shape's integrals for all channels to the column of its function.
    void
    add_link(Support::Group &group,
             const Index     unknown,
             const double    factor,
             const double   *integrals)
    {
      const Index column =
        std::find(group.unknowns.begin(), group.unknowns.end(), unknown) - group.unknowns.begin();
      if (column == group.unknowns.size())
        group.unknowns.push_back(unknown);
      group.factors.resize_columns(group.unknowns.size());
      for (Index channel = 0; channel < group.factors.n_rows(); ++channel)
        group.factors(channel, column) += factor * integrals[channel];
    }
  } // namespace

  bool
  Support::belongs_to(const Domain &domain, const Edge &edge, const std::optional<Index> face)
  {
    const bool is_collar = domain.condition(edge).is_collar();
    return face ?
             is_collar &&
               normal_of(edge.curve->velocity(0)).imag() * domain.graph.faces[*face].inward > 0 :
             !is_collar;
  }

  Integrand
  Support::integrand(const LayeredMedium  &layered_medium,
                     const WavenumberRule &rule,
                     const Curve          &curve,
                     const double          accuracy)
  {
    const std::array<double, 2> depths     = least_depths(layered_medium, curve);
    const double                wavenumber = layered_medium.medium.wavenumber();
    return {
      std::min(std::max(wavenumber, rule.largest_wavenumber()),
               std::hypot(fading_exponent(accuracy) / std::min(depths[0], depths[1]), wavenumber)),
      infinity, accuracy};
  }

  Box
  Support::box_of_collars(const Domain &domain, const Index face)
  {
    Box box;
    for (const Edge &edge : domain.graph.edges)
      if (belongs_to(domain, edge, face))
        box.include(part_between(*edge.curve, -infinity, infinity));
    return box;
  }

  Support::Support(const Discretization      &space,
                   const std::optional<Index> face,
                   const LayeredMedium       &layered_medium,
                   const WavenumberRule      &rule,
                   const double               accuracy)
    : is_collar(face.has_value())
    , exponent(fading_exponent(accuracy))
    , n_components(layered_medium.medium.n_components())
  {
    for_each_edge(space, [&](const Edge &edge, const Index first, const Index end) {
      if (!belongs_to(space.domain(), edge, face))
        return;
      Index n_shapes = 0;
      for (Index element = first; element < end; ++element)
        n_shapes += space.element(element).n_shapes();
      if (const auto samples = EdgeSamples::if_fewer(
            edge, integrand(layered_medium, rule, *edge.curve, accuracy), n_shapes))
        return add_edge(space, *samples, {{first, end}}, least_depths(layered_medium, *edge.curve));
      for (Index element = first; element < end; ++element)
        {
          const Curve &own = space.element(element).curve();
          add_element(space, element, integrand(layered_medium, rule, own, accuracy),
                      least_depths(layered_medium, own));
        }
    });
  }

  Support::Support(const Domain        &domain,
                   const SampledRules  &rules,
                   const LayeredMedium &layered_medium,
                   const double         accuracy)
    : is_collar(domain.condition(*rules.runs[0].edge).is_collar())
    , has_traction_components(true)
    , exponent(fading_exponent(accuracy))
    , n_components(layered_medium.medium.n_components())
  {
    for (const SampledRules::Run &run : rules.runs)
      {
        groups.push_back({run.edge->curve->origin(),
                          &run.nodes,
                          domain.condition(*run.edge).density(),
                          identity_matrix<double>(run.nodes.size()),
                          least_depths(layered_medium, *run.edge->curve),
                          n_channels,
                          {},
                          {}});
        n_channels += FieldValue::n_traction_components * run.nodes.size();
      }
  }

  void
  Support::add_element(const Discretization        &space,
                       const Index                  element,
                       const Integrand             &integrand,
                       const std::array<double, 2> &depths)
  {
    const Element     &own   = space.element(element);
    const ElementRule &rule  = own.rule(own.rule_size(integrand));
    Group             &group = groups.emplace_back(Group{own.curve().origin(),
                                             &rule.nodes,
                                             own.kind(),
                                             rule.values,
                                             depths,
                                             n_channels,
                                             {},
                                             RealMatrix(rule.values.n_columns(), 0)});
    space.for_each_link(element, [&](const Index shape, const Index unknown, const double factor) {
      std::vector<double> unit(own.n_shapes());
      unit[shape] = 1;
      add_link(group, unknown, factor, unit.data());
    });
    n_channels += rule.values.n_columns();
  }

  void
  Support::add_edge(const Discretization        &space,
                    const EdgeSamples           &samples,
                    const std::array<Index, 2>  &elements,
                    const std::array<double, 2> &depths)
  {
    const Index    n     = samples.nodes().size();
    const Element &first = space.element(elements[0]);
    const Edge    &edge  = space.domain().graph.edges[first.placement().edge];
    Group         &group = groups.emplace_back(Group{edge.curve->origin(),
                                             &samples.nodes(),
                                             first.kind(),
                                             identity_matrix<double>(n),
                                             depths,
                                             n_channels,
                                             {},
                                             RealMatrix(n, 0)});

    for (Index number = elements[0]; number < elements[1]; ++number)
      {
        // The rule is exact for the polynomial. A traction holds the length of its normal.
        const Element     &element = space.element(number);
        const ElementRule &rule    = element.rule((n + element.n_shapes()) / 2 + 2);
        const double       speed =
          element.kind() == SourceKind::opening ? samples.speed_ratio(element) : 1;
        const RealMatrix integrals =
          product(samples.interpolation(element, rule.t), Op::transpose, rule.values);
        space.for_each_link(number,
                            [&](const Index shape, const Index unknown, const double factor) {
                              if (shape < integrals.n_columns())
                                add_link(group, unknown, factor * speed, &integrals(0, shape));
                            });
      }
    n_channels += n;
  }

  Matrix
  Support::gather(const ConstView x) const
  {
    Matrix strengths(x.n_rows, size());
    for (const Group &group : groups)
      {
        Matrix own(x.n_rows, n_components * group.unknowns.size());
        for (Index k = 0; k < group.unknowns.size(); ++k)
          copy(x.columns(group.unknowns[k], n_components),
               own.view().columns(n_components * k, n_components));
        multiply_add_groups(own, group.factors, Op::transpose, n_components,
                            channels(strengths.view(), group));
      }
    return strengths;
  }

  void
  Support::scatter_add(const ConstView values, const View y) const
  {
    for (const Group &group : groups)
      {
        Matrix own(y.n_rows, n_components * group.unknowns.size());
        multiply_add_groups(channels(values, group), group.factors, Op::none, n_components, own);
        for (Index k = 0; k < group.unknowns.size(); ++k)
          add(1, own.view().columns(n_components * k, n_components),
              y.columns(group.unknowns[k], n_components));
      }
  }
} // namespace arcwave::internal
