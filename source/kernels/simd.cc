// The loops behind Kernel. Highway compiles this file once for each instruction set and picks one
// at run time.

#include "kernels/kernel.h"

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/simd.cc"
#include <hwy/foreach_target.h>
#include "kernels/batch-inl.h"
// clang-format on

HWY_BEFORE_NAMESPACE();

namespace arcwave::internal::HWY_NAMESPACE
{
  template <typename Physics, typename Formula>
  HWY_INLINE void
  write_tensors(const Batch   &batch,
                const Radials &radials,
                const Formula  formula,
                Complex       *out,
                const Index    stride)
  {
    write_planes<Physics>(
      batch, [&](const Index j) HWY_ATTR { return formula(batch.frame(j), radials[j]); }, out,
      stride);
  }

  template <typename Physics>
  HWY_FLATTEN void
  interact(const Kernel    &kernel,
           const SourceKind target_kind,
           const Nodes     &targets,
           const Planar     shift,
           const SourceKind source_kind,
           const Nodes     &sources,
           Complex         *out)
  {
    const Constants    c(kernel.medium());
    const Index        n_pairs    = targets.size() * sources.size();
    const bool         on_crack   = target_kind == SourceKind::opening;
    const bool         from_crack = source_kind == SourceKind::opening;
    const RadialSet    like_kinds = on_crack ? RadialSet::dipole_stress : RadialSet::potentials;
    const RadialTable &table =
      kernel.table(on_crack == from_crack ? like_kinds : RadialSet::force_stress);

    Batch   batch;
    Radials radials;
    for (Index done = 0; done < n_pairs; done += batch.size)
      {
        batch.load(targets, shift, sources, done);
        radials.look_up(table, batch);

        const auto write = [&](const auto formula) HWY_ATTR {
          write_tensors<Physics>(batch, radials, formula, out + done, n_pairs);
        };
        if (on_crack && from_crack)
          write([](const Frame &f, const Set &q) HWY_ATTR { return Physics::hypersingular(f, q); });
        else if (on_crack)
          write([](const Frame &f, const Set &s)
                  HWY_ATTR { return Physics::adjoint_double_layer(f, s); });
        else if (from_crack)
          write([](const Frame &f, const Set &s) HWY_ATTR { return Physics::double_layer(f, s); });
        else
          write([c](const Frame &f, const Set &g)
                  HWY_ATTR { return Physics::single_layer(c, f, g); });
      }
  }

  template <typename Physics>
  HWY_INLINE void
  write_terms(const Constants                 &c,
              const std::vector<Kernel::Term> &terms,
              const Batch                     &batch,
              const Radials                   &radials,
              Complex                         *out,
              const Index                      stride)
  {
    const auto write = [&](const auto formula) HWY_ATTR {
      write_tensors<Physics>(batch, radials, formula, out, stride);
      out += Physics::n_components * Physics::n_components * stride;
    };
    for (const Kernel::Term term : terms)
      if (term == Kernel::Term::single_layer)
        write([c](const Frame &f, const Set &g)
                HWY_ATTR { return Physics::single_layer(c, f, g); });
      else if (term == Kernel::Term::derivatives)
        write([c](const Frame &f, const Set &g)
                HWY_ATTR { return Physics::derivatives_term(c, f, g); });
      else
        write([c](const Frame &f, const Set &g) HWY_ATTR { return Physics::values_term(c, f, g); });
  }

  template <typename Physics>
  HWY_FLATTEN void
  weak_form(const Kernel    &kernel,
            const SourceKind kind,
            const Nodes     &targets,
            const Planar     shift,
            const Nodes     &sources,
            const double    *log_corrections,
            Complex         *out)
  {
    const Constants c(kernel.medium());
    const Index     n_pairs = targets.size() * sources.size();
    Batch           batch;
    Radials         potentials;
    for (Index done = 0; done < n_pairs; done += batch.size)
      {
        batch.load(targets, shift, sources, done);
        potentials.look_up(kernel.table(RadialSet::potentials), batch);
        potentials.correct(kernel.table(RadialSet::log_factors), batch, log_corrections, done);
        write_terms<Physics>(c, kernel.terms(kind), batch, potentials, out + done, n_pairs);
      }
  }

