#include "boundaries/body/mesh/boundary.h"

#include "base/errors.h"
#include "geometry/distance.h"

namespace arcwave::internal
{
  namespace
  {
    constexpr Index most_points_on_a_face = 10000;

    /// A crack that leaves its mouth at less than this angle to the boundary touches it.
    constexpr double least_angle_at_mouth = 0.01;

    /// A piece is short if it has less than this share of its face, and lies within it of the
    /// length of a collar from a mouth. Its integrals still get the second accuracy.
    constexpr double short_share = 0.1, roughest = 1e-2;
    /// A short piece that ends in a mouth is cut at this share, which takes fewer points than
    /// halving. The middle of the rest is the second share of its length from the arcs.
    constexpr double layer_at_mouth = 0.25, least_ratio_if_short = 0.75;

    /// project() may overstate a distance by this factor.
    constexpr double distance_margin = 1.1;

    /// The size of the Gauss rule for a polynomial with n coefficients times a wave whose source is
    /// at a distance.
    Index
    rule_size(const double n,
              const double phase,
              const double distance_in_lengths,
              const double accuracy)
    {
      const double digits = -std::log(accuracy) / std::asinh(2 * distance_in_lengths);
      return static_cast<Index>(
        std::clamp((n + digits + phase + 4 * std::cbrt(phase)) / 2 + 2, n + 1, 100 + n));
    }

    void
    append(const Planar point, const Planar normal, const Pair &strength, Sources &sources)
    {
      sources.nodes.push_back(point, normal);
      sources.density[0].push_back(strength.x);
      sources.density[1].push_back(strength.y);
    }

    BoundaryRule::Face
    make_face(const BodyMesh &mesh, const BodyMesh::BoundaryFace &face, const UnitGaussRule &rule)
    {
      BoundaryRule::Face result{rule.points, rule.weights, {}, {}, {mesh.line_nodes, rule.points}};
      const LagrangeTables shape(mesh.shape_nodes, rule.points);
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

    /// Cuts a face until its pieces are clear of the arcs.
    class FaceCover
    {
    public:
      FaceCover(const BodyModel          &model,
                const Domain             &domain,
                const std::vector<Mouth> &mouths,
                const Index               number,
                const double              accuracy)
        : model(model)
        , domain(domain)
        , mouths(mouths)
        , face(model.mesh.boundary_faces[number])
        , accuracy(accuracy)
      {
        std::vector<double> cuts{0, 1};
        for (const Mouth &mouth : mouths)
          if (mouth.face == number)
            cuts.push_back(mouth.s);
        std::sort(cuts.begin(), cuts.end());
        for (Index k = 1; k < cuts.size(); ++k)
          if (cuts[k] > cuts[k - 1])
            cover(piece(cuts[k - 1], cuts[k] - cuts[k - 1]));
      }

      UnitGaussRule rule;

    private:
      struct Piece
      {
        double begin, width;
        Planar middle;
        double length;
        /// The nearest edge of the arcs, and the distance of the middle from it.
        const Edge *edge     = nullptr;
        double      distance = infinity;
      };

      Piece
      piece(const double begin, const double width) const
      {
        const auto [middle, tangent] =
          point_and_tangent(model.mesh.shape_nodes, face.shape, begin + width / 2);
        Piece result{begin, width, middle, width * magnitude(tangent)};
        for (const Edge &edge : domain.graph.edges)
          {
            const Curve &curve    = *edge.curve;
            double       distance = magnitude(middle - curve.origin()) - curve.disc().radius;
            if (distance < std::min(2 * curve.disc().radius, result.distance))
              distance = project(curve, middle - curve.origin()).distance / distance_margin;
            if (distance < result.distance)
              {
                result.edge     = &edge;
                result.distance = distance;
              }
          }
        return result;
      }

      void
      cover(const Piece &own)
      {
        // Beside a mouth the integrands are logarithms, so a piece counts as much as it is long.
        double from_mouth = infinity, share = 1;
        for (const Mouth &mouth : mouths)
          {
            const double distance = magnitude(own.middle - mouth.point);
            if (std::max(distance, own.length) < BoundaryRule::blind_radius(mouth, accuracy))
              return add(own, 2);
            from_mouth = std::min(from_mouth, distance);
            share      = std::min(share, distance / mouth.length);
          }
        if (own.distance < std::min(boundary_contact * domain.arcs[own.edge->arc].length(),
                                    least_angle_at_mouth * from_mouth))
          reject("arc ", domain.geometry->given_arc(own.edge->arc, own.middle),
                 " touches or crosses the boundary of the body at ", own.middle,
                 "; only the end of a crack may lie on it, or stick out by 1% of its piece");
        const bool is_short = share <= short_share && own.width <= short_share;
        if (own.distance < (is_short ? least_ratio_if_short : 1) * own.length)
          {
            // The search for a contact is short only if it turns to the nearer part first.
            const auto cut_at = [&](const double first) {
              return std::array{piece(own.begin, first * own.width),
                                piece(own.begin + first * own.width, (1 - first) * own.width)};
            };
            std::array<Piece, 2> parts  = cut_at(0.5);
            const Index          nearer = parts[0].distance < parts[1].distance ? 0 : 1;
            if (is_short && from_mouth < (0.5 + layer_at_mouth / 4) * own.length)
              parts = cut_at(nearer == 0 ? layer_at_mouth : 1 - layer_at_mouth);
            cover(parts[nearer]);
            return cover(parts[1 - nearer]);
          }
        if (rule.points.size() > most_points_on_a_face)
          reject("an arc runs along the boundary of the body at ", own.middle, " within ",
                 own.distance, ", which is far too near for the mesh");

        const double phase = model.medium.wavenumber() * own.length,
                     ratio = own.distance / own.length;
        if (!is_short)
          return add(own, rule_size(static_cast<double>(model.mesh.n()), phase, ratio, accuracy));
        // On a short piece, the higher powers of the face's polynomials are lost.
        const double digits = -std::log(std::min(accuracy / share, roughest));
        const double decay =
          std::min(std::acosh(2 * distance_margin * ratio), -std::log(own.width));
        add(own, static_cast<Index>(std::ceil((1 + digits / decay + phase) / 2)));
      }

      void
      add(const Piece &own, const Index n)
      {
        const UnitGaussRule &gauss = UnitGaussRule::of_size(n);
        for (Index q = 0; q < n; ++q)
          {
            rule.points.push_back(own.begin + own.width * gauss.points[q]);
            rule.weights.push_back(own.width * gauss.weights[q]);
          }
      }

      const BodyModel              &model;
      const Domain                 &domain;
      const std::vector<Mouth>     &mouths;
      const BodyMesh::BoundaryFace &face;
      double                        accuracy;
    };
  } // namespace

