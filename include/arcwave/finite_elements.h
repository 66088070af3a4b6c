#pragma once

/**
 * @file
 * The spaces on arcs as finite elements, and their quadrature rules.
 */

#include <deal.II/base/quadrature.h>
#include <deal.II/fe/fe.h>

#include <arcwave/types.h>

namespace arcwave
{
  /**
   * What all elements on arcs have in common. As with dealii::FE_DGP, an unknown has no support
   * point.
   *
   * dealii::FEValues gives values and tangential gradients. It throws ExcInvalidInput unless its
   * mapping is a MappingArc, and on an arc of the other kind.
   *
   * Forces, and the gradients of openings, are infinite at the tips, where dealii::DataOut samples
   * them. At a tip, dealii::FEValues therefore replaces the sqrt(1 - t^2) in a denominator by half
   * of its smallest value at the other quadrature points.
   */
  class FE_Arc : public dealii::FiniteElement<1, 2>
  {
  public:
    /** The kind of arc on which the element lives. */
    ArcKind
    kind() const;

    /** Mode @p i on the unit cell, which on a rigid arc lacks the factor 1 / |r'|. */
    double
    shape_value(unsigned int i, const dealii::Point<1> &p) const override;

    /** The same as shape_value(). */
    double
    shape_value_component(unsigned int            i,
                          const dealii::Point<1> &p,
                          unsigned int            component) const override;

    /** The derivative of shape_value() with respect to x. */
    dealii::Tensor<1, 1>
    shape_grad(unsigned int i, const dealii::Point<1> &p) const override;

    /** The same as shape_grad(). */
    dealii::Tensor<1, 1>
    shape_grad_component(unsigned int            i,
                         const dealii::Point<1> &p,
                         unsigned int            component) const override;

    /** True: cells share no unknowns, so there is nothing to constrain. */
    bool
    hp_constraints_are_implemented() const override;

    /** @cond */
    /** A shape function on the unit cell, and its derivative with respect to x. */
    struct Mode
    {
      double value, slope;
    };

  protected:
    FE_Arc(ArcKind kind, unsigned int degree, unsigned int n_shapes);

    /** All of them. `divisor` stands for sqrt(1 - t^2) wherever that is in a denominator. */
    virtual std::vector<Mode>
    modes(double x, double divisor) const = 0;

    using MappingData = dealii::internal::FEValuesImplementation::MappingRelatedData<1, 2>;
    using ShapeData   = dealii::internal::FEValuesImplementation::FiniteElementRelatedData<1, 2>;

    dealii::UpdateFlags
    requires_update_flags(dealii::UpdateFlags flags) const override;

    std::unique_ptr<InternalDataBase>
    get_data(dealii::UpdateFlags          flags,
             const dealii::Mapping<1, 2> &mapping,
             const dealii::Quadrature<1> &quadrature,
             ShapeData                   &output) const override;

    void
    fill_fe_values(const dealii::Triangulation<1, 2>::cell_iterator &cell,
                   dealii::CellSimilarity::Similarity                similarity,
                   const dealii::Quadrature<1>                      &quadrature,
                   const dealii::Mapping<1, 2>                      &mapping,
                   const dealii::Mapping<1, 2>::InternalDataBase    &mapping_internal,
                   const MappingData                                &geometry,
                   const InternalDataBase                           &internal,
                   ShapeData                                        &output) const override;

    void
    fill_fe_subface_values(const dealii::Triangulation<1, 2>::cell_iterator &cell,
                           unsigned int                                      face,
                           unsigned int                                      subface,
                           const dealii::Quadrature<0>                      &quadrature,
                           const dealii::Mapping<1, 2>                      &mapping,
                           const dealii::Mapping<1, 2>::InternalDataBase    &mapping_internal,
                           const MappingData                                &geometry,
                           const InternalDataBase                           &internal,
                           ShapeData                                        &output) const override;
    /** @endcond */

  private:
    Mode
    mode(unsigned int i, const dealii::Point<1> &p, unsigned int component) const;

    ArcKind arc_kind;
  };

