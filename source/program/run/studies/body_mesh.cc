#include "program/run/studies/body_mesh.h"

#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/grid_tools.h>
#include <deal.II/grid/manifold_lib.h>

#include "base/common/memory.h"
#include "program/limits.h"
#include "program/read/meshes/grid_arguments.h"
#include "program/run/failure.h"

namespace arcwave::app
{
  using namespace dealii;
  using namespace io;

  namespace
  {
    /// Places the vertices of a refined boundary, and the points of the mapping, on a file's edge.
    class EdgeManifold : public ChartManifold<2, 2, 1>
    {
    public:
      explicit EdgeManifold(EdgeCurve curve)
        : curve(std::move(curve))
      {}

      std::unique_ptr<Manifold<2>>
      clone() const override
      {
        return std::make_unique<EdgeManifold>(curve);
      }

      Point<1>
      pull_back(const Point<2> &point) const override
      {
        return Point<1>(curve.parameter({{point[0], point[1]}}));
      }

      Point<2>
      push_forward(const Point<1> &s) const override
      {
        const XY point = curve.point(s[0]);
        return {point[0], point[1]};
      }

    private:
      EdgeCurve curve;
    };

    void
    fill(const QuadMesh &source, Triangulation<2> &mesh)
    {
      std::vector<CellData<2>> cells;
      for (const auto &corners : source.cells)
        cells.emplace_back().vertices.assign(corners.begin(), corners.end());
      SubCellData faces;
      for (types::manifold_id k = 0; k < source.boundary.size(); ++k)
        {
          const QuadMesh::Face &face = source.boundary[k];
          CellData<1>          &line = faces.boundary_lines.emplace_back();
          line.vertices.assign(face.ends.begin(), face.ends.end());
          line.boundary_id = face.boundary_id;
          if (!face.curve.nodes.empty())
            mesh.set_manifold(line.manifold_id = k, EdgeManifold(face.curve));
        }
      std::vector<Point<2>> vertices = to_points(source.vertices);
      GridTools::delete_unused_vertices(vertices, cells, faces);
      GridTools::consistently_order_cells(cells);
      mesh.create_triangulation(vertices, cells, faces);
    }

    void
    generate(const Entry &grid, Triangulation<2> &mesh)
    {
      const GridCall call = read_grid_call(grid);
      try
        {
          GridGenerator::generate_from_name_and_arguments(mesh, call.name, call.arguments);
        }
      catch (...)
        {
          grid.reject("deal.II cannot make this mesh: ", current_failure().message);
        }
      if (mesh.n_active_cells() == 0 || !mesh.all_reference_cells_are_hyper_cube())
        grid.reject("this is no grid of quadrilaterals");
      for (const auto &cell : mesh.active_cell_iterators())
        if (!std::isnormal(cell->measure()) || cell->measure() < 0)
          grid.reject("a cell is inverted, has no area, or is too large");
    }

    /// Of a real matrix and its factors, whose fill grows with the logarithm of the mesh's width.
    /// The constants follow the peaks of squares with 30,000 to 500,000 unknowns. Complex numbers
    /// take half as much again.
    double
    bytes_per_unknown(const Triangulation<2> &coarse,
                      const unsigned int      degree,
                      const unsigned int      n_refinements)
    {
      // The cells have four sides each, of which the inner ones are shared.
      const double n_sides = 4. * coarse.n_active_cells();
      const double n_nodes_across =
        n_sides / (2. * coarse.n_active_faces() - n_sides) * degree * std::pow(2, n_refinements);
      return 80 * std::pow(degree + 2, 2) + 1800 * std::max(1., std::log2(n_nodes_across) - 4.5);
    }
  } // namespace

  void
  make_mesh(const BodyRequest &request, const bool is_complex, Triangulation<2> &mesh)
  {
    if (request.file_mesh)
      fill(*request.file_mesh, mesh);
    else
      generate(request.source, mesh);

    const std::vector<types::boundary_id> ids = mesh.get_boundary_ids();
    std::string                           list;
    for (std::size_t k = 0; k < std::min<std::size_t>(ids.size(), 20); ++k)
      list += concatenate(k == 0 ? "" : ", ", ids[k]);
    for (const auto *conditions : {&request.tractions, &request.displacements})
      for (const BodyRequest::Condition &condition : *conditions)
        if (std::count(ids.begin(), ids.end(), condition.boundary_id) == 0)
          condition.entry.reject("the mesh has no boundary id ", condition.boundary_id, ", only ",
                                 list);

    const unsigned int n_refinements = request.refinements.count(0, 12);
    const double       n_unknowns =
      2 * std::pow(request.element_degree, 2) * mesh.n_active_cells() * std::pow(4, n_refinements);
    const double bytes = n_unknowns * (is_complex ? 1.5 : 1) *
                         bytes_per_unknown(mesh, request.element_degree, n_refinements);
    if (n_unknowns > limits::body_unknowns)
      request.refinements.reject("the body would have ", to_text(n_unknowns, 2),
                                 " unknowns, and the limit is ", limits::body_unknowns);
    if (const common::MemoryLimit limit = common::memory_limit(); bytes > limit.bytes)
      request.refinements.reject("the body needs about ", to_text(bytes / 0x1p30, 3),
                                 " GiB of memory, and ", limit.text());
    mesh.refine_global(n_refinements);

    // Transfinite interpolation has placed the vertices well. As a mapping's manifold it is slow,
    // and fails at high degrees.
    for (const types::manifold_id id : mesh.get_manifold_ids())
      if (dynamic_cast<const TransfiniteInterpolationManifold<2> *>(&mesh.get_manifold(id)) !=
          nullptr)
        mesh.set_manifold(id, FlatManifold<2>());
  }
} // namespace arcwave::app
