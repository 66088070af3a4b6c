#include "boundaries/body/mesh/extraction.h"

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/fe/mapping_q.h>
#include <deal.II/grid/manifold.h>

#include "solver/access.h"

#include <set>

namespace arcwave::internal
{
  using namespace dealii;

  namespace
  {
    void
    check_support(const DoFHandler<2> &dof_handler)
    {
      if (!dof_handler.has_active_dofs())
        reject("the DoFHandler of the body has no degrees of freedom");
      const FiniteElement<2> &fe = dof_handler.get_fe();
      if (dof_handler.get_fe_collection().size() != 1 || fe.n_components() != 2 ||
          fe.base_element(fe.n_base_elements() - 1).get_name() != fe.base_element(0).get_name() ||
          dynamic_cast<const FE_Q<2> *>(&fe.base_element(0)) == nullptr)
        reject("a body needs one element, with the same FE_Q<2> for both components, and has ",
               fe.get_name());
      if (dof_handler.n_locally_owned_dofs() != dof_handler.n_dofs())
        reject("the mesh of a body must be whole on each rank");
    }

    std::vector<double>
    lobatto_points(const Index n)
    {
      const QGaussLobatto<1> rule(n);
      std::vector<double>    result;
      for (const Point<1> &point : rule.get_points())
        result.push_back(point[0]);
      return result;
    }

    /// Fills `nodes`, `points` and `metrics`.
    void
    extract_cells(const Mapping<2> &mapping, const DoFHandler<2> &dof_handler, BodyMesh &mesh)
    {
      const FiniteElement<2> &fe = dof_handler.get_fe();
      const Index             n  = mesh.n();
      std::vector<MeshNode>   local(n * n);
      const auto              place = [&](const double s) {
        return std::find(mesh.line_nodes.begin(), mesh.line_nodes.end(), s) -
               mesh.line_nodes.begin();
      };
      for (unsigned int i = 0; i < fe.n_dofs_per_cell(); ++i)
        {
          const Point<2> point = fe.unit_support_point(i);
          MeshNode      &node  = local.at(place(point[0]) + n * place(point[1]));
          (fe.system_to_component_index(i).first == 0 ? node.x : node.y) = i;
        }

      std::vector<Point<2>> unit_points;
      for (const std::vector<double> &line : {mesh.line_nodes, UnitGaussRule::of_size(n).points})
        for (Index k = 0; k < n * n; ++k)
          unit_points.emplace_back(line[k % n], line[k / n]);
      FEValues<2> values(mapping, fe.base_element(0), Quadrature<2>(unit_points),
                         update_quadrature_points | update_jacobians);
      std::vector<types::global_dof_index> dofs(fe.n_dofs_per_cell());
      for (const auto &cell : dof_handler.active_cell_iterators())
        {
          values.reinit(Triangulation<2>::cell_iterator(cell));
          cell->get_dof_indices(dofs);
          for (Index k = 0; k < n * n; ++k)
            {
              const Tensor<2, 2> jacobian = values.jacobian(n * n + k);
              if (!(determinant(jacobian) > 0))
                reject("the cell of the body at ", to_planar(cell->center()),
                       " is inverted or has no area");
              const Tensor<2, 2> inverse = invert(jacobian);
              mesh.nodes.push_back({dofs[local[k].x], dofs[local[k].y]});
              mesh.points.push_back(to_planar(values.quadrature_point(k)));
              mesh.metrics.push_back(
                {{{to_planar(inverse[0]), to_planar(inverse[1])}}, determinant(jacobian)});
            }
        }
    }

