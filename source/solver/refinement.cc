#include "solver/refinement.h"

#include "base/parallel.h"
#include "common/limits.h"
#include "spaces/series_basis.h"

namespace arcwave::internal
{
  namespace
  {
    /// A series ends at the highest degree, but panels can be halved for ever. A first mesh may
    /// miss a layer that takes a few rounds to find.
    constexpr Index most_idle_meshes = 4;

    /// Replaces each basis for which `replacement(network)` is not null.
    template <typename Replacement>
    std::optional<Bases>
    replaced(const Discretization &space, const Replacement &replacement)
    {
      Bases bases = space.bases();
      parallel_for(bases.size(), [&](const Index network) {
        if (std::shared_ptr<const Basis> basis = replacement(network))
          bases[network] = std::move(basis);
      });
      return bases == space.bases() ? std::nullopt : std::optional(std::move(bases));
    }
  } // namespace

  Refinement::Refinement(const ErrorBudget &budget, const bool automatic)
    : budget(budget)
    , automatic(automatic)
  {}

  Refinement::Step
  Refinement::next(const Estimate &estimate, const Discretization &space, const double accuracy)
  {
    if (estimate.largest_error() <= budget.tolerance)
      return {};
    Step step{finer_accuracy(estimate, accuracy), {}};
    // The tails of a series may be the noise of the blocks, but those that results feel are far
    // above it.
    if (automatic && (!step.accuracy || space.n_elements() > space.n_networks()))
      step.bases = finer_bases(estimate, space);
    return step;
  }

  std::optional<double>
  Refinement::finer_accuracy(const Estimate &estimate, const double accuracy)
  {
    // Near a resonance the inverse magnifies what the blocks neglect. Finer blocks are no use while
    // fixed degrees cause a larger error.
    const double finer =
      std::max(accuracy * budget.for_operator() / estimate.operator_error, epsilon);
    if (!(estimate.operator_error >
            (automatic ? budget.most_for_operator() : 0.3 * estimate.largest_error()) &&
          finer < 0.5 * accuracy && estimate.operator_error < 0.5 * earlier_operator_error))
      return {};
    earlier_operator_error = estimate.operator_error;
    return finer;
  }

  std::optional<Bases>
  Refinement::finer_bases(const Estimate &estimate, const Discretization &space)
  {
    std::optional<Bases> bases = replaced(space, [&](const Index network) {
      const Excess *first = &estimate.excesses[space.first_element(network)];
      return space.basis(network).refined({first, first + space.basis(network).members().size()});
    });
    if (!bases ||
        std::equal(bases->begin(), bases->end(), space.bases().begin(),
                   [](const auto &own, const auto &earlier) { return own->extends(*earlier); }))
      return bases;

    earlier_operator_error = infinity;
    n_idle_meshes          = estimate.largest_error() < 0.5 * best_error ? 0 : n_idle_meshes + 1;
    best_error             = std::min(best_error, estimate.largest_error());
    return n_idle_meshes > most_idle_meshes ? std::nullopt : bases;
  }

  std::optional<Bases>
  bases_for_sources(const Discretization          &space,
                    const std::vector<Excitation> &excitations,
                    const double                   tolerance)
  {
    std::vector<Planar> sources;
    for (const Excitation &excitation : excitations)
      if (excitation.source)
        sources.push_back(*excitation.source);
    if (sources.empty())
      return {};
    return replaced(space, [&](const Index network) {
      return space.basis(network).graded_towards(sources, tolerance);
    });
  }

  std::optional<Bases>
  bases_for_data(const Discretization &space, const RightHandSides &data, const double tolerance)
  {
    return replaced(space, [&](const Index network) {
      const Index n_modes = std::min(data.n_modes(network, tolerance), common::highest_degree + 1);
      return n_modes > space.basis(network).n_functions() ?
               std::make_shared<const SeriesBasis>(space.scene(), space.scene().first_arc(network),
                                                   n_modes) :
               nullptr;
    });
  }
} // namespace arcwave::internal
