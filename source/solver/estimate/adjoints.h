#pragma once

#include "base/parallel/linear_map.h"
#include "solver/estimate/perturbation.h"

namespace arcwave::internal
{
  /// The goals of the error estimate on panels, as linear functionals g of the solution, and the
  /// tails of their adjoint solutions, A z = g.
  ///
  /// The goals are the stress intensity factors, the field at the probes, the mean openings of the
  /// panels that near-null modes move the most, and the scattered field on a circle round all arcs,
  /// which stands for the far field and the compliance. Where there are many, random sums of them
  /// stand for their members.
  class Adjoints
  {
  public:
    enum class Kind
    {
      intensity,
      probe_displacement,
      probe_stress,
      distant_displacement,
      distant_stress,
      opening,
      reciprocal
    };

    struct Adjoint
    {
      Kind kind;
      /// For each of `elements`.
      std::vector<Tail> tails;
      /// The unknowns that g reads, with their weights. One may come more than once.
      std::vector<std::pair<Index, Complex>> functional{};

      /// g(x)
      Complex
      result_of(const Complex *x) const;
    };

    /// `inverse` may be rough. The perturbation shows the near-null modes.
    Adjoints(const Iterate      &iterate,
             const LinearMap    &matrix,
             const LinearMap    &inverse,
             const Perturbation &perturbation);

    /// Whether they are those of other loads too.
    bool
    serve(const Iterate &iterate) const;

    /// Joins what a function of a Basis gives for each of `elements`.
    template <typename Value>
    std::vector<Value>
    on_elements(std::vector<Value> (Basis::*of_members)(const Complex *) const,
                const Complex *x) const
    {
      std::vector<Value> values;
      values.reserve(elements.size());
      for (const Index network : networks)
        {
          const std::vector<Value> own =
            (space.basis(network).*of_members)(x + space.offset(network));
          values.insert(values.end(), own.begin(), own.end());
        }
      return values;
    }

    const std::shared_ptr<const Discretization> shared_space;
    const Discretization                       &space;
    std::vector<Adjoint>                        all;
    std::vector<Planar>                         circle;
    /// Those that have tails.
    std::vector<Index> networks, elements;
    /// Places in `elements`: all of them, and gathered by their nearest tips.
    std::vector<Index>              all_places;
    std::vector<std::vector<Index>> tip_neighbourhoods;

  private:
    /// These append to `all`.
    void
    add_loads(const Matrix &loads);

    void
    add_results(const Perturbation &perturbation);

    void
    add_tips();

    void
    add_points(const std::vector<Planar> &points, Kind displacement, Kind stress);

    void
    add_openings(const Perturbation &perturbation);

    /// Returns the first of n new ones.
    Index
    add_sums(Kind kind, Index n);

    /// For the members of a sum. They are real in statics, where the inverse takes two such sums at
    /// the cost of one.
    Matrix
    random_weights(Index n_rows, Index n_columns, Index seed) const;

    /// The probes that need a functional: those nearest to the elements, and a sample of the rest.
    std::vector<Planar>
    chosen_probes() const;

    Probes   probes;
    Openings openings;
    bool     has_resting_regions;
    /// Of the functionals of points.
    double accuracy;
  };
} // namespace arcwave::internal
