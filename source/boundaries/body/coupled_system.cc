#include "boundaries/body/coupled_system.h"

#include "base/dense/blas.h"

namespace arcwave::internal
{
  CoupledSystem::CoupledSystem(System           given,
                               const Reflector &reflector,
                               const Index      n_motions,
                               const bool       is_real,
                               const double     gauge,
                               const double     accuracy)
    : system(std::move(given))
    , space(system.matrix->discretization())
    , traces(space, reflector.places, accuracy)
    , arcs(system, reflector, traces, gauge, accuracy)
    , reflector(reflector)
    , n_motions(n_motions)
    , is_real(is_real)
    , krylov(space.size() + n_motions, [this](const Matrix &d) {
      return evaluate(d, BodyModel::Extent::near_boundary).image;
    })
  {
    const double modulus = magnitude(space.domain().medium().mu);
    for (Index network = 0; network < space.n_networks(); ++network)
      {
        const double extent = space.domain().network(network).extent();
        weights.insert(weights.end(), space.size(network), 1 / (extent * std::sqrt(modulus)));
        if (space.basis(network).kind() == SourceKind::force)
          motion_length = std::max(motion_length, extent);
      }
  }

  CoupledSystem::State
  CoupledSystem::evaluate(const Matrix &d, const BodyModel::Extent extent) const
  {
    const BodyModel &model = reflector.model;
    Matrix           moments(space.size(), 1);
    for (Index i = 0; i < space.size(); ++i)
      moments(i, 0) = d(i, 0) / weights[i];
    State state{arcs.densities(moments), {}, {}, {}, {}};
    for (Index i = 0; is_real && i < space.size(); ++i)
      state.densities(i, 0).imag(0);
    state.trace  = traces.of(state.densities);
    state.smooth = reflector.reflect(state.trace, extent);
    for (Index k = 0; k < n_motions; ++k)
      model.rigid_motions.add(motion_length *
                                (is_real ? d(space.size() + k, 0).real() : d(space.size() + k, 0)),
                              k, state.smooth.displacement);
    state.sources = reflector.sources_of_echo(state.trace, state.smooth.displacement);
    moments       = arcs.apply(state.densities, std::move(moments));
    traces.add_moments(state.sources, moments);
    state.image = weighted(moments, state.smooth.imbalance, 1);
    return state;
  }

  Matrix
  CoupledSystem::weighted(const Matrix               &moments,
                          const std::vector<Complex> &imbalance,
                          const double                sign) const
  {
    Matrix result(space.size() + n_motions, 1);
    for (Index i = 0; i < space.size(); ++i)
      result(i, 0) = weights[i] * moments(i, 0);
    for (Index k = 0; k < std::min(n_motions, imbalance.size()); ++k)
      result(space.size() + k, 0) =
        sign * imbalance[k] / (magnitude(space.domain().medium().mu) * motion_length);
    return result;
  }

  Index
  CoupledSystem::correct(const Matrix &residual, const double target, Matrix &d)
  {
    constexpr Index most_iterations = 500;

    const Index before = krylov.size();
    add(1, krylov.solve(residual, target, most_iterations), d);
    return krylov.size() - before;
  }

  double
  CoupledSystem::leverage() const
  {
    return n_motions > 0 ? std::min(1., square(motion_length / reflector.model.mesh.diameter())) :
                           1;
  }
} // namespace arcwave::internal
