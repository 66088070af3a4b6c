// The derivatives of the kernel, against differences of the kernel itself.

#include "kernels/kernel_derivatives.h"
#include "support/arcs.h"

#include <gtest/gtest.h>

namespace
{
  using namespace arcwave;
  using namespace arcwave::internal;
  using arcwave::testing::Random;

  constexpr std::array coordinates{&Nodes::x, &Nodes::y, &Nodes::normal_x, &Nodes::normal_y};

  Nodes
  random_nodes(const Index n, Random &random)
  {
    Nodes nodes = Nodes::zeros(n);
    for (const auto coordinate : coordinates)
      for (double &value : nodes.*coordinate)
        value = random.uniform(-1, 1);
    return nodes;
  }

  Nodes
  moved(Nodes nodes, const Nodes &velocities, const double time)
  {
    for (const auto coordinate : coordinates)
      for (Index j = 0; j < nodes.size(); ++j)
        (nodes.*coordinate)[j] += time * (velocities.*coordinate)[j];
    return nodes;
  }

  double
  inner_product(const Nodes &a, const Nodes &b)
  {
    double sum = 0;
    for (const auto coordinate : coordinates)
      for (Index j = 0; j < a.size(); ++j)
        sum += (a.*coordinate)[j] * (b.*coordinate)[j];
    return sum;
  }

  void
  check_derivatives(const Kernel    &kernel,
                    const SourceKind to,
                    const SourceKind from,
                    const bool       corrects)
  {
    // The pairs fill several batches, and the last of them in part.
    constexpr Index n_targets = 13, n_sources = 23, n_pairs = n_targets * n_sources;
    Random          random(1);
    const Nodes     targets       = random_nodes(n_targets, random),
                sources           = random_nodes(n_sources, random),
                target_velocities = random_nodes(n_targets, random),
                source_velocities = random_nodes(n_sources, random);
    const Planar        shift(2.2, 0.4), shift_velocity(0.3, -0.7);
    std::vector<double> corrections(n_pairs);
    for (double &correction : corrections)
      correction = random.uniform(-1, 1);
    const KernelDerivatives::Pairs pairs{to,    from,    targets,
                                         shift, sources, corrects ? corrections.data() : nullptr};

    const Index c             = kernel.n_components(),
                n             = kernel.terms_between(to, from).size() * c * c * n_pairs;
    constexpr double     step = 2e-4;
    std::vector<Complex> expected(n), planes(n), found(n);
    for (const auto &[steps, weight] : {std::pair(-2., 1.), {-1., -8.}, {1., 8.}, {2., -1.}})
      {
        const double time = steps * step;
        const Nodes  x    = moved(targets, target_velocities, time),
                    y     = moved(sources, source_velocities, time);
        if (to == from)
          kernel.weak_form(to, x, shift + time * shift_velocity, y, pairs.log_corrections,
                           planes.data());
        else
          kernel.interact(to, x, shift + time * shift_velocity, from, y, planes.data());
        for (Index k = 0; k < n; ++k)
          expected[k] += weight / (12 * step) * planes[k];
      }

    const KernelDerivatives derivatives(kernel);
    derivatives.differentiate(pairs, target_velocities, shift_velocity, source_velocities,
                              found.data());
    // Each term has a size of its own.
    for (Index first = 0, size = c * c * n_pairs; first < n; first += size)
      {
        const double allowed = 1e-9 * norm_of(&expected[first], size);
        ASSERT_GT(allowed, 0);
        for (Index k = first; k < first + size; ++k)
          ASSERT_LT(std::abs(found[k] - expected[k]), allowed) << "entry " << k;
      }

    std::vector<Complex> weights(n);
    double               work = 0;
    for (Index k = 0; k < n; ++k)
      {
        weights[k] = std::polar(1., random.uniform(0, 2 * pi));
        work += (weights[k] * found[k]).real();
      }
    Nodes by_targets = Nodes::zeros(n_targets), by_sources = Nodes::zeros(n_sources);
    derivatives.add_gradient(pairs, weights.data(), by_targets, by_sources);
    double by_gradient =
      inner_product(by_targets, target_velocities) + inner_product(by_sources, source_velocities);
    for (Index i = 0; i < n_targets; ++i)
      by_gradient += dot(by_targets.point(i), shift_velocity);
    EXPECT_NEAR(by_gradient, work, 1e-12 * norm_of(found.data(), n));
  }

  TEST(KernelDerivatives, AgreeWithDifferencesAndWithTheirTranspose)
  {
    for (const Polarization polarization : {Polarization::in_plane, Polarization::anti_plane})
      for (const auto &[omega, loss] : {std::pair(0., 0.), {0.02, 0.}, {5., 0.}, {2., 0.3}})
        {
          const Kernel kernel(Medium(Material(2, 1.3, 0.9, loss), omega, polarization));
          for (const SourceKind to : {SourceKind::force, SourceKind::opening})
            for (const SourceKind from : {SourceKind::force, SourceKind::opening})
              {
                SCOPED_TRACE(::testing::Message()
                             << kernel.n_components() << " components, omega " << omega
                             << ", kinds " << static_cast<int>(to) << static_cast<int>(from));
                check_derivatives(kernel, to, from, false);
                if (to == from)
                  check_derivatives(kernel, to, from, true);
              }
        }
  }
} // namespace
