#include "base/parallel/mailbox.h"

#include <limits>

namespace arcwave::internal
{
  Mailbox::Mailbox(Communicator given)
    : ranks(std::move(given))
    , outgoing(ranks.size())
  {}

  void
  Mailbox::deliver()
  {
    const Index n = ranks.size();
    if (n == 1)
      return;

    // First go the numbers of the letters, then their keys and sizes, and then the letters.
    std::vector<std::vector<Index>> sent(n), received(n);
    std::vector<int>                n_sent(n), n_received(n);
    for (Index rank = 0; rank < n; ++rank)
      {
        for (const auto &[key, letter] : outgoing[rank])
          sent[rank].insert(sent[rank].end(), {key, letter.size()});
        n_sent[rank] = static_cast<int>(sent[rank].size());
      }
    MPI_Alltoall(n_sent.data(), 1, MPI_INT, n_received.data(), 1, MPI_INT, ranks.handle());

    std::vector<MPI_Request> requests;
    const auto               post = [&](const auto transfer, auto &values, const Index rank) {
      const Index n_bytes = values.size() * sizeof(*values.data());
      ARCWAVE_ASSERT(n_bytes <= std::numeric_limits<int>::max());
      if (n_bytes > 0)
        transfer(values.data(), static_cast<int>(n_bytes), MPI_BYTE, static_cast<int>(rank), 0,
                               ranks.handle(), &requests.emplace_back());
    };
    const auto wait = [&] {
      MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
      requests.clear();
    };

    for (Index rank = 0; rank < n; ++rank)
      {
        received[rank].resize(n_received[rank]);
        post(MPI_Irecv, received[rank], rank);
        post(MPI_Isend, sent[rank], rank);
      }
    wait();

    for (Index rank = 0; rank < n; ++rank)
      {
        for (Index k = 0; k < received[rank].size(); k += 2)
          {
            const auto [letter, is_new] =
              incoming.emplace(received[rank][k], Letter(received[rank][k + 1]));
            ARCWAVE_ASSERT(is_new);
            post(MPI_Irecv, letter->second, rank);
          }
        for (auto &[key, letter] : outgoing[rank])
          post(MPI_Isend, letter, rank);
      }
    wait();
    outgoing.assign(n, {});
  }

  std::vector<Index>
  Mailbox::keys() const
  {
    std::vector<Index> all;
    all.reserve(incoming.size());
    for (const auto &letter : incoming)
      all.push_back(letter.first);
    return all;
  }
} // namespace arcwave::internal