  template <typename Physics>
  HWY_FLATTEN void
  split(const Kernel    &kernel,
        const SourceKind kind,
        const SelfRow   &row,
        Complex         *log_factor,
        Complex         *smooth)
  {
    const Constants c(kernel.medium());
    const Index     n = row.sources->size();
    Batch           batch;
    Radials         logs;
    Radials         rest;
    for (Index first = 0; first < row.n_wanted; first += batch_size)
      {
        batch.size = 0;
        batch.append(0, row.target_normal, *row.sources, first,
                     std::min(batch_size, row.n_wanted - first));
        std::copy_n(row.chord_x + first, batch.size, batch.x.begin());
        std::copy_n(row.chord_y + first, batch.size, batch.y.begin());
        batch.normalize();
        logs.look_up(kernel.table(RadialSet::log_factors), batch);
        rest.look_up(kernel.table(RadialSet::potentials), batch);
        rest.add(-1, row.log_distance + first, logs, batch.size);

        if (row.diagonal >= first && row.diagonal < first + batch.size)
          {
            // There r / |s - t| tends to the speed, which the batch holds in the place of r.
            const Index j     = row.diagonal - first;
            Radial      limit = kernel.limit().finite_part;
            for (Index f = 0; f < limit.size(); ++f)
              limit[f] += (std::log(batch.r[j]) - row.log_distance[row.diagonal]) *
                          kernel.limit().log_factors[f];
            logs.assign(j, kernel.limit().log_factors);
            rest.assign(j, limit);
          }
        if (log_factor != nullptr)
          write_terms<Physics>(c, kernel.terms(kind), batch, logs, log_factor + first, n);
        write_terms<Physics>(c, kernel.terms(kind), batch, rest, smooth + first, n);
      }
  }

  /// Sums that are kept by lane, and added up at the end.
  template <Index n_sums>
  struct alignas(64) Sums
  {
    std::array<Lane, 2 * n_sums> parts;

    explicit Sums(const Index n_lanes)
      : n_lanes(n_lanes)
    {
      for (Lane &part : parts)
        std::fill_n(part.begin(), n_lanes, 0.);
    }

    HWY_INLINE void
    add(const Index sum, const Index j, const Z z)
    {
      parts[2 * sum][j] += z.re;
      parts[2 * sum + 1][j] += z.im;
    }

    HWY_INLINE Complex
    total(const Index sum) const
    {
      double re = 0;
      double im = 0;
#pragma omp simd reduction(+ : re, im)
      for (Index j = 0; j < n_lanes; ++j)
        {
          re += parts[2 * sum][j];
          im += parts[2 * sum + 1][j];
        }
      return {re, im};
    }

    Index n_lanes;
  };

  template <typename Physics, bool of_crack, bool with_gradient>
  HWY_FLATTEN FieldValue
  radiate(const Kernel &kernel, const Sources &sources, const Planar target)
  {
    const Constants             c(kernel.medium());
    const Index                 n_sources = sources.nodes.size();
    Batch                       batch;
    Radials                     g;
    Radials                     s;
    std::array<ComplexLane, 4>  loads;
    Sums<with_gradient ? 7 : 2> sums(padded(std::min(batch_size, n_sources)));
    for (Index first = 0; first < n_sources; first += batch_size)
      {
        batch.size = 0;
        batch.append(target, 0, sources.nodes, first, std::min(batch_size, n_sources - first));
        batch.normalize();
        if constexpr (!of_crack || with_gradient)
          g.look_up(kernel.table(RadialSet::potentials), batch);
        if constexpr (of_crack || with_gradient)
          s.look_up(kernel.table(RadialSet::force_stress), batch);
        for (Index k = 0; k < 2; ++k)
          {
            loads[k].load(sources.density[k], first, batch.size);
            if constexpr (of_crack && with_gradient)
              loads[2 + k].load(sources.slope[k], first, batch.size);
          }

        const Index n = padded(batch.size);
        for (Index j = 0; j < n; ++j)
          {
            const Frame  f = batch.frame(j);
            const Vector density{loads[0][j], loads[1][j]};
            const Vector u = of_crack ? Physics::opening_displacement(f, s[j], density) :
                                        Physics::force_displacement(c, f, g[j], density);
            sums.add(0, j, u.x);
            sums.add(1, j, u.y);
            if constexpr (with_gradient)
              {
                const Gradient gradient = of_crack ?
                                            Physics::opening_gradient(c, f, g[j], s[j], density,
                                                                      {loads[2][j], loads[3][j]}) :
                                            Physics::force_gradient(c, f, g[j], s[j], density);
                sums.add(2, j, gradient.tensor.xx);
                sums.add(3, j, gradient.tensor.xy);
                sums.add(4, j, gradient.tensor.yx);
                sums.add(5, j, gradient.tensor.yy);
                sums.add(6, j, gradient.pressure);
              }
          }
      }

    FieldValue value{};
    value.displacement = {{sums.total(0), sums.total(1)}};
    if constexpr (with_gradient)
      {
        value.gradient = {{{{sums.total(2), sums.total(3)}}, {{sums.total(4), sums.total(5)}}}};
        value.pressure = sums.total(6);
      }
    return value;
  }

  template <typename Physics>
  FieldValue
  radiate(const Kernel    &kernel,
          const SourceKind kind,
          const Sources   &sources,
          const Planar     target,
          const bool       with_gradient)
  {
    if (kind == SourceKind::opening)
      return with_gradient ? radiate<Physics, true, true>(kernel, sources, target) :
                             radiate<Physics, true, false>(kernel, sources, target);
    return with_gradient ? radiate<Physics, false, true>(kernel, sources, target) :
                           radiate<Physics, false, false>(kernel, sources, target);
  }

