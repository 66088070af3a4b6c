// These products are too small for BLAS. Highway compiles them for each instruction set.

#include "operators/quadrature/contraction.h"

#include <cstring>

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "operators/quadrature/contraction.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>
// clang-format on

HWY_BEFORE_NAMESPACE();

namespace arcwave::internal::HWY_NAMESPACE
{
  namespace hn = hwy::HWY_NAMESPACE;

  /// The sum of n tensors of `size` numbers, each times its weight.
  template <Index size>
  HWY_INLINE void
  weighted_sum(const double *tensors, const double *weights, const Index n, double *sum)
  {
    constexpr hn::CappedTag<double, size> d;
    constexpr Index                       n_lanes = hn::MaxLanes(d);
    if constexpr (size == 2 * n_lanes)
      {
        auto low = hn::Zero(d), high = hn::Zero(d);
        for (Index k = 0; k < n; ++k)
          {
            low = hn::MulAdd(hn::LoadU(d, tensors + k * size), hn::Set(d, weights[k]), low);
            high =
              hn::MulAdd(hn::LoadU(d, tensors + k * size + n_lanes), hn::Set(d, weights[k]), high);
          }
        hn::StoreU(low, d, sum);
        hn::StoreU(high, d, sum + n_lanes);
      }
    else
      for (Index first = 0; first < size; first += hn::Lanes(d))
        {
          auto part = hn::Zero(d);
          for (Index k = 0; k < n; ++k)
            part =
              hn::MulAdd(hn::LoadU(d, tensors + k * size + first), hn::Set(d, weights[k]), part);
          hn::StoreU(part, d, sum + first);
        }
  }

  template <Index c>
  HWY_INLINE void
  contract(const Complex       *planes,
           const RealMatrix    &left,
           const RealMatrix    &right,
           std::vector<double> &scratch,
           const View           block)
  {
    constexpr Index size = 2 * c * c;
    const Index     m = left.n_rows(), n = right.n_rows();
    scratch.resize(std::max(scratch.size(), size * m * (n + right.n_columns())));
    // The tensor of each pair, in the order of the block's entries, and then the sums over sources.
    double *tensors = scratch.data(), *half_done = tensors + size * m * n;
    for (Index pair = 0; pair < m * n; ++pair)
      for (Index plane = 0; plane < c * c; ++plane)
        std::memcpy(tensors + size * pair + 2 * (plane % c * c + plane / c),
                    planes + plane * m * n + pair, sizeof(Complex));

    for (Index column = 0; column < right.n_columns(); ++column)
      for (Index i = 0; i < m; ++i)
        weighted_sum<size>(tensors + size * n * i, &right(0, column), n,
                           half_done + size * (m * column + i));
    for (Index column = 0; column < right.n_columns(); ++column)
      for (Index row = 0; row < left.n_columns(); ++row)
        {
          double sum[size];
          weighted_sum<size>(half_done + size * m * column, &left(0, row), m, sum);
          for (Index b = 0; b < c; ++b)
            {
              auto *entries = reinterpret_cast<double *>(&block(c * row, c * column + b));
#pragma omp simd
              for (Index k = 0; k < 2 * c; ++k)
                entries[k] += sum[2 * c * b + k];
            }
        }
  }

  void
  contract_planes(const Complex       *planes,
                  const Index          c,
                  const RealMatrix    &left,
                  const RealMatrix    &right,
                  std::vector<double> &scratch,
                  const View           block)
  {
    if (c == 2)
      contract<2>(planes, left, right, scratch, block);
    else
      contract<1>(planes, left, right, scratch, block);
  }
} // namespace arcwave::internal::HWY_NAMESPACE

HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace arcwave::internal
{
  HWY_EXPORT(contract_planes);

  void
  add_contraction(const Complex       *planes,
                  const Index          c,
                  const RealMatrix    &left,
                  const RealMatrix    &right,
                  std::vector<double> &scratch,
                  const View           block)
  {
    HWY_DYNAMIC_DISPATCH(contract_planes)(planes, c, left, right, scratch, block);
  }
} // namespace arcwave::internal
#endif
