#include "assembly/mode_moments.h"

#include "base/dense.h"
#include "base/parallel.h"

namespace arcwave::internal
{
  namespace
  {
    constexpr Index modes_in_run = 32;

    /// A stress has up to this factor on the fading of a mode, as an exponent.
    constexpr double algebraic_growth = 7;

    bool
    is_on_collar(const Discretization &space, const Element &element)
    {
      return space.domain().arcs[element.placement().arc].is_collar;
    }

    Index
    n_weights(const SourceKind kind, const bool on_collar)
    {
      return kind == SourceKind::opening && !on_collar ? 2 : 1;
    }
  } // namespace

  Support::Support(const Discretization                       &space,
                   const std::function<bool(const Element &)> &is_member)
  {
    const Index c = space.domain().n_components();
    for (Index number = 0; number < space.n_elements(); ++number)
      if (is_member(space.element(number)))
        {
          elements.push_back(number);
          box.include(part_between(space.element(number).curve(), -infinity, infinity));
          const Index network = space.network_of_element(number);
          for (const Basis::Link &link :
               space.basis(network).members()[number - space.first_element(network)].links)
            for (Index a = 0; a < c; ++a)
              unknowns.push_back(space.offset(network) + c * link.function + a);
        }
    std::sort(unknowns.begin(), unknowns.end());
    unknowns.erase(std::unique(unknowns.begin(), unknowns.end()), unknowns.end());
  }

  Support
  Support::of_arcs(const Discretization &space)
  {
    return {space, [&](const Element &element) { return !is_on_collar(space, element); }};
  }

  Support
  Support::of_collars(const Discretization &space, const Index face)
  {
    return {space, [&](const Element &element) {
              return is_on_collar(space, element) && normal_of(element.curve().velocity(0)).imag() *
                                                         space.domain().graph.faces[face].inward >
                                                       0;
            }};
  }

  Matrix
  Support::gather(const ConstView x) const
  {
    Matrix rows(unknowns.size(), x.n_columns);
    for (Index j = 0; j < x.n_columns; ++j)
      for (Index i = 0; i < unknowns.size(); ++i)
        rows(i, j) = x(unknowns[i], j);
    return rows;
  }

  ModeMoments::ModeMoments(const Discretization &space,
                           const Support        &support,
                           const Substrate      &substrate,
                           const WavenumberRule &rule,
                           const double          centre,
                           const double          accuracy)
    : space(space)
    , support(support)
    , substrate(substrate)
    , rule(rule)
    , centre(centre)
    , exponent(algebraic_growth - std::log(accuracy))
    , quadratures(support.elements.size())
  {
    double largest = substrate.medium.wavenumber();
    for (const Mode &mode : rule.modes)
      largest = std::max(largest, magnitude(mode.k));
    parallel_for_ranges(quadratures.size(), 16, [&](const Index begin, const Index end) {
      for (Index member = begin; member < end; ++member)
        {
          const Element &element   = space.element(support.elements[member]);
          const bool     on_collar = is_on_collar(space, element);
          const Box      box       = part_between(element.curve(), -infinity, infinity);
          Quadrature    &own       = quadratures[member];
          own.least_depths.fill(infinity);
          for (Index face = 0; face < substrate.faces.size(); ++face)
            own.least_depths[face] = substrate.faces[face].depths(box)[0];
          const double wavenumber = std::min(
            largest, std::hypot(exponent / std::min(own.least_depths[0], own.least_depths[1]),
                                substrate.medium.wavenumber()));
          own.rule = &element.rule(element.rule_size({wavenumber, infinity, accuracy}));

          const Index n = n_weights(element.kind(), on_collar);
          own.weights   = RealMatrix(own.rule->t.size(), n * own.rule->values.n_columns());
          for (Index column = 0; column < own.weights.n_columns(); ++column)
            for (Index j = 0; j < own.weights.n_rows(); ++j)
              {
                const Planar normal = own.rule->nodes.normal(j);
                own.weights(j, column) =
                  own.rule->values(j, column / n) * (on_collar       ? magnitude(normal) :
                                                     n == 1          ? 1 :
                                                     column % 2 == 0 ? normal.real() :
                                                                       normal.imag());
              }
        }
    });
  }

  std::vector<ModeMoments::Response>
  ModeMoments::responses(const Index      first,
                         const Index      n,
                         const Index      face,
                         const SourceKind kind,
                         const bool       on_collar) const
  {
    const Medium         &medium = substrate.medium;
    const Index           c      = medium.n_components();
    std::vector<Response> result(2 * c * n);
    for (Index k = 0; k < result.size(); ++k)
      {
        const Mode  &mode = rule.modes[first + k / (2 * c)];
        const double sign = signs[k / c % 2];
        Amplitude    unit{};
        unit[k % c] = 1;
        if (on_collar)
          {
            // A collar's opening is that of the solid against the air, in the axes of the problem.
            const AmplitudeMap map = substrate.reflection(mode).of_opening.towards(-sign);
            const Amplitude    row = AmplitudeMap{map.xx, map.yx, map.xy, map.yy}(unit);
            result[k][0] = {{{{-row[0], 0}}, {{substrate.faces[face].inward * row[1], 0}}}};
            continue;
          }
        const ModeField field = mode.field(medium, substrate.faces[face], sign, unit);
        for (Index weight = 0; weight < n_weights(kind, false); ++weight)
          {
            const Planar    normal = weight == 0 ? 1 : imaginary_unit;
            const Amplitude shear  = field.of_shear.felt_by(kind, medium, normal),
                            mixed  = field.of_mixed.felt_by(kind, medium, normal);
            result[k][weight]      = {{{{shear[0], mixed[0]}}, {{shear[1], mixed[1]}}}};
          }
      }
    return result;
  }

