#include "compression/network_matrix.h"

#include "base/dense/blas.h"
#include "base/parallel/threads.h"
#include "compression/network_preconditioner.h"

namespace arcwave::internal
{
  namespace
  {
    /// Each thread sums into vectors of its own, so the columns of a product go in batches, of at
    /// most so many columns and entries.
    constexpr Index most_columns = 128, most_entries = Index(1) << 24U;
  } // namespace

  NetworkMatrix::NetworkMatrix(std::shared_ptr<const Discretization> discretization,
                               const Options                        &options,
                               Communicator                          ranks,
                               Monitor                              &monitor,
                               const NetworkMatrix                  *previous)
    : SystemMatrix(std::move(discretization), std::move(ranks))
    , places(previous != nullptr ? previous->places :
                                   std::make_shared<const Partition>(space->domain(), communicator))
  {
    communicator.together([&] { assemble_self_blocks(options, monitor, previous); });
    {
      const Monitor::Phase phase(monitor, "distant blocks");
      distant_blocks = previous != nullptr && space->extends(*previous->space) ?
                         previous->distant_blocks :
                         std::make_shared<const DistantBlocks>(*space, options.accuracy,
                                                               options.hierarchical, *places);
    }
    communicator.together([&] { assemble_cross_blocks(options, monitor, previous); });
    collect_errors(options);

    std::vector<bool> is_used(space->n_networks());
    for_each_use([&](const Index network, const Index rank) {
      is_used[network] = is_used[network] || rank == communicator.rank();
    });
    used_rows      = NetworkRows(*space, is_used);
    longest_vector = static_cast<Index>(communicator.max(
      static_cast<double>(std::max({Index(1), used_rows.size(), distant().n_inner_rows()}))));
  }

  void
  NetworkMatrix::assemble_self_blocks(const Options       &options,
                                      Monitor             &monitor,
                                      const NetworkMatrix *previous)
  {
    Monitor::Phase phase(monitor, "self blocks", space->n_networks());
    self_blocks.resize(space->n_networks());
    parallel_for(space->n_networks(), [&](const Index network) {
      if (previous != nullptr && previous->space->bases()[network] == space->bases()[network])
        self_blocks[network] = previous->self_blocks[network];
      else if (places->owns(network))
        self_blocks[network] =
          std::make_shared<const SelfBlock>(assemble_self_block(*space, network, options.accuracy));
      phase.advance();
    });
  }

  void
  NetworkMatrix::assemble_cross_blocks(const Options       &options,
                                       Monitor             &monitor,
                                       const NetworkMatrix *previous)
  {
    const auto &pairs   = distant().close_pairs();
    const auto  extends = [&](const Index network) {
      return previous != nullptr && space->basis(network).extends(previous->space->basis(network));
    };
    Monitor::Phase phase(monitor, "cross blocks", pairs.size());
    close_blocks.resize(pairs.size());
    parallel_for(pairs.size(), [&](const Index k) {
      const auto [i, j] = pairs[k];
      if (owner_of_pair(k) == communicator.rank())
        close_blocks[k] = extends(i) && extends(j) &&
                              previous->close_blocks[k]->serves(space->size(i), space->size(j)) ?
                            previous->close_blocks[k] :
                            std::make_shared<const CrossBlock>(*space, pairs[k], options.headroom,
                                                               options.accuracy);
      phase.advance();
    });
    for (const auto &block : close_blocks)
      if (block)
        owned_blocks.push_back(block.get());
  }

  void
  NetworkMatrix::collect_errors(const Options &options)
  {
    network_errors.assign(space->n_networks(), distant().empty() ? 0 : options.accuracy);
    const auto raise = [&](const Index network, const double error) {
      network_errors[network] = std::max(network_errors[network], error);
    };
    for (Index network = 0; network < space->n_networks(); ++network)
      if (self_blocks[network])
        raise(network, self_blocks[network]->error);
    modes_of_neighbours.assign(space->n_networks(), 0);
    for (const CrossBlock *block : owned_blocks)
      for (const Index side : {0, 1})
        {
          const Index network = side == 0 ? block->row_network() : block->column_network();
          raise(network, block->error());
          modes_of_neighbours[network] = std::max(
            modes_of_neighbours[network], static_cast<double>(block->neighbour_modes(side)));
        }
    communicator.max(network_errors);
    communicator.max(modes_of_neighbours);
  }

  Index
  NetworkMatrix::owner_of_pair(const Index number) const
  {
    // If all pairs are close, every rank needs every network anyway.
    return distant().empty() ? communicator.owner(number) :
                               places->owner(distant().close_pairs()[number][number % 2]);
  }

  void
  NetworkMatrix::for_each_use(const std::function<void(Index, Index)> &use) const
  {
    for (Index network = 0; network < space->n_networks(); ++network)
      {
        use(network, places->owner(network));
        use(network, distant().user(network));
      }
    for (Index k = 0; k < distant().close_pairs().size(); ++k)
      for (const Index network : distant().close_pairs()[k])
        use(network, owner_of_pair(k));
  }

  std::optional<std::vector<Index>>
  NetworkMatrix::own_rows() const
  {
    return used_rows.in(*space);
  }