    /// Measures how far the mapped face, and the element's interpolant of it, are from the
    /// manifold.
    void
    compare_with_manifold(const Triangulation<2>::face_iterator &original,
                          const BodyMesh                        &mesh,
                          BodyMesh::BoundaryFace                &face)
    {
      const UnitGaussRule &gauss = UnitGaussRule::of_size(mesh.shape_nodes.size() + 2);
      const LagrangeTables shape(mesh.shape_nodes, gauss.points);
      const LagrangeTables basis(mesh.line_nodes, gauss.points);
      std::vector<Planar>  nodes;
      for (Index j = 0; j < mesh.n(); ++j)
        nodes.push_back(mesh.points[mesh.on_side(face.side, j)]);
      // A mapping that moves the vertices defines the geometry by itself.
      const bool follows_manifold =
        magnitude(face.shape[0] - to_planar(original->vertex(0))) < 1e-10 * face.length();
      const std::array<Point<2>, 2> ends{{original->vertex(0), original->vertex(1)}};
      double                        area = 0;
      for (Index q = 0; q < gauss.points.size(); ++q)
        {
          const std::array<double, 2> weights{{1 - gauss.points[q], gauss.points[q]}};
          const Planar                mapped  = combine(shape.values, q, face.shape.data());
          const Planar                exact   = follows_manifold ?
                                                  to_planar(original->get_manifold().get_new_point(
                                                    make_array_view(ends.begin(), ends.end()),
                                                    make_array_view(weights.begin(), weights.end()))) :
                                                  mapped;
          const Planar                tangent = combine(shape.slopes, q, face.shape.data());
          const double                gap     = cross(tangent, exact - mapped);
          face.ideal.push_back(exact);
          area += gauss.weights[q] * gap;
          face.gap = std::max(face.gap, magnitude(exact - combine(basis.values, q, nodes.data())));
        }
      face.lost_area = std::abs(area);
    }

    void
    extract_faces(const Mapping<2> &mapping, const DoFHandler<2> &dof_handler, BodyMesh &mesh)
    {
      std::vector<Point<2>> unit_points;
      for (Index number = 0; number < 4; ++number)
        for (const double s : mesh.shape_nodes)
          {
            const auto end = static_cast<double>(number % 2);
            unit_points.push_back(number < 2 ? Point<2>(end, s) : Point<2>(s, end));
          }
      FEValues<2> values(mapping, dof_handler.get_fe().base_element(0), Quadrature<2>(unit_points),
                         update_quadrature_points);
      for (const auto &cell : dof_handler.get_triangulation().active_cell_iterators())
        {
          if (cell->at_boundary())
            values.reinit(cell);
          for (const unsigned int number : cell->face_indices())
            {
              const Side side{cell->active_cell_index(), number};
              if (cell->at_boundary(number))
                {
                  BodyMesh::BoundaryFace face{side, {}};
                  for (Index j = 0; j < mesh.shape_nodes.size(); ++j)
                    face.shape.push_back(
                      to_planar(values.quadrature_point(number * mesh.shape_nodes.size() + j)));
                  compare_with_manifold(cell->face(number), mesh, face);
                  mesh.boundary_faces.push_back(std::move(face));
                  continue;
                }
              const auto neighbor = cell->neighbor(number);
              if (!neighbor->is_active())
                continue;
              if (cell->neighbor_is_coarser(number))
                {
                  const auto [across, part] = cell->neighbor_of_coarser_neighbor(number);
                  mesh.interior_faces.push_back(
                    {side, {neighbor->active_cell_index(), across}, part});
                }
              else if (neighbor->active_cell_index() < side.cell &&
                       !cell->face(number)->has_children())
                mesh.interior_faces.push_back(
                  {side,
                   {neighbor->active_cell_index(), cell->neighbor_of_neighbor(number)},
                   BodyMesh::whole});
            }
        }
    }
  } // namespace

  BodyMesh
  extract_mesh(const Mapping<2> &mapping, const DoFHandler<2> &dof_handler)
  {
    check_support(dof_handler);
    BodyMesh mesh;
    mesh.n_dofs = dof_handler.n_dofs();
    std::set<double> coordinates;
    for (const Point<2> &point : dof_handler.get_fe().get_unit_support_points())
      coordinates.insert(point[0]);
    mesh.line_nodes.assign(coordinates.begin(), coordinates.end());
    const auto *polynomial = dynamic_cast<const MappingQ<2> *>(&mapping);
    mesh.shape_nodes =
      lobatto_points(polynomial != nullptr ? polynomial->get_degree() + 1 : mesh.n() + 8);

    extract_cells(mapping, dof_handler, mesh);
    extract_faces(mapping, dof_handler, mesh);
    AffineConstraints<double> hanging_nodes;
    DoFTools::make_hanging_node_constraints(dof_handler, hanging_nodes);
    mesh.hanging_nodes = extract_constraints(hanging_nodes, mesh.n_dofs);
    return mesh;
  }
} // namespace arcwave::internal
