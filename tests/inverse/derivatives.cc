// Derivatives by the shape, against differences of moved problems.

#include <deal.II/base/function.h>

#include "support/errors.h"
#include "support/solids.h"
#include "surfaces/common.h"

#include <arcwave/shape_jacobian.h>

namespace arcwave::testing
{
  namespace
  {
    using Values = std::vector<double>;
    using Arcs   = std::vector<Arc>;

    struct Case
    {
      ParametricArcs                    arcs;
      Values                            parameters;
      double                            omega;
      std::vector<Load>                 loads;
      ScatteringProblem::AdditionalData data     = settings(1e-7);
      Points                            probes   = {};
      Material                          material = solid;
      std::optional<TransducerArray>    array    = {};
      /// Of the differences.
      double step = 2e-3;
    };

    std::vector<Velocity>
    velocities_of(const Case &given)
    {
      std::vector<Velocity> velocities;
      for (unsigned int k = 0; k < given.parameters.size(); ++k)
        velocities.emplace_back(given.arcs, given.parameters, k);
      return velocities;
    }

    /// All that the problem has, by kind.
    std::vector<std::vector<Reading>>
    readings_of(const Case &given, const Solution &solution)
    {
      const bool in_plane = given.data.polarization == Polarization::in_plane,
                 radiates = given.omega > 0 && given.material.loss_factor() == 0;
      std::vector<std::vector<Reading>> kinds(5);
      for (const double angle : radiates ? Values{3.3, 4.4, 5.1, 6.2} : Values())
        for (const Wave wave : in_plane ? std::vector{Wave::P, Wave::S} : std::vector{Wave::SH})
          kinds[0].push_back(Reading::far_field(wave, angle));
      if (radiates && in_plane && given.data.surface)
        kinds[1] = {Reading::rayleigh_wave(0), Reading::rayleigh_wave(pi)};
      for (unsigned int axis = in_plane ? 0 : 2; axis < (in_plane ? 2 : 3); ++axis)
        {
          for (const dealii::Point<2> &probe : given.probes)
            {
              kinds[2].push_back(Reading::displacement(probe, axis));
              kinds[3].insert(kinds[3].end(),
                              {Reading::stress(probe, axis, 0), Reading::stress(probe, axis, 1)});
            }
          for (const CrackTip &tip : solution.tips())
            kinds[4].push_back(Reading::intensity_factor(tip.arc, tip.t, axis + 1));
        }
      return kinds;
    }

    std::vector<Complex>
    flattened(const ReadingTable &table)
    {
      std::vector<Complex> values;
      for (const std::vector<Complex> &row : table)
        values.insert(values.end(), row.begin(), row.end());
      return values;
    }

    /// Of the fourth order.
    std::vector<Complex>
    differenced(const Case &given, const std::vector<Reading> &readings, const Index k)
    {
      auto data         = given.data;
      data.tolerance    = 0.01 * data.tolerance;
      data.probe_points = given.probes;
      std::vector<Complex> sum;
      for (const auto &[steps, weight] : {std::pair(-2, 1), {-1, -8}, {1, 8}, {2, -1}})
        {
          Values moved = given.parameters;
          moved[k] += steps * given.step;
          ScatteringProblem          problem(given.arcs(moved), given.material, given.omega, data);
          const std::vector<Complex> values =
            flattened(given.array ? array_matrices(problem, *given.array).scattered :
                                    take_readings(problem.solve(given.loads), readings));
          sum.resize(values.size());
          for (Index i = 0; i < sum.size(); ++i)
            sum[i] += weight / (12 * given.step) * values[i];
        }
      return sum;
    }

    void
    expect_transposes(const ShapeJacobian             &jacobian,
                      const std::vector<ReadingTable> &columns,
                      const double                     tolerance)
    {
      Random       random(7);
      ReadingTable weights = jacobian.values();
      for (std::vector<Complex> &row : weights)
        for (Complex &weight : row)
          weight = Complex(random.uniform(-1, 1), random.uniform(-1, 1));
      const std::vector<Complex> flat_weights = flattened(weights);
      const Values               gradient     = jacobian.Tvmult(weights);
      Values                     direction;
      std::vector<Complex>       sum(flat_weights.size());
      for (Index k = 0; k < columns.size(); ++k)
        {
          const std::vector<Complex> column = flattened(columns[k]);
          direction.push_back(random.uniform(-1, 1));
          double product = 0, size = 0;
          for (Index i = 0; i < column.size(); ++i)
            {
              product += (std::conj(flat_weights[i]) * column[i]).real();
              size += std::abs(column[i]);
              sum[i] += direction[k] * column[i];
            }
          EXPECT_NEAR(gradient[k], product, tolerance * size) << "parameter " << k;
        }
      EXPECT_LT(relative_error(flattened(jacobian.vmult(direction)), sum), tolerance);
    }

