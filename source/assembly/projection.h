#pragma once

#include "assembly/excitation.h"
#include "spaces/discretization.h"

namespace arcwave::internal
{
  /// What the scattered field must equal at some points of an arc.
  struct Trace
  {
    /// One column a component: displacements, or tractions times the speed |r'|.
    Matrix values;
    /// The size of the terms that went into them. Values far below it are rounding errors.
    double size = 0;
  };

  /// `nodes` are the element's at its parameters t, and `placed` has the field of the excitation's
  /// PlacedSource there. Rejects a load that is not finite.
  Trace
  sample_trace(const Domain              &domain,
               const Element             &element,
               const Excitation          &excitation,
               const std::vector<double> &t,
               const Nodes               &nodes,
               const FieldValue          *placed = nullptr);

  /// Adds the integrals of a trace at the points of a rule against the scaled functions of a
  /// member, to a network's part of a vector.
  void
  add_integrals(
    const Basis &basis, Index member, const ElementRule &rule, ConstView trace, Complex *integrals);

  /// The scaled right-hand side on one network, by quadrature. Rejects a load that would set a
  /// loose block moving.
  std::vector<Complex>
  project_by_elements(const Discretization &discretization,
                      Index                 network,
                      const Excitation     &excitation,
                      double                accuracy);

  /// The same on all networks, with a column for each of some excitations that share the source of
  /// their PlacedSource.
  Matrix
  project_placed(const Discretization                  &discretization,
                 const std::vector<const Excitation *> &excitations,
                 double                                 accuracy);
} // namespace arcwave::internal
