#include "boundaries/body/loads/volume_load.h"

namespace arcwave::internal
{
  namespace
  {
    /// The loads have this many more nodes in each direction than the element, so that their errors
    /// stay below those of the intensity factors.
    constexpr Index extra_nodes = 3;

    /// The user's functions are read this far inside a cell, where they are sure to exist.
    constexpr double inset = 1e-12;

    /// A square has its Gauss rule for points beyond this many radii. Each further point of the
    /// rule then gains the second factor.
    constexpr double clear_radii = 2, gain_of_a_point = 25;

    Index
    cell_rule_size(const double accuracy)
    {
      return 2 + static_cast<Index>(std::max(-std::log(accuracy) / std::log(gain_of_a_point), 0.));
    }

    /// From values on a square grid to those on another, with one table for each direction.
    template <typename Value>
    std::vector<Value>
    on_grid(const Table &first, const Table &second, const Value *values)
    {
      const Index        m = first.n_columns(), n = first.n_rows();
      std::vector<Value> half(n * m), result(n * second.n_rows());
      for (Index j = 0; j < m; ++j)
        for (Index i = 0; i < n; ++i)
          half[i + j * n] = combine(first, i, values + j * m);
      for (Index j = 0; j < second.n_rows(); ++j)
        for (Index i = 0; i < n; ++i)
          result[i + j * n] = combine(second, j, &half[i], n);
      return result;
    }

    std::vector<double>
    mapped(std::vector<double> points, const double begin, const double width)
    {
      for (double &s : points)
        s = begin + width * s;
      return points;
    }

    Disc
    disc_round(const std::vector<Planar> &points)
    {
      Disc disc{(points.front() + points.back()) / 2., 0};
      for (const Planar point : points)
        disc.radius = std::max(disc.radius, magnitude(point - disc.centre));
      return disc;
    }
  } // namespace

  VolumeLoad::VolumeLoad(const BodyMesh &mesh, const InnerLoads &loads, const double accuracy)
    : mesh(mesh)
    , has_stress(loads.thermal_stress)
  {
    if (!loads.volume_force && !loads.thermal_stress)
      return;
    const Index n = mesh.n(), m = n + extra_nodes;
    for (Index j = 0; j < m; ++j)
      nodes.push_back(inset + (1 - 2 * inset) * square(std::sin(pi / 2 * static_cast<double>(j) /
                                                                static_cast<double>(m - 1))));

    const UnitGaussRule &gauss = UnitGaussRule::of_size(m);
    const LagrangeTables load(nodes, gauss.points), test(mesh.line_nodes, gauss.points);
    const Table          to_gauss = LagrangeTables(nodes, UnitGaussRule::of_size(n).points).values;
    Table                moments(n, m);
    for (Index i = 0; i < n; ++i)
      for (Index j = 0; j < m; ++j)
        for (Index q = 0; q < m; ++q)
          moments(i, j) += gauss.weights[q] * test.values(q, i) * load.values(q, j);

    forces.resize(mesh.n_dofs);
    for (Index number = 0; number < mesh.n_cells(); ++number)
      {
        Cell &cell = cells.emplace_back(sample(number, loads));
        if (std::any_of(cell.densities.begin(), cell.densities.end(),
                        [](const Pair &density) { return density.norm_square() > 0; }))
          append_square(cell, 0, 1, std::max(cell_rule_size(accuracy), n + 1), cell.sources);
        const std::vector<Pair> nodal = on_grid(moments, moments, cell.densities.data()),
                                inner = on_grid(to_gauss, to_gauss, cell.densities.data());
        for (Index k = 0; k < n * n; ++k)
          mesh.nodes[number * n * n + k].add(nodal[k], forces);
        at_gauss_points.insert(at_gauss_points.end(), inner.begin(), inner.end());
      }
    mesh.hanging_nodes.condense(forces);
  }

  VolumeLoad::Cell
  VolumeLoad::sample(const Index number, const InnerLoads &loads) const
  {
    const Index         n = mesh.n(), m = nodes.size();
    Cell                cell{mesh.points[number * n * n], {}, {}, {}, {}, {}};
    std::vector<Planar> local(&mesh.points[number * n * n], &mesh.points[number * n * n] + n * n);
    for (Planar &point : local)
      point -= cell.origin;
    const LagrangeTables shape(mesh.line_nodes, nodes), own(nodes, nodes);
    cell.offsets = on_grid(shape.values, shape.values, local.data());
    cell.disc    = disc_round(cell.offsets);

    // A uniform stress must leave no rounding errors for a gradient.
    std::vector<Complex> changes;
    for (const Planar offset : cell.offsets)
      {
        cell.stresses.push_back(loads.thermal_stress ? loads.thermal_stress(cell.origin + offset) :
                                                       0);
        changes.push_back(cell.stresses.back() - cell.stresses.front());
      }
    const std::vector<Planar> first      = on_grid(shape.slopes, shape.values, local.data()),
                              second     = on_grid(shape.values, shape.slopes, local.data());
    const std::vector<Complex> in_first  = on_grid(own.slopes, own.values, changes.data()),
                               in_second = on_grid(own.values, own.slopes, changes.data());
    for (Index k = 0; k < m * m; ++k)
      {
        const Planar point = cell.origin + cell.offsets[k];
        const Pair   force = loads.volume_force ? loads.volume_force(point) : Pair();
        if (!std::isfinite(force.norm_square() + std::norm(cell.stresses[k])))
          reject("the volume force or the thermal strain is not finite at ", point);
        cell.densities.push_back(
          cross(first[k], second[k]) * force -
          Pair{second[k].imag() * in_first[k] - first[k].imag() * in_second[k],
               first[k].real() * in_second[k] - second[k].real() * in_first[k]});
      }
    return cell;
  }

