#include "studies/derivative/motion/receivers.h"

#include "base/dense/blas.h"
#include "base/invariant.h"
#include "operators/fields/intensity.h"

namespace arcwave::internal
{
  namespace
  {
    /// An intensity factor as a function of scaled vectors, and of the tangent r' at its tip.
    class TipReading
    {
    public:
      TipReading(const Discretization &space, const Receivers::IntensityFactor &factor)
        : t(factor.t)
        , mode(factor.mode)
      {
        const Index c       = space.domain().n_components(),
                    network = space.domain().graph.network_of_arc[factor.arc];
        const Basis &basis  = space.basis(network);
        const auto   tip    = std::find_if(
               basis.crack_tips().begin(), basis.crack_tips().end(),
               [&](const Basis::Tip &one) { return one.arc == factor.arc && one.t == factor.t; });
        ARCWAVE_ASSERT(tip != basis.crack_tips().end());
        element = space.first_element(network) + basis.locate(factor.arc, t).first;
        tangent = space.element(element).curve().velocity(t);
        for (const auto &[function, amplitude] : tip->amplitudes)
          for (Index a = 0; a < c; ++a)
            {
              std::array<Complex, 2> unit{};
              unit[a] = basis.scales()[function];
              entries.push_back(
                {space.offset(network) + c * function + a,
                 intensity_factors(space.domain().medium(),
                                   {tip->arc, tip->t, tip->unit_tangent, {{0, amplitude}}},
                                   unit.data())});
            }
      }

      Complex
      value(const Complex *x, const Index of_mode) const
      {
        Complex sum;
        for (const Entry &entry : entries)
          sum += entry.factors[of_mode] * x[entry.unknown];
        return sum;
      }

      /// With x held fixed. The factor goes like 1 / sqrt|r'|, and its frame turns with r'.
      Complex
      derivative(const Complex *x, const Planar of_tangent) const
      {
        const Planar  ratio  = of_tangent / tangent;
        const Complex turned = mode == 0 ? -value(x, 1) : mode == 1 ? value(x, 0) : 0;
        return -ratio.real() / 2 * value(x, mode) + ratio.imag() * turned;
      }

      void
      add_functional(const Complex weight, Complex *functional) const
      {
        for (const Entry &entry : entries)
          functional[entry.unknown] += weight * entry.factors[mode];
      }

      double t;
      Index  mode, element;

    private:
      struct Entry
      {
        Index                  unknown;
        std::array<Complex, 3> factors;
      };

      Planar             tangent;
      std::vector<Entry> entries;
    };
  } // namespace

  Matrix
  Receivers::derivatives(const Motion   &motion,
                         const ConstView x,
                         const ConstView x_derivatives) const
  {
    const Matrix densities = motion.shapes.spread(x);
    Matrix       result(n_results, x_derivatives.n_columns);
    for (const auto &[first, n_fields, terms, accuracy] : batches)
      {
        const FieldWork work                = FieldWork::for_terms(motion, terms, false, accuracy);
        const Matrix    traction_components = work.traction_components(terms, n_fields, accuracy);
        const View      own                 = result.view().rows(first, n_fields);
        Matrix          functionals(n_fields, motion.shapes.size());
        work.add_work(traction_components, functionals);
        multiply(1, motion.shapes.collect(functionals), Op::transpose, x_derivatives, Op::none, 1,
                 own);
        multiply(1, traction_components, Op::none, work.moving_sources(motion, densities),
                 Op::transpose, 1, own);
      }
    for (const IntensityFactor &factor : factors)
      {
        const TipReading tip(motion.space, factor);
        for (Index k = 0; k < x_derivatives.n_columns; ++k)
          result(factor.result, k) = tip.value(x_derivatives.column(k), tip.mode);
        for (const Motion::Part &velocity : motion.on(tip.element))
          for (Index load = 0; load < x.n_columns; ++load)
            result(factor.result, velocity.velocity * x.n_columns + load) +=
              tip.derivative(x.column(load), evaluate(velocity.slope, tip.t));
      }
    return result;
  }

  Matrix
  Receivers::add_gradient(const Motion   &motion,
                          const ConstView x,
                          const ConstView weights,
                          const View      gradient) const
  {
    const Matrix densities = motion.shapes.spread(x);
    Matrix       integrals(x.n_columns, motion.shapes.size());
    for (const auto &[first, n_fields, terms, accuracy] : batches)
      {
        const FieldWork work = FieldWork::for_terms(motion, terms, false, accuracy);
        const Matrix    traction_components =
          product(weights.rows(first, n_fields), Op::transpose,
                  work.traction_components(terms, n_fields, accuracy));
        work.add_work(traction_components, integrals);
        work.add_gradient(motion, densities, traction_components, gradient);
      }
    Matrix functionals = motion.shapes.collect(integrals);
    for (const IntensityFactor &factor : factors)
      {
        const TipReading tip(motion.space, factor);
        Planar           by_tangent;
        for (Index load = 0; load < x.n_columns; ++load)
          {
            const Complex weight = weights(factor.result, load);
            tip.add_functional(weight, &functionals(0, load));
            by_tangent += Planar((weight * tip.derivative(x.column(load), 1)).real(),
                                 (weight * tip.derivative(x.column(load), imaginary_unit)).real());
          }
        Nodes by_nodes;
        by_nodes.push_back(0, normal_of(by_tangent));
        motion.add(tip.element, {tip.t}, by_nodes, gradient);
      }
    return functionals;
  }
} // namespace arcwave::internal
