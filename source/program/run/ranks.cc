#include "program/run/ranks.h"

#include "base/common/control_groups.h"
#include "program/run/failure.h"
#include "program/run/memory_caps.h"

#include <deal.II/base/multithread_info.h>

#include <arcwave/resources.h>

#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <iostream>
#include <thread>

// Weak, so that any other BLAS links too.
extern "C" [[gnu::weak]] void
openblas_set_num_threads(int);

namespace arcwave::app
{
  namespace
  {
    /// Calls `transfer(data, count, type)` for the size, and then for pieces that an int can count.
    template <typename Transfer>
    void
    transfer_in_pieces(std::string &bytes, const Transfer &transfer)
    {
      std::uint64_t size = bytes.size();
      transfer(&size, 1, MPI_UINT64_T);
      bytes.resize(size);
      constexpr std::size_t piece = 1U << 30U;
      for (std::size_t begin = 0; begin < size; begin += piece)
        transfer(&bytes[begin], static_cast<int>(std::min(piece, size - begin)), MPI_CHAR);
    }
  } // namespace

  Ranks::Ranks(int &argc, char **&argv)
  {
    if (!has_launcher(environ))
      return;
    int provided = 0, rank = 0, size = 0;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_SERIALIZED, &provided);
    MPI_Comm_dup(MPI_COMM_WORLD, &own);
    MPI_Comm_rank(own, &rank);
    MPI_Comm_size(own, &size);
    this_rank = rank;
    n_ranks   = size;
    MPI_Comm_split_type(own, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &size);
    n_neighbours = size;
  }

  Ranks::~Ranks()
  {
    if (own == MPI_COMM_NULL)
      return;
    // The launcher kills all ranks once one has failed, and the root may still be printing why.
    MPI_Barrier(own);
    MPI_Comm_free(&machine);
    MPI_Comm_free(&own);
    MPI_Finalize();
  }

  unsigned int
  Ranks::limit_threads(const unsigned int n_threads) const
  {
    // A launcher may bind each rank to some of the processors that the job has.
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof(allowed), &allowed) != 0)
      std::memset(&allowed, 0xFF, sizeof(allowed));
    const unsigned int most = std::min<unsigned int>(thread_limit(), CPU_COUNT(&allowed));
    if (n_ranks > 1)
      MPI_Allreduce(MPI_IN_PLACE, &allowed, sizeof(allowed), MPI_BYTE, MPI_BOR, machine);
    const auto n_shared = static_cast<unsigned int>(
      std::min<double>(CPU_COUNT(&allowed), std::ceil(common::control_group_processors())));

    unsigned int limit = std::clamp(n_threads > 0 ? n_threads : n_shared / n_neighbours, 1U, most);
    separately([&] { limit = reserve_threads(limit); });
    dealii::MultithreadInfo::set_thread_limit(limit);
    if (openblas_set_num_threads != nullptr)
      openblas_set_num_threads(static_cast<int>(limit));
    return limit;
  }

  void
  Ranks::separately(const std::function<void()> &work) const
  {
    agree(work, HUGE_VAL);
  }

  void
  Ranks::jointly(const std::function<void()> &work) const
  {
    agree(work, 10);
  }

  void
  Ranks::agree(const std::function<void()> &work, const double seconds_to_wait) const
  {
    if (n_ranks == 1)
      return work();
    Failure failure{solved, {}};
    try
      {
        work();
      }
    catch (...)
      {
        failure = current_failure();
      }

    // The worst code, and the first rank that has it.
    std::array<int, 2> worst{{failure.code, static_cast<int>(this_rank)}};
    MPI_Request        request = MPI_REQUEST_NULL;
    MPI_Iallreduce(MPI_IN_PLACE, worst.data(), 1, MPI_2INT, MPI_MAXLOC, own, &request);
    const double start = MPI_Wtime();
    for (int done = 0; MPI_Test(&request, &done, MPI_STATUS_IGNORE), done == 0;)
      if (const double waited = MPI_Wtime() - start;
          failure.code != solved && waited > seconds_to_wait)
        {
          std::cerr << "arcwave: rank " << this_rank << ": " << failure.message << '\n';
          MPI_Abort(own, failure.code);
        }
      else if (waited > 0.01)
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
    if (worst[0] == solved)
      return;
    broadcast(failure.message, worst[1]);
    throw Failure{static_cast<ExitCode>(worst[0]), failure.message};
  }

  void
  Ranks::broadcast(std::string &bytes, const std::size_t from) const
  {
    if (n_ranks > 1)
      transfer_in_pieces(bytes, [&](void *data, const int count, MPI_Datatype type) {
        MPI_Bcast(data, count, type, static_cast<int>(from), own);
      });
  }

  std::size_t
  Ranks::least(const std::size_t value) const
  {
    std::uint64_t result = value;
    if (n_ranks > 1)
      MPI_Allreduce(MPI_IN_PLACE, &result, 1, MPI_UINT64_T, MPI_MIN, own);
    return result;
  }

  std::optional<std::size_t>
  Ranks::first_to_differ(const std::string &bytes) const
  {
    std::string of_root = bytes;
    broadcast(of_root);
    const std::size_t first = least(bytes == of_root ? n_ranks : this_rank);
    return first < n_ranks ? std::optional(first) : std::nullopt;
  }

  std::vector<std::string>
  Ranks::gather(std::string bytes) const
  {
    if (!is_root())
      {
        transfer_in_pieces(bytes, [&](void *data, const int count, MPI_Datatype type) {
          MPI_Send(data, count, type, 0, 0, own);
        });
        return {};
      }
    std::vector<std::string> all(n_ranks);
    all[0] = std::move(bytes);
    for (std::size_t from = 1; from < n_ranks; ++from)
      transfer_in_pieces(all[from], [&](void *data, const int count, MPI_Datatype type) {
        MPI_Recv(data, count, type, static_cast<int>(from), 0, own, MPI_STATUS_IGNORE);
      });
    return all;
  }
} // namespace arcwave::app