  std::vector<Pair>
  VolumeLoad::thermal_tractions(const Index number, const std::vector<double> &parameters) const
  {
    std::vector<Pair> result(parameters.size());
    if (!is_thermal())
      return result;
    const BodyMesh::BoundaryFace &face  = mesh.boundary_faces[number];
    const Table                   along = LagrangeTables(nodes, parameters).values,
                across = LagrangeTables(nodes, {static_cast<double>(face.side.end())}).values;
    const bool                 is_first = face.side.across() == 0;
    const std::vector<Complex> stresses = on_grid(
      is_first ? across : along, is_first ? along : across, cells[face.side.cell].stresses.data());
    for (Index q = 0; q < result.size(); ++q)
      {
        const Planar normal =
          face.side.orientation() *
          normal_of(point_and_tangent(mesh.shape_nodes, face.shape, parameters[q]).second);
        result[q] = {normal.real() * stresses[q], normal.imag() * stresses[q]};
      }
    return result;
  }

  Complex
  VolumeLoad::thermal_stress(const Index cell, const Planar unit) const
  {
    return is_thermal() ?
             on_grid(LagrangeTables(nodes, {unit.real()}).values,
                     LagrangeTables(nodes, {unit.imag()}).values, cells[cell].stresses.data())[0] :
             0;
  }

  void
  VolumeLoad::append_square(const Cell  &cell,
                            const Planar corner,
                            const double width,
                            const Index  n,
                            Sources     &sources) const
  {
    const UnitGaussRule &gauss = UnitGaussRule::of_size(n);
    const Table first  = LagrangeTables(nodes, mapped(gauss.points, corner.real(), width)).values,
                second = LagrangeTables(nodes, mapped(gauss.points, corner.imag(), width)).values;
    const std::vector<Planar> offsets   = on_grid(first, second, cell.offsets.data());
    const std::vector<Pair>   densities = on_grid(first, second, cell.densities.data());
    for (Index k = 0; k < n * n; ++k)
      {
        const Pair force =
          (square(width) * gauss.weights[k % n] * gauss.weights[k / n]) * densities[k];
        sources.nodes.push_back(offsets[k], 0);
        sources.density[0].push_back(force.x);
        sources.density[1].push_back(force.y);
      }
  }

  void
  VolumeLoad::append_near(const Cell  &cell,
                          const Planar corner,
                          const double width,
                          const Planar point,
                          const double accuracy,
                          Sources     &sources) const
  {
    // The stress of a square that holds the point is in proportion to its width.
    if (width < accuracy)
      return;
    const double              half = width / 2;
    const std::vector<Planar> grid = on_grid(
      LagrangeTables(nodes, mapped({0, 0.5, 1}, corner.real(), width)).values,
      LagrangeTables(nodes, mapped({0, 0.5, 1}, corner.imag(), width)).values, cell.offsets.data());
    for (const Index j : {0, 1})
      for (const Index i : {0, 1})
        {
          const Index  k    = i + 3 * j;
          const Disc   disc = disc_round({grid[k], grid[k + 1], grid[k + 3], grid[k + 4]});
          const Planar own = corner + half * Planar(static_cast<double>(i), static_cast<double>(j));
          if (magnitude(point - disc.centre) < clear_radii * disc.radius)
            append_near(cell, own, half, point, accuracy, sources);
          else
            append_square(cell, own, half, cell_rule_size(accuracy / half), sources);
        }
  }

  FieldValue
  VolumeLoad::radiate(const Kernel &kernel, const Planar point, const double accuracy) const
  {
    FieldValue sum{};
    Sources    near;
    for (const Cell &cell : cells)
      {
        if (cell.sources.nodes.size() == 0)
          continue;
        const Planar local   = point - cell.origin;
        const bool   is_near = magnitude(local - cell.disc.centre) < clear_radii * cell.disc.radius;
        near.clear();
        if (is_near)
          append_near(cell, 0, 1, local, accuracy, near);
        sum += kernel.radiate(SourceKind::force, is_near ? near : cell.sources, local, true);
      }
    return sum;
  }
} // namespace arcwave::internal
