#pragma once

#include "base/dense/matrix.h"
#include "geometry/distance.h"
#include "kernels/kernel.h"
#include "spaces/substitution.h"

#include <optional>

namespace arcwave::internal
{
  /// Quadrature points on an element, with its shape functions times the weights.
  struct ElementRule
  {
    std::vector<double> t;
    /// Relative to the origin of the element's curve.
    Nodes nodes;
    /// A row for each point, and a column for each of the leading shapes. Those left out are
    /// orthogonal to whatever the rule resolves. Forces have no slopes.
    RealMatrix values, slopes;
  };

  /// The coefficients of an element's shapes: by shape, and then by component.
  struct LocalDensity
  {
    std::vector<Complex> coefficients;
    Index                n_components;
  };

  /// What a quadrature rule must resolve besides the shapes: waves whose sources keep a distance.
  struct Integrand
  {
    double wavenumber, distance, accuracy;
    /// That of a polynomial in t by which they are multiplied.
    Index degree = 0;
  };

  /// A smooth piece of an arc with shape functions on it.
  ///
  /// Shapes are densities with respect to the variable v of substitution(), in which they are
  /// polynomials of t. With an opening psi and a force phi on a unit length, the value of a shape
  /// is psi |dt/dv| or phi |r'| |dt/dv|, and its slope is psi' |dt/dv|.
  class Element
  {
  public:
    /// Where an element lies.
    struct Placement
    {
      std::shared_ptr<const Curve> curve;
      Index                        edge, arc;
      /// The arc's parameters at t = -1 and t = 1.
      std::array<double, 2> range;
      /// The same of the edge.
      std::array<double, 2> span{{-1, 1}};
    };

    Element(Placement placement, SourceKind kind, Substitution substitution, Index n_shapes);

    virtual ~Element() = default;

    const Placement &
    placement() const
    {
      return place;
    }

    const Curve &
    curve() const
    {
      return *place.curve;
    }

    SourceKind
    kind() const
    {
      return source;
    }

    const Substitution &
    substitution() const
    {
      return variable;
    }

    Index
    n_shapes() const
    {
      return size;
    }

    double
    arc_parameter(const double t) const
    {
      return between(place.range[0], place.range[1], t);
    }

    /// Writes the first n shapes at t. Forces leave `slopes` alone.
    virtual void
    shapes(double t, Index n, double *values, double *slopes) const = 0;

    /// The degree of a polynomial in v that stands for the shapes over an interval of that length.
    virtual double
    shape_degree(double interval) const = 0;

    /// The size of the Gauss rule for the whole element.
    virtual Index
    rule_size(const Integrand &integrand) const = 0;

    /// Beyond this size, rules that are graded towards the sources are cheaper.
    virtual Index
    largest_rule_size() const = 0;

    /// Computed once for each n.
    const ElementRule &
    rule(Index n) const;

    /// One of at least that size, which is either kept likewise or made in `storage`.
    const ElementRule &
    rule(Index n, ElementRule &storage) const;

    /// A rule with the given points and weights in v, and the first n shapes.
    ElementRule
    make_rule(std::vector<double> t, const std::vector<double> &weights, Index n) const;

    /// The density of a shape whose value at t is 1. At a tip it is 0 for an opening.
    double
    density_of_unit_value(double t) const;

    /// The opening, or the force on a unit length, which is infinite at a tip.
    virtual std::array<Complex, 2>
    density(const LocalDensity &local, double t) const;

    /// The point sources of rule(n).
    virtual Sources
    gauss_sources(const LocalDensity &local, Index n, bool with_slope) const;

    /// Appends the strengths of sources at the parameters t, whose weights are for v. Their
    /// positions are left to the caller.
    virtual void
    append_strengths(const LocalDensity        &local,
                     const std::vector<double> &t,
                     const std::vector<double> &weights,
                     bool                       with_slope,
                     Sources                   &sources) const;

  private:
    virtual ElementRule
    make_gauss_rule(Index n) const = 0;

    /// Larger rules are used too seldom to be worth their memory.
    virtual Index
    largest_stocked_size() const
    {
      return largest_rule_size();
    }

    Placement                 place;
    SourceKind                source;
    Substitution              variable;
    Index                     size;
    Cache<Index, ElementRule> rules;
  };

  /// The part of an element between two values of its variable v. Parts are halved until plain
  /// Gauss rules serve on them.
  struct ElementPart
  {
    explicit ElementPart(const Element &element);

    ElementPart(const Element &element, double begin, double end);

    Piece
    piece() const;

    /// About the origin of the element's curve.
    Disc
    disc() const;

    /// Half of its length, as the fastest of its points would have it.
    double
    radius() const;

    /// Of the element's range of v.
    double
    share() const;

    std::array<ElementPart, 2>
    halves() const;

    /// Whether rule() is efficient for sources at that distance.
    bool
    resolves(const Integrand &integrand) const;

    /// The result is either the element's own or `storage`.
    const ElementRule &
    rule(const Integrand &integrand, ElementRule &storage) const;

    const Element *element;
    double         begin, end;
  };

  /// Covers an element with rules for a wave whose sources lie at `points`, times a polynomial.
  void
  for_each_rule(const Element                                  &element,
                const std::vector<Planar>                      &points,
                double                                          wavenumber,
                double                                          accuracy,
                const std::function<void(const ElementRule &)> &visit,
                Index                                           degree = 0);
} // namespace arcwave::internal
