// Blocks and tails where two cracks run side by side.

#include "operators/quadrature/element_pairs.h"
#include "spaces/panels/panel.h"
#include "support/arcs.h"
#include "support/draws.h"
#include "support/matrices.h"
#include "support/spaces.h"

#include <gtest/gtest.h>

namespace
{
  using namespace arcwave;
  using namespace arcwave::internal;
  using arcwave::testing::matrix_of;
  using arcwave::testing::relative_difference;

  const Material solid(2, 1, 1);
  const Medium   statics(solid, 0, Polarization::in_plane, 1000);

  std::shared_ptr<const Discretization>
  space_of(const std::vector<std::vector<Planar>> &cracks)
  {
    std::vector<ArcDefinition> arcs;
    arcs.reserve(cracks.size());
    for (const std::vector<Planar> &points : cracks)
      arcs.emplace_back(points, ArcKind::crack);
    return arcwave::testing::first_space(arcwave::testing::domain_of(arcs, statics));
  }

  TEST(Slivers, TheErrorsAlongThemDoNotAddUp)
  {
    const auto   space = space_of({{0, 1, {1.2, -0.3}}, {{0, 3e-4}, {1, 3e-4}, {1.2, 0.3}}});
    const Matrix x     = random_phases(space->size(), 2, 1);
    EXPECT_LT(relative_difference(*matrix_of(space, 1e-7) * x, *matrix_of(space, 1e-12) * x),
              10 * 1e-7);
  }

  /// A bend far below the rounding makes the integrator halve the panel, in place of a sinh rule.
  Panel
  panel(const Planar     begin,
        const Planar     end,
        const SourceKind kind,
        const Index      n_modes,
        const int        tip,
        const bool       is_bent)
  {
    Series series{0, (end - begin) / 2.};
    if (is_bent)
      series.emplace_back(0, 1e-30);
    return {{std::make_shared<const Curve>((begin + end) / 2., series, 0.), 0, 0, {{-1, 1}}},
            kind,
            n_modes,
            tip};
  }

  TEST(Slivers, SinhRulesAgreeWithHalving)
  {
    for (const auto seed : arcwave::testing::seeds(40))
      {
        arcwave::testing::Random random(seed);
        const Kernel             kernel(random.chance(0.5) ?
                                          statics :
                                          Medium(solid, random.uniform(1, 12), Polarization::in_plane));
        const SourceKind kind    = random.chance(0.7) ? SourceKind::opening : SourceKind::force;
        const auto       gap     = [&] { return std::pow(10., random.uniform(-3.3, -2)); };
        const bool       touches = random.chance(0.4);
        const Planar     begin   = touches ? 0 : Planar(random.uniform(-0.3, 0.3), gap()),
                     end(random.uniform(0.6, 1.4), gap());
        std::array<Index, 2> n_modes{};
        std::array<int, 2>   tips{};
        for (const Index k : {0, 1})
          {
            n_modes[k] = static_cast<Index>(std::exp(random.uniform(1.1, 3.3)));
            tips[k]    = random.chance(0.3) ? 1 : 0;
          }
        const auto block = [&](const bool is_bent, const double accuracy) {
          const Panel a = panel(0, 1, kind, n_modes[0], tips[0], is_bent),
                      b = panel(begin, end, kind, n_modes[1], tips[1], is_bent);
          EXPECT_EQ(a.curve().max_acceleration() > 0, is_bent);
          return Matrix(PairIntegrator(kernel).couple(a, b, accuracy));
        };
        const Matrix exact = block(true, 1e-13);
        for (const double accuracy : {1e-5, 1e-8, 1e-11})
          {
            Matrix error = block(false, accuracy);
            add(-1, exact, error);
            EXPECT_LT(largest_magnitude(error), accuracy * std::max(largest_magnitude(exact), 1.))
              << "seed " << seed;
          }
      }
  }

  TEST(Slivers, TailsThatCancelHaveLittleEnergy)
  {
    // The second crack runs either way.
    std::vector<Planar> beside{0, {1, 1e-5}, {2, 1e-5}, {3, 0.3}};
    for (int turn = 0; turn < 2; ++turn, std::reverse(beside.begin(), beside.end()))
      {
        const auto space = space_of({{0, {1, -1e-5}, {2, -1e-5}, {3, -0.3}}, beside});
        ASSERT_EQ(space->n_networks(), 1U);
        const Basis &basis         = space->basis(0);
        const auto   matrix        = matrix_of(space, 1e-10);
        const auto [first, second] = std::pair(basis.locate(0, 0).first, basis.locate(1, 0).first);
        int n_soft                 = 0;
        for (const Index shape : {2, 3})
          for (const double sign : {-1., 1.})
            {
              Matrix x(space->size(), 1);
              for (const Index member : {first, second})
                for (const Basis::Link &link : basis.members()[member].links)
                  if (link.shape == shape)
                    x(2 * link.function, 0) = member == first ? 1 : sign;
              const double norm = std::sqrt(std::abs(product(x, Op::transpose, *matrix * x)(0, 0)));
              // A tail is a tenth to a third of the last modes.
              const double tail = basis.tails(x.data())[first].size;
              EXPECT_LT(tail, norm);
              EXPECT_GT(tail, norm / 30);
              n_soft += norm < 0.05;
            }
        EXPECT_EQ(n_soft, 2);
      }
  }
} // namespace
