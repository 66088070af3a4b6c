#include "geometry/disc_tree.h"
#include "geometry/distance.h"
#include "geometry/graph.h"
#include "geometry/validity.h"
#include "support/arcs.h"
#include "support/errors.h"

namespace
{
  using namespace arcwave;
  using namespace arcwave::internal;

  ArcDefinition
  open_arc(const std::function<Planar(double)> &function)
  {
    const auto curve = Curve::interpolate(function);
    check_open_arc(*curve);
    return {curve, ArcKind::crack};
  }

  ArcDefinition
  segment(const Planar begin, const Planar end)
  {
    return open_arc([=](const double t) { return (begin + end + t * (end - begin)) / 2.; });
  }

  Planar
  spiral(const double t)
  {
    return std::polar(std::exp(t), 5 * t);
  }

  TEST(Curve, HasTheTangentsAndTheLengthOfItsFunction)
  {
    const auto curve = Curve::interpolate(spiral);
    EXPECT_NEAR(curve->length(), 2 * std::sqrt(26.) * std::sinh(1.), 1e-12);
    for (const double t : {-1., 0.123, 1.})
      {
        EXPECT_LT(std::abs(curve->point(t) - spiral(t)), 1e-14);
        EXPECT_LT(std::abs(curve->velocity(t) - Planar(1, 5) * spiral(t)), 2e-12);
        EXPECT_LE(std::abs(curve->local_point(t)), curve->disc().radius);
      }
  }

  TEST(Curve, SeesAWiggleThatCoarseSamplesMiss)
  {
    const auto wiggle = [](const double t) {
      return Planar(t, 1e-3 * std::cos(64 * std::acos(t)));
    };
    EXPECT_LT(std::abs(Curve::interpolate(wiggle)->point(0.3) - wiggle(0.3)), 1e-14);
  }

  TEST(Validity, NamesWhatIsWrongWithACurve)
  {
    EXPECT_REFUSED(open_arc([](double t) { return std::polar(1., pi * t); }), "closed");
    EXPECT_REFUSED(open_arc([](double t) { return Planar(t * t, t * t * t - t / 4); }), "loops");
    EXPECT_REFUSED(open_arc([](double t) { return Planar(t * t, t * t * t); }), "cusp");
    EXPECT_REFUSED(open_arc([](double t) { return Planar(t, std::abs(t - 0.3)); }), "kink");
    EXPECT_REFUSED(open_arc([](double t) { return Planar(t, std::sqrt(t)); }), "finite");
    EXPECT_REFUSED(open_arc([](double) { return Planar(1, 2); }), "no length");
  }

  TEST(Validity, TellsContactFromANarrowGap)
  {
    const ArcDefinition base = segment(-1, 1);
    const auto          bowl = [](const double gap) {
      return open_arc([=](const double t) { return Planar(t, gap + square(t - 0.1)); });
    };
    for (const ArcDefinition &other : {segment({0, -1}, {0.3, 1}), segment(0.2, {0.2, 1}),
                                       segment(1, 2), segment(-0.5, 0.5), bowl(0), base})
      EXPECT_REFUSED(Graph({segment({5, 5}, {6, 6}), base, other}, false), "arcs 1 and 2");
    for (const ArcDefinition &other :
         {segment({0.2, 1e-7}, {0.2, 1}), segment(1 + 1e-7, 2), bowl(1e-7)})
      EXPECT_NO_THROW(Graph({base, other}, false));
  }

  TEST(Distance, FindsTheNearestTurnOfASpiral)
  {
    const auto curve = Curve::interpolate(spiral);
    for (const double t : {-0.9, 0.2, 0.95})
      {
        const Planar     normal = normal_of(curve->velocity(t)) / std::abs(curve->velocity(t));
        const Projection found  = project(*curve, curve->local_point(t) + 1e-6 * normal);
        EXPECT_NEAR(found.distance, 1e-6, 1e-14);
        EXPECT_NEAR(found.t, t, 1e-10);
        EXPECT_TRUE(touches(*curve, spiral(t)));
        EXPECT_FALSE(touches(*curve, spiral(t) + 1e-10 * normal));
      }
  }

  TEST(DiscTree, VisitsEachClosePairOnce)
  {
    std::vector<Disc> discs;
    for (const auto &[begin, end] : arcwave::testing::crack_field(300))
      discs.push_back({(begin + end) / 2., std::abs(end - begin) / 2});
    const DiscTree   tree(discs, 4);
    std::vector<int> visits(discs.size() * discs.size());
    tree.for_each_pair(
      [&](const Index a, const Index b) { return gap(tree[a].disc, tree[b].disc) > 1; },
      [&](const Index i, const Index j) {
        ++visits[std::min(i, j) * discs.size() + std::max(i, j)];
      });
    for (Index i = 0; i < discs.size(); ++i)
      for (Index j = i + 1; j < discs.size(); ++j)
        if (gap(discs[i], discs[j]) <= 1)
          {
            EXPECT_EQ(visits[i * discs.size() + j], 1);
          }
    EXPECT_LT(std::count(visits.begin(), visits.end(), 1), 30 * discs.size());
  }
} // namespace
