#include "boundaries/body/mesh/model.h"

#include "base/dense/blas.h"
#include "base/errors.h"

namespace arcwave::internal
{
  namespace
  {
    /// A row of the boundary has a spring if it differs from the material's by more than rounding,
    /// and by more than this many times what quadrature explains inside.
    constexpr double least_spring = 1e-11, above_quadrature = 30;

    /// The forces of springs hold a motion if they are well above the rounding of the matrix.
    constexpr double least_spring_scale = 1e-6;
  } // namespace

  BodyModel::BodyModel(BodyMesh                         body_mesh,
                       Constraints                      user_constraints,
                       const Material                  &material,
                       const double                     omega,
                       const std::optional<UserMatrix> &matrix,
                       const InverseMaker              &make_inverse)
    : mesh(std::move(body_mesh))
    , material(material)
    , medium(material, omega, Polarization::in_plane)
    , stiffness(mesh, medium)
    , constraints(user_constraints)
    , given_constraints(std::move(user_constraints))
    , has_seen_matrix(matrix.has_value())
    , on_spring(mesh.n_dofs)
  {
    find_boundary_layer();
    check_constraints();
    std::vector<Field> spring_forces;
    if (matrix)
      {
        hold_eliminated_rows(*matrix);
        spring_forces = survey(*matrix, RigidMotions::all_of(mesh));
      }
    if (medium.is_static())
      rigid_motions = RigidMotions(mesh, constraints, spring_forces);
    inverse = make_inverse(rigid_motions.supports(), dofs_near_boundary());
    if (!medium.is_static() && !medium.is_lossy())
      check_for_resonance();
  }

  void
  BodyModel::find_boundary_layer()
  {
    on_boundary.resize(mesh.n_dofs);
    for (const BodyMesh::BoundaryFace &face : mesh.boundary_faces)
      for (Index j = 0; j < mesh.n(); ++j)
        {
          const MeshNode &node = mesh.nodes[mesh.on_side(face.side, j)];
          on_boundary[node.x] = on_boundary[node.y] = true;
        }
    std::vector<bool> reached = on_boundary;
    for (const Constraints::Line &line : mesh.hanging_nodes.lines)
      for (const auto &entry : line.entries)
        reached[line.dof] = reached[line.dof] || on_boundary[entry.first];
    for (Index k = 0; k < mesh.nodes.size(); ++k)
      if (const Index cell = k / (mesh.n() * mesh.n());
          reached[mesh.nodes[k].x] && (layer.empty() || layer.back() != cell))
        layer.push_back(cell);
  }

  std::vector<Index>
  BodyModel::dofs_near_boundary() const
  {
    std::vector<bool> near(mesh.n_dofs);
    const Index       n = mesh.n() * mesh.n();
    for (const Index cell : layer)
      for (Index k = cell * n; k < (cell + 1) * n; ++k)
        near[mesh.nodes[k].x] = near[mesh.nodes[k].y] = true;
    for (const Constraints::Line &line : constraints.lines)
      for (const auto &entry : line.entries)
        near[entry.first] = near[entry.first] || near[line.dof];
    std::vector<Index> dofs;
    for (Index dof = 0; dof < near.size(); ++dof)
      if (near[dof])
        dofs.push_back(dof);
    return dofs;
  }

  void
  BodyModel::check_constraints() const
  {
    const std::vector<bool> hanging   = mesh.hanging_nodes.mask(mesh.n_dofs);
    Index                   n_hanging = 0;
    for (const Constraints::Line &line : constraints.lines)
      if (hanging[line.dof])
        ++n_hanging;
      else if (!on_boundary[line.dof])
        reject("degree of freedom ", line.dof, " is constrained inside the body; only hanging ",
               "nodes and the boundary may be, and a free body needs no support");
    if (n_hanging < mesh.hanging_nodes.lines.size())
      reject("the constraints of the body lack its hanging nodes");
  }

  void
  BodyModel::hold_eliminated_rows(const UserMatrix &matrix)
  {
    const std::vector<bool> is_given = constraints.mask(mesh.n_dofs);
    std::vector<bool>       is_eliminated(mesh.n_dofs);
    for (Index dof = 0; dof < mesh.n_dofs; ++dof)
      if (!is_given[dof] && matrix.is_isolated(dof))
        {
          if (!on_boundary[dof])
            reject("the matrix holds degree of freedom ", dof, " inside the body; only the ",
                   "boundary may be held, and a free body needs no support");
          is_eliminated[dof] = true;
          constraints.lines.push_back({dof, {}, 0});
        }
    for (Constraints::Line &line : constraints.lines)
      line.entries.erase(
        std::remove_if(line.entries.begin(), line.entries.end(),
                       [&](const auto &entry) { return is_eliminated[entry.first]; }),
        line.entries.end());
  }

