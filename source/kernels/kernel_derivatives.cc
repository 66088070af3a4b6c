// Highway compiles this file once for each instruction set and picks one at run time.

#include "kernels/kernel_derivatives.h"

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/kernel_derivatives.cc"
#include <hwy/foreach_target.h>
#include "kernels/batch-inl.h"
// clang-format on

HWY_BEFORE_NAMESPACE();

namespace arcwave::internal::HWY_NAMESPACE
{
  /// Whether a formula has the normal of the target and that of the source as factors.
  template <bool target, bool source>
  struct Factors
  {
    static constexpr bool has_target = target, has_source = source;
  };

  /// Calls visit(factors, formula) for each of Kernel::terms_between().
  template <typename Physics, typename Visit>
  HWY_INLINE void
  for_each_formula(const Kernel &kernel, const KernelDerivatives::Pairs &pairs, const Visit &visit)
  {
    const Constants c(kernel.medium());
    if (pairs.target_kind != pairs.source_kind && pairs.target_kind == SourceKind::opening)
      return visit(Factors<true, false>(), [](const Frame &f, const Set &s) HWY_ATTR {
        return Physics::adjoint_double_layer(f, s);
      });
    if (pairs.target_kind != pairs.source_kind)
      return visit(Factors<false, true>(), [](const Frame &f, const Set &s)
                                             HWY_ATTR { return Physics::double_layer(f, s); });
    for (const Kernel::Term term : kernel.terms(pairs.target_kind))
      if (term == Kernel::Term::single_layer)
        visit(Factors<false, false>(), [c](const Frame &f, const Set &g)
                                         HWY_ATTR { return Physics::single_layer(c, f, g); });
      else if (term == Kernel::Term::derivatives)
        visit(Factors<false, false>(), [c](const Frame &f, const Set &g)
                                         HWY_ATTR { return Physics::derivatives_term(c, f, g); });
      else
        visit(Factors<true, true>(),
              [c](const Frame &f, const Set &g) HWY_ATTR { return Physics::values_term(c, f, g); });
  }

  HWY_INLINE Tensor
  operator+(const Tensor &a, const Tensor &b)
  {
    return {a.xx + b.xx, a.xy + b.xy, a.yx + b.yx, a.yy + b.yy};
  }

  /// The derivative of a tensor that turns at that rate.
  template <typename Physics>
  HWY_INLINE Tensor
  turning(const double rate, const Tensor &t)
  {
    if constexpr (Physics::n_components == 1)
      return {};
    const Z shear = rate * (t.xy + t.yx), difference = rate * (t.xx - t.yy);
    return {-1 * shear, difference, difference, shear};
  }

  HWY_INLINE Frame
  with_target_normal(const Frame &f, const double e, const double p)
  {
    return {f.e_x, f.e_y, f.r, e, p, f.m_e, f.m_p};
  }

  HWY_INLINE Frame
  with_source_normal(const Frame &f, const double e, const double p)
  {
    return {f.e_x, f.e_y, f.r, f.n_e, f.n_p, e, p};
  }

  /// A batch with its radial functions and their slopes.
  struct SlopedBatch
  {
    Batch   batch;
    Radials values, slopes;

    HWY_INLINE void
    load(const KernelDerivatives        &derivatives,
         const KernelDerivatives::Pairs &pairs,
         const Index                     first)
    {
      const bool alike = pairs.target_kind == pairs.source_kind;
      batch.load(pairs.targets, pairs.shift, pairs.sources, first);
      values.look_up(
        derivatives.kernel.table(alike ? RadialSet::potentials : RadialSet::force_stress), batch);
      slopes.look_up(alike ? derivatives.potential_slopes : derivatives.force_stress_slopes, batch);
      values.correct(derivatives.kernel.table(RadialSet::log_factors), batch, pairs.log_corrections,
                     first);
      slopes.correct(derivatives.log_factor_slopes, batch, pairs.log_corrections, first);
    }

    /// What a formula takes for its derivative, if the distance grows at `rate` times itself.
    HWY_INLINE Set
    stretching(const Index j, const double rate) const
    {
      const Set s = slopes[j];
      return {rate * s.f0, rate * s.f1, rate * s.f2, rate * s.f3};
    }
  };

  /// For each pair: the derivatives of the logarithm of the distance and of the chord's angle, and
  /// those of the normals in the frame, which turns with the chord.
  struct alignas(64) FrameDerivatives
  {
    Lane stretch, turn, n_e, n_p, m_e, m_p;