  // Highway dispatches plain functions only.

  void
  interact_any(const Kernel    &kernel,
               const SourceKind target_kind,
               const Nodes     &targets,
               const Planar     shift,
               const SourceKind source_kind,
               const Nodes     &sources,
               Complex         *out)
  {
    (kernel.n_components() == 2 ?
       interact<InPlane> :
       interact<AntiPlane>)(kernel, target_kind, targets, shift, source_kind, sources, out);
  }

  void
  weak_form_any(const Kernel    &kernel,
                const SourceKind kind,
                const Nodes     &targets,
                const Planar     shift,
                const Nodes     &sources,
                const double    *log_corrections,
                Complex         *out)
  {
    (kernel.n_components() == 2 ? weak_form<InPlane> : weak_form<AntiPlane>)(kernel, kind, targets,
                                                                             shift, sources,
                                                                             log_corrections, out);
  }

  void
  split_any(const Kernel    &kernel,
            const SourceKind kind,
            const SelfRow   &row,
            Complex         *log_factor,
            Complex         *smooth)
  {
    (kernel.n_components() == 2 ? split<InPlane> : split<AntiPlane>)(kernel, kind, row, log_factor,
                                                                     smooth);
  }

  FieldValue
  radiate_any(const Kernel    &kernel,
              const SourceKind kind,
              const Sources   &sources,
              const Planar     target,
              const bool       with_gradient)
  {
    return kernel.n_components() == 2 ?
             radiate<InPlane>(kernel, kind, sources, target, with_gradient) :
             radiate<AntiPlane>(kernel, kind, sources, target, with_gradient);
  }

  void
  phases_any(const Planar wavevector, const Nodes &nodes, Complex *out)
  {
    // Highway's sine and cosine hold to 39,000 radians, which the limit on wavelengths respects.
    const hn::CappedTag<double, 8> d;
    alignas(64) Lane               cosine{};
    alignas(64) Lane               sine;
    for (Index first = 0; first < nodes.size(); first += batch_size)
      {
        const Index n = std::min(batch_size, nodes.size() - first);
        for (Index j = 0; j < n; ++j)
          cosine[j] = dot(wavevector, nodes.point(first + j));
        for (Index j = 0; j < n; j += hn::Lanes(d))
          {
            const auto angle = hn::Load(d, &cosine[j]);
            hn::Store(hn::Sin(d, angle), d, &sine[j]);
            hn::Store(hn::Cos(d, angle), d, &cosine[j]);
          }
        for (Index j = 0; j < n; ++j)
          out[first + j] = {cosine[j], sine[j]};
      }
  }

  const char *
  name_any()
  {
    return hwy::TargetName(HWY_TARGET);
  }
} // namespace arcwave::internal::HWY_NAMESPACE

HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace arcwave::internal
{
  HWY_EXPORT(interact_any);
  HWY_EXPORT(weak_form_any);
  HWY_EXPORT(split_any);
  HWY_EXPORT(radiate_any);
  HWY_EXPORT(phases_any);
  HWY_EXPORT(name_any);

  void
  Kernel::interact(const SourceKind target_kind,
                   const Nodes     &targets,
                   const Planar     shift,
                   const SourceKind source_kind,
                   const Nodes     &sources,
                   Complex         *out) const
  {
    HWY_DYNAMIC_DISPATCH(interact_any)
    (*this, target_kind, targets, shift, source_kind, sources, out);
  }

  void
  Kernel::weak_form(const SourceKind kind,
                    const Nodes     &targets,
                    const Planar     shift,
                    const Nodes     &sources,
                    const double    *log_corrections,
                    Complex         *out) const
  {
    HWY_DYNAMIC_DISPATCH(weak_form_any)(*this, kind, targets, shift, sources, log_corrections, out);
  }

  void
  Kernel::split(const SourceKind kind,
                const SelfRow   &row,
                Complex         *log_factor,
                Complex         *smooth) const
  {
    HWY_DYNAMIC_DISPATCH(split_any)(*this, kind, row, log_factor, smooth);
  }

  FieldValue
  Kernel::radiate(const SourceKind kind,
                  const Sources   &sources,
                  const Planar     target,
                  const bool       with_gradient) const
  {
    return HWY_DYNAMIC_DISPATCH(radiate_any)(*this, kind, sources, target, with_gradient);
  }

  void
  plane_wave_phases(const Planar wavevector, const Nodes &nodes, Complex *out)
  {
    HWY_DYNAMIC_DISPATCH(phases_any)(wavevector, nodes, out);
  }

  const char *
  instruction_set()
  {
    return HWY_DYNAMIC_DISPATCH(name_any)();
  }
} // namespace arcwave::internal
#endif
