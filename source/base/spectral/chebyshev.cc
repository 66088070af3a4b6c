#include "base/spectral/chebyshev.h"

#include "base/parallel/cache.h"
#include "base/spectral/transform.h"

#include <algorithm>
#include <array>
#include <utility>

namespace arcwave::internal
{
  const ChebyshevNodes &
  ChebyshevNodes::of_size(const Index n)
  {
    static const Cache<Index, ChebyshevNodes> cache;
    return cache.get(n, [n] {
      ChebyshevNodes nodes{std::vector<double>(n), std::vector<double>(n)};
      const auto     count = static_cast<double>(n);
      for (Index j = 0; j < n; ++j)
        {
          // Both as sines of the smaller angle, which makes them exactly symmetric.
          nodes.t[j] = std::sin(pi * (count - 1 - 2 * static_cast<double>(j)) / (2 * count));
          nodes.sine[j] =
            std::sin(pi * (static_cast<double>(std::min(j, n - 1 - j)) + 0.5) / count);
        }
      return nodes;
    });
  }

  Complex
  evaluate(const Series &series, const double t)
  {
    if (series.empty())
      return 0;
    Complex next;
    Complex after_next;
    for (Index k = series.size() - 1; k > 0; --k)
      {
        const Complex current = series[k] - after_next + 2 * t * next;
        after_next            = next;
        next                  = current;
      }
    return series[0] - after_next + t * next;
  }

  std::vector<Complex>
  evaluate(const Series &series, const std::vector<double> &t)
  {
    constexpr Index      width = 4;
    std::vector<Complex> values(t.size());
    for (Index first = 0; first < t.size() && !series.empty(); first += width)
      {
        std::array<double, width>  twice{};
        std::array<Complex, width> next{};
        std::array<Complex, width> after_next{};
        const Index                n = std::min(width, t.size() - first);
        for (Index j = 0; j < n; ++j)
          twice[j] = 2 * t[first + j];
        for (Index k = series.size() - 1; k > 0; --k)
          for (Index j = 0; j < width; ++j)
            after_next[j] = std::exchange(next[j], series[k] - after_next[j] + twice[j] * next[j]);
        for (Index j = 0; j < n; ++j)
          values[first + j] = series[0] - after_next[j] + t[first + j] * next[j];
      }
    return values;
  }

  Series
  derivative(const Series &series)
  {
    const Index n = std::max<Index>(series.size(), 2) - 1;
    Series      result(n + 2);
    for (Index k = series.size(); k-- > 1;)
      result[k - 1] = result[k + 1] + 2. * static_cast<double>(k) * series[k];
    result[0] /= 2;
    result.resize(n);
    return result;
  }

  Series
  divided_difference(const Series &series, const double t)
  {
    // The intermediate sums of Clenshaw's recurrence at t are the coefficients of the quotient.
    const Index n = std::max<Index>(series.size(), 2) - 1;
    Series      result(n + 2);
    for (Index k = series.size(); k-- > 1;)
      result[k - 1] = 2. * series[k] + 2 * t * result[k] - result[k + 1];
    result[0] /= 2;
    result.resize(n);
    return result;
  }

  Series
  chords_from(const Series                        &series,
              const double                         anchor,
              const std::function<double(double)> &advance)
  {
    const Series         slope = divided_difference(series, anchor);
    const Index          n     = transform_size(series.size());
    std::vector<Complex> values;
    for (const double s : ChebyshevNodes::of_size(n).t)
      values.push_back(advance(s) * evaluate(slope, anchor + advance(s)));
    Series chords = ChebyshevTransform(n).interpolate(values.data());
    chords.resize(series.size());
    const double rounding = 2 * epsilon * (magnitude(chords[0]) + magnitude(chords[1]));
    while (chords.size() > 2 && magnitude(chords.back()) <= rounding)
      chords.pop_back();
    return chords;
  }
} // namespace arcwave::internal
