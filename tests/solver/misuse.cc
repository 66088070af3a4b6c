#include "support/errors.h"
#include "support/problems.h"
#include "support/solids.h"

#include <deal.II/base/function.h>
#include <deal.II/lac/vector.h>

namespace
{
  using namespace arcwave;
  using namespace arcwave::testing;

  constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

  TEST(Misuse, ImpossibleMaterials)
  {
    EXPECT_REFUSED(Material(2, -1, 1), "positive");
    EXPECT_REFUSED(Material(-1, 1, 1), "positive");
    EXPECT_REFUSED(Material(2, 1, not_a_number), "density");
    EXPECT_REFUSED(Material(2, 1, 1, -0.1), "loss");
    EXPECT_REFUSED(Material::from_young_modulus(1, 0.5, 1), "Poisson");
    EXPECT_REFUSED(Material::from_wave_speeds(1, 2, 1), "speed");
  }

  /// The displacement (0, y), through the vector forms alone. Each has a factor of its own.
  struct Stretch : dealii::Function<2>
  {
    Stretch(const double of_value, const double of_gradient)
      : Function(2)
      , of_value(of_value)
      , of_gradient(of_gradient)
    {}

    void
    vector_value(const dealii::Point<2> &point, dealii::Vector<double> &values) const override
    {
      values[0] = 0;
      values[1] = of_value * point[1];
    }

    void
    vector_gradient(const dealii::Point<2> & /*point*/,
                    std::vector<dealii::Tensor<1, 2>> &gradients) const override
    {
      gradients[0] = dealii::Point<2>(0, 0);
      gradients[1] = dealii::Point<2>(0, of_gradient);
    }

    double of_value, of_gradient;
  };

  TEST(Misuse, FunctionsThatLackAPart)
  {
    ScatteringProblem problem({Arc::segment(ArcKind::crack, {-1, 0.5}, {1, 0.5})}, solid, 0);
    const auto        stretch = [](const double of_value, const double of_gradient) {
      return std::shared_ptr<const dealii::Function<2>>(new Stretch(of_value, of_gradient));
    };
    const auto intensity = [&](const Load &load) {
      return problem.solve(load).tips()[0].K_I.real() / std::sqrt(pi);
    };
    EXPECT_NEAR(intensity(Load::incident_field(stretch(1, 1))), 4, 1e-12);
    EXPECT_NEAR(intensity(Load::boundary_data(stretch(1, 0))), 0.5, 1e-12);
    EXPECT_REFUSED(intensity(Load::incident_field(stretch(1, 0))), "gradient() is zero");
    EXPECT_REFUSED(intensity(Load::incident_field(stretch(0, 1))), "value() is zero");
    EXPECT_REFUSED(intensity(Load::incident_field(stretch(1, 2))), "not that of its values");
  }

  TEST(Misuse, ImpossibleProblems)
  {
    const std::vector<Arc> arcs         = mixed_arcs();
    const auto             with_degrees = [](std::vector<unsigned int> degrees) {
      return settings(1e-8, Polarization::in_plane, std::move(degrees));
    };
    EXPECT_REFUSED(ScatteringProblem({}, solid, 1), "no arcs");
    EXPECT_REFUSED(ScatteringProblem({arcs[0], arcs[0]}, solid, 1), "arcs 0 and 1");
    EXPECT_REFUSED(ScatteringProblem(arcs, solid, -1), "negative");
    EXPECT_REFUSED(ScatteringProblem(arcs, solid, not_a_number), "frequency");
    EXPECT_REFUSED(ScatteringProblem(arcs, solid, 1e6), "wavelengths");
    EXPECT_REFUSED(ScatteringProblem(arcs, solid, 1, settings(1e-17)), "double precision");
    EXPECT_REFUSED(ScatteringProblem(arcs, solid, 1, with_degrees({5, 5})), "2 degrees for 3 arcs");
    EXPECT_REFUSED(ScatteringProblem(arcs, solid, 1, with_degrees({100000})), "limit");
    EXPECT_REFUSED(ScatteringProblem(small_cracks(20000), solid, 1, with_degrees({4000})),
                   "memory");
  }

  TEST(Misuse, LoadsAndQuestionsWithoutMeaning)
  {
    const std::vector<Arc> arcs{arc_of(ArcKind::crack, segment)};
    const Load             wave = Load::plane_wave(Wave::P, 1);
    ScatteringProblem      problem(arcs, solid, 1);
    EXPECT_REFUSED(problem.solve(Load::plane_wave(Wave::SH, 0)), "plane");
    EXPECT_REFUSED(problem.solve(Load::point_force({0.3, 0}, as_point(1))), "arc 0");
    EXPECT_REFUSED(problem.solve(Load::remote_stress(dealii::unit_symmetric_tensor<2>())),
                   "static");
    EXPECT_REFUSED(ScatteringProblem(arcs, solid, 0).solve(wave), "frequency");
    EXPECT_REFUSED(ScatteringProblem(arcs, Material(2, 1, 1, 0.1), 1).solve(wave).far_field({0}),
                   "loss");
    EXPECT_TRUE(problem.solve(wave).converged()) << "a refused load must leave the problem whole";
  }

  TEST(Misuse, TooLowADegreeIsReportedWithItsArc)
  {
    const Solution solution =
      ScatteringProblem(mixed_arcs(), solid, 9,
                        settings(1e-8, Polarization::in_plane, {70, 12, 50}))
        .solve(Load::plane_wave(Wave::P, 1));
    EXPECT_FALSE(solution.converged());
    EXPECT_EQ(solution.worst_arc(), 1);
  }

  TEST(Misuse, ALoadThatExcitesNothingGivesZero)
  {
    const Solution solution =
      ScatteringProblem(mixed_arcs(), solid, 0).solve(Load::face_pressure(0));
    EXPECT_TRUE(solution.converged());
    EXPECT_EQ(solution.energy_norm(), 0);
  }
} // namespace
