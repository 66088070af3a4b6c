#include "studies/derivative/motion/face_derivatives.h"

#include "base/dense/blas.h"
#include "base/spectral/legendre.h"
#include "operators/fields/projection.h"

#include <numeric>

namespace arcwave::internal
{
  namespace
  {
    /// The step of a central difference, over the length on which the data may vary. It leaves ten
    /// digits.
    constexpr double step_share = 1e-5;

    /// In the order of Part::partials.
    constexpr std::array<std::vector<double> Nodes::*, 4> coordinates{
      {&Nodes::x, &Nodes::y, &Nodes::normal_x, &Nodes::normal_y}};

    /// The products of its values are those of two openings, with the weight dt.
    ElementRule
    mass_rule(const Element &element, const Index degree)
    {
      const Substitution &substitution = element.substitution();
      const GaussRule    &gauss =
        GaussRule::of_size(static_cast<Index>(element.shape_degree(substitution.length())) +
                           2 * element.curve().series().size() + degree);
      std::vector<double> t, weights;
      for (Index j = 0; j < gauss.t.size(); ++j)
        {
          const double v = between(0, substitution.length(), gauss.t[j]);
          t.push_back(substitution.parameter(v));
          weights.push_back(
            std::sqrt(gauss.weights[j] * substitution.length() / 2 / substitution.rate(v)));
        }
      return element.make_rule(std::move(t), weights, element.n_shapes());
    }

    /// The derivative of -|n| (shear + (normal - shear) nu nu^T) times an opening, along one of n.
    std::array<Complex, 2>
    spring_derivative(const FaceStiffness          &stiffness,
                      const Index                   c,
                      const Planar                  normal,
                      const Planar                  derivative,
                      const std::array<Complex, 2> &opening)
    {
      const Planar nu = normal / magnitude(normal), turn = derivative - dot(nu, derivative) * nu;
      const auto   along = [&](const Planar direction) {
        return direction.real() * opening[0] + direction.imag() * opening[1];
      };
      const Complex excess = c == 2 ? stiffness.normal - stiffness.shear : 0;
      return {{-stiffness.shear * dot(nu, derivative) * opening[0] -
                 excess * (derivative.real() * along(nu) + nu.real() * along(turn)),
               -stiffness.shear * dot(nu, derivative) * opening[1] -
                 excess * (derivative.imag() * along(nu) + nu.imag() * along(turn))}};
    }

    /// Writes one row of the partials.
    void
    difference(const Domain          &domain,
               const Element         &element,
               const ElementRule     &rule,
               const Excitation      &excitation,
               const Index            row,
               std::array<Matrix, 4> &partials)
    {
      const Index  c = domain.n_components();
      const double length =
        std::min(domain.arcs[element.placement().arc].length(), 1 / domain.largest_wavenumber());
      for (Index k = 0; k < coordinates.size(); ++k)
        for (const double sign : {-1, 1})
          {
            const double step  = sign * step_share * (k < 2 ? length : element.curve().max_speed());
            Nodes        moved = rule.nodes;
            for (double &coordinate : moved.*coordinates[k])
              coordinate += step;
            const Matrix trace = sample_trace(domain, element, excitation, rule.t, moved).values;
            for (Index j = 0; j < c * rule.t.size(); ++j)
              partials[k](row, j) += trace(j / c, j % c) / (2 * step);
          }
    }
  } // namespace

