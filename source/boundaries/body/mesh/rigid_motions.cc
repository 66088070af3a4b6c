#include "boundaries/body/mesh/rigid_motions.h"

#include <map>
#include <numeric>

namespace arcwave::internal
{
  namespace
  {
    /// A motion of unit size counts as free if it breaks the constraints by less than this.
    constexpr double slack = 1e-7;

    /// One step of Gaussian elimination with full pivoting. It finds the largest value of any of
    /// the functionals on any of the motions, and leaves one motion fewer, on all of which that
    /// functional vanishes. Returns its number, or `n_functionals` if no value exceeds the slack.
    template <typename Functional>
    Index
    eliminate(std::vector<Field> &motions, const Index n_functionals, const Functional &functional)
    {
      double largest = slack;
      Index  row = n_functionals, column = 0;
      for (Index k = 0; k < motions.size(); ++k)
        for (Index i = 0; i < n_functionals; ++i)
          if (const double value = magnitude(functional(i, motions[k])); value > largest)
            std::tie(largest, row, column) = std::tuple(value, i, k);
      if (row == n_functionals)
        return row;
      std::swap(motions[column], motions.back());
      const Field pivot = std::move(motions.back());
      motions.pop_back();
      for (Field &motion : motions)
        add_multiple(-functional(row, motion) / functional(row, pivot), pivot, motion);
      return row;
    }
  } // namespace

  std::vector<Field>
  RigidMotions::all_of(const BodyMesh &mesh)
  {
    const Planar       centre = mesh.points[0];
    const double       radius = mesh.diameter();
    std::vector<Field> motions(3, Field(mesh.n_dofs));
    for (Index k = 0; k < mesh.nodes.size(); ++k)
      {
        const Planar arm = (mesh.points[k] - centre) / radius;
        mesh.nodes[k].write({1, 0}, motions[0]);
        mesh.nodes[k].write({0, 1}, motions[1]);
        mesh.nodes[k].write({-arm.imag(), arm.real()}, motions[2]);
      }
    return motions;
  }

  RigidMotions::RigidMotions(const BodyMesh           &mesh,
                             const Constraints        &constraints,
                             const std::vector<Field> &spring_forces)
    : modes(all_of(mesh))
  {
    const UnitGaussRule    &gauss  = UnitGaussRule::of_size(mesh.n());
    const Table             values = LagrangeTables(mesh.line_nodes, gauss.points).values;
    std::map<Index, double> lengths;
    double                  perimeter = 0;
    for (const BodyMesh::BoundaryFace &face : mesh.boundary_faces)
      {
        const double length = face.length();
        perimeter += length;
        for (Index j = 0; j < mesh.n(); ++j)
          {
            const double    share = std::inner_product(gauss.weights.begin(), gauss.weights.end(),
                                                       values.view().column(j), 0.);
            const MeshNode &node  = mesh.nodes[mesh.on_side(face.side, j)];
            for (const Index dof : {node.x, node.y})
              lengths[dof] += length * std::abs(share);
          }
      }

    // Hanging nodes hold nothing, though on curved cells they follow a rotation only nearly.
    std::vector<const Constraints::Line *> conditions;
    for (const Constraints::Line &line : constraints.lines)
      if (lengths.erase(line.dof) > 0)
        conditions.push_back(&line);
    const auto breach = [&](const Index i, const Field &motion) {
      Complex value = motion[conditions[i]->dof];
      for (const auto &[dof, weight] : conditions[i]->entries)
        value -= weight * motion[dof];
      return value;
    };
    // Each motion carries the forces of its springs behind it, through the elimination.
    for (Index k = 0; k < spring_forces.size(); ++k)
      modes[k].insert(modes[k].end(), spring_forces[k].begin(), spring_forces[k].end());
    const Index n_forces = modes[0].size() - mesh.n_dofs;
    const auto  force = [&](const Index i, const Field &motion) { return motion[mesh.n_dofs + i]; };
    while (eliminate(modes, conditions.size(), breach) < conditions.size())
      ;
    while (eliminate(modes, n_forces, force) < n_forces)
      ;
    for (Field &mode : modes)
      mode.resize(mesh.n_dofs);

    for (const auto &[dof, length] : lengths)
      weights.emplace_back(dof, length / perimeter);
    for (Index k = 0; k < modes.size(); ++k)
      {
        constraints.distribute(modes[k]);
        for (Index j = 0; j < k; ++j)
          add_multiple(-mean_product(modes[j], modes[k]), modes[j], modes[k]);
        const Complex norm = std::sqrt(mean_product(modes[k], modes[k]));
        for (Complex &value : modes[k])
          value /= norm;
      }
  }

  Complex
  RigidMotions::mean_product(const Field &a, const Field &b) const
  {
    Complex sum = 0;
    for (const auto &[dof, weight] : weights)
      sum += weight * a[dof] * b[dof];
    return sum;
  }

  std::vector<Complex>
  RigidMotions::balance(Field &forces) const
  {
    std::vector<Complex> works;
    for (const Field &mode : modes)
      {
        works.push_back(std::inner_product(mode.begin(), mode.end(), forces.begin(), Complex()));
        for (const auto &[dof, weight] : weights)
          forces[dof] -= works.back() * weight * mode[dof];
      }
    return works;
  }

  void
  RigidMotions::add(const Complex amplitude, const Index mode, Field &displacement) const
  {
    add_multiple(amplitude, modes[mode], displacement);
  }

  void
  RigidMotions::remove(Field &displacement) const
  {
    for (const Field &mode : modes)
      add_multiple(-mean_product(mode, displacement), mode, displacement);
  }

  std::vector<Index>
  RigidMotions::supports() const
  {
    const auto value = [&](const Index i, const Field &motion) { return motion[weights[i].first]; };
    std::vector<Field> loose = modes;
    std::vector<Index> dofs;
    while (!loose.empty())
      dofs.push_back(weights.at(eliminate(loose, weights.size(), value)).first);
    return dofs;
  }
} // namespace arcwave::internal
