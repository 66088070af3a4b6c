#include "boundaries/layered/echoes/mode_moments.h"

#include "base/dense/blas.h"
#include "base/parallel/threads.h"

namespace arcwave::internal
{
  namespace
  {
    constexpr Index modes_in_run = 32;
  } // namespace

  ModeMoments::ModeMoments(const Support        &support,
                           const LayeredMedium  &layered_medium,
                           const WavenumberRule &rule,
                           const double          centre)
    : support(support)
    , layered_medium(layered_medium)
    , rule(rule)
    , centre(centre)
  {
    for (const Support::Group &group : support.groups)
      {
        if (support.has_traction_components)
          {
            weights.push_back(group.weights);
            continue;
          }
        const Index n = group.kind == SourceKind::opening && !support.is_collar ? 2 : 1;
        RealMatrix &own =
          weights.emplace_back(group.weights.n_rows(), n * group.weights.n_columns());
        for (Index column = 0; column < own.n_columns(); ++column)
          for (Index j = 0; j < own.n_rows(); ++j)
            {
              const Planar normal = group.nodes->normal(j);
              own(j, column) = group.weights(j, column / n) * (support.is_collar ? normal.imag() :
                                                               n == 1            ? 1 :
                                                               column % 2 == 0   ? normal.real() :
                                                                                   normal.imag());
            }
      }
  }

  std::vector<ModeMoments::Response>
  ModeMoments::responses(const Run &run, const SourceKind kind) const
  {
    const Medium         &medium = layered_medium.medium;
    const Index           c      = medium.n_components();
    std::vector<Response> result(2 * c * (run.end - run.first));
    for (Index k = 0; k < result.size(); ++k)
      {
        const Mode  &mode = rule.modes[run.first + k / (2 * c)];
        const double sign = signs[k / c % 2];
        Amplitude    unit{};
        unit[k % c] = 1;
        if (support.is_collar)
          {
            // A collar's opening is that of the solid against the air, in the axes of the problem.
            const AmplitudeMap map = layered_medium.reflection(mode).of_opening.towards(-sign);
            const Amplitude    row = AmplitudeMap{map.xx, map.yx, map.xy, map.yy}(unit);
            result[k][1]           = {
                        {{{-layered_medium.faces[run.face].inward * row[0], 0}}, {{row[1], 0}}}};
            continue;
          }
        const ModeField field = mode.field(medium, layered_medium.faces[run.face], sign, unit);
        const auto      shear = field.of_shear.traction_components(kind, medium),
                   mixed      = field.of_mixed.traction_components(kind, medium);
        for (Index gauge = 0; gauge < shear.size(); ++gauge)
          result[k][gauge] = {
            {{{shear[gauge][0], mixed[gauge][0]}}, {{shear[gauge][1], mixed[gauge][1]}}}};
      }
    return result;
  }

  Matrix
  ModeMoments::integrate(const Index group, const Run &run) const
  {
    const Support::Group &own = support.groups[group];
    const Index           n   = run.end - run.first;
    Matrix samples(4 * n, own.nodes->size()), sums(4 * n, weights[group].n_columns());
    std::array<Complex, 2 * modes_in_run> along;
    std::array<Profile, modes_in_run>     down;
    for (Index j = 0; j < own.nodes->size(); ++j)
      {
        const Planar point = own.nodes->point(j);
        phases(&rule.modes[run.first], n, own.origin.real() - centre + point.real(), along.data());
        profiles(&rule.modes[run.first], n,
                 std::max(layered_medium.faces[run.face].depth(own.origin, point), 0.),
                 down.data());
        for (Index k = 0; k < 2 * n; ++k)
          {
            samples(2 * k, j)     = along[k] * down[k / 2].shear;
            samples(2 * k + 1, j) = along[k] * down[k / 2].mixed;
          }
      }
    const auto as_real = [](Matrix &a) {
      return BasicView<double>{reinterpret_cast<double *>(a.data()), 2 * a.n_rows(), a.n_columns(),
                               2 * a.n_rows()};
    };
    multiply(1., as_real(samples), Op::none, weights[group], Op::none, 0., as_real(sums));
    return sums;
  }

  void
  ModeMoments::add_group(const Index                  group,
                         const Run                   &run,
                         const std::vector<Response> &felt,
                         std::array<Matrix, 2>       &moments) const
  {
    const Index  c = layered_medium.medium.n_components(), size = layered_medium.n_amplitudes();
    const Matrix sums = integrate(group, run);
    const auto   add  = [&](const Index column, const Index gauge, const Index channel) {
      for (Index k = 0; k < sums.n_rows() / 2; ++k)
        for (Index j = 0; j < c; ++j)
          for (Index a = 0; a < c; ++a)
            {
              const std::array<Complex, 2> &response = felt[c * k + j][gauge][a];
              moments[k % 2](k / 2 * size + c * run.face + j, c * channel + a) +=
                response[0] * sums(2 * k, column) + response[1] * sums(2 * k + 1, column);
            }
    };
    const Index first = support.groups[group].first_channel;
    for (Index column = 0; column < sums.n_columns(); ++column)
      if (support.has_traction_components)
        for (Index gauge = 0; gauge < FieldValue::n_traction_components; ++gauge)
          add(column, gauge, first + FieldValue::n_traction_components * column + gauge);
      else if (support.groups[group].kind == SourceKind::opening && !support.is_collar)
        add(column, column % 2, first + column / 2);
      else
        add(column, support.is_collar ? 1 : 2, first + column);
  }

  void
  ModeMoments::for_each_run(const std::function<void(Index, std::array<Matrix, 2> &)> &visit) const
  {
    parallel_for_ranges(rule.size(), modes_in_run, [&](const Index first, const Index end) {
      std::array<Matrix, 2> moments;
      moments.fill(Matrix((end - first) * layered_medium.n_amplitudes(), support.size()));
      double fading = infinity;
      for (Index k = first; k < end; ++k)
        fading =
          std::min(fading, rule.modes[k].fading() - layered_medium.medium.shear_wavenumber.imag());
      for (Run run{first, end, 0}; run.face < layered_medium.faces.size(); ++run.face)
        {
          // By SourceKind.
          std::array<std::vector<Response>, 2> felt;
          for (Index group = 0; group < weights.size(); ++group)
            if (const Support::Group &own = support.groups[group];
                fading * own.least_depths[run.face] <= support.exponent)
              {
                std::vector<Response> &of_kind = felt[static_cast<Index>(own.kind)];
                if (of_kind.empty())
                  of_kind = responses(run, own.kind);
                add_group(group, run, of_kind, moments);
              }
        }
      visit(first, moments);
    });
  }
} // namespace arcwave::internal
