#include "base/dense/symmetric_matrix.h"

#include "base/parallel/threads.h"

namespace arcwave::internal
{
  SymmetricMatrix::SymmetricMatrix(const ConstView full)
  {
    for (Index first = 0; first < full.n_rows; first += width)
      {
        const ConstView columns = full.columns(first, std::min(full.n_rows - first, width));
        strips.push_back(
          {{columns.rows(0, first), CompactMatrix::Precision::full},
           {columns.rows(first, columns.n_columns), CompactMatrix::Precision::full}});
      }
  }

  void
  SymmetricMatrix::add_product(const ConstView x, const View y) const
  {
    const auto add_strip = [&](const Index k, const View sum) {
      const Index first = k * width, n = strips[k].diagonal.n_columns();
      strips[k].diagonal.add_product(1, Op::none, x.rows(first, n), sum.rows(first, n));
      strips[k].above.add_symmetric_pair(x, x.rows(first, n), sum, sum.rows(first, n));
    };
    // With fewer, the sums of the threads would cost more than they save.
    constexpr Index fewest_shared_strips = 17;
    if (strips.size() >= fewest_shared_strips)
      return parallel_accumulate(strips.size(), y, add_strip);
    for (Index k = 0; k < strips.size(); ++k)
      add_strip(k, y);
  }

  Index
  SymmetricMatrix::n_bytes() const
  {
    Index n = 0;
    for (const Strip &strip : strips)
      n += strip.above.n_bytes() + strip.diagonal.n_bytes();
    return n;
  }
} // namespace arcwave::internal
