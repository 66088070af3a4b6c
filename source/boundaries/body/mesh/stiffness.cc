#include "boundaries/body/mesh/stiffness.h"

#include "base/parallel/threads.h"

#include <numeric>

namespace arcwave::internal
{
  namespace
  {
    Table
    transpose_of(const Table &table)
    {
      Table result(table.n_columns(), table.n_rows());
      transpose_into(table.view(), result.view());
      return result;
    }

    /// Applies a square table to both directions of the n^2 values of a cell.
    void
    transform(const Table &table, std::vector<Pair> &values, std::vector<Pair> &scratch)
    {
      const Index n = table.n_rows();
      for (Index j = 0; j < n; ++j)
        for (Index i = 0; i < n; ++i)
          scratch[i + j * n] = combine(table, i, &values[j * n]);
      for (Index j = 0; j < n; ++j)
        for (Index i = 0; i < n; ++i)
          values[i + j * n] = combine(table, j, &scratch[i], n);
    }

    /// Applies a table to flux a along direction a, and adds the two at the point (i, j).
    Pair
    divergence(const Table                            &table,
               const std::array<std::vector<Pair>, 2> &flux,
               const Index                             i,
               const Index                             j)
    {
      const Index n = table.n_rows();
      return combine(table, i, &flux[0][j * n]) + combine(table, j, &flux[1][i], n);
    }
  } // namespace

  Stiffness::Sample::Sample(const Index n)
    : displacement(n * n)
    , flux{{displacement, displacement}}
    , scratch(n * n)
  {}

  Stiffness::Stiffness(const BodyMesh &mesh, const Medium &medium)
    : mesh(mesh)
    , medium(medium)
    , gauss(UnitGaussRule::of_size(mesh.n()))
    , to_gauss(LagrangeTables(mesh.line_nodes, gauss.points).values)
    , derivative(LagrangeTables(gauss.points, gauss.points).slopes)
    , to_nodes(LagrangeTables(gauss.points, mesh.line_nodes).values)
    , to_ends(LagrangeTables(gauss.points, {0., 1.}).values)
  {}

  void
  Stiffness::sample(const Field &displacement, const Index cell, Sample &result) const
  {
    const Index        n = mesh.n();
    std::vector<Pair> &u = result.displacement;
    for (Index k = 0; k < n * n; ++k)
      u[k] = mesh.nodes[cell * n * n + k].read(displacement);
    transform(to_gauss, u, result.scratch);

    for (Index j = 0; j < n; ++j)
      for (Index i = 0; i < n; ++i)
        {
          const auto &[gradients, determinant] = mesh.metrics[cell * n * n + i + j * n];
          const Pair    first                  = combine(derivative, i, &u[j * n]);
          const Pair    second                 = combine(derivative, j, &u[i], n);
          const Pair    along_x  = gradients[0].real() * first + gradients[1].real() * second;
          const Pair    along_y  = gradients[0].imag() * first + gradients[1].imag() * second;
          const Complex pressure = medium.lambda * (along_x.x + along_y.y);
          const Complex shear    = medium.mu * (along_x.y + along_y.x);
          const Pair    on_x{pressure + 2. * medium.mu * along_x.x, shear};
          const Pair    on_y{shear, pressure + 2. * medium.mu * along_y.y};
          for (Index a = 0; a < 2; ++a)
            result.flux[a][i + j * n] =
              determinant * (gradients[a].real() * on_x + gradients[a].imag() * on_y);
        }
  }

  void
  Stiffness::side_flux(const Sample &sample, const Side &side, Pair *result) const
  {
    const Index  n    = mesh.n();
    const Pair  *flux = sample.flux[side.across()].data();
    const double sign = side.end() == 1 ? 1 : -1;
    for (Index q = 0; q < n; ++q)
      result[q] = sign * (side.across() == 0 ? combine(to_ends, side.end(), flux + q * n) :
                                               combine(to_ends, side.end(), flux + q, n));
  }

  Field
  Stiffness::apply(const Field &displacement, const std::vector<Index> &cells) const
  {
    const Index n               = mesh.n();
    const Table test_values     = transpose_of(to_gauss);
    const Table test_derivative = transpose_of(derivative);
    Field       forces(mesh.n_dofs);
    Sample      local(n);
    for (const Index cell : cells)
      {
        sample(displacement, cell, local);
        std::vector<Pair> &sum = local.displacement;
        for (Index k = 0; k < n * n; ++k)
          {
            const double weight = gauss.weights[k % n] * gauss.weights[k / n];
            const double mass   = weight * mesh.metrics[cell * n * n + k].determinant;
            sum[k]              = (-medium.inertia * mass) * sum[k];
            for (std::vector<Pair> &flux : local.flux)
              flux[k] = weight * flux[k];
          }
        for (Index j = 0; j < n; ++j)
          for (Index i = 0; i < n; ++i)
            sum[i + j * n] += divergence(test_derivative, local.flux, i, j);
        transform(test_values, sum, local.scratch);
        for (Index k = 0; k < n * n; ++k)
          mesh.nodes[cell * n * n + k].add(sum[k], forces);
      }
    return forces;
  }

