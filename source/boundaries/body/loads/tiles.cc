#include "boundaries/body/loads/tiles.h"

#include "base/parallel/threads.h"
#include "boundaries/body/mesh/cells.h"
#include "geometry/distance.h"

namespace arcwave::internal
{
  namespace
  {
    /// Convex, and counter-clockwise.
    using Polygon = std::vector<Tile::Corner>;

    /// The polygonal line that stands for an edge.
    struct Cut
    {
      Cut(const Graph &graph, const Edge &edge, const double wavenumber)
        : curve(edge.curve.get())
        , has_tip{
            {graph.vertices[edge.vertices[0]].is_tip(), graph.vertices[edge.vertices[1]].is_tip()}}
      {
        const Curve &curve = *edge.curve;
        const double share = curve.length() / graph.networks[graph.network_of_arc[edge.arc]].length;
        const double turns = curve.max_acceleration() / curve.length();
        const auto   n     = static_cast<Index>(std::clamp(
                std::max(12 * turns, 2 * wavenumber * curve.length()), std::max(24 * share, 2.), 4096.));
        spacing            = curve.length() / static_cast<double>(n);
        sag                = curve.max_acceleration() * square(2 / static_cast<double>(n)) / 8;
        for (Index j = 0; j <= n; ++j)
          points.push_back(curve.point(2 * static_cast<double>(j) / static_cast<double>(n) - 1));
      }

      /// The distance of a point from segment j.
      double
      distance(const Index j, const Planar point) const
      {
        const Planar along = points[j + 1] - points[j], chord = point - points[j];
        return magnitude(chord - std::clamp(dot(chord, along) / dot(along, along), 0., 1.) * along);
      }

      const Curve        *curve;
      std::array<bool, 2> has_tip;
      std::vector<Planar> points;
      /// The mean length of a segment, and how far one strays from the arc.
      double spacing, sag;
    };

    struct Segment
    {
      const Cut *cut;
      Index      number;
    };

    Disc
    disc_of(const Polygon &polygon)
    {
      Disc disc;
      for (const Tile::Corner &corner : polygon)
        disc.centre += corner.position / static_cast<double>(polygon.size());
      for (const Tile::Corner &corner : polygon)
        disc.radius = std::max(disc.radius, magnitude(corner.position - disc.centre));
      return disc;
    }

    /// Splits the polygons that the segment from a to b crosses along the whole line through it.
    void
    split(std::vector<Polygon> &polygons, const Planar a, const Planar b)
    {
      for (Index k = polygons.size(); k-- > 0;)
        {
          const Polygon &polygon = polygons[k];
          const double   slack   = 1e-7 * disc_of(polygon).radius * magnitude(b - a);
          const auto     height  = [&](const Tile::Corner &corner) {
            const double value = cross(b - a, corner.position - a);
            return std::abs(value) < slack ? 0 : value;
          };
          Polygon    left, right;
          double     first = infinity, last = -infinity;
          const auto add_to_both = [&](const Tile::Corner &corner) {
            left.push_back(corner);
            right.push_back(corner);
            const double s = dot(corner.position - a, b - a) / dot(b - a, b - a);
            first          = std::min(first, s);
            last           = std::max(last, s);
          };
          for (Index i = 0; i < polygon.size(); ++i)
            {
              const Tile::Corner &from = polygon[i], &to = polygon[(i + 1) % polygon.size()];
              if (height(from) == 0)
                add_to_both(from);
              else
                (height(from) > 0 ? left : right).push_back(from);
              if (height(from) * height(to) < 0)
                {
                  const double s        = height(from) / (height(from) - height(to));
                  const Planar position = from.position + s * (to.position - from.position);
                  add_to_both({from.unit + s * (to.unit - from.unit), position, position});
                }
            }
          if (left.size() > 2 && right.size() > 2 && first < 1 - 1e-7 && last > 1e-7)
            {
              polygons[k] = std::move(left);
              polygons.push_back(std::move(right));
            }
        }
    }

