#pragma once

#include "spaces/panels/panel.h"
#include "spaces/panels/panel_mesh.h"
#include "spaces/panels/twins.h"

namespace arcwave::internal
{
  /// Piecewise polynomials on a PanelMesh, which serve any network.
  ///
  /// Openings are continuous along an edge, and m edges share m - 1 hats at a vertex. Forces may
  /// jump. If they must have no sum, the longest panel balances the means of the others.
  class PanelBasis : public Basis
  {
  public:
    explicit PanelBasis(PanelMesh mesh);

    std::optional<Index>
    series_arc() const override
    {
      return {};
    }

    bool
    extends(const Basis &other) const override
    {
      return &other == this;
    }

    double
    largest_deformation(const Complex *x, Index n_components) const override;

    std::vector<double>
    energy_norms(const Complex *x) const override;

    std::vector<double>
    openings(const Complex *x) const override;

    bool
    is_pointwise() const override
    {
      return mesh.is_pointwise();
    }

    std::vector<Truncation>
    truncations(const Complex *x, const Standard &standard) const override;

    std::vector<Tail>
    tails(const Complex *x) const override;

    std::vector<double>
    opening_tails(const Complex *x) const override;

    std::shared_ptr<const Basis>
    refined(const std::vector<Excess> &excesses) const override;

    std::shared_ptr<const Basis>
    graded_towards(const std::vector<Planar> &points, double tolerance) const override;

    std::shared_ptr<const Basis>
    transferred(const EarlierElements &on_edge) const override;

  private:
    const Panel &
    panel(const Index member) const
    {
      return static_cast<const Panel &>(*elements[member].element);
    }

    void
    add_panel(Index edge, const PanelMesh::Span &span, std::shared_ptr<const Curve> curve);

    /// Returns its number. `energy` is static and for a unit modulus, and `mode` says how much of
    /// the member's length the function's waves take.
    Index
    add_function(Index member, Index mode, double energy);

    /// Adds the functions that have the mode 0 of forces.
    void
    add_means();

    /// Adds the hat that joins two members, at the given ends of theirs.
    void
    join(Index first, Index first_end, Index second, Index second_end);

    void
    join_at_vertices(const std::vector<Index> &first_member);

    void
    add_tip(Index member);

    /// The size of each mode on a member as a displacement, from a scaled vector.
    std::vector<double>
    mode_sizes(Index member, const Complex *x) const;

    /// The same of mode 0 alone.
    double
    mean_size(Index member, const Complex *x) const;

    /// The integral of the size of an opening's strain along a member, which no rigid motion has.
    double
    stretch(Index member, const Complex *x) const;

    /// The energy norm of a scaled vector's mode from 1 on, together with that of a twin.
    double
    felt_size(Index member, Index mode, const Complex *x) const;

    /// The energy norm of all modes beyond a member's last over that of the last, if they fall by
    /// `ratio`.
    double
    tail_factor(Index member, double ratio) const;

    double
    opening_tail(Index member, const Complex *x) const;

    /// The walls of holes and the collars have no opening that is read.
    bool
    is_on_crack(Index member) const;

    PanelMesh mesh;
    /// For each member, the function of its mode 1, which the others follow.
    std::vector<Index> first_mode;
    /// For each member, the lesser exponent of its ends.
    std::vector<double>              exponents;
    std::vector<std::optional<Twin>> twins;
  };
} // namespace arcwave::internal
