#include "program/read/meshes/quad_mesh.h"

#include "program/read/meshes/mesh_seams.h"
#include "program/text.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

namespace arcwave::io
{
  namespace
  {
    using Ends = std::pair<unsigned int, unsigned int>;
    using Ring = std::vector<unsigned int>;

    XY
    to_xy(const Complex point)
    {
      return {{point.real(), point.imag()}};
    }

    struct Edge
    {
      EdgeCurve curve;
      /// The cells to the right and to the left, on the way from the lower node.
      std::array<std::optional<unsigned int>, 2> cells;
      unsigned int                               boundary_id = 0;
      unsigned int                               midpoint    = 0;

      bool
      is_on_boundary() const
      {
        return !cells[0] || !cells[1];
      }
    };

    using Edges = std::map<Ends, Edge>;

    /// Whether the corners run anticlockwise. Rejects a cell unless it turns one way at all of
    /// them.
    bool
    is_anticlockwise(const GmshMesh &mesh, const GmshMesh::Element &cell)
    {
      const auto corner = [&](const unsigned int k) {
        return to_complex(mesh.nodes[cell.nodes[k % cell.n_corners]]);
      };
      std::array<unsigned int, 2> turns{};
      for (unsigned int k = 0; k < cell.n_corners; ++k)
        {
          const Complex turn =
            std::conj(corner(k + 1) - corner(k)) * (corner(k + 2) - corner(k + 1));
          if (std::abs(turn.imag()) > 1e-9 * std::abs(turn))
            ++turns[turn.imag() > 0 ? 1 : 0];
        }
      if (std::max(turns[0], turns[1]) < cell.n_corners)
        reject(mesh.place(cell.position), ": the cell is not convex, or has no area");
      return turns[1] > 0;
    }

    /// Returns the corners of each cell, anticlockwise.
    std::vector<Ring>
    connect_cells(const GmshMesh &mesh, Edges &edges)
    {
      std::vector<Ring> rings;
      for (const GmshMesh::Element &cell : mesh.cells)
        {
          Ring       ring(cell.nodes.begin(), cell.nodes.begin() + cell.n_corners);
          const bool anticlockwise = is_anticlockwise(mesh, cell);
          for (unsigned int k = 0; k < cell.n_corners; ++k)
            {
              const std::vector<unsigned int> nodes = cell.edge(k);
              Edge &edge = edges[std::minmax(nodes.front(), nodes.back())];
              if (std::exchange(edge.cells[(nodes.front() < nodes.back()) == anticlockwise ? 1 : 0],
                                rings.size()))
                reject(mesh.place(cell.position), ": the cell overlaps an earlier one");
              edge.curve.nodes.clear();
              for (const unsigned int node :
                   edge.is_on_boundary() ? nodes : Ring{nodes.front(), nodes.back()})
                edge.curve.nodes.push_back(mesh.nodes[node]);
            }
          if (!anticlockwise)
            std::reverse(ring.begin(), ring.end());
          rings.push_back(std::move(ring));
        }
      return rings;
    }

    Neighbours
    find_neighbours(const GmshMesh &mesh, const Edges &edges)
    {
      Neighbours neighbours(mesh.cells.size());
      for (unsigned int number = 0; number < mesh.cells.size(); ++number)
        {
          const GmshMesh::Element &cell = mesh.cells[number];
          for (unsigned int k = 0; k < cell.n_corners; ++k)
            {
              const auto &sides =
                edges.at(std::minmax(cell.nodes[k], cell.nodes[(k + 1) % cell.n_corners])).cells;
              neighbours[number][k] = sides[sides[0] == number ? 1 : 0];
            }
        }
      return neighbours;
    }

    void
    name_boundaries(const GmshMesh &mesh, const std::set<unsigned int> &ids_in_use, Edges &edges)
    {
      const auto is_in_use = [&](const unsigned int id) {
        return id != 0 && ids_in_use.count(id) > 0;
      };
      for (const GmshMesh::Element &line : mesh.lines)
        for (const unsigned int group : mesh.group_lists[line.group_list])
          {
            const auto edge = edges.find(std::minmax(line.nodes[0], line.nodes[1]));
            if (edge == edges.end() || !edge->second.is_on_boundary())
              {
                if (is_in_use(group))
                  reject(mesh.place(line.position), ": this line of group ",
                         mesh.group_title(group), " is not on the boundary");
                continue;
              }
            unsigned int &id = edge->second.boundary_id;
            if (is_in_use(id) && is_in_use(group) && id != group)
              reject(mesh.place(line.position), ": the line is in the groups ",
                     mesh.group_title(id), " and ", mesh.group_title(group),
                     ", which both have a condition");
            if (id == 0 || is_in_use(group))
              id = group;
          }
    }

