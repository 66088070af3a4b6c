// Kernels are evaluated in batches that stay in the first-level cache: distances, then radial
// functions, then the algebra of formulas.h. The guard lets Highway read this file once for each
// instruction set.

#if defined(ARCWAVE_BATCH_INL_H) == defined(HWY_TARGET_TOGGLE)
#  ifdef ARCWAVE_BATCH_INL_H
#    undef ARCWAVE_BATCH_INL_H
#  else
#    define ARCWAVE_BATCH_INL_H
#  endif

#  include "kernels/formulas.h"
#  include "kernels/kernel.h"

#  include <algorithm>
#  include <cstdint>
#  include <cstring>

// clang-format off
#include <hwy/highway.h>
#include <hwy/contrib/math/math-inl.h>
// clang-format on

HWY_BEFORE_NAMESPACE();

namespace arcwave::internal::HWY_NAMESPACE
{
  namespace hn = hwy::HWY_NAMESPACE;
  using namespace formulas;

  constexpr Index batch_size = 64;
  using Lane                 = std::array<double, batch_size>;

  /// Loops run over whole vectors of the widest instruction set, so that they have no scalar rest.
  HWY_INLINE Index
  padded(const Index n)
  {
    return (n + 7) / 8 * 8;
  }

  /// Pairs of a target and a source. The caller fills in chords and normals.
  struct alignas(64) Batch
  {
    Lane  x, y, r, n_x, n_y, m_x, m_y;
    Index size = 0;

    /// Appends the pairs of one target with n sources, whose chords are `target` less `from`.
    HWY_INLINE void
    append(
      const Planar target, const Planar normal, const Nodes &from, const Index first, const Index n)
    {
#  pragma omp simd
      for (Index j = 0; j < n; ++j)
        {
          x[size + j]   = target.real() - from.x[first + j];
          y[size + j]   = target.imag() - from.y[first + j];
          n_x[size + j] = normal.real();
          n_y[size + j] = normal.imag();
          m_x[size + j] = from.normal_x[first + j];
          m_y[size + j] = from.normal_y[first + j];
        }
      size += n;
    }

    /// Starts afresh with as many of the pairs of targets and sources as fit, from number `first`.
    HWY_INLINE void
    gather(const Nodes &targets, const Planar shift, const Nodes &sources, const Index first)
    {
      size = 0;
      for (Index i = first / sources.size(), j             = first % sources.size();
           size < batch_size && i < targets.size(); ++i, j = 0)
        append(targets.point(i) + shift, targets.normal(i), sources, j,
               std::min(batch_size - size, sources.size() - j));
    }

    HWY_INLINE void
    load(const Nodes &targets, const Planar shift, const Nodes &sources, const Index first)
    {
      gather(targets, shift, sources, first);
      normalize();
    }

    HWY_INLINE void
    pad()
    {
      for (Lane *lane : {&x, &y, &n_x, &n_y, &m_x, &m_y})
        std::fill(lane->data() + size, lane->data() + padded(size), (*lane)[0]);
    }

    /// Turns the chords into distances and unit vectors.
    HWY_INLINE void
    normalize()
    {
      pad();
      const Index n = padded(size);
#  pragma omp simd
      for (Index j = 0; j < n; ++j)
        {
          r[j]                 = std::sqrt(x[j] * x[j] + y[j] * y[j]);
          const double inverse = 1 / r[j];
          x[j] *= inverse;
          y[j] *= inverse;
        }
    }

    HWY_INLINE Frame
    frame(const Index j) const
    {
      return {x[j],
              y[j],
              r[j],
              x[j] * n_x[j] + y[j] * n_y[j],
              x[j] * n_y[j] - y[j] * n_x[j],
              x[j] * m_x[j] + y[j] * m_y[j],
              x[j] * m_y[j] - y[j] * m_x[j]};
    }
  };

  /// The radial functions of a batch.
  struct alignas(64) Radials
  {
    /// The real and the imaginary part of each function in turn.
    std::array<Lane, 8> parts;

    HWY_INLINE Set
    operator[](const Index j) const
    {
      return {{parts[0][j], parts[1][j]},
              {parts[2][j], parts[3][j]},
              {parts[4][j], parts[5][j]},
              {parts[6][j], parts[7][j]}};
    }

    HWY_INLINE void
    assign(const Index j, const Radial &functions)
    {
      for (Index f = 0; f < functions.size(); ++f)
        {
          parts[2 * f][j]     = functions[f].real();
          parts[2 * f + 1][j] = functions[f].imag();
        }
    }

