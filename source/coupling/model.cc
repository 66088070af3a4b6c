#include "coupling/model.h"

#include "base/dense.h"
#include "base/errors.h"

#include <numeric>

namespace arcwave::internal
{
  namespace
  {
    /// Quadrature on a coarse mesh explains defects and imbalances up to these sizes. They are
    /// accepted, and go into the error estimate.
    constexpr double largest_defect    = 0.05;
    constexpr double largest_imbalance = 1e-3;

    double
    sum_of_magnitudes(const Field &field)
    {
      double sum = 0;
      for (const Complex value : field)
        sum += magnitude(value);
      return sum;
    }
  } // namespace

  BodyModel::BodyModel(BodyMesh            body_mesh,
                       Constraints         user_constraints,
                       const Material     &material,
                       const double        omega,
                       const InverseMaker &make_inverse)
    : mesh(std::move(body_mesh))
    , material(material)
    , medium(material, omega, Polarization::in_plane)
    , stiffness(mesh, medium)
    , constraints(std::move(user_constraints))
    , rigid_motions(medium.is_static() ? RigidMotions(mesh, constraints) : RigidMotions())
  {
    find_boundary_layer();
    check_constraints();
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
    std::vector<bool> hanging(mesh.n_dofs);
    for (const Constraints::Line &line : mesh.hanging_nodes.lines)
      hanging[line.dof] = true;
    Index n_hanging = 0;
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

  BodyModel::Response &
  BodyModel::Response::operator+=(const Response &other)
  {
    for (Index i = 0; i < displacement.size(); ++i)
      displacement[i] += other.displacement[i];
    for (Index k = 0; k < imbalance.size(); ++k)
      imbalance[k] += other.imbalance[k];
    return *this;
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

  std::shared_ptr<const BodyModel::Loaded>
  BodyModel::load(const Field &rhs, const bool held_by_arcs) const
  {
    std::shared_ptr<const Loaded> result = std::atomic_load(&last_load);
    if (!result || result->held_by_arcs != held_by_arcs || result->rhs != rhs)
      std::atomic_store(&last_load,
                        result = std::make_shared<const Loaded>(solve_load(rhs, held_by_arcs)));
    return result;
  }

  BodyModel::Loaded
  BodyModel::solve_load(const Field &rhs, const bool held_by_arcs) const
  {
    if (rhs.size() != mesh.n_dofs)
      reject("the right-hand side has ", rhs.size(), " entries, and the body has ", mesh.n_dofs,
             " degrees of freedom");

    // The right-hand side is the applied load less the forces of the given displacements.
    Field given(mesh.n_dofs), applied = rhs;
    for (const Constraints::Line &line : constraints.lines)
      {
        given[line.dof]   = line.inhomogeneity;
        applied[line.dof] = 0;
      }
    const double rhs_size = sum_of_magnitudes(applied);
    if (!std::isfinite(rhs_size + sum_of_magnitudes(given)))
      reject("the load on the body is not finite");
    Loaded result{respond(applied), 0, rhs, held_by_arcs};
    Field &displacement = result.response.displacement;
    Field  lifted       = stiffness.apply(given, layer);
    constraints.condense(lifted);
    for (Index i = 0; i < mesh.n_dofs; ++i)
      {
        if (!on_boundary[i] && lifted[i] == 0. && magnitude(applied[i]) > 1e-12 * rhs_size)
          reject("the right-hand side holds a volume load, and only loads on the boundary of a ",
                 "body are supported");
        applied[i] += lifted[i];
        displacement[i] += given[i];
      }
    if (!std::isfinite(sum_of_magnitudes(displacement)))
      reject("the solution of the body's linear system is not finite");

    std::vector<Index> cells(mesh.n_cells());
    std::iota(cells.begin(), cells.end(), 0);
    Field forces = stiffness.apply(displacement, cells);
    mesh.hanging_nodes.condense(forces);
    // The second term keeps rounding small where the load moves the body without straining it.
    const double size = sum_of_magnitudes(forces) + 1e-4 * rhs_size;
    if (size == 0)
      return result;

    for (const Complex work : result.response.imbalance)
      if (!held_by_arcs)
        result.defect += magnitude(work) / size;
    if (result.defect > largest_imbalance)
      reject("the static body is free to move, and its load is out of balance: the net force or ",
             "moment is ", result.defect, " of the load's size");

    constraints.condense(forces);
    rigid_motions.balance(applied);
    for (Index i = 0; i < mesh.n_dofs; ++i)
      result.defect += magnitude(forces[i] - (on_boundary[i] ? applied[i] : 0)) / size;
    if (result.defect > largest_defect)
      reject("the body's solution misses the equations of its material and frequency by ",
             result.defect, " of the load: the matrix is singular, is solved inexactly or belongs ",
             "to another material, or there is a volume load");
    return result;
  }
} // namespace arcwave::internal
