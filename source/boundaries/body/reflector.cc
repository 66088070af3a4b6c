#include "boundaries/body/reflector.h"

#include "base/dense/blas.h"

#include <utility>

namespace arcwave::internal
{
  namespace
  {
    /// Over the P modulus and the square of the number of nodes. As in Nitsche's method, it must
    /// outweigh the recovered tractions, which could make the energy negative.
    constexpr double penalty_factor = 2;

    /// A guess at the tractions is out if it leaves this many times the nodal force of the other.
    constexpr double clearly_worse = 10;
    /// Of the largest nodal force. What the solver's rounding can explain favours neither guess.
    constexpr double undecided_share = 1e-9;

    std::vector<double>
    inner_nodes(const BodyMesh &mesh)
    {
      return {mesh.line_nodes.begin() + 1, mesh.line_nodes.end() - 1};
    }

    /// The inverse of the integrals of the element's inner functions against the Lagrange
    /// polynomials of the inner nodes alone.
    Table
    recovery_table(const BodyMesh &mesh)
    {
      const Index          m     = mesh.n() - 2;
      const UnitGaussRule &gauss = UnitGaussRule::of_size(mesh.n());
      const LagrangeTables tests(mesh.line_nodes, gauss.points),
        trials(inner_nodes(mesh), gauss.points);
      Matrix mass(m, m), inverse(m, m);
      for (Index i = 0; i < m; ++i)
        {
          inverse(i, i) = 1;
          for (Index j = 0; j < m; ++j)
            for (Index q = 0; q < mesh.n(); ++q)
              mass(i, j) += gauss.weights[q] * tests.values(q, i + 1) * trials.values(q, j);
        }
      if (m > 0)
        solve_linear(std::move(mass), inverse);
      Table result(m, m);
      std::transform(inverse.data(), inverse.data() + m * m, result.data(),
                     [](const Complex z) { return z.real(); });
      return result;
    }

    /// For each degree of freedom, the direction in which a constraint holds its node, or zero.
    std::vector<Planar>
    held_directions(const BodyModel &model, const std::vector<MeshNode> &nodes)
    {
      std::vector<Planar> axes(model.mesh.n_dofs), result(model.mesh.n_dofs);
      std::vector<Index>  partner(model.mesh.n_dofs);
      for (const auto &[x, y] : nodes)
        {
          axes[x]    = 1;
          axes[y]    = imaginary_unit;
          partner[x] = y;
          partner[y] = x;
        }
      for (const Constraints::Line &line : model.constraints.lines)
        if (axes[line.dof] != 0.)
          {
            result[line.dof] = axes[line.dof];
            for (const auto &[dof, weight] : line.entries)
              if (dof == partner[line.dof])
                result[line.dof] -= weight.real() * axes[dof];
              else
                result[dof] = axes[dof];
          }
      return result;
    }

    /// Those of the node that is held least. The ends of a face may belong to another condition.
    std::vector<Planar>
    held_on_face(const BodyMesh &mesh, const Side &side, const std::vector<Planar> &directions)
    {
      std::vector<Planar> fewest{1, imaginary_unit};
      for (const Index j : {mesh.n() / 2, (mesh.n() - 1) / 2})
        {
          const MeshNode &node = mesh.nodes[mesh.on_side(side, j)];
          if (const Planar x = directions[node.x], y = directions[node.y]; x == 0. && y == 0.)
            return {};
          else if (x == 0. || y == 0.)
            fewest = {(x + y) / magnitude(x + y)};
        }
      return fewest;
    }
  } // namespace

