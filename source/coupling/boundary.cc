#include "coupling/boundary.h"

#include "base/errors.h"
#include "geometry/distance.h"

namespace arcwave::internal
{
  namespace
  {
    /// An arc touches the boundary if it comes this near, relative to its length.
    constexpr double contact = 1e-6;

    constexpr Index most_points_on_a_face = 10000;

    /// The size of the Gauss rule for the basis of a face times a wave whose source is at a
    /// distance.
    Index
    rule_size(const BodyModel &model,
              const double     length,
              const double     distance,
              const double     accuracy)
    {
      const double digits = -std::log(accuracy) / std::asinh(2 * distance / length);
      const double waves  = model.medium.wavenumber() * length;
      const auto   n      = static_cast<double>(model.mesh.n());
      return static_cast<Index>(
        std::clamp((n + digits + waves + 4 * std::cbrt(waves)) / 2 + 2, n + 1, 100 + n));
    }

    void
    append(const Planar point, const Planar normal, const Pair &strength, Sources &sources)
    {
      sources.nodes.push_back(point, normal);
      sources.density[0].push_back(strength.x);
      sources.density[1].push_back(strength.y);
    }

    Pair
    to_pair(const std::array<Complex, 2> &components)
    {
      return {components[0], components[1]};
    }
  } // namespace

  BoundaryRule::BoundaryRule(const BodyModel &model, const Domain &domain, const double accuracy)
    : model(model)
    , of_arcs(domain.arcs.size(), infinity)
  {
    for (Index f = 0; f < model.mesh.boundary_faces.size(); ++f)
      faces.push_back(make_face(model.mesh.boundary_faces[f], fit_panels(f, domain, accuracy)));
    for (Index arc = 0; arc < domain.arcs.size(); ++arc)
      if (const Planar point = domain.curve(arc).point(0); !encloses(point))
        reject("arc ", arc, " lies outside the body or in a hole of it, at ", point);
  }

  BoundaryRule::BoundaryRule(const BodyModel &model)
    : model(model)
  {
    for (const BodyMesh::BoundaryFace &face : model.mesh.boundary_faces)
      faces.push_back(make_face(
        face, UnitGaussRule::of_size(rule_size(model, face.length(), face.length() / 3, 1e-14))));
  }

  bool
  BoundaryRule::serves(const Planar point) const
  {
    return std::all_of(model.mesh.boundary_faces.begin(), model.mesh.boundary_faces.end(),
                       [&](const BodyMesh::BoundaryFace &face) {
                         return face.mean_end_distance(point) > 0.75 * face.length();
                       });
  }

  BoundaryRule::Face
  BoundaryRule::make_face(const BodyMesh::BoundaryFace &face, const Panels &rule) const
  {
    Face                 result{rule.weights, {}, {}, {model.mesh.line_nodes, rule.points}};
    const LagrangeTables shape(model.mesh.shape_nodes, rule.points);
    std::vector<Planar>  local = face.shape;
    for (Planar &point : local)
      point -= face.shape[0];
    for (Index q = 0; q < rule.points.size(); ++q)
      {
        result.points.push_back(face.shape[0] + combine(shape.values, q, local.data()));
        result.normals.push_back(face.side.orientation() *
                                 normal_of(combine(shape.slopes, q, local.data())));
      }
    return result;
  }

