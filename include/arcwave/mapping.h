#pragma once

/**
 * @file
 * Arcs as a triangulation with exact geometry.
 */

#include <deal.II/fe/mapping.h>
#include <deal.II/grid/tria.h>

#include <arcwave/arc.h>

namespace arcwave
{
  /**
   * Fills an empty triangulation with one cell for each arc, in their order. Vertex 0 of a cell is
   * the tip t = -1. The direction flags are set so that deal.II's normal vector is the arc's nu.
   * The cells must not be refined: accuracy comes from the degree.
   */
  void
  make_triangulation(const std::vector<Arc> &arcs, dealii::Triangulation<1, 2> &triangulation);

  /**
   * Maps the point x of the unit cell to r(2x - 1), on a mesh from make_triangulation().
   *
   * It serves dealii::FEValues with points, weights, normals, Jacobians, their gradients and their
   * inverses, and with the gradients of any scalar element. Second derivatives and
   * dealii::FEFaceValues throw ExcInvalidInput.
   */
  class MappingArc : public dealii::Mapping<1, 2>
  {
  public:
    /** For the mesh that is made of @p arcs. */
    explicit MappingArc(const std::vector<Arc> &arcs);

    /** The arc of a cell. Throws ExcInvalidInput if the cell does not join that arc's tips. */
    const Arc &
    arc(const dealii::Triangulation<1, 2>::cell_iterator &cell) const;

    /** A copy. */
    std::unique_ptr<dealii::Mapping<1, 2>>
    clone() const override;

    /** True. */
    bool
    preserves_vertex_locations() const override;

    /** Whether @p reference_cell is a line. */
    bool
    is_compatible_with(const dealii::ReferenceCell &reference_cell) const override;

    /** A box that holds the whole arc, and not only its tips. */
    dealii::BoundingBox<2>
    get_bounding_box(const dealii::Triangulation<1, 2>::cell_iterator &cell) const override;

    /** r(2x - 1). */
    dealii::Point<2>
    transform_unit_to_real_cell(const dealii::Triangulation<1, 2>::cell_iterator &cell,
                                const dealii::Point<1> &point) const override;

    /** The place on the arc that is nearest to @p point. */
    dealii::Point<1>
    transform_real_to_unit_cell(const dealii::Triangulation<1, 2>::cell_iterator &cell,
                                const dealii::Point<2> &point) const override;

    /** @cond */
    void
    transform(const dealii::ArrayView<const dealii::Tensor<1, 1>> &input,
              dealii::MappingKind                                  kind,
              const InternalDataBase                              &internal,
              const dealii::ArrayView<dealii::Tensor<1, 2>>       &output) const override;

    void
    transform(const dealii::ArrayView<const dealii::DerivativeForm<1, 1, 2>> &,
              dealii::MappingKind,
              const InternalDataBase &,
              const dealii::ArrayView<dealii::Tensor<2, 2>> &) const override;

    void
    transform(const dealii::ArrayView<const dealii::Tensor<2, 1>> &,
              dealii::MappingKind,
              const InternalDataBase &,
              const dealii::ArrayView<dealii::Tensor<2, 2>> &) const override;

    void
    transform(const dealii::ArrayView<const dealii::DerivativeForm<2, 1, 2>> &,
              dealii::MappingKind,
              const InternalDataBase &,
              const dealii::ArrayView<dealii::Tensor<3, 2>> &) const override;

    void
    transform(const dealii::ArrayView<const dealii::Tensor<3, 1>> &,
              dealii::MappingKind,
              const InternalDataBase &,
              const dealii::ArrayView<dealii::Tensor<3, 2>> &) const override;

  protected:
    using MappingData = dealii::internal::FEValuesImplementation::MappingRelatedData<1, 2>;
    using dealii::Mapping<1, 2>::get_face_data;

    dealii::UpdateFlags
    requires_update_flags(dealii::UpdateFlags flags) const override;

    std::unique_ptr<InternalDataBase>
    get_data(dealii::UpdateFlags flags, const dealii::Quadrature<1> &quadrature) const override;

    std::unique_ptr<InternalDataBase>
    get_face_data(dealii::UpdateFlags, const dealii::hp::QCollection<0> &) const override;

    std::unique_ptr<InternalDataBase>
    get_subface_data(dealii::UpdateFlags, const dealii::Quadrature<0> &) const override;

    dealii::CellSimilarity::Similarity
    fill_fe_values(const dealii::Triangulation<1, 2>::cell_iterator &cell,
                   dealii::CellSimilarity::Similarity                similarity,
                   const dealii::Quadrature<1>                      &quadrature,
                   const InternalDataBase                           &internal,
                   MappingData                                      &output) const override;

    void
    fill_fe_subface_values(const dealii::Triangulation<1, 2>::cell_iterator &,
                           unsigned int,
                           unsigned int,
                           const dealii::Quadrature<0> &,
                           const InternalDataBase &,
                           MappingData &) const override;
    /** @endcond */

  private:
    std::shared_ptr<const std::vector<Arc>> arcs;
  };
} // namespace arcwave
