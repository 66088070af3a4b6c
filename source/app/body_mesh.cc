#include "app/body_mesh.h"

#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/grid_in.h>
#include <deal.II/grid/grid_tools.h>
#include <deal.II/grid/manifold_lib.h>

#include "app/failure.h"
#include "io/limits.h"

namespace arcwave::app
{
  using namespace dealii;
  using namespace io;

  namespace
  {
    /// Cuts each cell into a quadrilateral at each of its corners.
    void
    divide_at_corners(const Triangulation<2> &coarse, Triangulation<2> &mesh)
    {
      std::vector<Point<2>> vertices = coarse.get_vertices();
      std::map<std::pair<unsigned int, unsigned int>, unsigned int> midpoints;
      const auto midpoint = [&](const unsigned int a, const unsigned int b) {
        const auto [place, is_new] = midpoints.try_emplace(std::minmax(a, b), vertices.size());
        if (is_new)
          vertices.emplace_back((vertices[a] + vertices[b]) / 2);
        return place->second;
      };

      std::vector<CellData<2>> cells;
      SubCellData              boundary;
      for (const auto &cell : coarse.active_cell_iterators())
        {
          std::vector<unsigned int> ring;
          for (const unsigned int v :
               cell->n_vertices() == 3 ? std::vector{0, 1, 2} : std::vector{0, 1, 3, 2})
            ring.push_back(cell->vertex_index(v));
          if (cross_product_2d(vertices[ring[1]] - vertices[ring[0]]) *
                (vertices[ring[2]] - vertices[ring[0]]) >
              0)
            std::reverse(ring.begin(), ring.end());
          const unsigned int centre = vertices.size();
          vertices.push_back(cell->center());
          for (std::size_t k = 0, n = ring.size(); k < n; ++k)
            cells.emplace_back().vertices = {ring[k], midpoint(ring[k], ring[(k + 1) % n]),
                                             midpoint(ring[k], ring[(k + n - 1) % n]), centre};
          for (const auto &face : cell->face_iterators())
            for (unsigned int end = 0; end < 2 && face->at_boundary(); ++end)
              {
                CellData<1> &half = boundary.boundary_lines.emplace_back();
                half.vertices     = {face->vertex_index(end),
                                     midpoint(face->vertex_index(0), face->vertex_index(1))};
                half.boundary_id  = face->boundary_id();
              }
        }
      GridTools::delete_unused_vertices(vertices, cells, boundary);
      GridTools::consistently_order_cells(cells);
      mesh.create_triangulation(vertices, cells, boundary);
    }

    void
    read_gmsh(const std::string &contents, Triangulation<2> &mesh)
    {
      if (contents.find("$EndElements") == std::string::npos &&
          contents.find("$ENDELM") == std::string::npos)
        reject(contents.find("$MeshFormat") == std::string::npos ?
                 "this is not a Gmsh file" :
                 "the file ends before its elements do");
      // Without exceptions, GridIn would search a damaged file for ever.
      std::istringstream in(contents + "\n\n");
      in.exceptions(std::ios::failbit);
      GridIn<2> reader(mesh);
      try
        {
          reader.read_msh(in);
        }
      catch (const std::ios::failure &)
        {
          in.clear();
          reject(
            "the Gmsh file is damaged near its line ",
            1 + std::count(contents.begin(),
                           contents.begin() + std::min<std::ptrdiff_t>(in.tellg(), contents.size()),
                           '\n'));
        }
      for (const Point<2> &vertex : mesh.get_vertices())
        if (!(vertex.norm() < 1e30))
          reject("a node lies beyond the largest coordinate, 1e30");
    }

    void
    generate(const std::string &grid, Triangulation<2> &mesh)
    {
      const std::size_t colon = grid.find(':');
      if (colon == std::string::npos)
        reject(excerpt(grid), " is not of the form 'NAME: ARGUMENTS'");
      GridGenerator::generate_from_name_and_arguments(
        mesh, std::string(trim(std::string_view(grid).substr(0, colon))), grid.substr(colon + 1));
    }

    void
    make_coarse_mesh(const BodyRequest &request, Triangulation<2> &mesh)
    {
      try
        {
          if (request.source.name == "Grid")
            generate(request.source.value, mesh);
          else
            read_gmsh(request.mesh_text, mesh);
          if (mesh.n_active_cells() == 0)
            reject("the mesh has no cells");
          if (!mesh.all_reference_cells_are_hyper_cube())
            {
              const Triangulation<2> coarse = std::move(mesh);
              mesh                          = Triangulation<2>();
              divide_at_corners(coarse, mesh);
            }
        }
      catch (...)
        {
          const Failure failure = current_failure();
          request.source.reject(failure.code == bad_input ? "" : "deal.II cannot make this mesh: ",
                                failure.message);
        }
    }
  } // namespace

  void
  make_mesh(const BodyRequest &request, Triangulation<2> &mesh)
  {
    make_coarse_mesh(request, mesh);

    const std::vector<types::boundary_id> ids = mesh.get_boundary_ids();
    std::string                           list;
    for (std::size_t k = 0; k < std::min<std::size_t>(ids.size(), 20); ++k)
      list += concatenate(k == 0 ? "" : ", ", ids[k]);
    for (const auto *conditions : {&request.tractions, &request.displacements})
      for (const BodyRequest::Condition &condition : *conditions)
        if (std::count(ids.begin(), ids.end(), condition.boundary_id) == 0)
          condition.entry.reject("the mesh has no boundary id ", condition.boundary_id, "; it has ",
                                 list);

    const unsigned int n_refinements = request.refinements.count(0, 12);
    const double       n_unknowns =
      2 * std::pow(request.element_degree, 2) * mesh.n_active_cells() * std::pow(4, n_refinements);
    // The matrix, and factors that grow like n log n.
    const double bytes =
      n_unknowns * (80 * std::pow(request.element_degree + 2, 2) + 150 * std::log2(n_unknowns));
    if (n_unknowns > limits::body_unknowns)
      request.refinements.reject("the body would have ", to_text(n_unknowns, 2),
                                 " unknowns, and the limit is ", limits::body_unknowns);
    if (bytes > common::machine_bytes())
      request.refinements.reject("the body would need about ", std::ceil(bytes / 0x1p30),
                                 " GiB, which is more memory than there is");
    mesh.refine_global(n_refinements);

    // Transfinite interpolation has placed the vertices well. As a mapping's manifold it is slow,
    // and fails at high degrees.
    for (const types::manifold_id id : mesh.get_manifold_ids())
      if (dynamic_cast<const TransfiniteInterpolationManifold<2> *>(&mesh.get_manifold(id)) !=
          nullptr)
        mesh.set_manifold(id, FlatManifold<2>());
  }
} // namespace arcwave::app
