#include "support/draws.h"
#include "support/errors.h"

#include <arcwave/arrangement.h>
#include <arcwave/traces.h>

#include <random>

namespace
{
  using namespace arcwave;
  using namespace arcwave::testing;
  using Point  = dealii::Point<2>;
  using Points = std::vector<Point>;
  using Types  = std::vector<TraceRepair::Type>;

  Points
  points_of(const Arc &arc)
  {
    Points points{arc.point(-1)};
    for (const double t : arc.corners())
      points.push_back(arc.point(t));
    points.push_back(arc.point(1));
    return points;
  }

  Types
  types_of(const std::vector<TraceRepair> &repairs)
  {
    Types types;
    for (const TraceRepair &repair : repairs)
      types.push_back(repair.type);
    return types;
  }

  std::vector<Trace>
  cracks(const std::vector<Points> &lines)
  {
    std::vector<Trace> traces;
    traces.reserve(lines.size());
    for (const Points &points : lines)
      traces.push_back({points});
    return traces;
  }

  void
  expect_repair(const std::vector<Points> &drawn,
                const double               snap_distance,
                const std::vector<Points> &expected,
                const Types               &types)
  {
    const RepairedTraces map = repair_traces(cracks(drawn), snap_distance);
    EXPECT_EQ(types_of(map.repairs), types);
    ASSERT_EQ(map.arcs.size(), expected.size());
    for (std::size_t arc = 0; arc < expected.size(); ++arc)
      {
        const Points points = points_of(map.arcs[arc]);
        ASSERT_EQ(points.size(), expected[arc].size()) << "arc " << arc;
        for (std::size_t k = 0; k < points.size(); ++k)
          EXPECT_LT(points[k].distance(expected[arc][k]), 1e-12) << "arc " << arc;
      }
  }

  const Points host{{0, 0}, {4, 0}};

  TEST(Repair, LeavesOutWhatIsDrawnTwiceOrHasNoLength)
  {
    expect_repair({{{0, 0}, {0, 0}, {4, 0}}, {{1, 1}}, {{2, 2}, {2, 2}}, {{4, 0}, {1, 0}, {0, 0}}},
                  0, {host},
                  {TraceRepair::repeated_point, TraceRepair::stray, TraceRepair::stray,
                   TraceRepair::duplicate});
    expect_repair({host, {{0, 1}, {1, 0}, {2, 0}, {3, 1}}}, 0,
                  {host, {{0, 1}, {1, 0}}, {{2, 0}, {3, 1}}}, {TraceRepair::overlap});
    expect_repair({{{0, 0}, {3, 0}, {2, 0}}}, 0, {{{0, 0}, {3, 0}}}, {TraceRepair::backtrack});
    const Points loop{{0, 0}, {2, 0}, {1, 1}, {1, -1}};
    expect_repair({loop}, 0, {loop}, {TraceRepair::self_crossing});
  }

  TEST(Repair, TrimsEndsThatDoubleBack)
  {
    const Points bent{{0, 0}, {2, 0.5}, {4, 0}};
    expect_repair({{{0, 0}, {2, 0.5}, {4, 0}, {3.98, 0.002}}}, 0, {bent}, {TraceRepair::hook});
    expect_repair({{{0.6, 0.16}, {0.3, 0.1}, {0, 0}, {2, 0.5}, {4, 0}, {3.99, -0.01}}}, 0, {bent},
                  {TraceRepair::hook, TraceRepair::hook});

    // A large hook, a kink and the teeth of a zigzag are the crack's own.
    const Points hooked{{0, 0}, {4, 0}, {3.5, 0.1}}, kinked{{0, 0}, {4, 0}, {4, 0.01}};
    Points       zigzag;
    for (int k = 0; k < 200; ++k)
      zigzag.emplace_back(0.1 * k, k % 2);
    for (const Points &points : {hooked, kinked, zigzag})
      expect_repair({points}, 0, {points}, {});
    expect_repair({hooked}, 0.2, {{{0, 0}, {4, 0}}}, {TraceRepair::hook});
  }