  BoundaryRule::Panels
  BoundaryRule::fit_panels(const Index f, const Domain &domain, const double accuracy)
  {
    const BodyMesh::BoundaryFace          &face = model.mesh.boundary_faces[f];
    Panels                                 rule;
    std::vector<std::pair<double, double>> pieces{{0, 1}};
    while (!pieces.empty())
      {
        const auto [begin, width] = pieces.back();
        pieces.pop_back();
        const LagrangeTables shape(model.mesh.shape_nodes, {begin + width / 2});
        const Planar         middle = combine(shape.values, 0, face.shape.data());
        const double length = width * magnitude(combine(shape.slopes, 0, face.shape.data()));

        std::vector<double> distances;
        for (Index arc = 0; arc < domain.arcs.size(); ++arc)
          {
            const Curve &curve    = domain.curve(arc);
            double       distance = magnitude(middle - curve.origin()) - curve.disc().radius;
            if (distance < 2 * curve.disc().radius)
              distance = project(curve, middle - curve.origin()).distance / 1.1;
            if (distance < contact * curve.length())
              reject("arc ", arc, " touches or crosses the boundary of the body at ", middle);
            distances.push_back(distance);
          }
        const double nearest = *std::min_element(distances.begin(), distances.end());
        if (nearest < length)
          {
            // The search for a contact is short only if it turns to the nearer half first.
            const LagrangeTables quarters(model.mesh.shape_nodes,
                                          {begin + width / 4, begin + 3 * width / 4});
            const Curve &curve = domain.curve(std::min_element(distances.begin(), distances.end()) -
                                              distances.begin());
            const auto   distance_of = [&](const Index half) {
              const Planar point = combine(quarters.values, half, face.shape.data());
              return project(curve, point - curve.origin()).distance;
            };
            const double nearer = distance_of(0) < distance_of(1) ? 0 : 1;
            for (const double half : {1 - nearer, nearer})
              pieces.emplace_back(begin + half * width / 2, width / 2);
            continue;
          }

        for (Index arc = 0; arc < domain.arcs.size(); ++arc)
          of_arcs[arc] =
            std::min(of_arcs[arc], std::sqrt(square(distances[arc]) - square(length / 2)));
        if (rule.points.size() > most_points_on_a_face)
          reject("an arc runs along the boundary of the body at ", middle, " within ", nearest,
                 ", which is far too near for the mesh");
        const UnitGaussRule &gauss =
          UnitGaussRule::of_size(rule_size(model, length, nearest, accuracy));
        for (Index q = 0; q < gauss.points.size(); ++q)
          {
            rule.points.push_back(begin + width * gauss.points[q]);
            rule.weights.push_back(width * gauss.weights[q]);
          }
      }
    return rule;
  }

  bool
  BoundaryRule::encloses(const Planar point) const
  {
    double angle = 0;
    for (const Face &face : faces)
      for (Index q = 0; q < face.points.size(); ++q)
        {
          const Planar chord = face.points[q] - point;
          angle += face.weights[q] * dot(chord, face.normals[q]) / dot(chord, chord);
        }
    return angle > pi;
  }

  BoundaryRule::Layers
  BoundaryRule::layers(const Field &displacement) const
  {
    // The tractions of the cells are right to the element's order only. The nodal forces are right
    // to twice that, so what they have in excess is added as point forces at the nodes.
    const BodyMesh         &mesh      = model.mesh;
    const Index             n         = mesh.n();
    const std::vector<Pair> tractions = model.stiffness.boundary_tractions(displacement);
    Field                   excess    = model.forces_near_boundary(displacement);

    Layers            result;
    Sources          &forces   = result[static_cast<Index>(SourceKind::force)];
    Sources          &openings = result[static_cast<Index>(SourceKind::opening)];
    std::vector<Pair> nodal(n);
    for (Index f = 0; f < faces.size(); ++f)
      {
        const Face &face = faces[f];
        const Side &side = mesh.boundary_faces[f].side;
        for (Index j = 0; j < n; ++j)
          nodal[j] = mesh.nodes[mesh.on_side(side, j)].read(displacement);
        for (Index q = 0; q < face.points.size(); ++q)
          {
            const double weight = face.weights[q];
            const Pair   force  = weight * combine(face.basis.values, q, &tractions[f * n]);
            append(face.points[q], 0, force, forces);
            for (Index j = 0; j < n; ++j)
              mesh.nodes[mesh.on_side(side, j)].add(-face.basis.values(q, j) * force, excess);

            // The field is taken as zero outside, which is the + side.
            append(face.points[q], face.normals[q],
                   -weight * combine(face.basis.values, q, nodal.data()), openings);
            const Pair slope =
              (-weight * side.orientation()) * combine(face.basis.slopes, q, nodal.data());
            openings.slope[0].push_back(slope.x);
            openings.slope[1].push_back(slope.y);
          }
      }
    for (const BodyMesh::BoundaryFace &face : mesh.boundary_faces)
      for (Index j = 0; j < n; ++j)
        if (const Index k = mesh.on_side(face.side, j);
            mesh.nodes[k].read(excess).norm_square() > 0)
          {
            append(mesh.points[k], 0, mesh.nodes[k].read(excess), forces);
            mesh.nodes[k].write({}, excess);
          }
    return result;
  }