  std::vector<Field>
  BodyModel::survey(const UserMatrix &matrix, const std::vector<Field> &motions)
  {
    const std::vector<bool> is_held = constraints.mask(mesh.n_dofs);
    // The user's forces of the entries that are free, with the others set from those.
    const auto forces_of = [&](Field &displacement) {
      for (const Constraints::Line &line : constraints.lines)
        displacement[line.dof] = 0;
      Field forces = matrix.multiply(displacement);
      constraints.distribute(displacement);
      return forces;
    };

    const Matrix      phases = random_phases(mesh.n_dofs, 1, 1);
    Field             rough(mesh.n_dofs);
    std::vector<bool> is_inside(mesh.n_dofs);
    for (Index i = 0; i < mesh.n_dofs; ++i)
      {
        rough[i]     = phases(i, 0).real();
        is_inside[i] = !on_boundary[i] && !is_held[i];
      }
    const Field  forces = forces_of(rough);
    const double noise  = check_material(mesh, medium, constraints, rough, forces, is_inside);

    // No rule of quadrature strains a translation, so the softest spring shows in one.
    const double       modulus = magnitude(medium.p_modulus());
    std::vector<Field> differences;
    for (Field motion : motions)
      {
        Field &difference = differences.emplace_back(forces_of(motion));
        Field  own        = stiffness.apply(motion, layer);
        constraints.condense(own);
        add_multiple(-1, own, difference);
        for (Index i = 0; i < mesh.n_dofs; ++i)
          own[i] = on_boundary[i] ? own[i] : 0;
        const double least = least_spring * modulus + above_quadrature * noise * largest_of(own);
        for (Index i = 0; differences.size() <= 2 && i < mesh.n_dofs; ++i)
          if (on_boundary[i] && !is_held[i] && magnitude(difference[i]) > least)
            on_spring[i] = true;
      }

    std::vector<Field> result(motions.size());
    for (Index i = 0; i < mesh.n_dofs; ++i)
      if (on_spring[i])
        {
          double scale = least_spring_scale * modulus;
          for (const Field &difference : differences)
            scale = std::max(scale, magnitude(difference[i]));
          for (Index k = 0; k < motions.size(); ++k)
            result[k].push_back(differences[k][i] / scale);
        }
    return result;
  }

  void
  BodyModel::check_for_resonance() const
  {
    // Inverse iteration: the growth tends to omega^2 / |omega_j^2 - omega^2| for the nearest
    // natural frequency omega_j, and gets there at once if that is very near.
    const std::vector<double> mass  = stiffness.lumped_mass();
    const Matrix              start = random_phases(mesh.n_dofs, 1, 0);
    Field                     mode(mesh.n_dofs);
    std::transform(start.data(), start.data() + mesh.n_dofs, mode.begin(),
                   [](const Complex z) { return z.real(); });
    double growth = 0;
    for (Index step = 0; step < 2; ++step)
      {
        const double size = sum_of_magnitudes(mode);
        for (Index i = 0; i < mode.size(); ++i)
          mode[i] *= medium.inertia * mass[i] / size;
        mode   = respond(mode).displacement;
        growth = sum_of_magnitudes(mode);
      }
    if (!(growth < resonant_magnification))
      reject("the angular frequency ", medium.omega,
             " is a resonance of the lossless body without ",
             "its arcs; change the frequency slightly or give the material a loss factor");
  }

  BodyModel::Response
  BodyModel::respond(Field forces, const Extent extent) const
  {
    constraints.condense(forces);
    std::vector<Complex> imbalance = rigid_motions.balance(forces);
    inverse(forces, extent);
    constraints.distribute(forces);
    rigid_motions.remove(forces);
    return {std::move(forces), std::move(imbalance)};
  }

  Field
  BodyModel::forces_near_boundary(const Field &displacement) const
  {
    Field forces = stiffness.apply(displacement, layer);
    mesh.hanging_nodes.condense(forces);
    return forces;
  }

  std::shared_ptr<const BodyModel::Solution>
  BodyModel::solve(const Field &rhs) const
  {
    // The lock is not held while solving, which may run other tasks on this thread.
    if (const std::lock_guard lock(last_solution_mutex); last_solution && last_solution->rhs == rhs)
      return last_solution;
    auto                  result = std::make_shared<const Solution>(solve_anew(rhs));
    const std::lock_guard lock(last_solution_mutex);
    return last_solution = std::move(result);
  }

  BodyModel::Solution
  BodyModel::solve_anew(const Field &rhs) const
  {
    if (rhs.size() != mesh.n_dofs)
      reject("the right-hand side has ", rhs.size(), " entries, and the body has ", mesh.n_dofs,
             " degrees of freedom");
    Field given(mesh.n_dofs), displacement = rhs;
    for (const Constraints::Line &line : given_constraints.lines)
      {
        given[line.dof]        = line.inhomogeneity;
        displacement[line.dof] = 0;
      }
    if (!std::isfinite(sum_of_magnitudes(displacement) + sum_of_magnitudes(given)))
      reject("the load on the body is not finite");

    // The eliminated rows of the matrix take their values from the right-hand side.
    Solution result{rhs, {}, {}, displacement, std::vector<bool>(mesh.n_dofs)};
    result.response.imbalance = rigid_motions.balance(displacement);
    const Field balanced      = displacement;
    inverse(displacement, Extent::whole);
    given_constraints.distribute(displacement);
    if (!std::isfinite(sum_of_magnitudes(displacement)))
      reject("the solution of the body's linear system is not finite");
    std::vector<bool> is_free = constraints.mask(mesh.n_dofs);
    is_free.flip();
    if (!knows_matrix())
      check_material(mesh, medium, constraints, displacement, balanced, is_free);
    rigid_motions.remove(displacement);
    add_multiple(1, given, displacement);

    Field held = displacement;
    for (Index i = 0; i < mesh.n_dofs; ++i)
      (is_free[i] || !on_boundary[i] ? held[i] : result.applied[i]) = 0;
    mesh.hanging_nodes.distribute(held);
    Field of_held = stiffness.apply(held, layer);
    constraints.condense(of_held);
    for (Index i = 0; i < mesh.n_dofs; ++i)
      result.is_beside_support[i] = of_held[i] != 0.;

    result.forces = stiffness.apply(displacement);
    mesh.hanging_nodes.condense(result.forces);
    result.response.displacement = std::move(displacement);
    return result;
  }
} // namespace arcwave::internal