  BoundaryRule::BoundaryRule(const BodyModel          &model,
                             const Domain             &domain,
                             const std::vector<Mouth> &mouths,
                             const double              accuracy)
    : model(model)
  {
    for (Index f = 0; f < model.mesh.boundary_faces.size(); ++f)
      rules.push_back(make_face(model.mesh, model.mesh.boundary_faces[f],
                                FaceCover(model, domain, mouths, f, accuracy).rule));
    for (Index arc = 0; arc < domain.geometry->n_given_arcs; ++arc)
      if (const Planar point = domain.arcs[arc].point(0); !encloses(point))
        reject("arc ", arc, " lies outside the body or in a hole of it, at ", point);
  }

  BoundaryRule::BoundaryRule(const BodyModel &model)
    : model(model)
  {
    for (const BodyMesh::BoundaryFace &face : model.mesh.boundary_faces)
      rules.push_back(make_face(model.mesh, face,
                                UnitGaussRule::of_size(rule_size(
                                  static_cast<double>(model.mesh.n()),
                                  model.medium.wavenumber() * face.length(), 1. / 3, 1e-14))));
  }

  double
  BoundaryRule::blind_radius(const Mouth &mouth, const double accuracy)
  {
    // The two points of the last piece get a logarithm right to a tenth. They must stay on their
    // side of the crack in spite of rounding.
    constexpr double gain = 10, above_rounding = 1e3;
    return std::max(gain * accuracy * mouth.length,
                    above_rounding * epsilon * (mouth.length + magnitude(mouth.point)));
  }

  bool
  BoundaryRule::serves(const Planar point) const
  {
    return std::all_of(model.mesh.boundary_faces.begin(), model.mesh.boundary_faces.end(),
                       [&](const BodyMesh::BoundaryFace &face) {
                         return face.mean_end_distance(point) > 0.75 * face.length();
                       });
  }

  bool
  BoundaryRule::encloses(const Planar point) const
  {
    double angle = 0;
    for (const Face &face : rules)
      for (Index q = 0; q < face.points.size(); ++q)
        {
          const Planar chord = face.points[q] - point;
          angle += face.weights[q] * dot(chord, face.normals[q]) / dot(chord, chord);
        }
    return angle > pi;
  }

  BoundaryRule::Layers
  BoundaryRule::layers(const Field &displacement, const Field &volume_forces) const
  {
    // The tractions of the cells are right to the element's order only. The nodal forces are right
    // to twice that, so what they have in excess is added as point forces at the nodes.
    const BodyMesh         &mesh      = model.mesh;
    const Index             n         = mesh.n();
    const std::vector<Pair> tractions = model.stiffness.boundary_tractions(displacement);
    Field                   excess    = model.forces_near_boundary(displacement);
    add_multiple(-1, volume_forces, excess);

    Layers            result;
    Sources          &forces   = result[static_cast<Index>(SourceKind::force)];
    Sources          &openings = result[static_cast<Index>(SourceKind::opening)];
    std::vector<Pair> nodal(n);
    for (Index f = 0; f < rules.size(); ++f)
      {
        const Face &face = rules[f];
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