  Reflector::Reflector(const BodyModel          &model,
                       const Domain             &domain,
                       const std::vector<Mouth> &mouths,
                       const double              accuracy)
    : model(model)
    , rule(model, domain, mouths, accuracy)
    , places(model.mesh, rule, mouths, accuracy)
    , recovery(recovery_table(model.mesh))
    , is_at_mouth(model.mesh.boundary_faces.size())
    , is_split(is_at_mouth)
  {
    const BodyMesh           &mesh       = model.mesh;
    const std::vector<Planar> directions = held_directions(model, places.nodes);
    const Table               at_nodes = LagrangeTables(inner_nodes(mesh), mesh.line_nodes).values;
    for (Index f = 0; f < rule.faces().size(); ++f)
      {
        from_inner_nodes.push_back(product(rule.faces()[f].basis.values, Op::none, at_nodes));
        held.push_back(held_on_face(mesh, mesh.boundary_faces[f].side, directions));
      }
    for (const Mouth &mouth : mouths)
      {
        if (const MeshNode &node = mesh.boundary_node(mouth.face, mesh.n() / 2);
            model.is_on_spring(node.x) || model.is_on_spring(node.y))
          reject("arc ", mouth.arc, " ends at ", mouth.point,
                 ", where the body rests on springs; a crack may end on a free, loaded or "
                 "constrained part of the boundary");
        const auto [first, second] = lips_of(mesh, mouth);
        is_at_mouth[first.face] = is_at_mouth[second.face] = true;
        if (first.face == second.face)
          is_split[first.face] = true;
      }
    if (!mouths.empty())
      penalty = penalty_factor * magnitude(model.medium.p_modulus()) *
                square(static_cast<double>(mesh.n()));
  }

  void
  Reflector::add_to_nodes(const Index  face,
                          const Pair  *densities,
                          const double sign,
                          Field       &forces) const
  {
    const BoundaryRule::Face &own = rule.faces()[face];
    std::vector<Pair>         sums(model.mesh.n());
    for (Index q = 0; q < own.points.size(); ++q)
      {
        const Pair force = (sign * own.weights[q]) * densities[q];
        for (Index j = 0; j < sums.size(); ++j)
          sums[j] += own.basis.values(q, j) * force;
      }
    for (Index j = 0; j < sums.size(); ++j)
      model.mesh.boundary_node(face, j).add(sums[j], forces);
  }

  void
  Reflector::add_tractions(const BoundaryVector &trace, const double sign, Field &forces) const
  {
    for (Index f = 0; f < rule.faces().size(); ++f)
      add_to_nodes(f, &trace[places.traction(f, 0)], sign, forces);
  }

  void
  Reflector::add_recovered(const Index face, const Field &forces, Pair *densities) const
  {
    const Index       m = recovery.n_rows();
    std::vector<Pair> inner(m), values(m);
    for (Index j = 0; j < m; ++j)
      inner[j] = model.mesh.boundary_node(face, j + 1).read(forces);
    for (Index j = 0; j < m; ++j)
      values[j] = combine(recovery, j, inner.data());
    for (Index q = 0; q < from_inner_nodes[face].n_rows(); ++q)
      densities[q] += combine(from_inner_nodes[face], q, values.data());
  }

  std::vector<Pair>
  Reflector::interpolated(const Index face, const Field &field) const
  {
    const BoundaryRule::Face &own = rule.faces()[face];
    std::vector<Pair>         values(own.points.size());
    for (Index j = 0; j < model.mesh.n(); ++j)
      {
        const Pair nodal = model.mesh.boundary_node(face, j).read(field);
        for (Index q = 0; q < values.size(); ++q)
          values[q] += own.basis.values(q, j) * nodal;
      }
    return values;
  }

  Field
  Reflector::lifted(const BoundaryVector &trace) const
  {
    Field field(model.mesh.n_dofs);
    for (Index k = 0; k < places.nodes.size(); ++k)
      places.nodes[k].write(trace[places.nodal(k)], field);
    model.mesh.hanging_nodes.distribute(field);
    return field;
  }

  std::vector<Pair>
  Reflector::gaps(const Index face, const BoundaryVector &trace, const Field &lifted) const
  {
    std::vector<Pair> values = interpolated(face, lifted);
    for (Index q = 0; q < values.size(); ++q)
      values[q] = trace[places.displacement(face, q)] - values[q];
    return values;
  }

  std::vector<Pair>
  Reflector::slip(const Index face, const BoundaryVector &trace, const Field &lifted) const
  {
    std::vector<Pair> values = gaps(face, trace, lifted);
    for (Pair &value : values)
      {
        const Pair missed = std::exchange(value, {});
        for (const Planar direction : held[face])
          {
            const Complex along = direction.real() * missed.x + direction.imag() * missed.y;
            value += {direction.real() * along, direction.imag() * along};
          }
      }
    return values;
  }