    /// From the derivatives of the chords and the normals.
    HWY_INLINE void
    assign(const Batch &batch, const Batch &derivatives)
    {
      const Index n = padded(batch.size);
      for (Index j = 0; j < n; ++j)
        {
          const Frame f = batch.frame(j);
          stretch[j]    = (f.e_x * derivatives.x[j] + f.e_y * derivatives.y[j]) / f.r;
          turn[j]       = (f.e_x * derivatives.y[j] - f.e_y * derivatives.x[j]) / f.r;
          n_e[j]        = f.e_x * derivatives.n_x[j] + f.e_y * derivatives.n_y[j] + turn[j] * f.n_p;
          n_p[j]        = f.e_x * derivatives.n_y[j] - f.e_y * derivatives.n_x[j] - turn[j] * f.n_e;
          m_e[j]        = f.e_x * derivatives.m_x[j] + f.e_y * derivatives.m_y[j] + turn[j] * f.m_p;
          m_p[j]        = f.e_x * derivatives.m_y[j] - f.e_y * derivatives.m_x[j] - turn[j] * f.m_e;
        }
    }

    /// The transpose of assign(), added up for each target and source.
    HWY_INLINE void
    add_to(const Batch &batch, const Index first, Nodes &targets, Nodes &sources) const
    {
      Batch sums;
      for (Index j = 0; j < padded(batch.size); ++j)
        {
          const Frame  f      = batch.frame(j);
          const double along  = stretch[j] / f.r,
                       across = (turn[j] + n_e[j] * f.n_p - n_p[j] * f.n_e + m_e[j] * f.m_p -
                                 m_p[j] * f.m_e) /
                                f.r;
          sums.x[j]   = f.e_x * along - f.e_y * across;
          sums.y[j]   = f.e_y * along + f.e_x * across;
          sums.n_x[j] = f.e_x * n_e[j] - f.e_y * n_p[j];
          sums.n_y[j] = f.e_y * n_e[j] + f.e_x * n_p[j];
          sums.m_x[j] = f.e_x * m_e[j] - f.e_y * m_p[j];
          sums.m_y[j] = f.e_y * m_e[j] + f.e_x * m_p[j];
        }
      for (Index k = 0, i = first / sources.size(), j = first % sources.size(); k < batch.size;
           ++i, j = 0)
        for (; j < sources.size() && k < batch.size; ++j, ++k)
          {
            targets.x[i] += sums.x[k];
            targets.y[i] += sums.y[k];
            targets.normal_x[i] += sums.n_x[k];
            targets.normal_y[i] += sums.n_y[k];
            sources.x[j] -= sums.x[k];
            sources.y[j] -= sums.y[k];
            sources.normal_x[j] += sums.m_x[k];
            sources.normal_y[j] += sums.m_y[k];
          }
    }
  };

  template <typename Physics>
  HWY_FLATTEN void
  differentiate(const KernelDerivatives        &kernel,
                const KernelDerivatives::Pairs &pairs,
                const Nodes                    &targets,
                const Planar                    shift,
                const Nodes                    &sources,
                Complex                        *out)
  {
    const Index      n_pairs = targets.size() * sources.size();
    SlopedBatch      own;
    Batch            moving;
    FrameDerivatives derivatives;
    for (Index done = 0; done < n_pairs; done += own.batch.size)
      {
        own.load(kernel, pairs, done);
        moving.gather(targets, shift, sources, done);
        moving.pad();
        derivatives.assign(own.batch, moving);

        Complex *next = out + done;
        for_each_formula<Physics>(
          kernel.kernel, pairs, [&](auto factors, const auto formula) HWY_ATTR {
            using Has             = decltype(factors);
            const auto derivative = [&](const Index j) HWY_ATTR {
              const Frame f   = own.batch.frame(j);
              const Set   g   = own.values[j];
              Tensor      sum = formula(f, own.stretching(j, derivatives.stretch[j])) +
                           turning<Physics>(derivatives.turn[j], formula(f, g));
              if constexpr (Has::has_target)
                sum =
                  sum + formula(with_target_normal(f, derivatives.n_e[j], derivatives.n_p[j]), g);
              if constexpr (Has::has_source)
                sum =
                  sum + formula(with_source_normal(f, derivatives.m_e[j], derivatives.m_p[j]), g);
              return sum;
            };
            write_planes<Physics>(own.batch, derivative, next, n_pairs);
            next += Physics::n_components * Physics::n_components * n_pairs;
          });
      }
  }

