#include "program/read/meshes/mesh_seams.h"

#include "program/text.h"

// Boost 1.74 would warn of headers that it includes itself.
#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <boost/geometry/algorithms/intersects.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>

#include <limits>

namespace arcwave::io
{
  namespace
  {
    /// A point touches an edge within this share of its length. No mesh has cells so flat.
    constexpr double touching_distance = 1e-7;

    /// A few seconds' work. Only the boxes of very many long, slanted cells hold more spots.
    constexpr std::size_t most_comparisons = 100'000'000;

    const char *const remedy = "join them in Gmsh with BooleanFragments or Coherence";

    /// A point on the boundary: a node, or the middle between two.
    struct Spot
    {
      Complex                     point;
      unsigned int                cell;
      std::optional<unsigned int> node;
    };

    using Point     = boost::geometry::model::point<double, 2, boost::geometry::cs::cartesian>;
    using SearchBox = boost::geometry::model::box<Point>;
    /// Holds the position of each spot in their list.
    using Tree = boost::geometry::index::rtree<std::pair<Point, std::size_t>,
                                               boost::geometry::index::linear<16>>;

    Complex
    node_point(const GmshMesh &mesh, const unsigned int node)
    {
      return {mesh.nodes[node][0], mesh.nodes[node][1]};
    }

    /// The polygon through the nodes on a cell's edges.
    class Outline
    {
    public:
      Outline(const GmshMesh &mesh, const GmshMesh::Element &cell)
      {
        for (unsigned int k = 0; k < cell.n_corners; ++k)
          for (const unsigned int node : cell.edge(k))
            points.push_back(node_point(mesh, node));
        slack = touching_distance * std::abs(points[1] - points[0]) +
                8 * std::numeric_limits<double>::epsilon() * std::abs(points[0]);
      }

      SearchBox
      box() const
      {
        XY lower{{HUGE_VAL, HUGE_VAL}}, upper{{-HUGE_VAL, -HUGE_VAL}};
        for (const Complex point : points)
          {
            lower = {{std::min(lower[0], point.real()), std::min(lower[1], point.imag())}};
            upper = {{std::max(upper[0], point.real()), std::max(upper[1], point.imag())}};
          }
        return {{lower[0] - slack, lower[1] - slack}, {upper[0] + slack, upper[1] + slack}};
      }

      /// Whether the point lies inside, or touches an edge.
      bool
      covers(const Complex point) const
      {
        bool inside = false;
        for (std::size_t k = 0; k + 1 < points.size(); ++k)
          {
            const Complex from = points[k] - point, to = points[k + 1] - point, step = to - from;
            if (step == 0.)
              continue;
            const Complex product = std::conj(from) * step;
            const double  nearest = std::clamp(-product.real() / std::norm(step), 0., 1.);
            if (std::norm(from + nearest * step) <= slack * slack)
              return true;
            // Counts the edges that cross the ray from the point along +x.
            if ((from.imag() > 0) != (to.imag() > 0) && (product.imag() > 0) == (step.imag() > 0))
              inside = !inside;
          }
        return inside;
      }

    private:
      /// The last is the first, and the corners come twice.
      std::vector<Complex> points;
      double               slack;
    };

    std::vector<Spot>
    boundary_spots(const GmshMesh &mesh, const Neighbours &neighbours)
    {
      std::vector<Spot> spots;
      for (unsigned int cell = 0; cell < mesh.cells.size(); ++cell)
        for (unsigned int k = 0; k < mesh.cells[cell].n_corners; ++k)
          if (!neighbours[cell][k])
            {
              const std::vector<unsigned int> nodes = mesh.cells[cell].edge(k);
              for (std::size_t j = 0; j < nodes.size(); ++j)
                {
                  const Complex point = node_point(mesh, nodes[j]);
                  if (j > 0)
                    spots.push_back({(spots.back().point + point) / 2., cell, {}});
                  spots.push_back({point, cell, nodes[j]});
                }
            }
      return spots;
    }

    /// For each cell, the first of those that can be reached from it across edges.
    std::vector<unsigned int>
    find_parts(const Neighbours &neighbours)
    {
      const auto                unseen = static_cast<unsigned int>(neighbours.size());
      std::vector<unsigned int> parts(neighbours.size(), unseen);
      for (unsigned int first = 0; first < parts.size(); ++first)
        for (std::vector<unsigned int> pending{first}; !pending.empty();)
          {
            const unsigned int cell = pending.back();
            pending.pop_back();
            if (parts[cell] != unseen)
              continue;
            parts[cell] = first;
            for (const std::optional<unsigned int> &neighbour : neighbours[cell])
              if (neighbour)
                pending.push_back(*neighbour);
          }
      return parts;
    }

    /// The start of a message about a spot in a foreign cell.
    std::string
    describe(const GmshMesh &mesh, const Spot &spot, const GmshMesh::Element &cell)
    {
      const auto [one, other] = std::minmax(mesh.cells[spot.cell].entity, cell.entity);
      return concatenate(mesh.place(cell.position), ": ",
                         one == other ? "two sides of the mesh" :
                                        concatenate("the surfaces ", one, " and ", other),
                         " touch or overlap at ", point_text(spot.point.real(), spot.point.imag()),
                         ", but are not fused");
    }
  } // namespace

  std::optional<std::string>
  check_seams(const GmshMesh &mesh, const Neighbours &neighbours)
  {
    const std::vector<unsigned int> parts = find_parts(neighbours);
    const std::vector<Spot>         spots = boundary_spots(mesh, neighbours);
    std::vector<Tree::value_type>   found;
    for (std::size_t k = 0; k < spots.size(); ++k)
      found.emplace_back(Point(spots[k].point.real(), spots[k].point.imag()), k);
    const Tree tree(found);

    std::optional<std::string> warning;
    std::size_t                n_comparisons = 0;
    for (unsigned int number = 0; number < mesh.cells.size(); ++number)
      {
        const GmshMesh::Element &cell = mesh.cells[number];
        const Outline            outline(mesh, cell);
        found.clear();
        n_comparisons +=
          tree.query(boost::geometry::index::intersects(outline.box()), std::back_inserter(found));
        if (n_comparisons > most_comparisons)
          return mesh.file + ": the cells are too slender to check that all surfaces are fused";
        for (const auto &entry : found)
          {
            const Spot &spot         = spots[entry.second];
            const bool  is_same_part = parts[spot.cell] == parts[number];
            if (spot.cell == number || (is_same_part && (spot.node || warning)) ||
                std::count(cell.nodes.begin(), cell.nodes.end(), spot.node) > 0 ||
                !outline.covers(spot.point))
              continue;
            if (!is_same_part)
              reject(describe(mesh, spot, cell), "; ", remedy);
            warning = concatenate(describe(mesh, spot, cell),
                                  ", so the body has a slit there; if that is not meant, ", remedy);
          }
      }
    return warning;
  }
} // namespace arcwave::io
