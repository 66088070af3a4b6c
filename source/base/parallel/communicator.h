#pragma once

#include "base/dense/matrix.h"

#include <mpi.h>

#include <functional>
#include <memory>

namespace arcwave::internal
{
  /// The ranks that share a problem. With one rank it makes no MPI call, so MPI need not be
  /// running.
  class Communicator
  {
  public:
    Communicator() = default;

    /// Works on a duplicate, so the user's messages never meet ours.
    explicit Communicator(MPI_Comm communicator);

    Index
    rank() const
    {
      return this_rank;
    }

    Index
    size() const
    {
      return n_ranks;
    }

    /// The ranks that share this one's memory, itself included.
    Index
    n_on_machine() const
    {
      return n_neighbours;
    }

    MPI_Comm
    handle() const
    {
      return duplicate ? *duplicate : MPI_COMM_SELF;
    }

    /// Items of work are dealt to the ranks like cards.
    Index
    owner(const Index item) const
    {
      return item % n_ranks;
    }

    bool
    owns(const Index item) const
    {
      return owner(item) == this_rank;
    }

    /// Replaces the values by their sums over all ranks.
    void
    sum(double *values, Index n) const;
    void
    sum(Complex *values, Index n) const;
    void
    sum(View values) const;
    double
    sum(double value) const;

    void
    max(std::vector<double> &values) const;
    void
    max(std::vector<Index> &values) const;

    double
    max(double value) const;

    void
    broadcast(void *data, Index n_bytes, Index root) const;

    /// Gives every rank the root's copy, whatever its size.
    void
    broadcast(Matrix &matrix, Index root) const;

    /// Rejects, on all ranks, values that differ among them in their count, or by more than
    /// `tolerance` times the largest. `what` names them in the plural.
    void
    require_same(std::vector<double> values, double tolerance, const char *what) const;

    /// Runs work that does not communicate. If it throws on one rank, it throws on all.
    void
    together(const std::function<void()> &work) const;

  private:
    std::shared_ptr<MPI_Comm> duplicate;
    Index                     this_rank    = 0;
    Index                     n_ranks      = 1;
    Index                     n_neighbours = 1;
  };
} // namespace arcwave::internal