  template <typename Physics>
  HWY_FLATTEN void
  add_gradient(const KernelDerivatives        &kernel,
               const KernelDerivatives::Pairs &pairs,
               const Complex                  *weights,
               Nodes                          &targets,
               Nodes                          &sources)
  {
    constexpr Index            n_planes = Physics::n_components * Physics::n_components;
    const Index                n_pairs  = targets.size() * sources.size();
    SlopedBatch                own;
    std::array<ComplexLane, 4> planes;
    for (Index done = 0; done < n_pairs; done += own.batch.size)
      {
        own.load(kernel, pairs, done);
        FrameDerivatives gradient{};
        const Complex   *next = weights + done;
        for_each_formula<Physics>(
          kernel.kernel, pairs, [&](auto factors, const auto formula) HWY_ATTR {
            using Has = decltype(factors);
            for (Index plane = 0; plane < n_planes; ++plane, next += n_pairs)
              planes[plane].load(next, own.batch.size);
            const Index n = padded(own.batch.size);
            for (Index j = 0; j < n; ++j)
              {
                const auto work = [&](const Tensor &t) HWY_ATTR {
                  if constexpr (n_planes == 1)
                    return (planes[0][j] * t.xx).re;
                  else
                    return (planes[0][j] * t.xx + planes[1][j] * t.xy + planes[2][j] * t.yx +
                            planes[3][j] * t.yy)
                      .re;
                };
                const Frame f = own.batch.frame(j);
                const Set   g = own.values[j];
                gradient.stretch[j] += work(formula(f, own.stretching(j, 1)));
                gradient.turn[j] += work(turning<Physics>(1, formula(f, g)));
                if constexpr (Has::has_target)
                  {
                    gradient.n_e[j] += work(formula(with_target_normal(f, 1, 0), g));
                    gradient.n_p[j] += work(formula(with_target_normal(f, 0, 1), g));
                  }
                if constexpr (Has::has_source)
                  {
                    gradient.m_e[j] += work(formula(with_source_normal(f, 1, 0), g));
                    gradient.m_p[j] += work(formula(with_source_normal(f, 0, 1), g));
                  }
              }
          });
        gradient.add_to(own.batch, done, targets, sources);
      }
  }

  // Highway dispatches plain functions only.

  void
  differentiate_any(const KernelDerivatives        &kernel,
                    const KernelDerivatives::Pairs &pairs,
                    const Nodes                    &targets,
                    const Planar                    shift,
                    const Nodes                    &sources,
                    Complex                        *out)
  {
    (kernel.kernel.n_components() == 2 ?
       differentiate<InPlane> :
       differentiate<AntiPlane>)(kernel, pairs, targets, shift, sources, out);
  }

  void
  add_gradient_any(const KernelDerivatives        &kernel,
                   const KernelDerivatives::Pairs &pairs,
                   const Complex                  *weights,
                   Nodes                          &targets,
                   Nodes                          &sources)
  {
    (kernel.kernel.n_components() == 2 ?
       add_gradient<InPlane> :
       add_gradient<AntiPlane>)(kernel, pairs, weights, targets, sources);
  }
} // namespace arcwave::internal::HWY_NAMESPACE

HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace arcwave::internal
{
  HWY_EXPORT(differentiate_any);
  HWY_EXPORT(add_gradient_any);

  KernelDerivatives::KernelDerivatives(const Kernel &kernel)
    : kernel(kernel)
    , potential_slopes(kernel.medium(), RadialSet::potential_slopes)
    , log_factor_slopes(kernel.medium(), RadialSet::log_factor_slopes)
    , force_stress_slopes(kernel.medium(), RadialSet::force_stress_slopes)
  {}

  void
  KernelDerivatives::differentiate(const Pairs &pairs,
                                   const Nodes &targets,
                                   const Planar shift,
                                   const Nodes &sources,
                                   Complex     *out) const
  {
    HWY_DYNAMIC_DISPATCH(differentiate_any)(*this, pairs, targets, shift, sources, out);
  }

  void
  KernelDerivatives::add_gradient(const Pairs   &pairs,
                                  const Complex *weights,
                                  Nodes         &targets,
                                  Nodes         &sources) const
  {
    HWY_DYNAMIC_DISPATCH(add_gradient_any)(*this, pairs, weights, targets, sources);
  }
} // namespace arcwave::internal
#endif
