#include "spaces/element.h"

#include "base/spectral/legendre.h"

namespace arcwave::internal
{
  namespace
  {
    /// Sources further than this many radii count as that far: beside a tip, where distances are
    /// squares of v, the Gauss rule gains less from them than on a line.
    constexpr double furthest_useful = 3;

    /// An element keeps its rules, and in a map its neighbours ask for every size. So beyond a few
    /// points, sizes go in steps.
    Index
    stocked_size(const Index n)
    {
      constexpr Index every_size_to = 8, step = 4;
      return n <= every_size_to ? n : (n + step - 1) / step * step;
    }

    /// Appends the sum of the columns of `shapes`, each times its coefficient.
    void
    append_sums(const RealMatrix                    &shapes,
                const LocalDensity                  &local,
                std::array<std::vector<Complex>, 2> &sums)
    {
      for (Index a = 0; a < local.n_components; ++a)
        {
          const Index first = sums[a].size();
          sums[a].resize(first + shapes.n_rows());
          for (Index shape = 0; shape < shapes.n_columns(); ++shape)
            for (Index j = 0; j < shapes.n_rows(); ++j)
              sums[a][first + j] +=
                shapes(j, shape) * local.coefficients[shape * local.n_components + a];
        }
    }

    void
    append_strengths_of(const ElementRule  &rule,
                        const LocalDensity &local,
                        const bool          with_slope,
                        Sources            &sources)
    {
      append_sums(rule.values, local, sources.density);
      if (with_slope)
        append_sums(rule.slopes, local, sources.slope);
    }

    void
    cover(const ElementPart                              &part,
          const std::vector<Planar>                      &points,
          Integrand                                       integrand,
          const std::function<void(const ElementRule &)> &visit)
    {
      const Disc disc    = part.disc();
      integrand.distance = infinity;
      for (const Planar point : points)
        integrand.distance =
          std::min(integrand.distance,
                   magnitude(point - part.element->curve().origin() - disc.centre) - disc.radius);
      if (part.resolves(integrand) || part.share() < 4 * epsilon)
        {
          ElementRule storage;
          return visit(part.rule(integrand, storage));
        }
      for (const ElementPart &half : part.halves())
        cover(half, points, integrand, visit);
    }
  } // namespace

  Element::Element(Placement          placement,
                   const SourceKind   kind,
                   const Substitution substitution,
                   const Index        n_shapes)
    : place(std::move(placement))
    , source(kind)
    , variable(substitution)
    , size(n_shapes)
  {}

  const ElementRule &
  Element::rule(const Index n) const
  {
    return rules.get(n, [&] { return make_gauss_rule(n); });
  }

  const ElementRule &
  Element::rule(const Index n, ElementRule &storage) const
  {
    return n > largest_stocked_size() ? storage = make_gauss_rule(n) :
                                        rule(std::min(stocked_size(n), largest_rule_size()));
  }

  ElementRule
  Element::make_rule(std::vector<double> t, const std::vector<double> &weights, const Index n) const
  {
    const Index n_sloped = source == SourceKind::opening ? n : 0;
    ElementRule rule{std::move(t),
                     {},
                     RealMatrix(weights.size(), n),
                     RealMatrix(n_sloped > 0 ? weights.size() : 0, n_sloped)};
    rule.nodes.reserve(weights.size());
    std::vector<double> line(2 * n);
    for (Index j = 0; j < weights.size(); ++j)
      {
        rule.nodes.push_back(curve().local_point(rule.t[j]),
                             normal_of(curve().velocity(rule.t[j])));
        shapes(rule.t[j], n, line.data(), line.data() + n);
        for (Index shape = 0; shape < n; ++shape)
          rule.values(j, shape) = weights[j] * line[shape];
        for (Index shape = 0; shape < n_sloped; ++shape)
          rule.slopes(j, shape) = weights[j] * line[n + shape];
      }
    return rule;
  }

  double
  Element::density_of_unit_value(const double t) const
  {
    const double rate = variable.rate(variable.variable(t));
    if (source == SourceKind::force)
      return 1 / (rate * magnitude(curve().velocity(t)));
    return rate == 0 ? 0 : 1 / rate;
  }