    /// Each kind of reading of each load is within the estimate, and the products agree.
    void
    expect_derivatives(const Case &given)
    {
      ScatteringProblem    problem(given.arcs(given.parameters), given.material, given.omega,
                                   given.data);
      std::vector<Reading> readings;
      std::vector<Index>   ends;
      if (given.array)
        ends = {given.array->n_elements};
      else
        for (const std::vector<Reading> &kind : readings_of(given, problem.solve(given.loads[0])))
          {
            readings.insert(readings.end(), kind.begin(), kind.end());
            ends.push_back(readings.size());
          }
      const ShapeJacobian jacobian =
        given.array ? ShapeJacobian(problem, *given.array, velocities_of(given)) :
                      ShapeJacobian(problem, given.loads, readings, velocities_of(given));
      EXPECT_TRUE(jacobian.converged()) << jacobian.error_estimate();

      const std::vector<ReadingTable> columns = jacobian.derivatives();
      for (Index k = 0; k < columns.size(); ++k)
        {
          const std::vector<Complex> found    = flattened(columns[k]),
                                     expected = differenced(given, readings, k);
          for (Index row = 0; row < found.size(); row += ends.back())
            for (Index kind = 0; kind < ends.size(); ++kind)
              {
                const Index  begin = row + (kind == 0 ? 0 : ends[kind - 1]), end = row + ends[kind];
                const double error =
                  relative_error({found.data() + begin, found.data() + end},
                                 {expected.data() + begin, expected.data() + end});
                EXPECT_LT(error, 30 * given.data.tolerance)
                  << "parameter " << k << ", kind " << kind;
              }
        }
      expect_transposes(jacobian, columns, given.data.tolerance);
    }

    Arcs
    two_curves(const Values &p)
    {
      return {arc_of(ArcKind::crack,
                     [&](double t) { return Planar(p[0] * t, 0.1 + p[1] * std::sin(2 * t)); }),
              arc_of(ArcKind::rigid,
                     [&](double t) { return Planar(0.4 * t + p[1], 1.2 + p[0] * p[1] * t * t); })};
    }

    const std::vector<Load> waves{Load::plane_wave(Wave::P, 0.9), Load::plane_wave(Wave::S, 2)};
    const Load tension = Load::remote_stress(dealii::SymmetricTensor<2, 2>({0.2, 1, 0.3}), 0.4);

    /// It obeys no equation of motion.
    struct Ripple : dealii::Function<2, double>
    {
      Ripple()
        : Function(2)
      {}

      double
      value(const dealii::Point<2> &x, const unsigned int k) const override
      {
        return std::sin(x[0] + (k + 1) * x[1]);
      }

      dealii::Tensor<1, 2>
      gradient(const dealii::Point<2> &x, const unsigned int k) const override
      {
        return std::cos(x[0] + (k + 1) * x[1]) * dealii::Point<2>(1, k + 1);
      }
    };
  } // namespace

  TEST(Derivatives, OfSmoothArcsUnderEveryLoad)
  {
    const auto ripple = std::make_shared<const Ripple>();
    expect_derivatives(
      {two_curves,
       {0.9, 0.3},
       3,
       {waves[0], Load::point_force({0.2, 0.6}, dealii::Point<2>(1, 2)), Load::face_pressure(1),
        Load::incident_field(ripple), Load::boundary_data(ripple)},
       settings(1e-9),
       {{0.3, -0.8}, {0.1, 0.9}},
       solid,
       {},
       5e-4});
    expect_derivatives(
      {two_curves, {0.9, 0.3}, 0, {tension}, settings(1e-9), {{0.3, -0.8}}, solid, {}, 5e-4});
    expect_derivatives({two_curves,
                        {0.9, 0.3},
                        9,
                        waves,
                        settings(1e-8),
                        {{0.3, -0.8}},
                        Material(2, 1, 1, 0.6),
                        {},
                        5e-4});
    expect_derivatives({two_curves,
                        {0.9, 0.3},
                        4,
                        {Load::plane_wave(Wave::SH, 1)},
                        settings(1e-8, Polarization::anti_plane),
                        {{0.3, -0.8}},
                        solid,
                        {},
                        5e-4});
  }