    /// The curve of an edge, or none if it follows the chord.
    EdgeCurve
    bend_of(const Edge &edge)
    {
      const std::vector<XY> &nodes = edge.curve.nodes;
      const Complex          start = to_complex(nodes.front());
      const Complex          chord = to_complex(nodes.back()) - start;
      return std::any_of(nodes.begin(), nodes.end(),
                         [&](const XY &node) {
                           return std::abs(((to_complex(node) - start) / chord).imag()) > 1e-11;
                         }) ?
               edge.curve :
               EdgeCurve();
    }

    void
    keep_cells(const std::vector<Ring> &rings, const Edges &edges, QuadMesh &result)
    {
      for (const Ring &ring : rings)
        result.cells.push_back({{ring[0], ring[1], ring[3], ring[2]}});
      for (const auto &[ends, edge] : edges)
        if (edge.is_on_boundary())
          result.boundary.push_back({{{ends.first, ends.second}}, edge.boundary_id, bend_of(edge)});
    }

    void
    divide_cells(const std::vector<Ring> &rings, Edges &edges, QuadMesh &result)
    {
      const auto add_vertex = [&](const XY &point) {
        result.vertices.push_back(point);
        return static_cast<unsigned int>(result.vertices.size() - 1);
      };
      for (auto &[ends, edge] : edges)
        {
          edge.midpoint = add_vertex(edge.curve.point(0.5));
          if (edge.is_on_boundary())
            for (const unsigned int end : {ends.first, ends.second})
              result.boundary.push_back({{{end, edge.midpoint}}, edge.boundary_id, bend_of(edge)});
        }
      for (const Ring &ring : rings)
        {
          const std::size_t n = ring.size();
          Ring              midpoints;
          Complex           sum;
          for (std::size_t k = 0; k < n; ++k)
            {
              midpoints.push_back(edges.at(std::minmax(ring[k], ring[(k + 1) % n])).midpoint);
              sum += to_complex(result.vertices[midpoints.back()]);
            }
          const unsigned int centre = add_vertex(to_xy(sum / static_cast<double>(n)));
          for (std::size_t k = 0; k < n; ++k)
            result.cells.push_back({{ring[k], midpoints[k], midpoints[(k + n - 1) % n], centre}});
        }
    }
  } // namespace

  XY
  EdgeCurve::point(const double s) const
  {
    // Newton's form, whose differences stay small on a short edge far from the origin.
    std::vector<Complex> differences(nodes.size());
    std::transform(nodes.begin(), nodes.end(), differences.begin(), to_complex);
    const double steps  = s * static_cast<double>(nodes.size() - 1);
    double       factor = 1;
    Complex      sum;
    for (int k = 0; !differences.empty(); ++k)
      {
        sum += factor * differences[0];
        factor *= (steps - k) / (k + 1);
        std::adjacent_difference(differences.begin(), differences.end(), differences.begin());
        differences.erase(differences.begin());
      }
    return to_xy(sum);
  }

  double
  EdgeCurve::parameter(const XY &point) const
  {
    const auto at = [&](const double s) { return to_complex(this->point(s)); };
    double     s  = 0.5;
    for (int round = 0; round < 20; ++round)
      {
        const Complex slope = (at(s + 1e-3) - at(s - 1e-3)) / 2e-3;
        const double  step  = ((to_complex(point) - at(s)) / slope).real();
        s                   = std::clamp(s + step, -0.1, 1.1);
        if (std::abs(step) < 1e-11)
          break;
      }
    return s;
  }

  QuadMesh
  make_quad_mesh(const GmshMesh &mesh, const std::set<unsigned int> &ids_in_use)
  {
    Edges                   edges;
    const std::vector<Ring> rings = connect_cells(mesh, edges);
    QuadMesh result{mesh.nodes, {}, {}, check_seams(mesh, find_neighbours(mesh, edges))};
    name_boundaries(mesh, ids_in_use, edges);
    if (std::all_of(rings.begin(), rings.end(), [](const Ring &ring) { return ring.size() == 4; }))
      keep_cells(rings, edges, result);
    else
      divide_cells(rings, edges, result);
    return result;
  }
} // namespace arcwave::io
