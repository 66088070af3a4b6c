#include <deal.II/grid/tria_description.h>

#include "base/errors.h"
#include "geometry/distance.h"
#include "solver/access.h"
#include "spaces/dealii/numbering.h"

#include <arcwave/mapping.h>

namespace arcwave
{
  using namespace dealii;
  using internal::Access;
  using internal::reject;
  using internal::to_point;

  namespace
  {
    struct PresentCell : Mapping<1, 2>::InternalDataBase
    {
      /// dr/dx at each quadrature point. deal.II hands this object back as const.
      mutable std::vector<Tensor<1, 2>> jacobians;
    };

    [[noreturn]] void
    reject_higher_derivatives()
    {
      reject("MappingArc maps values and gradients, but no higher derivatives");
    }

    void
    require_smooth(const std::vector<Arc> &arcs)
    {
      for (std::size_t k = 0; k < arcs.size(); ++k)
        if (arcs[k].is_hole() || !arcs[k].corners().empty())
          reject("a cell is a smooth, open arc, and arc ", k,
                 " is none: make the ArcSpace from the problem, which cuts it into panels");
    }

    [[noreturn]] void
    reject_faces()
    {
      reject("MappingArc gives no values on faces: Solution::tips() describes the ends of arcs");
    }
  } // namespace

  void
  make_triangulation(const std::vector<Arc> &arcs, Triangulation<1, 2> &triangulation)
  {
    if (arcs.empty())
      reject("a triangulation needs at least one arc");
    if (triangulation.n_levels() != 0)
      reject("the triangulation must be empty before it is filled with arcs");

    require_smooth(arcs);
    std::vector<Point<2>>    vertices;
    std::vector<CellData<1>> cells(arcs.size());
    for (std::size_t k = 0; k < arcs.size(); ++k)
      for (const unsigned int end : {0, 1})
        {
          cells[k].vertices[end] = vertices.size();
          vertices.push_back(arcs[k].point(2. * end - 1));
        }
    triangulation.create_triangulation(vertices, cells, SubCellData());
    triangulation.flip_all_direction_flags();
  }

  MappingArc::MappingArc(const std::vector<Arc> &arcs)
    : arcs(std::make_shared<const std::vector<Arc>>(arcs))
  {
    require_smooth(arcs);
  }

  const Arc &
  MappingArc::arc(const Triangulation<1, 2>::cell_iterator &cell) const
  {
    return internal::arc_of_cell(*arcs, cell);
  }

  std::unique_ptr<Mapping<1, 2>>
  MappingArc::clone() const
  {
    return std::make_unique<MappingArc>(*this);
  }

  bool
  MappingArc::preserves_vertex_locations() const
  {
    return true;
  }

  bool
  MappingArc::is_compatible_with(const ReferenceCell &reference_cell) const
  {
    return reference_cell == ReferenceCells::Line;
  }

  BoundingBox<2>
  MappingArc::get_bounding_box(const Triangulation<1, 2>::cell_iterator &cell) const
  {
    const internal::Disc   disc = Access::definition(arc(cell)).disc();
    const internal::Planar reach(disc.radius, disc.radius);
    return {std::pair(to_point(disc.centre - reach), to_point(disc.centre + reach))};
  }

  Point<2>
  MappingArc::transform_unit_to_real_cell(const Triangulation<1, 2>::cell_iterator &cell,
                                          const Point<1>                           &point) const
  {
    return arc(cell).point(2 * point[0] - 1);
  }

  Point<1>
  MappingArc::transform_real_to_unit_cell(const Triangulation<1, 2>::cell_iterator &cell,
                                          const Point<2>                           &point) const
  {
    AssertThrow(std::isfinite(point.norm()), ExcTransformationFailed());
    const auto curve = Access::definition(arc(cell)).pieces[0];
    return Point<1>(
      (1 + internal::project(*curve, internal::to_planar(point) - curve->origin()).t) / 2);
  }

  UpdateFlags
  MappingArc::requires_update_flags(const UpdateFlags flags) const
  {
    if ((flags & (update_jacobian_pushed_forward_grads | update_jacobian_2nd_derivatives |
                  update_jacobian_pushed_forward_2nd_derivatives | update_jacobian_3rd_derivatives |
                  update_jacobian_pushed_forward_3rd_derivatives)) != 0)
      reject_higher_derivatives();
    return flags;
  }

