// What the library must leave alone in the program that uses it.

#include "base/common/memory.h"
#include "support/errors.h"
#include "support/problems.h"

#include <arcwave/resources.h>

#include <fftw3.h>

#include <atomic>
#include <future>

namespace
{
  using namespace arcwave;
  using namespace arcwave::testing;

  std::vector<Complex>
  factors(const double omega)
  {
    return intensity_factors(ScatteringProblem(mixed_arcs(), Material(2, 1, 1), omega)
                               .solve(Load::plane_wave(Wave::P, 1)));
  }

  TEST(Host, MayPlanTransformsAndSolveOnSeveralThreads)
  {
    ::testing::internal::CaptureStdout();
    ::testing::internal::CaptureStderr();
    std::atomic<bool> is_done{false};
    auto              planner = std::async(std::launch::async, [&] {
      std::vector<std::array<double, 2>> values(1000);
      auto                              *data = reinterpret_cast<fftw_complex *>(values.data());
      for (int n = 0; !is_done; ++n)
        fftw_destroy_plan(fftw_plan_dft_1d(2 + n % 990, data, data, FFTW_FORWARD, FFTW_ESTIMATE));
    });
    const auto        sweep   = [](const double first) {
      std::vector<Complex> all;
      for (int k = 0; k < 6; ++k)
        for (const Complex value : factors(first + 7 * k))
          all.push_back(value);
      return all;
    };
    auto                       other = std::async(std::launch::async, sweep, 4);
    const std::vector<Complex> own = sweep(1), others = other.get();
    is_done = true;
    planner.get();
    EXPECT_EQ(::testing::internal::GetCapturedStdout() + ::testing::internal::GetCapturedStderr(),
              "");
    EXPECT_LT(relative_error(own, sweep(1)), 1e-7);
    EXPECT_LT(relative_error(others, sweep(4)), 1e-7);
  }

  TEST(Host, IsToldOfAMissThatTheMemoryCauses)
  {
    const auto make = [](const double omega) {
      return ScatteringProblem({arc_of(ArcKind::crack, segment)}, Material(2, 1, 1), omega,
                               settings(1e-8));
    };
    const Load near = Load::point_force({0.3, 1e-4}, dealii::Point<2>(0, 1));
    {
      // A mebibyte holds the first bases, but not those that resolve the force.
      const MemoryShare share(static_cast<unsigned int>(common::memory_limit().bytes / 0x1p20));
      const Solution    cramped = make(3).solve(near);
      EXPECT_FALSE(cramped.converged());
      EXPECT_THAT(cramped.obstacle(),
                  ::testing::ContainsRegex(
                    "refinement needs about .* GiB of memory, and .* for each of its"));
      EXPECT_EQ(make(3).solve(Load::plane_wave(Wave::P, 1)).obstacle(), "");
      EXPECT_REFUSED(make(300), "GiB of memory");
    }
    const Solution roomy = make(3).solve(near);
    EXPECT_TRUE(roomy.converged());
    EXPECT_EQ(roomy.obstacle(), "");
  }
} // namespace