  template <typename Number, typename AsUsed>
  void
  NetworkMatrix::add_close_blocks(const BasicView<const Number> x,
                                  const BasicView<Number>       y,
                                  const AsUsed                 &as_used) const
  {
    parallel_accumulate(owned_blocks.size(), y, [&](const Index k, const BasicView<Number> sum) {
      const Index a = owned_blocks[k]->row_network(), b = owned_blocks[k]->column_network();
      as_used(*owned_blocks[k])
        .add_product(used_rows.part(x, a), used_rows.part(x, b), used_rows.part(sum, a),
                     used_rows.part(sum, b));
    });
  }

  void
  NetworkMatrix::for_each_batch(const Index                              n_columns,
                                const std::function<void(Index, Index)> &body) const
  {
    const Index batch = std::clamp<Index>(most_entries / longest_vector, 1, most_columns);
    for (Index first = 0; first < n_columns; first += batch)
      body(first, std::min(batch, n_columns - first));
  }

  void
  NetworkMatrix::apply_own_term(const ConstView x, const View y, const bool /*transpose*/) const
  {
    parallel_for(space->n_networks(), [&](const Index network) {
      const View result = used_rows.part(y, network);
      set_zero(result);
      if (self_blocks[network])
        self_block(network).add_product(used_rows.part(x, network), result);
    });
    for_each_batch(x.n_columns, [&](const Index first, const Index n) {
      add_close_blocks(x.columns(first, n), y.columns(first, n),
                       [](const CrossBlock &block) -> const CrossBlock & { return block; });
      distant().add_product(space->domain().kernel, used_rows, x.columns(first, n),
                            y.columns(first, n));
    });
  }

  void
  NetworkMatrix::apply(const ConstView x, const View y, const bool transpose) const
  {
    sum_terms(x, y, transpose);
  }

  Matrix
  NetworkMatrix::apply_coupling(const BasicView<const Single> x, const double negligible) const
  {
    Matrix y(x.n_rows, x.n_columns);
    for_each_batch(x.n_columns, [&](const Index first, const Index n) {
      {
        SingleMatrix close(x.n_rows, n);
        add_close_blocks(x.columns(first, n), close.view(),
                         [&](const CrossBlock &block) { return block.rough(negligible); });
        copy(close.view(), y.view().columns(first, n));
      }
      if (!distant().empty())
        distant().add_product(space->domain().kernel, used_rows, Matrix(x.columns(first, n)),
                              y.view().columns(first, n));
    });
    Exchange exchange(communicator);
    if (communicator.size() > 1)
      for_each_use([&](const Index network, const Index rank) {
        exchange.share(used_rows.offset(network), space->size(network), places->owner(network),
                       rank);
      });
    exchange.give_back(y);
    return y;
  }

  Matrix
  NetworkMatrix::expanded() const
  {
    const Index n = space->size();
    if (space->n_networks() == 1)
      {
        Matrix dense = self_blocks[0] ? self_block(0).expanded<Complex>() : Matrix(n, n);
        communicator.sum(dense);
        return dense;
      }
    Matrix dense(n, n);
    for (Index network = 0; network < space->n_networks(); ++network)
      if (self_blocks[network])
        copy(
          self_block(network).expanded<Complex>().view(),
          space->part(dense.view(), network).columns(space->offset(network), space->size(network)));
    for (const CrossBlock *block : owned_blocks)
      {
        const auto part = [&](const Index rows, const Index columns) {
          return space->part(dense.view(), rows)
            .columns(space->offset(columns), space->size(columns));
        };
        block->add_to(part(block->row_network(), block->column_network()));
        transpose_into<Complex>(part(block->row_network(), block->column_network()),
                                part(block->column_network(), block->row_network()));
      }
    if (!distant().empty())
      {
        const std::vector<Index> own = used_rows.in(*space);
        Matrix                   term(own.size(), n);
        distant().add_product(space->domain().kernel, used_rows,
                              selected_rows(identity_matrix<Complex>(n), own), term);
        add_to_rows(term, own, dense);
      }
    communicator.sum(dense);
    return dense;
  }

  std::shared_ptr<const StoredMap>
  NetworkMatrix::preconditioner(const double     threshold,
                                Monitor         &monitor,
                                const StoredMap *previous,
                                const bool       keep_coarse) const
  {
    const auto *earlier = dynamic_cast<const NetworkPreconditioner *>(previous);
    return std::make_shared<const NetworkPreconditioner>(*this, threshold, monitor, earlier,
                                                         keep_coarse && earlier != nullptr);
  }

  Index
  NetworkMatrix::n_bytes() const
  {
    Index n = distant().n_bytes();
    for (const auto &block : self_blocks)
      n += block ? block->matrix.n_bytes() : 0;
    for (const CrossBlock *block : owned_blocks)
      n += block->n_bytes();
    return n;
  }

  double
  NetworkMatrix::nonzero_share() const
  {
    Index n = 0;
    for (const auto &block : self_blocks)
      n += block ? block->matrix.n_rows() * block->matrix.n_rows() : 0;
    for (const CrossBlock *block : owned_blocks)
      n += 2 * std::min(block->n_rows(), space->size(block->row_network())) *
           std::min(block->n_columns(), space->size(block->column_network()));
    return static_cast<double>(n) / square(static_cast<double>(n_rows()));
  }
} // namespace arcwave::internal
