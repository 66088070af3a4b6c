#include "compression/system_matrix.h"

#include "base/dense/blas.h"
#include "compression/network_matrix.h"
#include "compression/patch_matrix.h"
#include "compression/surface_matrix.h"

namespace arcwave::internal
{
  void
  StoredMap::sum_terms(const ConstView x, const View y, const bool transpose) const
  {
    if (communicator.size() == 1)
      return apply_own_term(x, y, transpose);
    const std::vector<Index> rows = own_rows().value_or(std::vector<Index>());
    Matrix                   term(rows.size(), x.n_columns);
    apply_own_term(selected_rows(x, rows), term, transpose);
    set_zero(y);
    add_to_rows(term, rows, y);
    communicator.sum(y);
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
    if (!space->domain().layered_medium)
      return assemble_unbounded(space, options, ranks, monitor, std::move(previous));
    if (previous)
      previous = std::shared_ptr(dynamic_cast<const SurfaceMatrix &>(*previous).unbounded);
    return std::make_shared<const SurfaceMatrix>(
      assemble_unbounded(space, options, ranks, monitor, std::move(previous)), options.accuracy,
      monitor);
  }
} // namespace arcwave::internal
