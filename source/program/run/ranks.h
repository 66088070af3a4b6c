#pragma once

#include <mpi.h>

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace arcwave::app
{
  /// The processes of a run. MPI is started only under a launcher, since that takes longer than
  /// most problems do.
  class Ranks
  {
  public:
    /// This process alone.
    Ranks() = default;

    Ranks(int &argc, char **&argv);

    Ranks(const Ranks &) = delete;
    Ranks &
    operator=(const Ranks &) = delete;

    ~Ranks();

    std::size_t
    size() const
    {
      return n_ranks;
    }

    std::size_t
    rank() const
    {
      return this_rank;
    }

    /// The ranks that share this one's memory and processors, itself included.
    unsigned int
    n_on_machine() const
    {
      return n_neighbours;
    }

    /// The rank that prints and writes.
    bool
    is_root() const
    {
      return this_rank == 0;
    }

    /// For the library, if all ranks share a problem.
    MPI_Comm
    communicator() const
    {
      return n_ranks > 1 ? MPI_COMM_WORLD : MPI_COMM_SELF;
    }

    /// Sets the limit for TBB and BLAS, and returns it. With 0, the ranks on a machine share the
    /// processors that they may use. A cap on memory may leave room for fewer.
    unsigned int
    limit_threads(unsigned int n_threads) const;

    /// Runs work that does not communicate. If it fails on one rank, all throw that Failure.
    void
    separately(const std::function<void()> &work) const;

    /// The same for work that does. If a rank fails while the others wait for it, it ends them all.
    void
    jointly(const std::function<void()> &work) const;

    /// Gives all ranks the bytes of one.
    void
    broadcast(std::string &bytes, std::size_t from = 0) const;

    std::size_t
    least(std::size_t value) const;

    /// The first rank whose bytes are not those of the root, on all ranks.
    std::optional<std::size_t>
    first_to_differ(const std::string &bytes) const;

    /// The bytes of each rank, on the root.
    std::vector<std::string>
    gather(std::string bytes) const;

  private:
    void
    agree(const std::function<void()> &work, double seconds_to_wait) const;

    /// Apart from MPI_COMM_WORLD, on which the library may be waiting.
    MPI_Comm own = MPI_COMM_NULL;
    /// The ranks on this machine.
    MPI_Comm     machine   = MPI_COMM_NULL;
    std::size_t  this_rank = 0, n_ranks = 1;
    unsigned int n_neighbours = 1;
  };
} // namespace arcwave::app