  BodyModel::Response
  Reflector::reflect(const BoundaryVector &trace, const BodyModel::Extent extent) const
  {
    // The unknown is the smooth field plus the trace's values at the boundary nodes. There it is
    // the total displacement, and so obeys the user's constraints and springs, whatever they are.
    const Field nodal  = lifted(trace);
    Field       forces = model.forces_near_boundary(nodal);
    add_tractions(trace, -1, forces);
    BodyModel::Response response = model.respond(std::move(forces), extent);
    add_multiple(-1, nodal, response.displacement);
    return response;
  }

  BoundaryVector
  Reflector::sources(const Field             &displacement,
                     const std::vector<Pair> &densities,
                     Field                    nodal_forces) const
  {
    BoundaryVector result(places.size());
    for (Index f = 0; f < rule.faces().size(); ++f)
      {
        add_to_nodes(f, &densities[places.displacement(f, 0)], -1, nodal_forces);
        const std::vector<Pair> values = interpolated(f, displacement);
        for (Index q = 0; q < values.size(); ++q)
          {
            // The field is taken as zero outside, which is the + side.
            const double weight               = rule.faces()[f].weights[q];
            result[places.displacement(f, q)] = weight * densities[places.displacement(f, q)];
            result[places.traction(f, q)]     = -weight * values[q];
          }
      }
    for (Index k = 0; k < places.nodes.size(); ++k)
      result[places.nodal(k)] = places.nodes[k].read(nodal_forces);
    return result;
  }

  BoundaryVector
  Reflector::sources_of_echo(const BoundaryVector &trace, const Field &reflection) const
  {
    const Field of_reflection = model.forces_near_boundary(reflection);
    Field       reactions     = of_reflection;
    add_tractions(trace, 1, reactions);

    const Field       nodal = penalty > 0 ? lifted(trace) : Field();
    std::vector<Pair> densities(places.normals.size());
    for (Index f = 0; f < rule.faces().size(); ++f)
      {
        Pair *own = &densities[places.displacement(f, 0)];
        for (Index q = 0; q < rule.faces()[f].points.size(); ++q)
          own[q] = -1 * trace[places.traction(f, q)];
        add_recovered(f, reactions, own);
        if (penalty > 0 && !held[f].empty())
          for (const Pair &value : slip(f, trace, nodal))
            *own++ += -penalty * value;
      }
    return sources(reflection, densities, of_reflection);
  }

  Field
  Reflector::fit_tractions(Field nodal_forces, std::vector<Pair> &densities) const
  {
    Field inner = nodal_forces;
    for (Index f = 0; f < rule.faces().size(); ++f)
      {
        Pair *own = &densities[places.displacement(f, 0)];
        add_to_nodes(f, own, -1, inner);
        add_recovered(f, inner, own);
        add_to_nodes(f, own, -1, nodal_forces);
      }
    return nodal_forces;
  }

