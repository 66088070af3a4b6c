#include "boundaries/body/mesh/cells.h"

#include <utility>

namespace arcwave::internal
{
  CellPoint::CellPoint(const BodyMesh &mesh, const Index cell, const Planar unit)
    : cell(cell)
    , unit(unit)
    , mesh(&mesh)
    , basis(mesh.line_nodes, {unit.real(), unit.imag()})
  {
    const Index   n      = mesh.n();
    const Planar *points = &mesh.points[cell * n * n];
    for (Index j = 0; j < n; ++j)
      for (Index i = 0; i < n; ++i)
        {
          const Planar local = points[i + j * n] - points[0];
          position += basis.values(0, i) * basis.values(1, j) * local;
          tangents[0] += basis.slopes(0, i) * basis.values(1, j) * local;
          tangents[1] += basis.values(0, i) * basis.slopes(1, j) * local;
        }
    position += points[0];
  }

  Planar
  CellPoint::pull_back(const Planar step) const
  {
    return Planar(cross(step, tangents[1]), cross(tangents[0], step)) /
           cross(tangents[0], tangents[1]);
  }

  FieldValue
  CellPoint::value(const Field &displacement, const Medium &medium) const
  {
    const Index n = mesh->n();
    Pair        u, first, second;
    for (Index j = 0; j < n; ++j)
      for (Index i = 0; i < n; ++i)
        {
          const Pair nodal = mesh->nodes[cell * n * n + i + j * n].read(displacement);
          u += (basis.values(0, i) * basis.values(1, j)) * nodal;
          first += (basis.slopes(0, i) * basis.values(1, j)) * nodal;
          second += (basis.values(0, i) * basis.slopes(1, j)) * nodal;
        }
    const auto along = [&](const Planar direction) {
      const Planar step = pull_back(direction);
      return step.real() * first + step.imag() * second;
    };
    const Pair in_x = along({1, 0}), in_y = along({0, 1});
    return {
      {{u.x, u.y}}, {{{{in_x.x, in_y.x}}, {{in_x.y, in_y.y}}}}, medium.lambda * (in_x.x + in_y.y)};
  }

  CellLocator::CellLocator(const BodyMesh &mesh)
    : mesh(mesh)
  {
    const Index size = mesh.n() * mesh.n();
    for (Index cell = 0; cell < mesh.n_cells(); ++cell)
      {
        const Planar *points = &mesh.points[cell * size];
        Disc          disc{(points[0] + points[size - 1]) / 2., 0};
        for (Index k = 0; k < size; ++k)
          disc.radius = std::max(disc.radius, 1.3 * magnitude(points[k] - disc.centre));
        discs.push_back(disc);
        slacks.push_back(1e-7 * disc.radius + 100 * epsilon * magnitude(disc.centre));
      }
    for (const BodyMesh::BoundaryFace &face : mesh.boundary_faces)
      slacks[face.side.cell] += 2 * face.gap;
  }

  std::optional<CellPoint>
  CellLocator::locate(const Planar point) const
  {
    std::optional<CellPoint> best;
    double                   least = infinity;
    for (Index cell = 0; cell < discs.size(); ++cell)
      {
        if (const Planar chord = point - discs[cell].centre;
            dot(chord, chord) > square(discs[cell].radius + slacks[cell]))
          continue;
        // Newton's method, kept to the cell. It ends on the side that a point outside lies beyond.
        Planar unit(0.5, 0.5), free_step = unit;
        for (Index step = 0; step < 30; ++step)
          {
            const CellPoint here(mesh, cell, unit);
            const Planar    next = unit + here.pull_back(point - here.position);
            if (!is_finite(next))
              break;
            free_step = next;
            const Planar kept(std::clamp(next.real(), 0., 1.), std::clamp(next.imag(), 0., 1.));
            if (magnitude(kept - std::exchange(unit, kept)) < 1e-13)
              break;
          }
        const double distance = magnitude(CellPoint(mesh, cell, unit).position - point);
        if (distance < least && distance <= slacks[cell])
          {
            least = distance;
            best  = CellPoint(mesh, cell, free_step);
          }
      }
    return best;
  }
} // namespace arcwave::internal