  Matrix
  ModeMoments::integrate(const Index member,
                         const Index first,
                         const Index n,
                         const Index face) const
  {
    const Quadrature &own    = quadratures[member];
    const Planar      origin = space.element(support.elements[member]).curve().origin();
    const Index       size   = own.rule->t.size();
    Matrix            samples(4 * n, size), sums(4 * n, own.weights.n_columns());
    std::array<Complex, 2 * modes_in_run> along;
    std::array<Profile, modes_in_run>     down;
    for (Index j = 0; j < size; ++j)
      {
        const Planar point = own.rule->nodes.point(j);
        phases(&rule.modes[first], n, origin.real() - centre + point.real(), along.data());
        profiles(&rule.modes[first], n, std::max(substrate.faces[face].depth(origin, point), 0.),
                 down.data());
        for (Index k = 0; k < 2 * n; ++k)
          {
            samples(2 * k, j)     = along[k] * down[k / 2].shear;
            samples(2 * k + 1, j) = along[k] * down[k / 2].mixed;
          }
      }
    const auto as_real = [](Matrix &a) {
      return BasicView<double>{reinterpret_cast<double *>(a.data()), 2 * a.n_rows(), a.n_columns(),
                               2 * a.n_rows()};
    };
    multiply(1., as_real(samples), Op::none, own.weights, Op::none, 0., as_real(sums));
    return sums;
  }

  void
  ModeMoments::add_element(const Index                  member,
                           const Index                  first,
                           const Index                  n,
                           const Index                  face,
                           const std::vector<Response> &felt,
                           std::array<Matrix, 2>       &moments) const
  {
    const Index  number = support.elements[member], network = space.network_of_element(number);
    const Basis &basis    = space.basis(network);
    const Index  c        = substrate.medium.n_components();
    const Matrix sums     = integrate(member, first, n, face);
    const Index  n_shapes = quadratures[member].rule->values.n_columns(),
                per_shape = sums.n_columns() / n_shapes;
    for (const Basis::Link &link : basis.members()[number - space.first_element(network)].links)
      {
        if (link.shape >= n_shapes)
          continue;
        const double factor = link.factor * basis.active_scale(link.function);
        const Index  column = std::lower_bound(support.unknowns.begin(), support.unknowns.end(),
                                               space.offset(network) + c * link.function) -
                             support.unknowns.begin();
        for (Index weight = 0; weight < per_shape; ++weight)
          for (Index k = 0; k < 2 * n; ++k)
            {
              const Complex *own   = &sums(2 * k, per_shape * link.shape + weight);
              const Complex  shear = factor * own[0], mixed = factor * own[1];
              for (Index j = 0; j < c; ++j)
                for (Index a = 0; a < c; ++a)
                  {
                    const std::array<Complex, 2> &response = felt[c * k + j][weight][a];
                    moments[k % 2](k / 2 * n_amplitudes() + c * face + j, column + a) +=
                      response[0] * shear + response[1] * mixed;
                  }
            }
      }
  }

  void
  ModeMoments::for_each_run(const std::function<void(Index, std::array<Matrix, 2> &)> &visit) const
  {
    parallel_for_ranges(rule.size(), modes_in_run, [&](const Index first, const Index end) {
      const Index           n = end - first;
      std::array<Matrix, 2> moments;
      moments.fill(Matrix(n * n_amplitudes(), support.unknowns.size()));
      double fading = infinity;
      for (Index k = first; k < end; ++k)
        fading =
          std::min(fading, rule.modes[k].fading() - substrate.medium.shear_wavenumber.imag());
      for (Index face = 0; face < substrate.faces.size(); ++face)
        {
          // By SourceKind.
          std::array<std::vector<Response>, 2> felt;
          for (Index member = 0; member < quadratures.size(); ++member)
            if (fading * quadratures[member].least_depths[face] <= exponent)
              {
                const Element         &element = space.element(support.elements[member]);
                std::vector<Response> &own     = felt[static_cast<Index>(element.kind())];
                if (own.empty())
                  own = responses(first, n, face, element.kind(), is_on_collar(space, element));
                add_element(member, first, n, face, own, moments);
              }
        }
      visit(first, moments);
    });
  }

  FaceAmplitudes
  read_amplitudes(const Substrate &substrate, const Complex *rows)
  {
    const Index    c = substrate.medium.n_components();
    FaceAmplitudes amplitudes{};
    for (Index face = 0; face < substrate.faces.size(); ++face)
      std::copy_n(rows + c * face, c, amplitudes[face].begin());
    return amplitudes;
  }

  void
  write_amplitudes(const Substrate &substrate, const FaceAmplitudes &amplitudes, Complex *rows)
  {
    const Index c = substrate.medium.n_components();
    for (Index face = 0; face < substrate.faces.size(); ++face)
      std::copy_n(amplitudes[face].begin(), c, rows + c * face);
  }
} // namespace arcwave::internal
