#include "program/run/memory_caps.h"

#include "base/common/memory.h"
#include "program/run/failure.h"

#include <deal.II/lac/full_matrix.h>

#include <arcwave/resources.h>

#include <pthread.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <future>
#include <string_view>
#include <vector>

namespace arcwave::app
{
  using common::room_under_caps;

  namespace
  {
    constexpr double mebibyte = 0x1p20;

    /// OpenBLAS maps this much for each thread that is in it, and keeps it for later calls.
    constexpr double blas_buffer_bytes = 129 * mebibyte;

    /// mimalloc takes 32 MiB at a time for each thread, and twice that to align them.
    constexpr double heap_step_bytes = 64 * mebibyte;

    /// What Open MPI maps as it starts, with a margin.
    constexpr double mpi_bytes = 128 * mebibyte;

    /// The share of the room that may go to further threads and not to the problem.
    constexpr double share_of_threads = 0.25;

    /// getenv() does not work until the C library has started.
    const char *
    value_of(const std::string_view name, char **environment)
    {
      for (; *environment != nullptr; ++environment)
        if (std::strncmp(*environment, name.data(), name.size()) == 0 &&
            (*environment)[name.size()] == '=')
          return *environment + name.size() + 1;
      return nullptr;
    }

    double
    stack_bytes()
    {
      pthread_attr_t defaults;
      std::size_t    bytes = 0;
      pthread_attr_init(&defaults);
      pthread_attr_getstacksize(&defaults, &bytes);
      pthread_attr_destroy(&defaults);
      return static_cast<double>(bytes);
    }

    /// The threads that OpenBLAS has once it is loaded, the main one included.
    int
    n_first_blas_threads(char **environment)
    {
      cpu_set_t allowed;
      const int n_processors =
        sched_getaffinity(0, sizeof(allowed), &allowed) == 0 ? CPU_COUNT(&allowed) : CPU_SETSIZE;
      for (const char *name : {"OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"})
        if (const char *setting = value_of(name, environment);
            setting != nullptr && std::atoi(setting) > 0)
          return std::min(std::atoi(setting), n_processors);
      return n_processors;
    }

    /// Makes that many threads multiply matrices at once. OpenBLAS keeps their buffers.
    void
    take_blas_buffers(const unsigned int n_threads)
    {
      // Smaller products need no buffer.
      constexpr unsigned int size = 256;

      const BlasThreadLimit                   serial_blas(1);
      const dealii::FullMatrix<double>        factor(size, size);
      std::vector<dealii::FullMatrix<double>> products(n_threads, factor);
      std::atomic<unsigned int>               n_done{0};
      const auto                              multiply = [&](const unsigned int thread) {
        factor.mmult(products[thread], factor);
        for (++n_done; n_done < n_threads;)
          factor.mmult(products[thread], factor);
      };
      std::vector<std::future<void>> others;
      others.reserve(n_threads);
      try
        {
          for (unsigned int thread = 1; thread < n_threads; ++thread)
            others.push_back(std::async(std::launch::async, multiply, thread));
        }
      catch (...)
        {
          n_done = n_threads;
          throw;
        }
      multiply(0);
    }
  } // namespace

  bool
  has_launcher(char **environment)
  {
    constexpr std::array names{"OMPI_COMM_WORLD_SIZE", "PMI_RANK", "PMIX_RANK"};
    return std::any_of(names.begin(), names.end(),
                       [&](const char *name) { return value_of(name, environment) != nullptr; });
  }

  void
  require_room_to_start(int /*argc*/, char ** /*argv*/, char **environment)
  {
    const common::MemoryLimit room = room_under_caps();
    if (std::isinf(room.bytes))
      return;
    const int    n_blas_threads = n_first_blas_threads(environment);
    const double needed = n_blas_threads * (blas_buffer_bytes + stack_bytes()) + heap_step_bytes +
                          (has_launcher(environment) ? mpi_bytes : 0);
    if (room.bytes >= needed)
      return;
    // The C++ library has not started yet.
    std::fprintf(stderr,
                 "arcwave: there is not enough memory to start; raise %s by at least %d MiB%s\n",
                 room.name(), static_cast<int>((needed - room.bytes) / mebibyte) + 1,
                 n_blas_threads > 1 ? ", or set OPENBLAS_NUM_THREADS=1" : "");
    _exit(environment_failed);
  }

  unsigned int
  reserve_threads(const unsigned int n_threads)
  {
    const double room = room_under_caps().bytes;
    if (std::isinf(room))
      return n_threads;
    if (room < blas_buffer_bytes)
      throw std::bad_alloc();

    // A further thread is one of TBB's and one of OpenBLAS's.
    const double each = 2 * (blas_buffer_bytes + stack_bytes()) + heap_step_bytes;
    const auto   n_further =
      static_cast<unsigned int>(std::min(n_threads - 1., share_of_threads * room / each));
    take_blas_buffers(1 + n_further);
    return 1 + n_further;
  }
} // namespace arcwave::app
