#include "hmatrix/h2_matrix.h"

namespace arcwave::internal::hmatrix
{
  namespace
  {
    /// Each thread sums into vectors of its own, so the columns of a product go in batches, of at
    /// most so many columns and entries.
    constexpr Index most_columns = 128, most_entries = Index(1) << 22U;
  } // namespace

  H2Matrix::H2Matrix(ClusterTree                      tree,
                     std::shared_ptr<const Generator> generator,
                     const Settings                  &settings,
                     Communicator                     ranks,
                     Monitor                         &monitor,
                     std::shared_ptr<const H2Matrix>  previous)
    : entries(std::move(generator))
    , blocks(std::make_shared<const Partition>(std::move(tree),
                                               *entries,
                                               settings.admissibility,
                                               settings.top_depth,
                                               std::move(ranks),
                                               previous ? previous->blocks.get() : nullptr))
    , near(*blocks, previous ? &previous->near : nullptr)
    , far(*blocks, *entries, settings.far_field, previous ? &previous->far : nullptr)
  {
    previous.reset();
    blocks->ranks.together([&] { near.assemble(*entries, monitor); });
    {
      const Monitor::Phase phase(monitor, "far field");
      far.assemble();
    }

    const double longest = blocks->ranks.max(
      static_cast<double>(std::max({Index(1), near.n_inner_rows(), far.n_inner_rows()})));
    batch = std::clamp<Index>(most_entries / static_cast<Index>(longest), 1, most_columns);
  }

  void
  H2Matrix::add_product(const ConstView x, const View y) const
  {
    for (Index first = 0; first < x.n_columns; first += batch)
      {
        const Index n = std::min(batch, x.n_columns - first);
        near.add_product(x.columns(first, n), y.columns(first, n));
        far.add_product(x.columns(first, n), y.columns(first, n));
      }
  }
} // namespace arcwave::internal::hmatrix
