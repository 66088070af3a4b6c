#include <arcwave/resources.h>

#include "base/common/control_groups.h"
#include "base/errors.h"

#include <tbb/global_control.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <cmath>
#include <mutex>
#include <set>

// Weak, so that any other BLAS links too.
extern "C" [[gnu::weak]] int
openblas_get_num_threads();
extern "C" [[gnu::weak]] void
openblas_set_num_threads(int);

namespace arcwave
{
  namespace
  {
    /// The numbers of the objects that live.
    struct Requests
    {
      std::mutex                  mutex;
      std::multiset<unsigned int> blas_threads, sharing_ranks;
      /// What OpenBLAS had before the first limit, and what it has now.
      unsigned int host_blas_threads = 1, present_blas_threads = 1;

      void
      apply_blas_threads()
      {
        const unsigned int least = blas_threads.empty() ?
                                     host_blas_threads :
                                     std::min(host_blas_threads, *blas_threads.begin());
        if (least != present_blas_threads)
          openblas_set_num_threads(static_cast<int>(least));
        present_blas_threads = least;
      }
    };

    Requests &
    requests()
    {
      // A thread of the host may still be solving while the process ends.
      static Requests &all = *new Requests;
      return all;
    }
  } // namespace

  unsigned int
  thread_limit()
  {
    static const double granted = std::ceil(common::control_group_processors());
    const auto          allowed = std::min<std::size_t>(
      tbb::this_task_arena::max_concurrency(),
      tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism));
    return static_cast<unsigned int>(std::min(static_cast<double>(allowed), granted));
  }

  BlasThreadLimit::BlasThreadLimit(const unsigned int n_threads)
    : n_threads(n_threads)
  {
    if (n_threads == 0)
      internal::reject("BLAS needs at least one thread");
    Requests             &all = requests();
    const std::lock_guard lock(all.mutex);
    if (all.blas_threads.empty() && openblas_get_num_threads != nullptr)
      all.host_blas_threads = all.present_blas_threads = openblas_get_num_threads();
    all.blas_threads.insert(n_threads);
    all.apply_blas_threads();
  }

  BlasThreadLimit::~BlasThreadLimit()
  {
    Requests             &all = requests();
    const std::lock_guard lock(all.mutex);
    all.blas_threads.erase(all.blas_threads.find(n_threads));
    all.apply_blas_threads();
  }

  MemoryShare::MemoryShare(const unsigned int n_ranks)
    : n_ranks(n_ranks)
  {
    if (n_ranks == 0)
      internal::reject("the memory must be shared by at least one rank");
    const std::lock_guard lock(requests().mutex);
    requests().sharing_ranks.insert(n_ranks);
  }

  MemoryShare::~MemoryShare()
  {
    Requests             &all = requests();
    const std::lock_guard lock(all.mutex);
    all.sharing_ranks.erase(all.sharing_ranks.find(n_ranks));
  }

  unsigned int
  MemoryShare::n_sharing_ranks()
  {
    Requests             &all = requests();
    const std::lock_guard lock(all.mutex);
    return all.sharing_ranks.empty() ? 1 : *all.sharing_ranks.rbegin();
  }
} // namespace arcwave
