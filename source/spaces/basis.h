#pragma once

#include "spaces/domain.h"
#include "spaces/element.h"

namespace arcwave::internal
{
  /// What the modes beyond an element's last would change in the field right up to it.
  struct Truncation
  {
    /// Their relative sum, extrapolated from the last ones.
    double error = 0;
    /// The modes fall like exp(-decay m).
    double decay = 1;
    /// The size of the last modes, relative to the largest on the element.
    double level = 0;
    /// Whether they come from the errors of the equations, so that more modes would not help.
    bool is_noise = false;
  };

  /// The modes beyond an element's last.
  struct Tail
  {
    /// Their energy norm. They fall like exp(-decay m).
    double size, decay;
  };

  /// The factor by which an element's error must fall, and what each further mode gains of it.
  struct Excess
  {
    double factor = 0;
    double decay  = 1;

    /// Keeps whichever takes more modes.
    void
    include(const Excess &other)
    {
      if (other.factor > 1 &&
          (factor <= 1 || std::log(other.factor) * decay > std::log(factor) * other.decay))
        *this = other;
    }
  };

  /// The functions in which the density on one network is sought. Each is a sum of shapes of
  /// elements, and carries one unknown for each component. A basis never changes.
  ///
  /// The openings of the edges that leave a vertex add up to those of the edges that arrive, so
  /// derivatives may be moved from the kernel to any of the functions, and leave no terms behind.
  ///
  /// Operators hold the functions times scales(), which bring the diagonal to the order of 1 in any
  /// units and at any frequency, so that thresholds and residuals mean the same everywhere.
  class Basis
  {
  public:
    /// A shape's part in a function. Each function has a shape to itself, with the factor 1.
    struct Link
    {
      Index  shape, function;
      double factor;
    };

    struct Member
    {
      std::shared_ptr<const Element> element;
      std::vector<Link>              links;

      /// Whether no other link has its shape, whose coefficient then gives that of its function.
      bool
      is_alone_on_shape(const Link &link) const;
    };

    /// A free end of an arc. At the distance s from it, an opening is the amplitude times
    /// sqrt(2 s), and a force is the amplitude over that root.
    struct Tip
    {
      Index  arc;
      int    t;
      Planar unit_tangent;
      /// Each function that has an amplitude here, with that amplitude.
      std::vector<std::pair<Index, double>> amplitudes;
    };

    virtual ~Basis() = default;

    SourceKind
    kind() const
    {
      return elements[0].element->kind();
    }

    /// By arc, and then along it.
    const std::vector<Member> &
    members() const
    {
      return elements;
    }

    /// In the same order.
    const std::vector<Tip> &
    tips() const
    {
      return free_ends;
    }

    /// Those that have intensity factors.
    const std::vector<Tip> &
    crack_tips() const;

    Index
    n_functions() const
    {
      return function_scales.size();
    }

    const std::vector<double> &
    scales() const
    {
      return function_scales;
    }

    /// The leading functions that are held at zero. Their equations go with them.
    Index
    n_held() const
    {
      return held;
    }

    /// The scale, but zero for a function that is held at zero.
    double
    active_scale(const Index function) const
    {
      return function < held ? 0 : function_scales[function];
    }

    /// For each function, what its part in the scaled vector `x` does to the field beside the
    /// network, as a displacement: over the network's length it is a strain.
    std::vector<double>
    displacements(const Complex *x, Index n_components) const;

    /// The largest of displacements() that deforms anything. The opening round a loop may be
    /// constant, and then it does not.
    virtual double
    largest_deformation(const Complex *x, Index n_components) const;

    /// For each member, about the energy norm of a scaled vector's density on it. A constant
    /// opening has none.
    virtual std::vector<double>
    energy_norms(const Complex *x) const = 0;

    /// For each member, about the largest opening that a scaled vector has on it, or 0 if it is not
    /// a crack's.
    virtual std::vector<double>
    openings(const Complex *x) const = 0;

    /// The density on a member, from the coefficients of all functions.
    LocalDensity
    restrict_to(Index member, const Complex *coefficients, Index n_components) const;

    /// The member on which an arc has the parameter t, and the member's own parameter there.
    std::pair<Index, double>
    locate(Index arc, double t) const;

    /// The arc, if this is the weighted Chebyshev series on one. Transforms then replace
    /// quadrature.
    virtual std::optional<Index>
    series_arc() const = 0;

    /// Whether the functions of `other` are the leading ones of this basis.
    virtual bool
    extends(const Basis &other) const = 0;

    /// What truncations() judges a solution by.
    struct Standard
    {
      /// What counts as a relative error of 1 in displacements().
      double reference_magnitude;
      /// Modes below this, relative to the largest, are taken for noise rather than a slow decay.
      double noise;
      /// The number of modes that the fields of the neighbours have on the network.
      double neighbour_modes;
    };

    /// Whether the tolerance covers the field right up to the faces. At a corner it has no bound.
    virtual bool
    is_pointwise() const = 0;

    /// For each member, of the scaled solution x. Unless is_pointwise(), the errors are zero and
    /// tails() alone speaks.
    virtual std::vector<Truncation>
    truncations(const Complex *x, const Standard &standard) const = 0;

    /// For each member, of any scaled solution. Empty if truncations() bounds every result.
    virtual std::vector<Tail>
    tails(const Complex *x) const = 0;

    /// Likewise, the most that the modes beyond the last would change the opening.
    virtual std::vector<double>
    opening_tails(const Complex *x) const = 0;

    /// A larger basis that removes the excess of each member, or null if there is none to remove
    /// or no way to.
    virtual std::shared_ptr<const Basis>
    refined(const std::vector<Excess> &excesses) const = 0;

    /// A basis that suits sources at these points better, or null if this one does.
    virtual std::shared_ptr<const Basis>
    graded_towards(const std::vector<Planar> &points, double tolerance) const = 0;

    /// The elements that an edge had in another discretization, in order. There may be none.
    using EarlierElements = std::function<std::vector<const Element *>(Index edge)>;

    /// A basis of this kind that is as fine as those were.
    virtual std::shared_ptr<const Basis>
    transferred(const EarlierElements &on_edge) const = 0;

  protected:
    std::vector<Member> elements;
    std::vector<Tip>    free_ends;
    std::vector<double> function_scales;
    /// What displacements() multiplies each scaled coefficient by.
    std::vector<double> displacement_factors;
    Index               held = 0;
  };
} // namespace arcwave::internal
