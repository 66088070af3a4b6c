#pragma once

#include "operators/fields/excitation.h"
#include "spaces/discretization.h"

namespace arcwave::internal
{
  /// What the scattered field must equal at some points of an arc.
  struct FieldTrace
  {
    /// One column a component: displacements, or tractions times the speed |r'|.
    Matrix values;
    /// The size of the terms that went into them. Values far below it are rounding errors.
    double size = 0;
  };

  /// `nodes` are the element's at its parameters t, and `placed` has the field of the excitation's
  /// PlacedSource there. Rejects a load that is not finite.
  FieldTrace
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

  /// The sum of one load's integrals over the rules of a network.
  class LoadIntegrals
  {
  public:
    /// Keeps the references.
    LoadIntegrals(const Discretization &discretization,
                  Index                 network,
                  const Excitation     &excitation);
    ~LoadIntegrals();

    /// `placed` is as sample_trace() has it.
    void
    add(Index member, const ElementRule &rule, const FieldValue *placed);

    /// Rejects a load that would set a loose block moving.
    std::vector<Complex>
    finish(double accuracy);

  private:
    class Balance;

    const Domain            &domain;
    const Basis             &basis;
    const Excitation        &excitation;
    std::unique_ptr<Balance> balance;
    std::vector<Complex>     integrals;
    bool                     is_rounding = true;
  };

  /// Calls visit(member, rule) for rules that cover all of a network on which loads act. `foreign`
  /// is as in Excitation.
  void
  for_each_loaded_rule(const Discretization                                  &discretization,
                       Index                                                  network,
                       const std::vector<Planar>                             &singular_points,
                       bool                                                   foreign,
                       double                                                 accuracy,
                       const std::function<void(Index, const ElementRule &)> &visit);

  /// The scaled right-hand side on one network, by quadrature. Rejects a load that would set a
  /// loose block moving.
  std::vector<Complex>
  project_by_elements(const Discretization &discretization,
                      Index                 network,
                      const Excitation     &excitation,
                      double                accuracy);
} // namespace arcwave::internal
