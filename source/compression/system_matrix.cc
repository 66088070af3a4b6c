#include "compression/system_matrix.h"

#include "compression/network_matrix.h"
#include "compression/patch_matrix.h"
#include "compression/surface_matrix.h"

namespace arcwave::internal
{
  std::vector<Index>
  StoredMap::rows_of(const std::function<bool(Index)> &is_chosen) const
  {
    std::vector<Index> rows;
    for (Index network = 0; network < space->n_networks(); ++network)
      for (Index k = 0, n = is_chosen(network) ? space->size(network) : 0; k < n; ++k)
        rows.push_back(space->offset(network) + k);
    return rows;
  }

  bool
  SystemMatrix::Options::asks_for_patches(const Discretization &space) const
  {
    Index n = 0;
    for (Index network = 0; network < space.n_networks(); ++network)
      n += space.basis(network).series_arc() ? 0 : space.size(network);
    return static_cast<double>(n) > most_dense_unknowns;
  }

  namespace
  {
    std::shared_ptr<const SystemMatrix>
    assemble_unbounded(const std::shared_ptr<const Discretization> &space,
                       const SystemMatrix::Options                 &options,
                       const Communicator                          &ranks,
                       Monitor                                     &monitor,
                       std::shared_ptr<const SystemMatrix>          previous)
    {
      if (!options.asks_for_patches(*space))
        return std::make_shared<const NetworkMatrix>(
          space, options, ranks, monitor, dynamic_cast<const NetworkMatrix *>(previous.get()));
      previous.reset();
      if (space->domain().is_definite())
        return std::make_shared<const PatchMatrix<double>>(space, options.accuracy, ranks, monitor);
      return std::make_shared<const PatchMatrix<Complex>>(space, options.accuracy, ranks, monitor);
    }
  } // namespace

  std::shared_ptr<const SystemMatrix>
  SystemMatrix::assemble(const std::shared_ptr<const Discretization> &space,
                         const Options                               &options,
                         const Communicator                          &ranks,
                         Monitor                                     &monitor,
                         std::shared_ptr<const SystemMatrix>          previous)
  {
    if (!space->domain().substrate)
      return assemble_unbounded(space, options, ranks, monitor, std::move(previous));
    if (previous)
      previous = std::shared_ptr(dynamic_cast<const SurfaceMatrix &>(*previous).unbounded);
    return std::make_shared<const SurfaceMatrix>(
      assemble_unbounded(space, options, ranks, monitor, std::move(previous)), options.accuracy,
      monitor);
  }
} // namespace arcwave::internal