    /// Adds `sign` times each pair's weight times its other functions, for n pairs.
    HWY_INLINE void
    add(const double sign, const double *weights, const Radials &others, const Index n)
    {
      for (Index f = 0; f < parts.size(); ++f)
#  pragma omp simd
        for (Index j = 0; j < n; ++j)
          parts[f][j] += sign * weights[j] * others.parts[f][j];
    }

    void
    look_up(const RadialTable &table, const Batch &batch)
    {
      if (table.static_law())
        follow(*table.static_law(), table.scale(), batch);
      else
        interpolate(table, batch);
    }

    /// Adds each pair's correction times the functions of another table, if there are any.
    void
    correct(const RadialTable &logs,
            const Batch       &batch,
            const double      *corrections,
            const Index        first)
    {
      if (corrections == nullptr)
        return;
      Radials factors;
      factors.look_up(logs, batch);
      add(1, corrections + first, factors, batch.size);
    }

    void
    follow(const RadialTable::StaticLaw &law, const double scale, const Batch &batch)
    {
      const hn::CappedTag<double, 8> d;
      const Index                    n = padded(batch.size);
      for (Index j = 0; j < n; j += hn::Lanes(d))
        {
          const auto u     = hn::Mul(hn::Load(d, &batch.r[j]), hn::Set(d, scale));
          const auto shape = law.power == 0 ?
                               hn::Log(d, u) :
                               hn::Div(hn::Set(d, 1.), law.power == 1 ? u : hn::Mul(u, u));
          for (Index f = 0; f < parts.size(); ++f)
            hn::Store(hn::MulAdd(hn::Set(d, law.factor[f]), shape, hn::Set(d, law.constant[f])), d,
                      &parts[f][j]);
        }
    }

    void
    interpolate(const RadialTable &table, const Batch &batch)
    {
      const hn::CappedTag<double, 8>                    d;
      const hn::RebindToUnsigned<decltype(d)>           bits;
      const Index                                       n = padded(batch.size);
      alignas(64) Lane                                  local;
      alignas(64) std::array<std::uint64_t, batch_size> index;

      // Below u = 1 the exponent and the first four bits of the mantissa number the interval.
      // Above, 16 u does, and adding 2^52 to a whole number leaves it in the low bits.
      static_assert(RadialTable::intervals_per_chapter == 16);
      const auto one = hn::Set(d, 1.);
      for (Index j = 0; j < n; j += hn::Lanes(d))
        {
          const auto u            = hn::Mul(hn::Load(d, &batch.r[j]), hn::Set(d, table.scale()));
          const auto octave_index = hn::Sub(hn::ShiftRight<48>(hn::BitCast(bits, u)),
                                            hn::Set(bits, (1023 - RadialTable::n_octaves) * 16));
          const auto octave_rest  = hn::Sub(
             hn::Or(hn::BitCast(d, hn::ShiftRight<12>(hn::ShiftLeft<16>(hn::BitCast(bits, u)))),
                    one),
             one);
          const auto stretched = hn::Mul(hn::Min(u, hn::Set(d, 1e9)), hn::Set(d, 16.));
          const auto whole     = hn::Floor(stretched);
          const auto offset    = hn::Set(d, 0x1p52);
          const auto linear_index =
            hn::Add(hn::Sub(hn::BitCast(bits, hn::Add(whole, offset)), hn::BitCast(bits, offset)),
                    hn::Set(bits, (RadialTable::n_octaves - 1) * 16));
          const auto in_octaves = hn::Lt(u, one);
          const auto rest = hn::IfThenElse(in_octaves, octave_rest, hn::Sub(stretched, whole));
          hn::Store(hn::Sub(hn::Add(rest, rest), one), d, &local[j]);
          hn::Store(hn::IfThenElse(hn::RebindMask(bits, in_octaves), octave_index, linear_index),
                    bits, &index[j]);
        }

      static constexpr RadialTable::Interval                nowhere{};
      std::array<const RadialTable::Interval *, batch_size> intervals;
      for (Index j = 0; j < n; ++j)
        intervals[j] = HWY_LIKELY(index[j] < RadialTable::n_chapters * 16) ?
                         &table.interval(index[j]) :
                         &nowhere;
      for (Index j = 0; j < n; j += 4)
        evaluate_four(&intervals[j], &local[j], j);
      for (Index j = 0; j < n; ++j)
        if (HWY_UNLIKELY(intervals[j] == &nowhere))
          assign(j, table.direct(batch.r[j]));
    }