  TEST(Derivatives, OfGriffithsCrack)
  {
    const ParametricArcs arcs = [](const Values &p) {
      return Arcs{Arc::segment(ArcKind::crack, {-p[0], 0}, {p[0], 0})};
    };
    ScatteringProblem   problem(arcs({2e-3}), Material(1e11, 8e10, 7800), 0);
    const ShapeJacobian jacobian(problem, {Load::face_pressure(1e6)},
                                 {Reading::intensity_factor(0, 1, 1)}, {Velocity(arcs, {2e-3}, 0)});
    EXPECT_NEAR(jacobian.derivatives()[0][0][0].real() / (1e6 * std::sqrt(pi / 2e-3) / 2), 1, 1e-9);
  }

  TEST(Derivatives, OfCornersAndSprings)
  {
    const auto kinked = [](const ArcKind kind, const Arc::Stiffness stiffness) {
      return [=](const Values &p) {
        return Arcs{
          Arc::polyline(kind,
                        {{-1, 0}, {0, p[1] - 0.4}, {p[1] * std::cos(p[0]), p[1] * std::sin(p[0])}})
            .with_stiffness(stiffness)};
      };
    };
    expect_derivatives(
      {kinked(ArcKind::crack, {}), {1.7, 0.4}, 0, {tension}, settings(1e-8), {{0.3, -0.3}}});
    expect_derivatives(
      {kinked(ArcKind::crack, {2, 0.5}), {0.7, 0.4}, 3, {waves[0]}, settings(1e-6), {{0.3, -0.3}}});
    expect_derivatives(
      {kinked(ArcKind::rigid, {}), {0.7, 0.4}, 3, {waves[1]}, settings(1e-6), {{0.3, -0.3}}});
  }

  TEST(Derivatives, OfJunctionsThatSlide)
  {
    // A crossing of two curves, an abutment, and a block that the three cut loose.
    const ParametricArcs arcs = [](const Values &p) {
      const auto host = [&](const double t) { return Planar(t, p[0] * t * t); };
      return Arcs{arc_of(ArcKind::crack, host),
                  arc_of(ArcKind::crack,
                         [&](double t) {
                           return Planar(p[1] - 0.8 + 0.3 * t, 0.3 + 0.7 * t + p[0] * t * t);
                         }),
                  Arc::segment(ArcKind::crack, as_point(host(p[1])), {-0.6, 0.9})};
    };
    auto data      = settings(1e-6);
    data.junctions = true;
    expect_derivatives({arcs, {0.2, 0.4}, 0, {tension}, data, {{0.3, -0.5}}});
  }

  TEST(Derivatives, OfHoles)
  {
    // The crack begins where the wall closes.
    const ParametricArcs cracked = [](const Values &p) {
      return Arcs{round_hole(0, p[0]),
                  Arc::segment(ArcKind::crack, as_point(std::polar(p[0], p[1])), {-1.2, 0.2})};
    };
    expect_derivatives({cracked, {0.5, pi}, 0, {tension}, settings(1e-6), {{0.3, -0.8}}});
    const ParametricArcs box = [](const Values &p) {
      return Arcs{Arc::polygonal_hole({{0, 0}, {p[0], 0}, {p[0], 0.6}, {0, 0.5}})};
    };
    expect_derivatives({box, {0.4}, 3, {waves[0]}, settings(1e-6), {{0.3, -0.8}}});
  }

  TEST(Derivatives, UnderASurface)
  {
    const ParametricArcs buried = [](const Values &p) {
      Arcs arcs;
      for (const Arc &arc : two_curves({0.9, p[1]}))
        arcs.push_back(arc_of(
          arc.kind(), [&](double t) { return Planar(arc.point(t)[0], arc.point(t)[1] - p[0]); }));
      return arcs;
    };
    expect_derivatives({buried,
                        {2.4, 0.3},
                        2,
                        {waves[0], Load::point_force({1, 0}, dealii::Point<2>(1, 2))},
                        under({}, 1e-7),
                        {{0.3, 0}}});

    const ParametricArcs edge = [](const Values &p) {
      return Arcs{crack({{p[1], 0}, {0.2, -p[0]}})};
    };
    expect_derivatives(
      {edge, {0.6, 0}, 3, {Load::rayleigh_wave(0)}, under({}, 1e-6), {{0.3, 0}, {-0.3, -0.4}}});
    expect_derivatives({edge,
                        {0.6, 0},
                        3,
                        {Load::plane_wave(Wave::SH, 1)},
                        under({}, 1e-6, Polarization::anti_plane),
                        {{0.3, 0}}});
    expect_derivatives({edge,
                        {0.6, 0},
                        0,
                        {Load::remote_stress(dealii::SymmetricTensor<2, 2>({1, 0, 0}), 0.5)},
                        under({}, 1e-6),
                        {{0.3, -0.1}}});

    const ParametricArcs notch = [](const Values &p) { return Arcs{round_hole({0, p[0]}, 0.5)}; };
    expect_derivatives({notch, {0.1}, 2, {Load::rayleigh_wave(0)}, under({}, 1e-5)});
  }

