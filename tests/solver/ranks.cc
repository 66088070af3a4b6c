// Runs on any number of ranks, and holds the shared solution against that of one rank.

#include <deal.II/base/function.h>

#include "support/errors.h"
#include "support/problems.h"

namespace
{
  using namespace arcwave;
  using namespace arcwave::testing;

  const Material solid(2, 1, 1);

  int
  world(int (*query)(MPI_Comm, int *))
  {
    int value = 0;
    query(MPI_COMM_WORLD, &value);
    return value;
  }

  ScatteringProblem::AdditionalData
  shared(const double tolerance)
  {
    ScatteringProblem::AdditionalData data = settings(tolerance);
    data.mpi_communicator                  = MPI_COMM_WORLD;
    return data;
  }

  /// Returns the share of the operator that this rank stores.
  double
  expect_same_solution(const std::vector<Arc> &arcs, const double omega, const double tolerance)
  {
    const std::vector<Load> loads{Load::plane_wave(Wave::P, 0.3), Load::plane_wave(Wave::S, 2)};
    ScatteringProblem       alone(arcs, solid, omega, settings(tolerance));
    ScatteringProblem       together(arcs, solid, omega, shared(tolerance));
    const auto              expected = alone.solve(loads);
    const auto              found    = together.solve(loads);
    for (Index k = 0; k < loads.size(); ++k)
      {
        EXPECT_TRUE(found[k].converged());
        EXPECT_LT(relative_error(intensity_factors(found[k]), intensity_factors(expected[k])),
                  tolerance);
        EXPECT_LT(relative_error(far_field_values(found[k]), far_field_values(expected[k])),
                  tolerance);
      }
    return static_cast<double>(together.statistics().operator_bytes) /
           static_cast<double>(alone.statistics().operator_bytes);
  }

  TEST(Ranks, MoreRanksThanArcs)
  {
    expect_same_solution({arc_of(ArcKind::crack, semicircle)}, 9, 1e-10);
    const auto arcs = mixed_arcs();
    expect_same_solution({arcs[0], arcs[1]}, 9, 1e-10);
  }

  TEST(Ranks, ShareNetworks)
  {
    std::vector<Arc> arcs = crossing_cracks();
    arcs.push_back(round_hole({2, 1}, 0.5));
    arcs.push_back(Arc::segment(ArcKind::crack, {-1, -1}, {1, -1}));
    expect_same_solution(arcs, 3, 1e-7);
  }

  TEST(Ranks, SharePairwiseBlocks)
  {
    EXPECT_LT(expect_same_solution(small_cracks(30), 12, 1e-9), 1.2 / world(MPI_Comm_size));
  }

  TEST(Ranks, ShareTheHierarchy)
  {
    EXPECT_LT(expect_same_solution(small_cracks(320), 2, 1e-5), 1.5 / world(MPI_Comm_size));
  }

  TEST(Ranks, ShareTheTreeOfThePreconditioner)
  {
    const std::vector<Arc> arcs = small_cracks(800);
    expect_same_solution(arcs, 2, 1e-4);

    // A mistake in it would only cost iterations.
    ScatteringProblem alone(arcs, solid, 2, settings(1e-4)), together(arcs, solid, 2, shared(1e-4));
    const Load        wave = Load::plane_wave(Wave::P, 0.3);
    EXPECT_EQ(together.solve(wave).n_iterations(), alone.solve(wave).n_iterations());
    EXPECT_LT(together.statistics().preconditioner_bytes * world(MPI_Comm_size),
              3 * alone.statistics().preconditioner_bytes / 2);
  }

  TEST(Ranks, DifferentDataAreRefusedOnAll)
  {
    if (world(MPI_Comm_size) == 1)
      GTEST_SKIP() << "one rank cannot differ";
    const double slip  = world(MPI_Comm_rank) == world(MPI_Comm_size) - 1 ? 1e-6 : 0;
    const Arc    crack = Arc::segment(ArcKind::crack, {-1, 0}, {1, 0}),
              other    = Arc::segment(ArcKind::crack, {-1, 1}, {1, 1 + slip});
    const auto make    = [](const std::vector<Arc> &arcs, const Material &material = solid,
                         const double omega = 3) {
      return ScatteringProblem(arcs, material, omega, shared(1e-6));
    };
    EXPECT_REFUSED(make({crack, other}), "different arcs");
    EXPECT_REFUSED(make(slip > 0 ? std::vector{crack, other} : std::vector{crack}),
                   "different arcs");
    EXPECT_REFUSED(make({crack}, Material(2 + slip, 1, 1)), "different materials");
    EXPECT_REFUSED(make({crack}, solid, 3 + slip), "different frequencies");
    EXPECT_REFUSED(make({crack}).solve(Load::plane_wave(Wave::P, 1 + slip)), "different loads");
    EXPECT_REFUSED(
      make({crack}).solve(Load::point_force({0, slip > 0 ? 1e-3 : 5}, dealii::Point<2>(0, 1))),
      "different loads");
  }

  TEST(Ranks, AFailureOnOneRankReachesAll)
  {
    struct Failing : dealii::Function<2>
    {
      Failing()
        : dealii::Function<2>(2)
      {}

      double
      value(const dealii::Point<2> & /*point*/, const unsigned int /*component*/) const override
      {
        if (fails)
          throw ExcInvalidInput("the last rank has no data");
        return 1;
      }

      const bool fails = world(MPI_Comm_rank) == world(MPI_Comm_size) - 1;
    };

    ScatteringProblem problem(mixed_arcs(), solid, 3, shared(1e-6));
    EXPECT_REFUSED(problem.solve(Load::boundary_data(std::make_shared<const Failing>())),
                   "the last rank has no data");
    EXPECT_TRUE(problem.solve(Load::plane_wave(Wave::P, 0)).converged());
  }
} // namespace
