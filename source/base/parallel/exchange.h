#pragma once

#include "base/parallel/communicator.h"

#include <map>

namespace arcwave::internal
{
  /// Passes rows of vectors between the ranks that own them and those that use them. Only ranks
  /// that have rows in common send or wait for each other. The rows may lie anywhere on each rank,
  /// as long as their order is the same.
  class Exchange
  {
  public:
    explicit Exchange(Communicator ranks);

    /// Both ranks must say so, and any other may. Saying it again changes nothing.
    void
    share(Index first_row, Index n_rows, Index owner, Index user);

    /// Gives the users the owners' values.
    void
    fetch(View vectors) const;

    /// Adds the users' values to the owners', and leaves zeros in their place.
    void
    give_back(View vectors) const;

  private:
    /// For each other rank, the number of rows from each first row on.
    using Runs = std::map<Index, std::map<Index, Index>>;

    void
    transfer(const Runs &from, const Runs &to, bool adds, View vectors) const;

    Communicator ranks;
    Runs         lent, borrowed;
  };
} // namespace arcwave::internal
