#pragma once

#include "boundaries/layered/wavenumber_rule.h"
#include "operators/quadrature/sampled_rules.h"

namespace arcwave::internal
{
  /// The arcs, or the collars of a face, as a field sees them that is a sum of modes.
  ///
  /// Such a field acts on the unknowns through channels, each with all components. Those of an
  /// element are its shapes. An edge has the samples of EdgeSamples instead, if they are fewer.
  class Support
  {
  public:
    /// Whether an edge is a collar of the face, or without one no collar at all.
    static bool
    belongs_to(const Domain &domain, const Edge &edge, std::optional<Index> face);

    /// The modes of a rule, as far as they reach a curve.
    static Integrand
    integrand(const LayeredMedium  &layered_medium,
              const WavenumberRule &rule,
              const Curve          &curve,
              double                accuracy);

    static Box
    box_of_collars(const Domain &domain, Index face);

    /// For the modes of a rule. Without `face`, it has all but the collars. Keeps the reference to
    /// `space`.
    Support(const Discretization &space,
            std::optional<Index>  face,
            const LayeredMedium  &layered_medium,
            const WavenumberRule &rule,
            double                accuracy);

    /// The channels are the FieldValue::traction_components() at each point of some rules, which
    /// lie all on the arcs or all on the collars of one face. It has no unknowns, and keeps the
    /// reference to `rules`.
    Support(const Domain        &domain,
            const SampledRules  &rules,
            const LayeredMedium &layered_medium,
            double               accuracy);

    /// An element or an edge.
    struct Group
    {
      Planar       origin;
      const Nodes *nodes;
      SourceKind   kind;
      /// A row for each node, and a column for each channel.
      RealMatrix weights;
      /// Below each face of the layered medium.
      std::array<double, 2> least_depths;
      Index                 first_channel;
      /// The first unknown of each function, and the part of each channel (rows) in it (columns).
      std::vector<Index> unknowns;
      RealMatrix         factors;
    };

    /// The channels times the components.
    Index
    size() const
    {
      return n_components * n_channels;
    }

    /// The strengths of the channels, for each row of `x`, which is a scaled vector.
    Matrix
    gather(ConstView x) const;

    /// Adds the transpose of that map, applied to `values`, to y.
    void
    scatter_add(ConstView values, View y) const;

    std::vector<Group> groups;
    bool               is_collar;
    bool               has_traction_components = false;
    /// A mode is nil once it has faded by the exponential of this.
    double exponent;

  private:
    template <typename Number>
    BasicView<Number>
    channels(const BasicView<Number> vectors, const Group &group) const
    {
      return vectors.columns(n_components * group.first_channel,
                             n_components * group.factors.n_rows());
    }

    /// The channels of a member's shapes, for waves up to a wavenumber.
    void
    add_element(const Discretization        &space,
                Index                        element,
                const Integrand             &integrand,
                const std::array<double, 2> &depths);

    void
    add_edge(const Discretization        &space,
             const EdgeSamples           &samples,
             const std::array<Index, 2>  &elements,
             const std::array<double, 2> &depths);

    Index n_components, n_channels = 0;
  };
} // namespace arcwave::internal