  TEST(Derivatives, OfArrays)
  {
    // An element lies across the mouth of the first crack. The second comes from the back wall.
    const ParametricArcs arcs = [](const Values &p) {
      return Arcs{crack({{p[0], 0}, {0.2, -0.4}}), crack({{-0.5 - p[0], -1.5}, {-0.4, -p[1]}})};
    };
    expect_derivatives({arcs,
                        {0.03, 1},
                        3,
                        {},
                        under({0, 1.5}, 1e-5),
                        {},
                        Material(2, 1, 1, 0.1),
                        TransducerArray{3, 0.6, 0.4, 0}});
  }

  TEST(Derivatives, AlongWavyVelocities)
  {
    // Far fields alone, for which the degrees stay, and then a tip too, for which they rise.
    const ParametricArcs arcs = [](const Values &p) {
      return Arcs{arc_of(ArcKind::crack, [&](double t) {
        return Planar(t, 0.2 * t * t + p[0] * std::sin(40 * t));
      })};
    };
    const Case           given{arcs, {0}, 4, {waves[0]}, settings(1e-8), {}, solid, {}, 2e-5};
    ScatteringProblem    problem(arcs({0}), solid, 4);
    std::vector<Reading> readings{Reading::far_field(Wave::P, 0), Reading::far_field(Wave::S, 4)};
    const Velocity       wavy(
            arcs({0}), [](unsigned int, double t) { return dealii::Point<2>(0, std::sin(40 * t)); });
    for (const bool with_tip : {false, true})
      {
        const std::vector<unsigned int> degrees = problem.solve(waves[0]).degrees();
        const ShapeJacobian             jacobian(problem, given.loads, readings, {wavy});
        EXPECT_EQ(problem.degrees() != degrees, with_tip);
        const std::vector<Complex> values   = flattened(jacobian.derivatives()[0]),
                                   expected = differenced(given, readings, 0);
        for (Index k = 0; k < values.size(); ++k)
          EXPECT_NEAR(std::abs(values[k] - expected[k]), 0,
                      3e-7 * std::max(std::abs(expected[k]), std::abs(jacobian.values()[0][k])));
        readings.push_back(Reading::intensity_factor(0, 1, 1));
      }
  }

  TEST(Derivatives, RefuseWhatHasNone)
  {
    const auto derive = [](const ParametricArcs &arcs, const Reading &reading,
                           const std::optional<Surface> &surface = {}) {
      auto data    = settings(1e-4);
      data.surface = surface;
      ScatteringProblem problem(arcs({0}), solid, 1, data);
      ShapeJacobian(problem, {waves[0]}, {reading}, {Velocity(arcs, {0}, 0)});
    };
    const Reading        echo = Reading::far_field(Wave::P, 4);
    const ParametricArcs line = [](const Values &p) { return Arcs{crack({{0, p[0]}, {0, -1}})}; };
    EXPECT_REFUSED(derive(line, echo, Surface()), "arc 0 would part from the free surface");
    EXPECT_REFUSED(derive(
                     [&](const Values &p) {
                       return Arcs{line(p)[0], crack({{-1, 0}, {1, 0}})};
                     },
                     echo),
                   "arc 0 would part from arc 1");
    EXPECT_REFUSED(derive([&](const Values &p) { return line({std::abs(p[0])}); }, echo),
                   "has a corner there");
    EXPECT_REFUSED(derive([&](const Values &p) { return line({p[0] > 0 ? 0.1 : 0}); }, echo),
                   "they jump there");
    for (const double place : {0.3, 0.7, 1.1, 2.6})
      EXPECT_REFUSED(
        derive([&](const Values &p) { return line({static_cast<float>(place + p[0])}); }, echo),
        "single precision");
    EXPECT_REFUSED(derive(
                     [&](const Values &p) {
                       return Arcs{line(p)[0].with_stiffness({1 + p[0], 1})};
                     },
                     echo),
                   "changes the stiffness");
    EXPECT_REFUSED(derive(line, Reading::displacement({0, -0.5}, 0)), "lies on arc 0");
    EXPECT_REFUSED(derive(line, Reading::intensity_factor(1, 1, 1)), "no crack has a tip");
    EXPECT_REFUSED(derive(line, Reading::far_field(Wave::SH, 1)), "out of the plane");
    EXPECT_REFUSED(
      Velocity(line({0}), [](unsigned int, double t) { return dealii::Point<2>(std::abs(t), 0); }),
      "not smooth");
  }
} // namespace arcwave::testing
