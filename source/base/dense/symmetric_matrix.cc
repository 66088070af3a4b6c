#include "base/dense/symmetric_matrix.h"

#include "base/parallel/threads.h"

namespace arcwave::internal
{
  SymmetricMatrix::SymmetricMatrix(const ConstView full)
  {
    for (Index first = 0; first < full.n_rows; first += width)
      {
        const Index end = std::min(full.n_rows, first + width);
        strips.emplace_back(full.rows(0, end).columns(first, end - first),
                            CompactMatrix::Precision::full);
      }
  }

  void
  SymmetricMatrix::add_product(const ConstView x, const View y) const
  {
    const auto add_strip = [&](const Index k, const View sum) {
      strips[k].visit([&](const auto strip) {
        const Index first = k * width, n = strip.n_columns;
        multiply_add(1, strip.rows(first, n), Op::none, x.rows(first, n), sum.rows(first, n));
        add_symmetric_pair(strip.rows(0, first), x.rows(0, first), x.rows(first, n),
                           sum.rows(0, first), sum.rows(first, n));
      });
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
    for (const CompactMatrix &strip : strips)
      n += strip.n_bytes();
    return n;
  }
} // namespace arcwave::internal