  std::array<Complex, 2>
  Element::density(const LocalDensity &local, const double t) const
  {
    const double weight = density_of_unit_value(t);
    Sources      sources;
    append_strengths(local, {t}, {1}, false, sources);
    std::array<Complex, 2> result{};
    for (Index a = 0; a < local.n_components; ++a)
      result[a] = weight * sources.density[a][0];
    return result;
  }

  Sources
  Element::gauss_sources(const LocalDensity &local, const Index n, const bool with_slope) const
  {
    Sources sources{rule(n).nodes, {}, {}};
    append_strengths_of(rule(n), local, with_slope, sources);
    return sources;
  }

  void
  Element::append_strengths(const LocalDensity        &local,
                            const std::vector<double> &t,
                            const std::vector<double> &weights,
                            const bool                 with_slope,
                            Sources                   &sources) const
  {
    append_strengths_of(make_rule(t, weights, size), local, with_slope, sources);
  }

  ElementPart::ElementPart(const Element &element)
    : ElementPart(element, 0, element.substitution().length())
  {}

  ElementPart::ElementPart(const Element &element, const double begin, const double end)
    : element(&element)
    , begin(begin)
    , end(end)
  {}

  Piece
  ElementPart::piece() const
  {
    const double from = element->substitution().parameter(begin),
                 to   = element->substitution().parameter(end);
    return {&element->curve(), std::min(from, to), std::max(from, to)};
  }

  Disc
  ElementPart::disc() const
  {
    if (share() == 1)
      return {0, element->curve().disc().radius};
    const Piece range = piece();
    return {range.curve->local_point((range.begin + range.end) / 2),
            range.curve->max_speed() * (range.end - range.begin) / 2};
  }

  double
  ElementPart::radius() const
  {
    return element->curve().max_speed() * element->substitution().largest_rate(begin, end) *
           (end - begin) / 2;
  }

  double
  ElementPart::share() const
  {
    return (end - begin) / element->substitution().length();
  }

  std::array<ElementPart, 2>
  ElementPart::halves() const
  {
    return {{{*element, begin, (begin + end) / 2}, {*element, (begin + end) / 2, end}}};
  }

  bool
  ElementPart::resolves(const Integrand &integrand) const
  {
    if (share() < 1)
      return integrand.distance >= radius();
    return integrand.distance > 0 && element->rule_size(integrand) <= element->largest_rule_size();
  }

  const ElementRule &
  ElementPart::rule(const Integrand &integrand, ElementRule &storage) const
  {
    if (share() == 1)
      return element->rule(std::min(element->rule_size(integrand), element->largest_rule_size()),
                           storage);

    const Substitution &substitution = element->substitution();
    const double        half         = (end - begin) / 2;
    // The width of the strip in which the kernel is analytic, less a margin for its growth.
    const double width =
      std::asinh(0.85 * std::clamp(integrand.distance / radius(), 1., furthest_useful));
    const double degree =
      element->shape_degree(end - begin) - std::log(integrand.accuracy) / width +
      substitution.degree_in_variable(integrand.degree, end - begin) +
      substitution.largest_rate(begin, end) * half *
        element->curve().bandwidth(integrand.wavenumber, infinity, integrand.accuracy);
    const GaussRule    &gauss = GaussRule::of_size(static_cast<Index>(degree / 2) + 1);
    std::vector<double> t(gauss.t.size()), weights(gauss.t.size());
    for (Index j = 0; j < t.size(); ++j)
      {
        t[j]       = substitution.parameter(between(begin, end, gauss.t[j]));
        weights[j] = half * gauss.weights[j];
      }
    return storage = element->make_rule(std::move(t), weights, element->n_shapes());
  }

  void
  for_each_rule(const Element                                  &element,
                const std::vector<Planar>                      &points,
                const double                                    wavenumber,
                const double                                    accuracy,
                const std::function<void(const ElementRule &)> &visit,
                const Index                                     degree)
  {
    if (!points.empty())
      cover(ElementPart(element), points, {wavenumber, 0, accuracy, degree}, visit);
    else
      visit(element.rule(element.rule_size({wavenumber, infinity, accuracy, degree})));
  }
} // namespace arcwave::internal
