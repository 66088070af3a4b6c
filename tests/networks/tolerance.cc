// The tolerance as a contract, on random networks.

#include "networks/random_network.h"

#include <gtest/gtest.h>

#include <iostream>

namespace arcwave::testing
{
  namespace
  {
    void
    expect_errors_within_ten_times_the_tolerance_and_the_estimate(const std::vector<Index> &all,
                                                                  const bool have_surfaces)
    {
      double over_tolerance = 0, over_estimate = 0;
      Index  n_unconverged = 0, n_with_uncertain_openings = 0, n_near_misses = 0;
      for (const Index seed : all)
        {
          const RandomNetwork network(seed, have_surfaces);
          n_near_misses += network.has_near_miss ? 1 : 0;
          // Another description has other panels, so that the two solutions share no error.
          const Description other{0, true, true, true};
          const Solution    finest = network.problem(3e-9, other).solve(network.load());
          const Quantities  exact  = network.quantities(finest, other);
          for (const double tolerance : {1e-3, 1e-5, 1e-7})
            {
              const Solution solution = network.problem(tolerance).solve(network.load());
              if (!solution.converged())
                ++(solution.uncertain_openings().empty() ? n_unconverged :
                                                           n_with_uncertain_openings);
              for (const auto &[name, values] : network.quantities(solution))
                {
                  const double error = relative_error(values, exact.at(name));
                  // An estimate may be lower than the error of the finest solution.
                  const double estimate = std::max(solution.error_estimate(), 3e-9);
                  EXPECT_LE(error, 10 * estimate)
                    << name << ", seed " << seed << ", tolerance " << tolerance
                    << ", finest estimate " << finest.error_estimate();
                  over_estimate = std::max(over_estimate, error / estimate);
                  if (solution.converged())
                    over_tolerance = std::max(over_tolerance, error / tolerance);
                }
            }
        }
      EXPECT_LE(over_tolerance, 10);
      EXPECT_LE(n_unconverged, all.size() / 10);
      EXPECT_LE(n_with_uncertain_openings, all.size() / 3);
      std::cout << all.size() << " draws, " << n_near_misses
                << " with a near miss: the error is at most " << over_tolerance
                << " times the tolerance and " << over_estimate << " times the estimate; "
                << n_with_uncertain_openings
                << " solutions report that rounding spoils openings, and " << n_unconverged
                << " another miss\n";
    }

    TEST(RandomNetworks, ToleranceHolds)
    {
      expect_errors_within_ten_times_the_tolerance_and_the_estimate(seeds(20), false);
    }

    TEST(RandomNetworks, ToleranceHoldsUnderASurface)
    {
      expect_errors_within_ten_times_the_tolerance_and_the_estimate(seeds(10), true);
    }

    TEST(RandomNetworks, ASliverBelowRoundingIsNamedAndSparesTheTips)
    {
      const RandomNetwork network(2180);
      const Solution      loose = network.problem(1e-3).solve(network.load()),
                     tight      = network.problem(1e-7).solve(network.load());
      EXPECT_LE(relative_error(intensity_factors(loose), intensity_factors(tight)), 10 * 1e-3);
      EXPECT_FALSE(tight.converged());
      EXPECT_FALSE(tight.uncertain_openings().empty());
    }

    // A block rocks on a ligament, beside a hole that the preconditioner damps.
    TEST(RandomNetworks, AModeThatThePreconditionerHidesCountsInTheEstimate)
    {
      const RandomNetwork network(7084);
      const Description   other{0, true, true, true};
      const Solution      one = network.problem(1e-7).solve(network.load()),
                     two      = network.problem(1e-7, other).solve(network.load());
      EXPECT_LE(relative_error(network.quantities(one).at("openings"),
                               network.quantities(two, other).at("openings")),
                10 * std::max(one.error_estimate(), two.error_estimate()));
    }

    TEST(RandomNetworks, RefinementGetsPastRoundsThatGainLittle)
    {
      for (const Index seed : {2117, 2208})
        {
          const RandomNetwork network(seed);
          EXPECT_TRUE(network.problem(1e-7).solve(network.load()).converged()) << seed;
        }
    }
  } // namespace
} // namespace arcwave::testing