    /// Moves the probes of corners on a cut, or between it and its arc, to the polygon's side.
    void
    choose_sides(Polygon &polygon, const std::vector<Segment> &segments)
    {
      const Planar centre = disc_of(polygon).centre;
      for (Tile::Corner &corner : polygon)
        {
          const auto nearest = *std::min_element(
            segments.begin(), segments.end(), [&](const Segment &a, const Segment &b) {
              // At a joint of two segments, the one beside the polygon decides.
              const Planar point = corner.position + 1e-3 * (centre - corner.position);
              return a.cut->distance(a.number, point) < b.cut->distance(b.number, point);
            });
          const Cut   &cut   = *nearest.cut;
          const double slack = 1e-6 * cut.spacing;
          if (cut.distance(nearest.number, corner.position) > 1.5 * cut.sag + slack)
            continue;
          const Planar begin = cut.points[nearest.number];
          const Planar along = cut.points[nearest.number + 1] - begin;
          const double side  = std::copysign(
             1., dot(normal_of(along), corner.position + 1e-3 * (centre - corner.position) - begin));
          const double t      = project(*cut.curve, corner.position - cut.curve->origin()).t;
          const Planar normal = normal_of(cut.curve->velocity(t));
          // Other edges, or the boundary, may pass through a joint.
          if (std::abs(t) > 1 - 1e-6 && !cut.has_tip[t < 0 ? 0 : 1])
            {
              corner.probe = corner.position + 0.02 * (centre - corner.position);
              continue;
            }
          // The stress at a tip is infinite, so it is taken a little ahead.
          corner.probe = cut.curve->point(t) + (std::abs(t) > 1 - 1e-6 ?
                                                  0.05 * t * cut.spacing * normal * Planar(0, 1) :
                                                  side * slack * normal) /
                                                 magnitude(normal);
        }
    }

    class Tiler
    {
    public:
      Tiler(const BodyMesh &mesh, const Index cell)
        : mesh(mesh)
        , cell(cell)
      {}

      Polygon
      square_at(const Planar begin, const double width) const
      {
        Polygon polygon;
        for (const Planar offset : {Planar(0, 0), Planar(1, 0), Planar(1, 1), Planar(0, 1)})
          {
            const Planar unit     = begin + width * offset;
            const Planar position = CellPoint(mesh, cell, unit).position;
            polygon.push_back({unit, position, position});
          }
        return polygon;
      }

      void
      cover(const Planar begin, const double width, const std::vector<Segment> &candidates)
      {
        std::vector<Polygon> polygons{square_at(begin, width)};
        const Disc           disc = disc_of(polygons[0]);
        std::vector<Segment> near;
        bool                 coarse = false;
        for (const auto &[cut, j] : candidates)
          if (cut->distance(j, disc.centre) < 2 * disc.radius + 2 * cut->sag)
            {
              near.push_back({cut, j});
              const bool at_tip =
                (j == 0 && cut->has_tip[0]) || (j + 2 == cut->points.size() && cut->has_tip[1]);
              coarse = coarse || disc.radius > (at_tip ? 0.4 : 0.8) * cut->spacing;
            }
        if (coarse)
          {
            for (const Planar offset : {Planar(0, 0), Planar(1, 0), Planar(0, 1), Planar(1, 1)})
              cover(begin + width / 2 * offset, width / 2, near);
            return;
          }

        for (const auto &[cut, j] : near)
          {
            const Planar a = cut->points[j], b = cut->points[j + 1];
            // A cut across each tip gives it a corner.
            const Planar across = 1e-3 * normal_of(b - a);
            if (j == 0)
              split(polygons, a - across, a + across);
            if (j + 2 == cut->points.size())
              split(polygons, b - across, b + across);
            split(polygons, a, b);
          }
        for (Polygon &polygon : polygons)
          {
            if (!near.empty())
              choose_sides(polygon, near);
            for (Index i = 1; i + 1 < polygon.size(); i += 2)
              tiles.push_back({cell,
                               {{polygon[0], polygon[i],
                                 polygon[std::min(i + 2, polygon.size() - 1)], polygon[i + 1]}}});
          }
      }

      std::vector<Tile> tiles;

    private:
      const BodyMesh &mesh;
      Index           cell;
    };
  } // namespace

  std::vector<Tile>
  make_tiles(const BodyMesh &mesh, const Graph &graph, const Index n, const double wavenumber)
  {
    std::vector<Cut> cuts;
    cuts.reserve(graph.edges.size());
    for (const Edge &edge : graph.edges)
      cuts.emplace_back(graph, edge, wavenumber);

    std::vector<std::vector<Tile>> by_cell(mesh.n_cells());
    parallel_for(mesh.n_cells(), [&](const Index cell) {
      Tiler                tiler(mesh, cell);
      const Disc           disc = disc_of(tiler.square_at(0, 1));
      std::vector<Segment> candidates;
      for (const Cut &cut : cuts)
        if (magnitude(disc.centre - cut.curve->origin()) <
            3 * disc.radius + cut.curve->disc().radius)
          for (Index j = 0; j + 1 < cut.points.size(); ++j)
            candidates.push_back({&cut, j});
      const double width = 1 / static_cast<double>(n);
      for (Index j = 0; j < n; ++j)
        for (Index i = 0; i < n; ++i)
          tiler.cover(width * Planar(static_cast<double>(i), static_cast<double>(j)), width,
                      candidates);
      by_cell[cell] = std::move(tiler.tiles);
    });
    std::vector<Tile> tiles;
    for (const std::vector<Tile> &some : by_cell)
      tiles.insert(tiles.end(), some.begin(), some.end());
    return tiles;
  }
} // namespace arcwave::internal
