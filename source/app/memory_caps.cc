#include "app/memory_caps.h"

#include "app/failure.h"
#include "common/memory.h"

#include <pthread.h>
#include <sys/auxv.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <csignal>
#include <cstring>
#include <exception>
#include <string_view>
#include <vector>

// Weak, so that any other BLAS links too.
extern "C" [[gnu::weak]] void *
blas_memory_alloc(int);
extern "C" [[gnu::weak]] void
blas_memory_free(void *);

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

    /// Needs neither memory nor the C++ library.
    [[noreturn]] void
    fail(const std::initializer_list<std::string_view> words)
    {
      std::array<char, 256> line{};
      char                 *end = line.data();
      for (const std::string_view word : words)
        end = std::copy(word.begin(), word.end(), end);
      [[maybe_unused]] const auto written = write(STDERR_FILENO, line.data(), end - line.data());
      _exit(environment_failed);
    }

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

    void
    require_room(const double bytes)
    {
      const common::MemoryLimit room = room_under_caps();
      if (room.bytes >= bytes)
        return;
      std::array<char, 16> missing{};
      std::to_chars(missing.data(), &missing.back(),
                    static_cast<int>((bytes - room.bytes) / mebibyte) + 1);
      fail({"arcwave: there is not enough memory to start; raise ", room.name, " by at least ",
            missing.data(), " MiB\n"});
    }

    void
    fail_if_at_cap()
    {
      if (const common::MemoryLimit room = room_under_caps(); room.bytes < heap_step_bytes)
        fail({"arcwave: there is not enough memory under ", room.name, "\n"});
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
  } // namespace

  bool
  has_launcher(char **environment)
  {
    constexpr std::array names{"OMPI_COMM_WORLD_SIZE", "PMI_RANK", "PMIX_RANK"};
    return std::any_of(names.begin(), names.end(),
                       [&](const char *name) { return value_of(name, environment) != nullptr; });
  }

  void
  start_within_caps(int /*argc*/, char **argv, char **environment)
  {
    if (std::isinf(room_under_caps().bytes))
      return;
    require_room(blas_buffer_bytes + heap_step_bytes + (has_launcher(environment) ? mpi_bytes : 0));

    // OpenBLAS reads only the environment, and a change of that would not outlast the start of the
    // C library. Of two equal names the first counts.
    const char *const setting = value_of("OPENBLAS_NUM_THREADS", environment);
    if (blas_memory_alloc == nullptr || (setting != nullptr && std::string_view(setting) == "1"))
      return;
    std::size_t n_variables = 0;
    while (environment[n_variables] != nullptr)
      ++n_variables;
    static char  one_thread[] = "OPENBLAS_NUM_THREADS=1";
    char **const changed      = static_cast<char **>(alloca((n_variables + 2) * sizeof(char *)));
    changed[0]                = one_thread;
    std::copy_n(environment, n_variables + 1, changed + 1);
    // NOLINTNEXTLINE(performance-no-int-to-ptr): the kernel hands the path over as a number.
    execve(reinterpret_cast<const char *>(getauxval(AT_EXECFN)), argv, changed);
  }

  void
  report_crashes_at_caps()
  {
    if (std::isinf(room_under_caps().bytes))
      return;
    // Even a destructor may need memory, as that of a JSON value does.
    static const std::terminate_handler usual = std::set_terminate([] {
      fail_if_at_cap();
      usual();
    });
    // The main thread's stack may be what cannot grow.
    static std::array<char, 1 << 16> spare;
    const stack_t                    stack{spare.data(), 0, spare.size()};
    sigaltstack(&stack, nullptr);
    struct sigaction action = {};
    action.sa_handler       = [](const int number) {
      fail_if_at_cap();
      std::raise(number);
    };
    action.sa_flags = SA_ONSTACK | SA_RESETHAND;
    for (const int number : {SIGABRT, SIGSEGV})
      sigaction(number, &action, nullptr);
  }

  unsigned int
  reserve_threads(const unsigned int n_threads)
  {
    const double room = room_under_caps().bytes;
    if (std::isinf(room))
      return n_threads;
    require_room(blas_buffer_bytes);

    // A further thread is one of TBB's and one of OpenBLAS's.
    const double each = 2 * (blas_buffer_bytes + stack_bytes()) + heap_step_bytes;
    const auto   n_further =
      static_cast<unsigned int>(std::min(n_threads - 1., share_of_threads * room / each));
    if (blas_memory_alloc != nullptr && blas_memory_free != nullptr)
      {
        std::vector<void *> buffers(1 + 2 * n_further);
        for (void *&buffer : buffers)
          buffer = blas_memory_alloc(0);
        for (void *buffer : buffers)
          blas_memory_free(buffer);
      }
    return 1 + n_further;
  }
} // namespace arcwave::app