  Reflector::LoadSources
  Reflector::sources_of_load(const Field &displacement, const VolumeLoad &volume) const
  {
    const Index n            = model.mesh.n();
    Field       nodal_forces = model.forces_near_boundary(displacement);
    add_multiple(-1, volume.nodal_forces(), nodal_forces);

    // Only the nodal forces of the load are known, and two guesses fill in the rest. No load at all
    // is exact on a free face and beside a jump, and the stress of the cells is better elsewhere.
    const std::vector<Pair> of_cells = model.stiffness.boundary_tractions(displacement);
    std::vector<Pair>       densities, from_cells;
    for (Index f = 0; f < rule.faces().size(); ++f)
      {
        const std::vector<Pair> thermal = volume.thermal_tractions(f, rule.faces()[f].parameters);
        densities.insert(densities.end(), thermal.begin(), thermal.end());
        for (Index q = 0; q < thermal.size(); ++q)
          from_cells.push_back(combine(rule.faces()[f].basis.values, q, &of_cells[f * n]));
      }
    const Field left          = fit_tractions(nodal_forces, densities),
                left_by_cells = fit_tractions(nodal_forces, from_cells);
    const double undecided    = undecided_share * largest_of(nodal_forces);

    for (Index f = 0; f < rule.faces().size(); ++f)
      for (const auto component : {&Pair::x, &Pair::y})
        {
          const auto at_ends = [&](const Field &forces) {
            return std::array{
              magnitude(model.mesh.boundary_node(f, 0).read(forces).*component),
              magnitude(model.mesh.boundary_node(f, n - 1).read(forces).*component)};
          };
          // The better end decides, since the other may be spoilt by the next face. But the errors
          // of two faces may cancel at one end, as they do on a line of symmetry.
          const auto [a, b]     = at_ends(left);
          const auto [c, d]     = at_ends(left_by_cells);
          const double gain     = std::min(a, b) - std::min(c, d);
          const bool   by_cells = std::abs(gain) <= undecided ?
                                    clearly_worse * std::max(c, d) < std::max(a, b) :
                                    gain > 0 && std::max(c, d) < clearly_worse * std::max(a, b);
          for (Index q = places.displacement(f, 0);
               by_cells && q < places.displacement(f, rule.faces()[f].points.size()); ++q)
            densities[q].*component = from_cells[q].*component;
        }
    LoadSources result{sources(displacement, densities, std::move(nodal_forces)),
                       std::vector<double>(rule.faces().size())};
    Field       excess(model.mesh.n_dofs);
    for (Index k = 0; k < places.nodes.size(); ++k)
      places.nodes[k].write(result.sources[places.nodal(k)], excess);
    // Of a traction that jumps inside a face, the ends show about one part in n.
    for (Index f = 0; f < rule.faces().size(); ++f)
      for (Index j = 0; is_at_mouth[f] && j < n; j += n - 1)
        result.unplaced[f] += (is_split[f] ? static_cast<double>(n) : 1) *
                              std::sqrt(model.mesh.boundary_node(f, j).read(excess).norm_square());
    return result;
  }

  double
  Reflector::largest_gap(const Index face, const BoundaryVector &trace) const
  {
    double largest = 0;
    for (const Pair &value : gaps(face, trace, lifted(trace)))
      largest = std::max(largest, value.norm_square());
    return std::sqrt(largest);
  }

  BoundaryVector
  Reflector::sources_of_identity(const BoundaryVector &trace) const
  {
    BoundaryVector result(places.size());
    for (Index f = 0; f < rule.faces().size(); ++f)
      for (Index q = 0; q < rule.faces()[f].points.size(); ++q)
        {
          const double weight               = rule.faces()[f].weights[q];
          result[places.displacement(f, q)] = -weight * trace[places.traction(f, q)];
          result[places.traction(f, q)]     = weight * trace[places.displacement(f, q)];
        }
    return result;
  }

  std::vector<double>
  Reflector::unresolved(const BoundaryVector &trace, const Field &reflection) const
  {
    // A polynomial of degree p that is wrong by e on a face has about the energy mu p e^2, and a
    // traction that is wrong by t, times the speed, about t^2 / (mu p).
    const auto   p         = static_cast<double>(model.mesh.n() - 1);
    const double stiffness = magnitude(model.medium.mu) * p;

    const std::vector<Pair> of_cells  = model.stiffness.boundary_tractions(reflection);
    const Field             nodal     = lifted(trace);
    Field                   reactions = model.forces_near_boundary(reflection);
    add_tractions(trace, 1, reactions);

    std::vector<double> result;
    for (Index f = 0; f < rule.faces().size(); ++f)
      {
        const BoundaryRule::Face &face = rule.faces()[f];
        std::vector<Pair>         wanted(face.points.size());
        add_recovered(f, reactions, wanted.data());
        const std::vector<Pair> slips  = slip(f, trace, nodal);
        double                  energy = 0;
        for (Index q = 0; q < face.points.size(); ++q)
          {
            const Pair residual = trace[places.traction(f, q)] - wanted[q] +
                                  combine(face.basis.values, q, &of_cells[f * model.mesh.n()]);
            energy += face.weights[q] *
                      ((held[f].size() < 2 ? residual.norm_square() / (8 * stiffness) : 0) +
                       2 * stiffness * slips[q].norm_square());
          }
        result.push_back(std::sqrt(energy));
      }
    return result;
  }
} // namespace arcwave::internal