  /**
   * What FE_Crack and FE_Rigid have in common. One cell is a whole arc, and the point x of the unit
   * cell has the parameter t = 2x - 1. Shape function n is mode n, for n from 0 to the degree.
   */
  class FE_WeightedChebyshev : public FE_Arc
  {
  public:
    /** The element for arcs of the given kind, with @p degree + 1 modes. */
    FE_WeightedChebyshev(ArcKind kind, unsigned int degree);

    /** `FE_Crack(degree)` or `FE_Rigid(degree)`. */
    std::string
    get_name() const override;

    /** A copy. */
    std::unique_ptr<dealii::FiniteElement<1, 2>>
    clone() const override;

    /** Keeps the modes that this element shares with @p source, which must be of the same kind. */
    void
    get_interpolation_matrix(const dealii::FiniteElement<1, 2> &source,
                             dealii::FullMatrix<double>        &matrix) const override;

    /**
     * Lets dealii::VectorTools::interpolate match a function at the Gauss-Chebyshev points, which
     * are the generalized support points. FE_Rigid throws ExcInvalidInput, since its modes depend
     * on the curve, which this call is not given: use project().
     */
    void
    convert_generalized_support_point_values_to_dof_values(
      const std::vector<dealii::Vector<double>> &point_values,
      std::vector<double>                       &coefficients) const override;

    /** @cond */
  protected:
    std::vector<Mode>
    modes(double x, double divisor) const override;
    /** @endcond */
  };

  /** The space of a crack's opening: sqrt(1 - t^2) U_n(t). */
  class FE_Crack : public FE_WeightedChebyshev
  {
  public:
    /** With the modes 0 to @p degree. */
    explicit FE_Crack(unsigned int degree);
  };

  /** The space of the force on a rigid arc: T_n(t) / (sqrt(1 - t^2) |r'(t)|). */
  class FE_Rigid : public FE_WeightedChebyshev
  {
  public:
    /** With the modes 0 to @p degree. */
    explicit FE_Rigid(unsigned int degree);
  };

  /**
   * The element on a panel: one of the smooth parts into which corners, junctions, holes and
   * springs make a problem cut its arcs. ArcSpace makes them, with the constraints that join them.
   *
   * Its modes are Legendre's P_k(t) / 2 for k up to the degree. On a panel with a tip they are
   * P_2k(v) / (4 v), where v runs from 0 at the tip to 1 as the root of the parameter. The shape
   * functions of a force are the modes over |r'|, and have no gradients. Those of an opening are a
   * hat for t = -1, one for t = 1, and then the integrals of the modes from 1 on. The hat of a tip
   * is zero.
   */
  class FE_Panel : public FE_Arc
  {
  public:
    /** @p tip is the end t = -1 or t = 1 that is a tip, or 0. The degree is at most 27. */
    FE_Panel(ArcKind kind, unsigned int degree, int tip = 0);

    /** As it was given. */
    int
    tip() const;

    /** Such as `FE_Panel(crack,4,-1)`. */
    std::string
    get_name() const override;

    /** A copy. */
    std::unique_ptr<dealii::FiniteElement<1, 2>>
    clone() const override;

    /** @cond */
  protected:
    std::vector<Mode>
    modes(double x, double divisor) const override;

    dealii::UpdateFlags
    requires_update_flags(dealii::UpdateFlags flags) const override;
    /** @endcond */

  private:
    int tip_end;
  };

  /**
   * The Gauss-Chebyshev rule of the first kind, for FE_Rigid. The integrand brings its own weight,
   * as the shape functions do, so the usual sum over `shape_value(i, q) * JxW(q)` is right.
   * dealii::QGaussChebyshev would count the weight twice.
   */
  class QChebyshevFirstKind : public dealii::Quadrature<1>
  {
  public:
    /** Exact for p(t) / sqrt(1 - t^2), if the degree of p is below twice @p n_points. */
    explicit QChebyshevFirstKind(unsigned int n_points);
  };

  /** The Gauss-Chebyshev rule of the second kind, for FE_Crack. See QChebyshevFirstKind. */
  class QChebyshevSecondKind : public dealii::Quadrature<1>
  {
  public:
    /** Exact for p(t) sqrt(1 - t^2), if the degree of p is below twice @p n_points. */
    explicit QChebyshevSecondKind(unsigned int n_points);
  };
} // namespace arcwave
