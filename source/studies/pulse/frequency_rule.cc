#include "studies/pulse/frequency_rule.h"

#include "base/errors.h"

#include <algorithm>
#include <numeric>

namespace arcwave::internal
{
  namespace
  {
    constexpr double most_frequencies = 1e5;

    /// The share of the tolerance for each of aliasing and the nodes that are left out.
    constexpr double quadrature_share = 0.03;

    /// What a weak part of the spectrum may meet, over the response to its main part.
    constexpr double usual_response = 3;

    /// The path starts at this s, where its frequencies no longer count in double precision.
    constexpr double path_start = -45;

    /// log(1 + z), with all digits for small z.
    Complex
    log_one_plus(const Complex z)
    {
      return {std::log1p(2 * z.real() + std::norm(z)) / 2, std::atan2(z.imag(), 1 + z.real())};
    }

    void
    require_few(const double n_frequencies, const double margin)
    {
      if (!(n_frequencies <= margin * most_frequencies))
        reject("the traces are too long for the band of this signal: they need about ",
               std::ceil(n_frequencies), " frequencies, and the limit is ", most_frequencies);
    }

    using Node = FrequencyRule::Node;

    /// The share of a node that lies above an edge of the given width.
    double
    share_above(const Node &node, const double edge, const double width)
    {
      return std::erfc((edge - node.omega.real()) / width) / 2;
    }

    /// The lowest edge above which the strengths sum to no more than `allowance`.
    double
    edge_leaving(const std::vector<Node> &nodes, const double width, const double allowance)
    {
      // So far beyond the last node, the error function is below rounding.
      constexpr double clear = 6;
      double           low = 0, high = nodes.back().omega.real() + clear * width;
      while (high - low > width / 8)
        {
          const double middle = (low + high) / 2;
          double       sum    = 0;
          for (const Node &node : nodes)
            sum += node.strength * share_above(node, middle, width);
          (sum > allowance ? low : high) = middle;
        }
      return high;
    }

    /// Changes the weights of the highest nodes. With every second one left out, an early arrival
    /// comes back `guard` after the window's end, magnified.
    void
    thin_and_fade(std::vector<Node> &nodes,
                  const double       guard,
                  const double       aliasing,
                  const double       allowance)
    {
      const double width    = 2 * std::sqrt(-std::log(aliasing)) / guard;
      const double thinning = edge_leaving(nodes, width, allowance / std::sqrt(aliasing));
      const double fading   = edge_leaving(nodes, width, allowance);
      for (Index j = 0; j < nodes.size(); ++j)
        {
          Node        &node    = nodes[j];
          const double thinned = share_above(node, thinning, width),
                       faded   = share_above(node, fading, width);
          node.weight *= (1 - faded) * (j % 2 == 0 ? 1 + thinned : 1 - thinned);
          node.falsified = node.strength * (faded + std::sqrt(aliasing) * thinned);
        }
    }

    /// Marks the largest of `sizes`, so that the others sum to no more than `allowance`.
    std::vector<bool>
    significant(const std::vector<double> &sizes, const double allowance)
    {
      std::vector<Index> order(sizes.size());
      std::iota(order.begin(), order.end(), 0);
      std::sort(order.begin(), order.end(), [&](Index a, Index b) { return sizes[a] < sizes[b]; });
      std::vector<bool> result(sizes.size());
      double            sum = 0;
      for (const Index j : order)
        {
          sum += sizes[j];
          result[j] = sum > allowance || j == order.back();
        }
      return result;
    }
  } // namespace

  FrequencyRule::FrequencyRule(const Waveform &waveform,
                               const Window   &window,
                               const double    tolerance,
                               const double    largest_angle,
                               const double    attenuation)
    : aliasing(quadrature_share * tolerance)
  {
    const double duration = std::max(
      {window.end - window.first_arrival, window.least_duration, 50 / waveform.highest_omega});
    // More growth needs fewer frequencies but more digits at each. Keeping it below this power of
    // the aliasing makes the period of the rule 2.5 times the duration, so that nothing wraps back.
    const double growth =
      std::min(std::clamp(tolerance / 1e-11, 5., 300.), std::pow(aliasing, -0.4));
    const double angle  = std::min(0.7, largest_angle);
    const double scale  = std::log(growth) / (duration * angle);
    const double step   = 2 * pi * angle / -std::log(aliasing);
    const double length = waveform.highest_omega / scale - path_start;
    require_few(length / step / 2, 5);

    const auto early_gain = [&](const Complex omega) {
      return std::exp(attenuation * omega.real() * std::max(-window.first_arrival, 0.));
    };
    std::vector<Node> all;
    for (Index j = 0; j < static_cast<Index>(length / step); ++j)
      {
        const Complex z(path_start + static_cast<double>(j) * step, angle);
        const Complex omega =
          scale * (z.real() < 0 ? log_one_plus(std::exp(z)) : z + log_one_plus(std::exp(-z)));
        const Complex measure = step * scale / (1. + std::exp(-z)) / pi;
        Node         &node    = all.emplace_back(Node{omega, measure * waveform.spectrum(omega)});
        node.strength = std::abs(measure * waveform.spectrum(omega.real())) * early_gain(omega);
        if (!std::isfinite(node.strength + std::abs(node.weight) * growth * early_gain(omega)))
          reject("with this loss, the plane wave is far too strong before it reaches the origin");
      }
    thin_and_fade(all, pi / (step * scale) - duration, aliasing,
                  aliasing * waveform.peak / usual_response);

    // A node's size is what it can add to a trace, if the response is of order 1 on the real axis.
    std::vector<double> sizes;
    sizes.reserve(all.size());
    for (const Node &node : all)
      sizes.push_back(std::abs(node.weight) * std::exp(node.omega.imag() * duration) *
                      early_gain(node.omega));

    // Long waves carry further: as 1 / sqrt(omega) from a force, and more so with loss or in a
    // plate.
    const Index         largest = std::max_element(sizes.begin(), sizes.end()) - sizes.begin();
    const double        typical = std::max(std::abs(all[largest].omega), 1 / duration);
    std::vector<double> importance(sizes);
    for (Index j = 0; j < all.size(); ++j)
      {
        const double slowness = typical / std::abs(all[j].omega);
        importance[j] *= std::max(usual_response * std::clamp(slowness, 1., 100.),
                                  std::min(usual_response * square(slowness), window.flexibility));
      }
    const std::vector<bool> kept = significant(importance, aliasing * waveform.peak);

    double left_out = 0, last_size = 0;
    for (Index j = 0; j < all.size(); ++j)
      if (kept[j])
        {
          all[j].tolerance = std::clamp(
            0.1 * tolerance / growth * std::sqrt(sizes[largest] / sizes[j]), 1e-13, 1e-4);
          all[j].neglected = left_out / sizes[j];
          nodes.push_back(all[j]);
          left_out  = 0;
          last_size = sizes[j];
        }
      else
        {
          left_out += sizes[j];
          if (!nodes.empty())
            {
              nodes.back().strength += all[j].strength;
              nodes.back().falsified += all[j].falsified;
            }
        }
    nodes.back().neglected += left_out / last_size;
    require_few(static_cast<double>(nodes.size()), 1);
  }
} // namespace arcwave::internal