  TEST(Repair, JoinsAndTrimsWithinTheSnapDistanceOnly)
  {
    const Points abutting{{1, 2}, {1, 0}}, short_of_it{{1, 2}, {1, 0.01}},
      beyond{{1, 2}, {1, -0.01}};
    expect_repair({host, short_of_it}, 0.011, {host, abutting}, {TraceRepair::gap});
    expect_repair({host, beyond}, 0.011, {host, abutting}, {TraceRepair::stub});
    expect_repair({host, short_of_it}, 0.009, {host, short_of_it}, {});
    expect_repair({host, beyond}, 0.009, {host, beyond}, {});

    const auto misses =
      repair_traces(cracks({host, {{3, 2}, {3, -0.002}}, short_of_it})).near_misses;
    ASSERT_EQ(types_of(misses), (Types{TraceRepair::stub, TraceRepair::gap}));
    EXPECT_NEAR(misses[0].size, 0.002, 1e-12);
    EXPECT_NEAR(misses[1].size, 0.01, 1e-12);
  }

  TEST(Repair, LeavesNoTinyEdgesOrSlivers)
  {
    const Points bent{{0, 0}, {2, 0}, {4, 1}}, across{{2, -1}, {2, 1}};
    expect_repair({bent, {{1, 2}, {1.95, 0.02}}}, 0.1, {bent, {{1, 2}, {2, 0}}},
                  {TraceRepair::gap});
    expect_repair({host, across, {{1, 1}, {1.95, 0}}}, 0.1,
                  {{{0, 0}, {2, 0}, {4, 0}}, {{2, -1}, {2, 0}, {2, 1}}, {{1, 1}, {2, 0}}},
                  {TraceRepair::offset});
    expect_repair({host, {{6, 1}, {4.05, 0.02}}}, 0.1, {host, {{6, 1}, {4, 0}}},
                  {TraceRepair::gap});
    expect_repair({host, {{0, 1}, {1, 0}, {2, 0.05}, {3, 0.03}}}, 0.1, {host, {{0, 1}, {1, 0}}},
                  {TraceRepair::stub});
  }

  TEST(Repair, JoinsEndsToHolesAndRefusesWhatHasTwoMeanings)
  {
    const Arc hole =
      Arc::hole([](const double t) { return Point(std::cos(M_PI * t), std::sin(M_PI * t)); });
    RepairedTraces map =
      repair_traces(cracks({{{0.707, 0.707}, {2, 2}}, {{0, -1.001}, {0, -2}}}), 0.01, {hole});
    EXPECT_EQ(types_of(map.repairs), (Types{TraceRepair::stub, TraceRepair::gap}));
    map.arcs.push_back(hole);
    EXPECT_EQ(Arrangement(map.arcs).n_tips(), 2U);
    EXPECT_EQ(Arrangement(map.arcs).junctions().size(), 2U);

    const Arc curve(ArcKind::crack, [](const double t) { return Point(2 + t * t / 4, 1.001 + t); });
    EXPECT_REFUSED(repair_traces({{host}}, 0.01, {curve}), "the end of a curve cannot be moved");
    EXPECT_REFUSED(repair_traces({{host}, {host, ArcKind::rigid}}), "differ in kind or stiffness");
    EXPECT_REFUSED(repair_traces({{host}}, -1), "not negative");
  }

  /// Wandering traces in a unit square, with each fault at about the scale `error`.
  std::vector<Trace>
  dirty_map(const std::size_t seed, const double error, const Point &origin)
  {
    std::mt19937_64 random(seed);
    const auto      uniform = [&] { return static_cast<double>(random() >> 11U) * 0x1p-53; };
    const auto      offset  = [&](const double size) {
      const double x = uniform(), y = uniform();
      return Point(size * (2 * x - 1), size * (2 * y - 1));
    };
    std::vector<Points> lines;
    while (lines.size() < 40)
      {
        Points points{origin + offset(0.5)};
        if (!lines.empty() && uniform() < 0.7)
          {
            const Points     &other = lines[random() % lines.size()];
            const std::size_t k     = random() % (other.size() - 1);
            const double      share = uniform() < 0.3 ? 0 : uniform();
            const double      slip  = uniform() < 0.4 ? 0 : 1.5 * error;
            points                  = {other[k] + share * (other[k + 1] - other[k]) + offset(slip)};
            for (std::size_t next = k + 1; next < other.size() && uniform() < 0.4; ++next)
              points.emplace_back(other[next] + offset(slip));
          }
        for (std::size_t n = 1 + random() % 4; n > 0; --n)
          {
            const double luck = uniform();
            points.push_back(luck < 0.05 ? points[random() % points.size()] :
                                           points.back() + offset(luck < 0.2 ? error : 0.2));
          }
        if (uniform() < 0.5)
          std::reverse(points.begin(), points.end());
        lines.push_back(points);
      }
    return cracks(lines);
  }

