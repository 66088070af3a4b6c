#pragma once

// What the functions of a discretization feel of the modes of the free faces.

#include "spaces/discretization.h"
#include "surface/wavenumber_rule.h"

namespace arcwave::internal
{
  /// Some elements, and the unknowns that live on them.
  class Support
  {
  public:
    /// All but the collars.
    static Support
    of_arcs(const Discretization &space);

    static Support
    of_collars(const Discretization &space, Index face);

    /// The rows of `x` that belong to `unknowns`.
    Matrix
    gather(ConstView x) const;

    std::vector<Index> elements;
    /// In ascending order.
    std::vector<Index> unknowns;
    Box                box;

  private:
    Support(const Discretization &space, const std::function<bool(const Element &)> &is_member);
  };

  /// The integrals of the scaled functions against the unit modes of a substrate's faces. On an arc
  /// that is the work of their displacement or traction, and so the moments of the opposite
  /// wavenumber. On a collar it is the amplitude that its opening has there.
  class ModeMoments
  {
  public:
    /// Keeps the references. Phases count from x = `centre`.
    ModeMoments(const Discretization &space,
                const Support        &support,
                const Substrate      &substrate,
                const WavenumberRule &rule,
                double                centre,
                double                accuracy);

    /// Calls visit(first, moments) for all modes of the rule, a run at a time and from many
    /// threads. `moments` are by `signs`. They have a row for each mode, face and component of the
    /// amplitude, and a column for each unknown of the support.
    void
    for_each_run(const std::function<void(Index, std::array<Matrix, 2> &)> &visit) const;

    /// The rows for each mode.
    Index
    n_amplitudes() const
    {
      return substrate.faces.size() * substrate.medium.n_components();
    }

  private:
    /// An element's quadrature.
    struct Quadrature
    {
      const ElementRule *rule;
      /// A row for each point. A column has a shape, times each component of the normal if it is
      /// the opening of an arc.
      RealMatrix weights;
      /// Below each face.
      std::array<double, 2> least_depths;
    };

    /// What a shape feels of a mode for each of its weights, by component and function of the
    /// depth.
    using Response = std::array<std::array<std::array<Complex, 2>, 2>, 2>;

    /// By mode, sign and component of the amplitude.
    std::vector<Response>
    responses(Index first, Index n, Index face, SourceKind kind, bool on_collar) const;

    /// The integrals of the profiles times the phases. A row has a mode, a sign and a function of
    /// the depth, and a column is one of the weights.
    Matrix
    integrate(Index member, Index first, Index n, Index face) const;

    void
    add_element(Index                        member,
                Index                        first,
                Index                        n,
                Index                        face,
                const std::vector<Response> &felt,
                std::array<Matrix, 2>       &moments) const;

    const Discretization &space;
    const Support        &support;
    const Substrate      &substrate;
    const WavenumberRule &rule;
    double                centre;
    /// A mode is nil once it has faded by the exponential of this.
    double                  exponent;
    std::vector<Quadrature> quadratures;
  };

  /// Between the rows of ModeMoments for one mode and amplitudes.
  FaceAmplitudes
  read_amplitudes(const Substrate &substrate, const Complex *rows);

  void
  write_amplitudes(const Substrate &substrate, const FaceAmplitudes &amplitudes, Complex *rows);
} // namespace arcwave::internal
