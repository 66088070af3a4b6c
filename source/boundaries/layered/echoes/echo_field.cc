#include "boundaries/layered/echoes/echo_field.h"

#include "base/dense/blas.h"
#include "boundaries/layered/echoes/echo_terms.h"
#include "boundaries/layered/layered_boundary.h"
#include "boundaries/layered/mode_sum.h"

#include <map>

namespace arcwave::internal
{
  namespace
  {
    /// Near points need short waves, and far ones fine steps of the wavenumber. So points share a
    /// rule only within this factor of their distance from the arcs.
    constexpr double ring_ratio = 8;

    /// The numbers of the points, by their ring and by whether they are left of, under or right of
    /// the box.
    std::map<std::pair<int, int>, std::vector<Index>>
    rings_round(const Box &box, const FreeFaces &faces, const std::vector<Planar> &points)
    {
      std::map<std::pair<int, int>, std::vector<Index>> rings;
      const double                                      size = std::max(
                                             box.longer_side(), std::min(least_depth(faces, box.low), least_depth(faces, box.high)));
      for (Index k = 0; k < points.size(); ++k)
        {
          const double left = (box.low - points[k]).real(), right = (points[k] - box.high).real(),
                       depth    = least_depth(faces, points[k]);
          const double distance = std::max({left, right, depth, size});
          const int    ring = static_cast<int>(std::log(distance / size) / std::log(ring_ratio));
          rings[{ring, ring == 0 || distance == depth ? 0 :
                       distance == left               ? -1 :
                                                        1}]
            .push_back(k);
        }
      return rings;
    }

    ModeSum
    sum_of_modes(const EchoTerm &term, const ConstView scaled, const double centre)
    {
      const ModeMoments moments(term.sources, term.layered_medium, term.rule, centre);
      const Matrix      x    = transposed(term.sources.gather(scaled));
      const Index       size = term.layered_medium.n_amplitudes();
      Matrix            amplitudes(size * term.rule.size(), 2);
      moments.for_each_run([&](const Index first, std::array<Matrix, 2> &run) {
        for (const Index s : {0, 1})
          {
            const View own = amplitudes.view().rows(size * first, run[0].n_rows()).columns(s, 1);
            multiply_add(1, run[1 - s], Op::none, x, own);
            term.radiate(first, signs[s], own);
          }
      });
      ModeSum sum(term.layered_medium, centre);
      for (Index k = 0; k < term.rule.size(); ++k)
        sum.add(term.rule.modes[k],
                {{read_amplitudes(term.layered_medium, &amplitudes(size * k, 0)),
                  read_amplitudes(term.layered_medium, &amplitudes(size * k, 1))}});
      return sum;
    }
  } // namespace

  std::vector<FieldValue>
  echo_field(const Discretization      &space,
             const Complex             *coefficients,
             const std::vector<Planar> &points,
             const bool                 with_gradient,
             const double               accuracy)
  {
    const std::vector<double> scales = space.scales();
    Matrix                    scaled(1, space.size());
    std::transform(coefficients, coefficients + space.size(), scales.begin(), scaled.data(),
                   std::divides<>());

    const Box               box = space.domain().geometry->box;
    std::vector<FieldValue> values(points.size());
    for (const auto &[ring, numbers] : rings_round(box, space.domain().graph.faces, points))
      {
        std::vector<Planar> targets;
        for (const Index k : numbers)
          targets.push_back(points[k]);
        for (const EchoTerm &term : EchoTerm::all(space, layered_boundary(space.domain()).layers,
                                                  Box::around(0, targets), accuracy))
          {
            const std::vector<FieldValue> own =
              sum_of_modes(term, scaled, (box.low + box.high).real() / 2)
                .evaluate(0, targets, with_gradient);
            for (Index k = 0; k < numbers.size(); ++k)
              values[numbers[k]] += own[k];
          }
      }
    return values;
  }
} // namespace arcwave::internal