  double
  distance_to(const Points &line, const Point &point)
  {
    double least = line[0].distance(point);
    for (std::size_t k = 1; k < line.size(); ++k)
      if (const auto along = line[k] - line[k - 1], way = point - line[k - 1]; along * along > 0)
        least =
          std::min(least, (way - std::clamp(way * along / (along * along), 0., 1.) * along).norm());
    return least;
  }

  TEST(Repair, MakesAnyDirtyMapOneThatCanBeArrangedAndNeedsNoMore)
  {
    for (const auto seed : seeds(120))
      {
        SCOPED_TRACE(seed);
        const double error = std::pow(10., -2. - static_cast<double>(seed % 4));
        const double snap  = seed % 3 == 0 ? 0 : error;
        const auto   drawn = dirty_map(seed, error, seed % 5 < 2 ? Point(4.6e5, 6.7e6) : Point());

        RepairedTraces map;
        ASSERT_EQ(refusal_of([&] {
                    map = repair_traces(drawn, snap);
                    return Arrangement(map.arcs);
                  }),
                  "(accepted)");
        EXPECT_TRUE(std::is_sorted(map.trace_of_arc.begin(), map.trace_of_arc.end()));
        std::vector<Points> lines(map.arcs.size());
        std::transform(map.arcs.begin(), map.arcs.end(), lines.begin(), points_of);

        // Nothing is invented and nothing is lost, but for a few steps of the snap distance.
        const double reach   = 4 * snap + 1e-4;
        const auto   nearest = [&](const Point &point) {
          double least = 1;
          for (const Points &line : lines)
            least = std::min(least, distance_to(line, point));
          return least;
        };
        for (std::size_t arc = 0; arc < lines.size(); ++arc)
          for (const Point &point : lines[arc])
            EXPECT_LE(distance_to(drawn[map.trace_of_arc[arc]].points, point), reach);
        // A hook that was trimmed lay within its own length, and a hundredth of its trace's.
        std::vector<double> hooks(drawn.size());
        for (const TraceRepair &repair : map.repairs)
          if (repair.type == TraceRepair::hook)
            {
              const Points &points = drawn[repair.trace].points;
              double        length = 0;
              for (std::size_t k = 1; k < points.size(); ++k)
                length += points[k].distance(points[k - 1]);
              hooks[repair.trace] += std::min(repair.size, 0.01 * length);
            }
        for (std::size_t k = 0; k < drawn.size(); ++k)
          if (drawn[k].points.front() != drawn[k].points.back())
            {
              for (const Point &point : drawn[k].points)
                EXPECT_LE(nearest(point), reach + hooks[k]);
            }

        // The solver finds a junction at each end that is near another arc. A tiny arc that
        // continues another from its end is only a further segment of it, and keeps its tip.
        const auto junctions = Arrangement(map.arcs).junctions();
        const auto prolongs  = [&](const std::size_t arc, const Points &line) {
          const auto is_end = [&](const Point &point) {
            return std::min(point.distance(line.front()), point.distance(line.back())) < 1e-7;
          };
          return map.arcs[arc].length() <= snap &&
                 (is_end(lines[arc].front()) || is_end(lines[arc].back()));
        };
        for (std::size_t arc = 0; arc < lines.size(); ++arc)
          for (const Point &end : {lines[arc].front(), lines[arc].back()})
            for (std::size_t other = 0; other < lines.size(); ++other)
              if (other != arc && distance_to(lines[other], end) <= std::max(0.99 * snap, 1e-10) &&
                  !prolongs(arc, lines[other]))
                {
                  EXPECT_TRUE(
                    std::any_of(junctions.begin(), junctions.end(),
                                [&](const auto &one) { return one.point.distance(end) < 1e-7; }))
                    << "arcs " << arc << " and " << other;
                }

        for (const TraceRepair &repair : repair_traces(cracks(lines), snap).repairs)
          EXPECT_EQ(repair.type, TraceRepair::self_crossing);
      }
  }
} // namespace
