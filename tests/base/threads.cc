#include "base/parallel/threads.h"
#include "base/common/batch_scheduler.h"
#include "base/common/memory.h"
#include "support/matrices.h"

#include <arcwave/resources.h>

#include <gtest/gtest.h>

#include <atomic>
#include <optional>

extern "C" [[gnu::weak]] int
openblas_get_num_threads();
extern "C" [[gnu::weak]] void
openblas_set_num_threads(int);

namespace
{
  using namespace arcwave::internal;

  TEST(Threads, NestedLoopsVisitEachIndexOnce)
  {
    for (const Index n : {0, 1, 13, 1000})
      {
        std::vector<std::atomic<int>> visits(3 * n);
        parallel_for(3, [&](const Index outer) {
          parallel_for_ranges(n, 7, [&](const Index begin, const Index end) {
            EXPECT_LE(end - begin, 7U);
            for (Index k = begin; k < end; ++k)
              ++visits[outer * n + k];
          });
        });
        EXPECT_EQ(std::count(visits.begin(), visits.end(), 1), static_cast<std::ptrdiff_t>(3 * n));
      }
  }

  TEST(Threads, AnExceptionReachesTheCaller)
  {
    const auto fail_once = [](const Index k) {
      if (k == 77)
        throw std::range_error("77");
    };
    EXPECT_THROW(parallel_for(100, fail_once), std::range_error);
  }

  TEST(Threads, SumsAreTheSameInEveryRun)
  {
    const Matrix terms = random_phases(5, 3000, 1);
    const auto   sum   = [&] {
      Matrix total(5, 1);
      parallel_accumulate(terms.n_columns(), total, [&](const Index k, const View part) {
        add(1, terms.view().columns(k, 1), part);
      });
      return total;
    };
    Matrix plain(5, 1);
    for (Index k = 0; k < terms.n_columns(); ++k)
      add(1, terms.view().columns(k, 1), plain);
    const Matrix first = sum();
    EXPECT_LT(arcwave::testing::relative_difference(first, plain), 1e-13);
    for (Index run = 0; run < 20; ++run)
      EXPECT_EQ(arcwave::testing::relative_difference(sum(), first), 0);
  }

  TEST(Threads, LimitsOnBlasMayEndInAnyOrder)
  {
    if (openblas_get_num_threads == nullptr)
      GTEST_SKIP() << "the BLAS is not OpenBLAS";
    const int usual = openblas_get_num_threads();
    openblas_set_num_threads(3);
    std::optional<arcwave::BlasThreadLimit> one(1), two(2), many(100);
    EXPECT_EQ(openblas_get_num_threads(), 1);
    one.reset();
    EXPECT_EQ(openblas_get_num_threads(), 2);
    one.emplace(1);
    two.reset();
    many.reset();
    EXPECT_EQ(openblas_get_num_threads(), 1);
    one.reset();
    EXPECT_EQ(openblas_get_num_threads(), 3);
    openblas_set_num_threads(usual);
  }

  TEST(BatchScheduler, SolvesSideBySideAfterTheFirstIfTheMemoryDoes)
  {
    using namespace arcwave::common;
    const auto     crowd = static_cast<Index>(memory_limit().bytes / peak_bytes());
    BatchScheduler roomy(2, 1), crowded(2, crowd), alone(1, 1);
    for (BatchScheduler *pace : {&roomy, &crowded, &alone})
      EXPECT_EQ(pace->begin_round(), 1U);
    const Index n = roomy.begin_round();
    EXPECT_TRUE(n >= 2 && n % 2 == 0) << n;
    EXPECT_EQ(crowded.begin_round(), 1U);
    EXPECT_EQ(alone.begin_round(), 1U);
  }
} // namespace
