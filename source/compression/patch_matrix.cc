#include "compression/patch_matrix.h"

#include "base/dense/blas.h"
#include "base/parallel/threads.h"
#include "compression/nested_inverse.h"
#include "compression/pins.h"
#include "operators/terms/cross_block.h"

namespace arcwave::internal
{
  namespace
  {
    /// What a cluster neglects must lie below the root of the energy of a sliver, and so further
    /// down than the threshold between whole networks: with three times this, GMRES stalls on a
    /// real map. In a wave, inertia holds the slivers.
    template <typename Number>
    constexpr double threshold_share = std::is_same_v<Number, double> ? 0.005 : 0.2;

    /// So much damping, over the accuracy, keeps the inverse from magnifying the errors of the
    /// blocks where a loop rings.
    constexpr double damping_share = 0.03;

    /// That of a definite matrix, and of most of any other.
    double
    sign_of(const Domain &domain)
    {
      return std::any_of(domain.arcs.begin(), domain.arcs.end(),
                         [](const ArcDefinition &arc) { return arc.kind == ArcKind::crack; }) ?
               -1 :
               1;
    }
  } // namespace

  template <typename Number>
  class PatchMatrix<Number>::Inverse : public StoredMap
  {
  public:
    Inverse(const PatchMatrix &matrix, const double threshold, Monitor &monitor)
      : StoredMap(matrix.space, matrix.communicator)
      , holds(matrix.holds)
    {
      communicator.together([&] {
        if (!matrix.blocks)
          return;
        order = matrix.blocks->patchwork.order;
        inverse.emplace(*matrix.blocks, sign_of(space->domain()), shifts(matrix),
                        threshold_share<Number> * threshold, monitor);
      });
    }

    void
    apply(const ConstView x, const View y, const bool /*transpose*/) const override
    {
      if (inverse)
        holds->solve(x, y, [&](const View b) {
          apply_in_order<Number>(order, b, b, [&](BasicMatrix<Number> ordered) {
            return *inverse * std::move(ordered);
          });
        });
      else
        set_zero(y);
      communicator.sum(y);
    }

    Index
    n_bytes() const override
    {
      return inverse ? inverse->n_bytes() : 0;
    }

  private:
    /// In the order of the patches.
    std::vector<Number>
    shifts(const PatchMatrix &matrix) const
    {
      std::vector<Number> by_unknown(order.size()), ordered(order.size());
      if constexpr (std::is_same_v<Number, Complex>)
        by_unknown.assign(order.size(), {0, damping_share * matrix.accuracy});
      for (const Index pin : choose_pins(holds->holds()))
        by_unknown[pin] -= 1;
      std::transform(order.begin(), order.end(), ordered.begin(),
                     [&](const Index unknown) { return by_unknown[unknown]; });
      return ordered;
    }

    std::shared_ptr<const BlockHolds>    holds;
    std::vector<Index>                   order;
    std::optional<NestedInverse<Number>> inverse;
  };

  template <typename Number>
  PatchMatrix<Number>::PatchMatrix(std::shared_ptr<const Discretization> discretization,
                                   const double                          accuracy,
                                   Communicator                          ranks,
                                   Monitor                              &monitor)
    : SystemMatrix(std::move(discretization), std::move(ranks))
    , accuracy(accuracy)
  {
    const Domain &domain = space->domain();
    network_errors.resize(space->n_networks());
    modes_of_neighbours.resize(space->n_networks());
    communicator.together([&] {
      if (!communicator.owns(0))
        return;
      blocks = std::make_unique<const PatchBlocks<Number>>(*space, accuracy, stiffening(), monitor);
      holds  = std::make_shared<const BlockHolds>(*space);
      network_errors = blocks->errors;
      parallel_for(space->n_networks(), [&](const Index network) {
        if (const std::optional<Index> arc = space->basis(network).series_arc())
          {
            const Disc &disc             = domain.curve(*arc).disc();
            modes_of_neighbours[network] = static_cast<double>(modes_from_edges(
              domain, *arc, domain.graph.edges_near({disc.centre, 2 * disc.radius}), accuracy));
          }
      });
    });
    communicator.max(network_errors);
    communicator.max(modes_of_neighbours);
  }

  template <typename Number>
  void
  PatchMatrix<Number>::apply(const ConstView x, const View y, const bool /*transpose*/) const
  {
    if (blocks)
      {
        apply_in_order<Number>(
          blocks->patchwork.order, x, y,
          [&](const BasicMatrix<Number> &ordered) { return *blocks * ordered; });
        holds->add_product(x, y);
      }
    else
      set_zero(y);
    communicator.sum(y);
  }

  template <typename Number>
  std::shared_ptr<const StoredMap>
  PatchMatrix<Number>::preconditioner(const double threshold,
                                      Monitor     &monitor,
                                      const StoredMap * /*previous*/,
                                      const bool /*keep_coarse*/) const
  {
    return std::make_shared<const Inverse>(*this, threshold, monitor);
  }

  template <typename Number>
  Index
  PatchMatrix<Number>::n_bytes() const
  {
    return blocks ? blocks->n_bytes() : 0;
  }

  template <typename Number>
  double
  PatchMatrix<Number>::stiffening() const
  {
    return std::is_same_v<Number, double> ? accuracy : 0;
  }

  template <typename Number>
  double
  PatchMatrix<Number>::nonzero_share() const
  {
    return static_cast<double>(n_bytes()) / sizeof(Number) / square(static_cast<double>(n_rows()));
  }

  template class PatchMatrix<double>;
  template class PatchMatrix<Complex>;
} // namespace arcwave::internal
