#include "operators/system_matrix.h"

#include "base/dense.h"
#include "base/parallel.h"

namespace arcwave::internal
{
  SystemMatrix::SystemMatrix(std::shared_ptr<const Discretization> discretization,
                             const Settings                       &settings,
                             Communicator                          ranks,
                             Monitor                              &monitor,
                             const SystemMatrix                   *previous)
    : space(std::move(discretization))
    , communicator(std::move(ranks))
  {
    communicator.together([&] { assemble_self_blocks(settings, monitor, previous); });
    {
      const Monitor::Phase phase(monitor, "distant blocks");
      distant_blocks = previous != nullptr ?
                         previous->distant_blocks :
                         std::make_shared<const DistantBlocks>(space->scene(), settings.accuracy,
                                                               settings.hierarchical, communicator);
    }
    communicator.together([&] { assemble_cross_blocks(settings, monitor, previous); });
    collect_errors(settings);
  }

  void
  SystemMatrix::assemble_self_blocks(const Settings     &settings,
                                     Monitor            &monitor,
                                     const SystemMatrix *previous)
  {
    Monitor::Phase phase(monitor, "self blocks", space->n_arcs());
    self_blocks.resize(space->n_arcs());
    parallel_for(space->n_arcs(), [&](const Index arc) {
      if (previous != nullptr && previous->space->size(arc) == space->size(arc))
        self_blocks[arc] = previous->self_blocks[arc];
      else if (communicator.owns(arc))
        self_blocks[arc] = std::make_shared<const SelfBlock>(
          assemble_self_block(space->scene(), arc, space->n_modes()[arc], settings.accuracy));
      phase.advance();
    });
  }

  void
  SystemMatrix::assemble_cross_blocks(const Settings     &settings,
                                      Monitor            &monitor,
                                      const SystemMatrix *previous)
  {
    const auto &pairs      = distant().close_pairs();
    const auto  most_modes = [&](const Index arc) {
      return settings.headroom ? 2 * space->n_modes()[arc] + 16 : space->n_modes()[arc];
    };
    Monitor::Phase phase(monitor, "cross blocks", pairs.size());
    close_blocks.resize(pairs.size());
    parallel_for(pairs.size(), [&](const Index k) {
      const auto [i, j] = pairs[k];
      if (communicator.owns(k))
        close_blocks[k] =
          previous != nullptr && previous->close_blocks[k]->serves(space->size(i), space->size(j)) ?
            previous->close_blocks[k] :
            std::make_shared<const CrossBlock>(space->scene(), pairs[k],
                                               std::array{most_modes(i), most_modes(j)},
                                               settings.accuracy);
      phase.advance();
    });
    for (const auto &block : close_blocks)
      if (block)
        owned_blocks.push_back(block.get());
  }

  void
  SystemMatrix::collect_errors(const Settings &settings)
  {
    arc_errors.assign(space->n_arcs(), distant().empty() ? 0 : settings.accuracy);
    const auto raise = [&](const Index arc, const double error) {
      arc_errors[arc] = std::max(arc_errors[arc], error);
    };
    for (Index arc = 0; arc < space->n_arcs(); ++arc)
      if (self_blocks[arc])
        raise(arc, self_blocks[arc]->error);
    arc_reaches.assign(space->n_arcs(), 0);
    for (const CrossBlock *block : owned_blocks)
      for (const Index side : {0, 1})
        {
          const Index arc = side == 0 ? block->row_arc() : block->column_arc();
          raise(arc, block->error());
          arc_reaches[arc] = std::max(arc_reaches[arc], static_cast<double>(block->reach(side)));
        }
    communicator.max(arc_errors);
    communicator.max(arc_reaches);
  }

  void
  SystemMatrix::add_coupling(const ConstView x, const View y, const double negligible) const
  {
    // Each thread sums into vectors of its own, so their number is kept down.
    constexpr Index most_columns = 128;
    for (Index first = 0; first < x.n_columns; first += most_columns)
      {
        const Index n = std::min(most_columns, x.n_columns - first);
        parallel_accumulate(
          owned_blocks.size(), y.columns(first, n), [&](const Index k, const View sum) {
            owned_blocks[k]->add_product(*space, x.columns(first, n), sum, negligible);
          });
        distant().add_product(*space, x.columns(first, n), y.columns(first, n));
      }
    communicator.sum(y);
  }

  void
  SystemMatrix::apply(const ConstView x, const View y, const bool /*transpose*/) const
  {
    parallel_for(space->n_arcs(), [&](const Index arc) {
      const View result = space->part(y, arc);
      set_zero(result);
      if (self_blocks[arc])
        self_block(arc).add_product(space->part(x, arc), result);
    });
    add_coupling(x, y, 0);
  }

  Matrix
  SystemMatrix::apply_coupling(const ConstView x, const double negligible) const
  {
    Matrix y(x.n_rows, x.n_columns);
    add_coupling(x, y, negligible);
    return y;
  }

  Index
  SystemMatrix::n_bytes() const
  {
    Index n = distant().n_bytes();
    for (const auto &block : self_blocks)
      n += block ? block->matrix.n_bytes() : 0;
    for (const CrossBlock *block : owned_blocks)
      n += block->n_bytes();
    return n;
  }

  double
  SystemMatrix::nonzero_share() const
  {
    Index n = 0;
    for (const auto &block : self_blocks)
      n += block ? block->matrix.n_rows() * block->matrix.n_rows() : 0;
    for (const CrossBlock *block : owned_blocks)
      n += 2 * std::min(block->n_rows(), space->size(block->row_arc())) *
           std::min(block->n_columns(), space->size(block->column_arc()));
    return static_cast<double>(n) / square(static_cast<double>(n_rows()));
  }
} // namespace arcwave::internal
