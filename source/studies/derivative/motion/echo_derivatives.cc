#include "studies/derivative/motion/echo_derivatives.h"

#include "base/dense/blas.h"

namespace arcwave::internal
{
  EchoDerivatives::EchoDerivatives(const Motion &motion, const double accuracy)
  {
    if (!motion.space.domain().boundary)
      return;
    for (const EchoTerm &term : EchoTerm::among_arcs(motion.space, accuracy))
      {
        add_side(motion, term, term.sources, {}, accuracy);
        if (term.face)
          add_side(motion, term,
                   Support(motion.space, {}, term.layered_medium, term.rule, accuracy), term.face,
                   accuracy);
      }
  }

  void
  EchoDerivatives::add_side(const Motion              &motion,
                            const EchoTerm            &term,
                            const Support             &standing,
                            const std::optional<Index> face,
                            const double               accuracy)
  {
    const Domain &domain = motion.space.domain();
    FieldWork     moving(
          motion,
          [&](const Index element) {
        return motion.moves(element) &&
               Support::belongs_to(domain, domain.graph.edges[motion.space.edge_of(element)], face);
      },
          {},
          [&](const Edge &edge) {
        return Support::integrand(term.layered_medium, term.rule, *edge.curve, accuracy);
      });
    if (moving.rules().parts.empty())
      return;
    const double centre = (domain.geometry->box.low + domain.geometry->box.high).real() / 2;
    Matrix       traction_components =
      product(term.all_moments(standing, centre, true), Op::transpose,
              term.all_moments(Support(domain, moving.rules(), term.layered_medium, accuracy),
                               centre, false));
    sides.push_back({standing, std::move(moving), std::move(traction_components)});
  }

  Matrix
  EchoDerivatives::Side::traction_components_of(const ConstView x) const
  {
    return product(standing.gather(transposed(x)), Op::none, traction_components);
  }

  void
  EchoDerivatives::add_products(const Motion &motion, const ConstView x, const View y) const
  {
    if (sides.empty())
      return;
    const Matrix densities = motion.shapes.spread(x);
    Matrix       on_moving(x.n_columns, motion.n_velocities() * motion.shapes.size()),
      on_standing(y.n_columns, y.n_rows);
    for (const Side &side : sides)
      {
        side.moving.add_derivatives(motion, side.traction_components_of(x), on_moving);
        side.standing.scatter_add(product(side.moving.moving_sources(motion, densities), Op::none,
                                          side.traction_components, Op::transpose),
                                  on_standing);
      }
    add(1, motion.shapes.collect(on_moving), y);
    add(1, transposed(on_standing), y);
  }

  void
  EchoDerivatives::add_gradient(const Motion   &motion,
                                const ConstView z,
                                const ConstView x,
                                const View      gradient) const
  {
    for (const Side &side : sides)
      {
        side.moving.add_gradient(motion, motion.shapes.spread(z), side.traction_components_of(x),
                                 gradient);
        side.moving.add_gradient(motion, motion.shapes.spread(x), side.traction_components_of(z),
                                 gradient);
      }
  }
} // namespace arcwave::internal