    /// The polynomials of the pairs from j on. The steps of Horner's rule wait for each other, so
    /// four pairs take turns.
    HWY_INLINE void
    evaluate_four(const RadialTable::Interval *const *intervals, const double *local, const Index j)
    {
      const hn::CappedTag<double, 8>        d;
      alignas(64) std::array<double, 4 * 8> by_part;
      for (Index f = 0; f < parts.size(); f += hn::Lanes(d))
        {
          const auto term = [&](const Index pair, const Index k) HWY_ATTR {
            return hn::Load(d, &intervals[pair]->coefficients[k][f]);
          };
          constexpr Index top   = RadialTable::n_terms - 1;
          auto            sum_0 = term(0, top), sum_1 = term(1, top), sum_2 = term(2, top),
               sum_3 = term(3, top);
#  pragma GCC unroll 16
          for (Index k = 1; k <= top; ++k)
            {
              sum_0 = hn::MulAdd(sum_0, hn::Set(d, local[0]), term(0, top - k));
              sum_1 = hn::MulAdd(sum_1, hn::Set(d, local[1]), term(1, top - k));
              sum_2 = hn::MulAdd(sum_2, hn::Set(d, local[2]), term(2, top - k));
              sum_3 = hn::MulAdd(sum_3, hn::Set(d, local[3]), term(3, top - k));
            }
          hn::StoreInterleaved4(sum_0, sum_1, sum_2, sum_3, d, &by_part[4 * f]);
        }
#  pragma GCC unroll 8
      for (Index f = 0; f < parts.size(); ++f)
#  pragma omp simd
        for (Index pair = 0; pair < 4; ++pair)
          parts[f][j + pair] = by_part[4 * f + pair];
    }
  };

  /// Complex numbers of a batch, laid out as std::complex is.
  struct alignas(64) ComplexLane
  {
    std::array<double, 2 * batch_size> values;

    HWY_INLINE Z
    operator[](const Index j) const
    {
      return {values[2 * j], values[2 * j + 1]};
    }

    HWY_INLINE void
    assign(const Index j, const Z z)
    {
      values[2 * j]     = z.re;
      values[2 * j + 1] = z.im;
    }

    /// Pads with zeros, and takes a null pointer for zeros.
    HWY_INLINE void
    load(const Complex *from, const Index n)
    {
      const Index n_given = from == nullptr ? 0 : n;
      if (n_given > 0)
        std::memcpy(values.data(), from, n_given * sizeof(Complex));
      std::fill(values.data() + 2 * n_given, values.data() + 2 * padded(n), 0.);
    }

    HWY_INLINE void
    load(const std::vector<Complex> &from, const Index first, const Index n)
    {
      load(from.empty() ? nullptr : &from[first], n);
    }
  };

  /// Evaluates tensor_of(pair) over a batch, into planes that are `stride` apart.
  template <typename Physics, typename Function>
  HWY_INLINE void
  write_planes(const Batch &batch, const Function &tensor_of, Complex *out, const Index stride)
  {
    alignas(64) std::array<Lane, 4> real, imaginary;
    const Index                     n = padded(batch.size);
    for (Index j = 0; j < n; ++j)
      {
        const auto keep = [&](const Index plane, const Z entry) HWY_ATTR {
          real[plane][j]      = entry.re;
          imaginary[plane][j] = entry.im;
        };
        const Tensor tensor = tensor_of(j);
        keep(0, tensor.xx);
        if constexpr (Physics::n_components == 2)
          {
            keep(1, tensor.xy);
            keep(2, tensor.yx);
            keep(3, tensor.yy);
          }
      }
    const hn::CappedTag<double, 8> d;
    for (Index plane = 0; plane < Physics::n_components * Physics::n_components;
         ++plane, out += stride)
      {
        Index j = 0;
        for (; j + hn::Lanes(d) <= batch.size; j += hn::Lanes(d))
          hn::StoreInterleaved2(hn::Load(d, &real[plane][j]), hn::Load(d, &imaginary[plane][j]), d,
                                reinterpret_cast<double *>(out + j));
        for (; j < batch.size; ++j)
          out[j] = {real[plane][j], imaginary[plane][j]};
      }
  }
} // namespace arcwave::internal::HWY_NAMESPACE

HWY_AFTER_NAMESPACE();

#endif