  FaceDerivatives
  FaceDerivatives::of_springs(const Motion &motion, const ConstView x)
  {
    const Domain   &domain = motion.space.domain();
    const Index     c      = domain.n_components();
    FaceDerivatives result;
    for (Index number = 0; number < motion.space.n_elements(); ++number)
      {
        const Element       &element   = motion.space.element(number);
        const FaceStiffness &stiffness = domain.condition(element.placement().edge).stiffness;
        if (stiffness.is_zero() || !motion.moves(number))
          continue;
        Part &part =
          result.parts.emplace_back(Part{number, mass_rule(element, motion.degree(number)), {}});
        const Matrix openings = at_points(motion.shapes.on(x, number), part.rule.values, c);
        part.partials.fill(Matrix(openings.n_rows(), openings.n_columns()));
        for (Index j = 0; j < part.rule.t.size(); ++j)
          for (Index row = 0; row < x.n_rows; ++row)
            for (const Index k : {2, 3})
              {
                const auto derivative = spring_derivative(
                  stiffness, c, part.rule.nodes.normal(j), k == 2 ? 1 : imaginary_unit,
                  {{openings(row, c * j), openings(row, c * j + c - 1)}});
                for (Index a = 0; a < c; ++a)
                  part.partials[k](row, c * j + a) = derivative[a];
              }
      }
    return result;
  }

  FaceDerivatives
  FaceDerivatives::of_data(const Motion                  &motion,
                           const std::vector<Excitation> &excitations,
                           const double                   accuracy)
  {
    const Domain   &domain = motion.space.domain();
    FaceDerivatives result;
    if (std::none_of(excitations.begin(), excitations.end(),
                     [](const Excitation &one) { return one.foreign || one.boundary; }))
      return result;
    for (Index number = 0; number < motion.space.n_elements(); ++number)
      {
        const Element &element = motion.space.element(number);
        if (!motion.moves(number) || domain.condition(element.placement().edge).is_collar())
          continue;
        // The data are taken to be no rougher than the solution.
        Part &part = result.parts.emplace_back(
          Part{number,
               element.rule(element.rule_size({domain.largest_wavenumber(), infinity, accuracy,
                                               motion.degree(number) + element.n_shapes()})),
               {}});
        part.partials.fill(Matrix(excitations.size(), domain.n_components() * part.rule.t.size()));
        for (Index load = 0; load < excitations.size(); ++load)
          if (const Excitation &own = excitations[load]; own.foreign || own.boundary)
            difference(domain, element, part.rule,
                       {own.foreign ? own.incident : IncidentField(), own.boundary, {}}, load,
                       part.partials);
      }
    return result;
  }

  void
  FaceDerivatives::add_derivatives(const Motion &motion, const View integrals) const
  {
    const Index c = motion.space.domain().n_components();
    for (const auto &[element, rule, partials] : parts)
      for (const Motion::Part &velocity : motion.on(element))
        {
          const Nodes moving = velocity.at(rule.t);
          Matrix      trace(integrals.n_rows, c * rule.t.size());
          for (Index k = 0; k < partials.size(); ++k)
            for (Index j = 0; j < rule.t.size(); ++j)
              add((moving.*coordinates[k])[j] + (k == 0 ? velocity.anchor.real() :
                                                 k == 1 ? velocity.anchor.imag() :
                                                          0),
                  partials[k].view().columns(c * j, c), trace.view().columns(c * j, c));
          multiply_add_groups(trace, rule.values, Op::none, c,
                              motion.shapes.on(integrals, element, velocity.velocity));
        }
  }

  void
  FaceDerivatives::add_gradient(const Motion &motion, const ConstView z, const View gradient) const
  {
    const Index c = motion.space.domain().n_components();
    for (const auto &[element, rule, partials] : parts)
      {
        const Matrix strengths = at_points(motion.shapes.on(z, element), rule.values, c);
        Nodes        by_nodes;
        for (Index k = 0; k < partials.size(); ++k)
          for (Index j = 0; j < rule.t.size(); ++j)
            (by_nodes.*coordinates[k])
              .push_back(std::inner_product(&strengths(0, c * j),
                                            &strengths(0, c * j) + c * z.n_rows,
                                            &partials[k](0, c * j), Complex())
                           .real());
        motion.add(element, rule.t, by_nodes, gradient);
      }
  }
} // namespace arcwave::internal
