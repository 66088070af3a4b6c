#include "base/parallel/exchange.h"

#include "base/dense/blas.h"
#include "base/invariant.h"

#include <limits>

namespace arcwave::internal
{
  namespace
  {
    /// A matrix for the runs of one rank.
    Matrix
    message_for(const std::map<Index, Index> &runs, const Index n_columns)
    {
      Index n = 0;
      for (const auto &run : runs)
        n += run.second;
      ARCWAVE_ASSERT(n * n_columns <= std::numeric_limits<int>::max());
      return {n, n_columns};
    }

    /// Calls visit(its rows in the vectors, its rows in the message) for each run.
    template <typename Visit>
    void
    for_each_run(const std::map<Index, Index> &runs,
                 const View                    vectors,
                 const View                    message,
                 const Visit                  &visit)
    {
      Index row = 0;
      for (const auto &[first, n] : runs)
        {
          visit(vectors.rows(first, n), message.rows(row, n));
          row += n;
        }
    }
  } // namespace

  Exchange::Exchange(Communicator ranks)
    : ranks(std::move(ranks))
  {}

  void
  Exchange::share(const Index first_row, const Index n_rows, const Index owner, const Index user)
  {
    if (owner == user || n_rows == 0)
      return;
    if (owner == ranks.rank())
      lent[user][first_row] = n_rows;
    else if (user == ranks.rank())
      borrowed[owner][first_row] = n_rows;
  }

  void
  Exchange::fetch(const View vectors) const
  {
    transfer(lent, borrowed, false, vectors);
  }

  void
  Exchange::give_back(const View vectors) const
  {
    transfer(borrowed, lent, true, vectors);
  }

  void
  Exchange::transfer(const Runs &from, const Runs &to, const bool adds, const View vectors) const
  {
    if (from.empty() && to.empty())
      return;
    std::vector<Matrix>      messages;
    std::vector<MPI_Request> requests(to.size() + from.size());
    for (const Runs *runs_by_rank : {&to, &from})
      for (const auto &[rank, runs] : *runs_by_rank)
        messages.push_back(message_for(runs, vectors.n_columns));

    Index k = 0;
    for (const auto &[rank, runs] : to)
      {
        MPI_Irecv(messages[k].data(), static_cast<int>(messages[k].size()), MPI_C_DOUBLE_COMPLEX,
                  static_cast<int>(rank), 0, ranks.handle(), &requests[k]);
        ++k;
      }
    for (const auto &[rank, runs] : from)
      {
        for_each_run(runs, vectors, messages[k], [&](const View own, const View sent) {
          copy(own, sent);
          if (adds)
            set_zero(own);
        });
        MPI_Isend(messages[k].data(), static_cast<int>(messages[k].size()), MPI_C_DOUBLE_COMPLEX,
                  static_cast<int>(rank), 0, ranks.handle(), &requests[k]);
        ++k;
      }
    MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);

    k = 0;
    for (const auto &[rank, runs] : to)
      for_each_run(runs, vectors, messages[k++], [&](const View own, const View received) {
        if (adds)
          add(1, received, own);
        else
          copy(received, own);
      });
  }
} // namespace arcwave::internal
