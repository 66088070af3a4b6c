#pragma once

#include "spaces/basis.h"

namespace arcwave::internal
{
  using Bases = std::vector<std::shared_ptr<const Basis>>;

  /// A domain with a basis for each network. Unknowns are ordered by network, then function, then
  /// component.
  class Discretization
  {
  public:
    Discretization(std::shared_ptr<const Domain> domain, Bases bases);

    const Domain &
    domain() const
    {
      return *shared_domain;
    }

    Index
    n_networks() const
    {
      return all.size();
    }

    const Bases &
    bases() const
    {
      return all;
    }

    const Basis &
    basis(const Index network) const
    {
      return *all[network];
    }

    Index
    size() const
    {
      return offsets.back();
    }

    Index
    size(const Index network) const
    {
      return offsets[network + 1] - offsets[network];
    }

    Index
    offset(const Index network) const
    {
      return offsets[network];
    }

    /// The elements of all bases are numbered in their order.
    Index
    n_elements() const
    {
      return element_offsets.back();
    }

    Index
    first_element(const Index network) const
    {
      return element_offsets[network];
    }

    /// The rows of a set of vectors that belong to a network, or the first `most` of them.
    template <typename Number>
    BasicView<Number>
    part(const BasicView<Number> vectors,
         const Index             network,
         const Index             most = std::numeric_limits<Index>::max()) const
    {
      return vectors.rows(offsets[network], std::min(most, size(network)));
    }

    const Element &
    element(const Index number) const
    {
      const Index network = element_networks[number];
      return *basis(network).members()[number - first_element(network)].element;
    }

    Index
    network_of_element(const Index number) const
    {
      return element_networks[number];
    }

    /// The edge on which an element lies.
    Index
    edge_of(const Index number) const
    {
      return element(number).placement().edge;
    }

    /// The arc by which messages name an element.
    Index
    given_arc(const Index number) const
    {
      return domain().geometry->given_arc(element(number).placement().arc,
                                          element(number).curve().origin());
    }

    /// The density on an element, from a whole vector of unscaled unknowns.
    LocalDensity
    restrict_to(const Index element, const Complex *coefficients) const
    {
      const Index network = element_networks[element];
      return basis(network).restrict_to(element - first_element(network),
                                        coefficients + offsets[network], domain().n_components());
    }

    /// Calls visit(shape, first unknown, factor) for the scaled functions on an element.
    template <typename Visit>
    void
    for_each_link(const Index element, const Visit &visit) const
    {
      const Index  network = element_networks[element];
      const Basis &own     = basis(network);
      for (const Basis::Link &link : own.members()[element - first_element(network)].links)
        visit(link.shape, offsets[network] + domain().n_components() * link.function,
              link.factor * own.active_scale(link.function));
    }

    /// Whether any network has no series.
    bool
    has_panels() const
    {
      return with_panels;
    }

    /// For each arc, one less than the number of functions on it, which for a series is its degree.
    /// It stays within the limit of a degree.
    std::vector<unsigned int>
    degrees() const;

    /// The modes that series() needs for an arc: its own, or on panels as many as a series may
    /// have.
    Index
    n_series_modes(Index arc) const;

    /// The first n coefficients of the density on an arc in the weighted Chebyshev basis, by mode
    /// and then component, from a whole vector of unscaled unknowns.
    std::vector<Complex>
    series(Index arc, const Complex *coefficients, Index n) const;

    /// The opening, or the force on a unit length, from the same.
    std::array<Complex, 2>
    density(Index arc, double t, const Complex *coefficients) const;

    /// Basis::openings() of a whole scaled vector, for each element.
    std::vector<double>
    openings(const Complex *x) const;

    /// The scale of each unknown.
    std::vector<double>
    scales() const;

    /// A scaled vector's coefficients of the unscaled functions.
    std::vector<Complex>
    unscaled(const Complex *x) const;

  private:
    std::shared_ptr<const Domain> shared_domain;
    Bases                         all;
    std::vector<Index>            offsets, element_offsets, element_networks;
    bool                          with_panels = false;
  };
} // namespace arcwave::internal