  Field
  Stiffness::apply(const Field &displacement) const
  {
    std::vector<Index> cells(mesh.n_cells());
    std::iota(cells.begin(), cells.end(), 0);
    return apply(displacement, cells);
  }

  std::vector<Pair>
  Stiffness::boundary_tractions(const Field &displacement) const
  {
    Sample            local(mesh.n());
    std::vector<Pair> tractions;
    for (const BodyMesh::BoundaryFace &face : mesh.boundary_faces)
      {
        sample(displacement, face.side.cell, local);
        side_flux(local, face.side, local.scratch.data());
        for (Index j = 0; j < mesh.n(); ++j)
          tractions.push_back(combine(to_nodes, j, local.scratch.data()));
      }
    return tractions;
  }

  double
  Stiffness::elongation(const Index cell) const
  {
    const Index n                        = mesh.n();
    const auto &[gradients, determinant] = mesh.metrics[cell * n * n + (n / 2) * (n + 1)];
    return determinant * std::max(dot(gradients[0], gradients[0]), dot(gradients[1], gradients[1]));
  }

  std::vector<Stiffness::Energy>
  Stiffness::energies(const Field &displacement, const std::vector<Pair> &densities) const
  {
    // The factors are exact in one dimension, where the strain's error is the Legendre polynomial
    // of the element's degree p. The jumps alone would miss it for even p.
    const Index  n               = mesh.n();
    const auto   p               = static_cast<double>(n - 1);
    const double residual_factor = 1 / (2 * p * (p + 1) * (2 * p + 1));
    const double jump_factor     = 1 / (8 * (2 * p + 1));

    const double        modulus = magnitude(medium.mu);
    std::vector<Energy> cells(mesh.n_cells());
    std::vector<Pair>   fluxes(4 * n * mesh.n_cells());
    const auto          flux_on = [&](const Side &side) {
      return &fluxes[(4 * side.cell + side.number) * n];
    };
    parallel_for_ranges(mesh.n_cells(), 256, [&](const Index begin, const Index end) {
      Sample local(n);
      for (Index cell = begin; cell < end; ++cell)
        {
          sample(displacement, cell, local);
          for (Index k = 0; k < n * n; ++k)
            {
              const auto &[gradients, determinant] = mesh.metrics[cell * n * n + k];
              const double weight                  = gauss.weights[k % n] * gauss.weights[k / n];
              const double mass                    = medium.inertia * determinant;
              const Pair   residual = divergence(derivative, local.flux, k % n, k / n) +
                                    mass * local.displacement[k] +
                                    (densities.empty() ? Pair() : densities[cell * n * n + k]);
              cells[cell].error += residual_factor * weight * residual.norm_square();
              cells[cell].intensity +=
                weight * medium.inertia * local.displacement[k].norm_square();
              for (Index a = 0; a < 2; ++a)
                cells[cell].intensity +=
                  weight * local.flux[a][k].norm_square() /
                  (2 * modulus * square(determinant) * dot(gradients[a], gradients[a]));
            }
          for (Index number = 0; number < 4; ++number)
            side_flux(local, {cell, number}, flux_on({cell, number}));
        }
    });

    std::vector<Table> to_part;
    for (const auto &[begin, length] : {std::pair(0., 0.5), {0.5, 0.5}, {0., 1.}})
      {
        std::vector<double> points = gauss.points;
        for (double &s : points)
          s = begin + length * s;
        to_part.push_back(LagrangeTables(gauss.points, points).values);
      }
    for (const auto &[side, neighbor, part] : mesh.interior_faces)
      for (Index q = 0; q < n; ++q)
        {
          const double share = part == BodyMesh::whole ? 1 : 0.5;
          const Pair jump = flux_on(side)[q] + share * combine(to_part[part], q, flux_on(neighbor));
          cells[side.cell].error += jump_factor * gauss.weights[q] * jump.norm_square();
          cells[neighbor.cell].error += jump_factor * gauss.weights[q] * jump.norm_square() / share;
        }

    for (Index cell = 0; cell < cells.size(); ++cell)
      cells[cell] = {std::sqrt(cells[cell].error * elongation(cell) / modulus),
                     std::sqrt(cells[cell].intensity)};
    return cells;
  }

  std::vector<double>
  Stiffness::lumped_mass() const
  {
    const Index         n = mesh.n();
    std::vector<double> mass(mesh.n_dofs);
    for (Index k = 0; k < mesh.nodes.size(); ++k)
      for (const Index dof : {mesh.nodes[k].x, mesh.nodes[k].y})
        mass[dof] += gauss.weights[k % n] * gauss.weights[k / n % n] * mesh.metrics[k].determinant;
    return mass;
  }
} // namespace arcwave::internal