  BoundaryRule::Reflection
  BoundaryRule::reflect(const Potential &potential, const BodyModel::Extent extent) const
  {
    const BodyMesh     &mesh = model.mesh;
    const Index         n    = mesh.n();
    std::vector<Planar> points;
    for (Index f = 0; f < faces.size(); ++f)
      {
        for (Index j = 0; j < n; ++j)
          points.push_back(mesh.points[mesh.on_side(mesh.boundary_faces[f].side, j)]);
        points.insert(points.end(), faces[f].points.begin(), faces[f].points.end());
      }
    const std::vector<FieldValue> values = potential.evaluate(points, true);

    // The unknown is the smooth field plus the potential's values at the boundary nodes. There it
    // is the total displacement, and so obeys the user's constraints, whatever they are.
    Reflection        result;
    Field             lifted(mesh.n_dofs), loads(mesh.n_dofs);
    std::vector<Pair> nodal(n);
    const FieldValue *value = values.data();
    for (Index f = 0; f < faces.size(); ++f)
      {
        const Face &face = faces[f];
        const Side &side = mesh.boundary_faces[f].side;
        for (Index j = 0; j < n; ++j, ++value)
          {
            nodal[j] = to_pair(value->displacement);
            mesh.nodes[mesh.on_side(side, j)].write(nodal[j], lifted);
          }
        double value_error = 0, slope_error = 0;
        for (Index q = 0; q < face.points.size(); ++q, ++value)
          {
            const Pair traction = to_pair(value->traction(model.medium, face.normals[q]));
            for (Index j = 0; j < n; ++j)
              mesh.nodes[mesh.on_side(side, j)].add(
                (-face.weights[q] * face.basis.values(q, j)) * traction, loads);

            const Planar tangent     = -side.orientation() * normal_of(face.normals[q]);
            const auto &[of_x, of_y] = value->gradient;
            const Pair slope =
              tangent.real() * Pair{of_x[0], of_y[0]} + tangent.imag() * Pair{of_x[1], of_y[1]};
            value_error += face.weights[q] * (to_pair(value->displacement) -
                                              combine(face.basis.values, q, nodal.data()))
                                               .norm_square();
            slope_error +=
              face.weights[q] * (slope - combine(face.basis.slopes, q, nodal.data())).norm_square();
          }
        // The energy of a trace is the geometric mean of its norms of the orders 0 and 1.
        result.unresolved.push_back(
          std::sqrt(magnitude(model.medium.mu) * std::sqrt(value_error * slope_error)));
      }

    mesh.hanging_nodes.distribute(lifted);
    Field forces = model.forces_near_boundary(lifted);
    for (Index i = 0; i < mesh.n_dofs; ++i)
      forces[i] += loads[i];
    result.response = model.respond(std::move(forces), extent);
    for (Index i = 0; i < mesh.n_dofs; ++i)
      result.response.displacement[i] -= lifted[i];
    return result;
  }

  FieldValue
  radiate(const Kernel               &kernel,
          const BoundaryRule::Layers &layers,
          const Planar                point,
          const bool                  with_gradient)
  {
    FieldValue sum{};
    for (const SourceKind kind : {SourceKind::opening, SourceKind::force})
      sum += kernel.radiate(kind, layers[static_cast<Index>(kind)], point, with_gradient);
    return sum;
  }
} // namespace arcwave::internal