  std::unique_ptr<Mapping<1, 2>::InternalDataBase>
  MappingArc::get_data(const UpdateFlags flags, const Quadrature<1> &quadrature) const
  {
    auto data         = std::make_unique<PresentCell>();
    data->update_each = flags;
    data->jacobians.resize(quadrature.size());
    return data;
  }

  CellSimilarity::Similarity
  MappingArc::fill_fe_values(const Triangulation<1, 2>::cell_iterator &cell,
                             const CellSimilarity::Similarity /*similarity*/,
                             const Quadrature<1>    &quadrature,
                             const InternalDataBase &internal,
                             MappingData            &output) const
  {
    const Arc  &curve   = arc(cell);
    const auto  shape   = Access::definition(curve).pieces[0];
    const auto &present = static_cast<const PresentCell &>(internal);
    const auto  wanted  = [&](const UpdateFlags flag) { return (present.update_each & flag) != 0; };
    for (unsigned int q = 0; q < quadrature.size(); ++q)
      {
        const double       t        = 2 * quadrature.point(q)[0] - 1;
        const Tensor<1, 2> jacobian = present.jacobians[q] = 2 * curve.derivative(t);
        if (wanted(update_quadrature_points))
          output.quadrature_points[q] = curve.point(t);
        if (wanted(update_JxW_values))
          output.JxW_values[q] = jacobian.norm() * quadrature.weight(q);
        if (wanted(update_normal_vectors))
          output.normal_vectors[q] = (cell->direction_flag() ? -1. : 1.) * curve.normal(t);
        for (unsigned int d = 0; d < 2; ++d)
          {
            if (wanted(update_jacobians))
              output.jacobians[q][d][0] = jacobian[d];
            if (wanted(update_inverse_jacobians))
              output.inverse_jacobians[q][0][d] = jacobian[d] / jacobian.norm_square();
            if (wanted(update_jacobian_grads))
              output.jacobian_grads[q][d][0][0] = 4 * to_point(shape->acceleration(t))[d];
          }
      }
    // Arcs whose chords are translations of each other need not be alike.
    return CellSimilarity::invalid_next_cell;
  }

  void
  MappingArc::transform(const ArrayView<const Tensor<1, 1>> &input,
                        const MappingKind                    kind,
                        const InternalDataBase              &internal,
                        const ArrayView<Tensor<1, 2>>       &output) const
  {
    AssertThrow(kind == mapping_covariant || kind == mapping_contravariant, ExcNotImplemented());
    const auto &jacobians = static_cast<const PresentCell &>(internal).jacobians;
    for (std::size_t q = 0; q < output.size(); ++q)
      output[q] =
        input[q][0] * jacobians[q] / (kind == mapping_covariant ? jacobians[q].norm_square() : 1);
  }

  void
  MappingArc::transform(const ArrayView<const DerivativeForm<1, 1, 2>> &,
                        MappingKind,
                        const InternalDataBase &,
                        const ArrayView<Tensor<2, 2>> &) const
  {
    reject_higher_derivatives();
  }

  void
  MappingArc::transform(const ArrayView<const Tensor<2, 1>> &,
                        MappingKind,
                        const InternalDataBase &,
                        const ArrayView<Tensor<2, 2>> &) const
  {
    reject_higher_derivatives();
  }

  void
  MappingArc::transform(const ArrayView<const DerivativeForm<2, 1, 2>> &,
                        MappingKind,
                        const InternalDataBase &,
                        const ArrayView<Tensor<3, 2>> &) const
  {
    reject_higher_derivatives();
  }

  void
  MappingArc::transform(const ArrayView<const Tensor<3, 1>> &,
                        MappingKind,
                        const InternalDataBase &,
                        const ArrayView<Tensor<3, 2>> &) const
  {
    reject_higher_derivatives();
  }

  std::unique_ptr<Mapping<1, 2>::InternalDataBase>
  MappingArc::get_face_data(UpdateFlags, const hp::QCollection<0> &) const
  {
    reject_faces();
  }

  std::unique_ptr<Mapping<1, 2>::InternalDataBase>
  MappingArc::get_subface_data(UpdateFlags, const Quadrature<0> &) const
  {
    reject_faces();
  }

  void
  MappingArc::fill_fe_subface_values(const Triangulation<1, 2>::cell_iterator &,
                                     unsigned int,
                                     unsigned int,
                                     const Quadrature<0> &,
                                     const InternalDataBase &,
                                     MappingData &) const
  {
    reject_faces();
  }
} // namespace arcwave
