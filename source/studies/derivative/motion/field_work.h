#pragma once

#include "operators/fields/excitation.h"
#include "operators/quadrature/sampled_rules.h"
#include "studies/derivative/motion/motion.h"

namespace arcwave::internal
{
  /// An incident field times a factor, as a part of one of several fields.
  struct FieldTerm
  {
    Excitation excitation;
    Complex    factor;
    Index      field;
  };

  /// The work of densities on fields that obey the equations of motion, and its derivative.
  ///
  /// For a force phi, the derivative along a velocity V is the integral of phi . (V . grad) u. For
  /// an opening psi, that of the traction would have second derivatives. Integration by parts
  /// leaves -psi' . sigma n(V) - rho omega^2 (V . n) psi . u, which is Peach and Koehler's force,
  /// where n(V) is V turned as a tangent is to its normal. The terms at the vertices cancel, but at
  /// a mouth.
  ///
  /// Fields are given by their traction_components: a row for each field, and a column for each
  /// point of rules(), each of FieldValue::traction_components(), and each component. Densities are
  /// as in ShapeNumbering.
  class FieldWork
  {
  public:
    /// Covers the elements that it `takes`, for fields that `field_on` describes, whose sources lie
    /// at `points`. Serves this motion, and its combinations.
    FieldWork(const Motion                                 &motion,
              const std::function<bool(Index)>             &takes,
              const std::vector<Planar>                    &points,
              const std::function<Integrand(const Edge &)> &field_on);

    /// On all but the collars, for the incident fields of some terms. Those are not the user's.
    static FieldWork
    for_terms(const Motion                 &motion,
              const std::vector<FieldTerm> &terms,
              bool                          moving_only,
              double                        accuracy);

    const SampledRules &
    rules() const
    {
      return sampled;
    }

    Matrix
    traction_components(const std::vector<FieldTerm> &terms, Index n_fields, double accuracy) const;

    /// Adds the work of each shape on each field.
    void
    add_work(ConstView traction_components, View integrals) const;

    /// Adds the derivative of that along each velocity, to a set of the integrals.
    void
    add_derivatives(const Motion &motion, ConstView traction_components, View integrals) const;

    /// The transpose of that: for each velocity and density a row, whose product with the
    /// traction_components of a field is the derivative of the work.
    Matrix
    moving_sources(const Motion &motion, ConstView densities) const;

    /// Adds the gradient of the real part of each density's work on the field of the same row.
    void
    add_gradient(const Motion &motion,
                 ConstView     densities,
                 ConstView     traction_components,
                 View          gradient) const;

  private:
    /// The factor on each gauge at a point, for a shape's value and for its slope.
    struct Levers
    {
      std::array<double, FieldValue::n_traction_components> of_value, of_slope;
    };

    Levers
    levers(const SampledRules::Part &part, Index point, Planar velocity) const;

    /// A row for each gauge at the part's samples, and a column for each shape.
    RealMatrix
    folded(const SampledRules::Part &part, const std::function<Levers(Index)> &at_point) const;

    RealMatrix
    folded(const SampledRules::Part &part, const Motion::Part &velocity) const;

    /// The columns from a part's first point on.
    template <typename Number>
    BasicView<Number>
    from_first_point(const SampledRules::Part &part, BasicView<Number> traction_components) const;

    const Discretization &space;
    ShapeNumbering        shapes;
    Index                 c;
    SampledRules          sampled;
  };
} // namespace arcwave::internal
