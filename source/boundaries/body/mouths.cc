#include "boundaries/body/mouths.h"

#include "geometry/distance.h"

#include <boost/pending/disjoint_sets.hpp>

#include <optional>

namespace arcwave::internal
{
  namespace
  {
    /// An end that sticks out by less than this share of its piece is a slip, and is trimmed.
    constexpr double longest_stub = 0.01;
    /// The manifold is known to this share of its distance from the mapped face.
    constexpr double manifold_error = 0.05;

    /// In radians. A collar leaves the boundary at this angle at least, in air of at least the
    /// second angle.
    constexpr double least_angle = 0.05, least_air = 0.2;
    /// A collar keeps these shares of the distance that it would have from a straight boundary,
    /// and of the distance between two mouths from the other collar.
    constexpr double clearance_of_boundary = 0.8, clearance_of_collars = 0.3;

    /// The point of a face that is nearest to another.
    struct Foot
    {
      Index  face = 0;
      double s    = 0;
      Planar point, tangent;
      double distance = infinity;
    };

    /// On the polynomial through `points` at `nodes`.
    Foot
    foot_on(const std::vector<double> &nodes,
            const std::vector<Planar> &points,
            const Planar               target)
    {
      constexpr int most_steps = 30;

      Foot foot{0, 0.5, {}, {}};
      for (int step = 0; step < most_steps; ++step)
        {
          std::tie(foot.point, foot.tangent) = point_and_tangent(nodes, points, foot.s);
          const double next                  = std::clamp(
                             foot.s + dot(target - foot.point, foot.tangent) / std::norm(foot.tangent), 0., 1.);
          if (std::abs(next - foot.s) < 4 * epsilon || step + 1 == most_steps)
            break;
          foot.s = next;
        }
      foot.distance = magnitude(target - foot.point);
      return foot;
    }

    /// Its distance is infinite if it would be above `horizon`.
    Foot
    foot_on_boundary(const BodyMesh &mesh, const Planar target, const double horizon)
    {
      Foot best;
      for (Index f = 0; f < mesh.boundary_faces.size(); ++f)
        if (const BodyMesh::BoundaryFace &face = mesh.boundary_faces[f];
            face.mean_end_distance(target) < std::min(horizon + face.gap, best.distance) +
                                               magnitude(face.shape.back() - face.shape.front()))
          if (const Foot foot = foot_on(mesh.shape_nodes, face.shape, target);
              foot.distance < best.distance)
            (best = foot).face = f;
      return best;
    }

    Planar
    outward_normal(const BodyMesh &mesh, const Foot &foot)
    {
      return mesh.boundary_faces[foot.face].side.orientation() * normal_of(foot.tangent) /
             magnitude(foot.tangent);
    }

    /// Where a crack that ends at `end` in the unit `direction` meets the boundary, if that is
    /// where it was meant to end.
    std::optional<Foot>
    find_mouth(const BodyMesh &mesh, const Planar end, const Planar direction, const double length)
    {
      constexpr int n_steps = 8;

      const double contact = boundary_contact * length;
      Foot         foot    = foot_on_boundary(mesh, end, longest_stub * length);
      if (foot.distance == infinity)
        return {};
      const BodyMesh::BoundaryFace &face = mesh.boundary_faces[foot.face];
      // Beside a sharp notch, a point of the solid may lie before a face, but not straight before
      // it.
      constexpr double straight = 0.99;
      const bool       is_stub =
        foot.distance < longest_stub * length &&
        dot(end - foot.point, outward_normal(mesh, foot)) > straight * foot.distance;
      if (foot.distance > contact && !is_stub &&
          foot_on(UnitGaussRule::of_size(face.ideal.size()).points, face.ideal, end).distance >
            contact + manifold_error * face.gap)
        return {};

      // Along its own direction, so that a straight piece keeps its line and its junctions.
      const Foot nearest = foot;
      Planar     point   = end;
      for (int step = 0; step < n_steps && foot.distance > 0; ++step)
        {
          const Planar normal = outward_normal(mesh, foot);
          if (dot(direction, normal) < least_angle)
            return nearest.distance <= contact ? std::optional(nearest) : std::nullopt;
          point -= direction * (dot(point - foot.point, normal) / dot(direction, normal));
          foot = foot_on_boundary(mesh, point, length);
        }
      if (foot.distance > contact || magnitude(foot.point - end) > length / 2)
        return nearest.distance <= contact ? std::optional(nearest) : std::nullopt;
      return foot;
    }

    /// A mouth beside a vertex of the mesh lies on it, since the boundary may have a corner there.
    void
    snap_to_vertex(const BodyMesh &mesh, const double contact, Foot &foot)
    {
      const std::vector<Planar> &shape  = mesh.boundary_faces[foot.face].shape;
      const Planar               vertex = foot.s < 0.5 ? shape.front() : shape.back();
      if (magnitude(foot.point - vertex) < contact)
        {
          foot.s     = std::round(foot.s);
          foot.point = vertex;
        }
    }

    /// Shears a piece so that its end t lies on a point.
    std::shared_ptr<const Curve>
    with_end_at(const Curve &piece, const double t, const Planar point)
    {
      const Planar way    = point - piece.origin() - piece.local_point(t);
      Series       series = piece.series();
      series[0] += way / 2.;
      series[1] += t * way / 2.;
      return std::make_shared<const Curve>(piece.origin(), std::move(series), piece.uncertainty());
    }

    /// A straight collar that is yet to find its length.
    struct Ray
    {
      Planar begin, direction;
      double length;
      /// Its distance from a straight boundary, over the way along it.
      double rise;

      std::shared_ptr<const Curve>
      segment() const
      {
        return make_segment(begin, begin + length * direction);
      }
    };

    /// It goes straight on if there is air that way, and otherwise halves the air.
    Ray
    ray_from(const BodyMesh &mesh, const Mouth &mouth)
    {
      const std::array<Lip, 2> lips = lips_of(mesh, mouth);
      const Planar             back = lips[0].direction, ahead = lips[1].direction;
      const auto               angle_to = [&](const Planar direction) {
        return pi + std::arg(-direction / back);
      };
      const double air = angle_to(ahead);
      if (!(air > least_air && air < 2 * pi - least_angle))
        reject("arc ", mouth.arc, " ends at ", mouth.point,
               ", where the boundary of the body has a slit or a cusp");
      double angle = angle_to(mouth.direction);
      if (angle < least_angle || angle > air - least_angle)
        angle = air / 2;
      return {mouth.point,
              angle == air / 2 ? std::polar(1., std::arg(back) + angle) : mouth.direction,
              mouth.length, std::sin(std::min({angle, air - angle, pi / 2}))};
    }

    bool
    is_clear_of_boundary(const BodyMesh &mesh, const Ray &ray)
    {
      // Steps that are shorter than the clearance cannot pass through a wall. What comes before the
      // first is left to the boundary's quadrature, which refuses a contact.
      constexpr double first_share = 0.01;
      for (double way = ray.length; way > first_share * ray.length;)
        {
          const double wanted = clearance_of_boundary * ray.rise * way;
          if (foot_on_boundary(mesh, ray.begin + way * ray.direction, wanted).distance < wanted)
            return false;
          way -= wanted;
        }
      return true;
    }

    void
    shorten(const BodyMesh &mesh, const std::vector<Mouth> &mouths, std::vector<Ray> &rays)
    {
      constexpr double step = 0.8;
      for (Index k = 0; k < rays.size(); ++k)
        while (!is_clear_of_boundary(mesh, rays[k]))
          if ((rays[k].length *= step) < boundary_contact * mouths[k].length)
            reject("arc ", mouths[k].arc, " ends at ", mouths[k].point,
                   ", where the body leaves it no air");
      for (Index k = 0; k < rays.size(); ++k)
        for (Index j = 0; j < k; ++j)
          for (const double least = clearance_of_collars * magnitude(rays[k].begin - rays[j].begin);
               closest_approach({rays[k].segment().get()}, {rays[j].segment().get()}, least, least)
                 .distance < least;)
            rays[rays[k].length > rays[j].length ? k : j].length *= step;
    }
  } // namespace

  std::array<Lip, 2>
  lips_of(const BodyMesh &mesh, const Mouth &mouth)
  {
    std::array<Lip, 2> lips{};
    for (Index f = 0; f < mesh.boundary_faces.size(); ++f)
      for (const double end : {0., 1.})
        if (const BodyMesh::BoundaryFace &face = mesh.boundary_faces[f];
            f == mouth.face ? mouth.s != 1 - end :
                              (mouth.s == 0 || mouth.s == 1) &&
                                magnitude((end == 0 ? face.shape.front() : face.shape.back()) -
                                          mouth.point) < boundary_contact * face.length())
          {
            const double sign                                = end == 0 ? 1 : -1;
            lips[sign * face.side.orientation() > 0 ? 1 : 0] = {
              f, sign *
                   point_and_tangent(mesh.shape_nodes, face.shape, f == mouth.face ? mouth.s : end)
                     .second};
          }
    return lips;
  }

  std::vector<Mouth>
  open_mouths(const BodyMesh &mesh, std::vector<ArcDefinition> &arcs)
  {
    std::vector<Mouth>  mouths;
    std::vector<Planar> given_ends;
    for (Index number = 0; number < arcs.size(); ++number)
      for (const double t : {-1., 1.})
        {
          ArcDefinition                &arc   = arcs[number];
          std::shared_ptr<const Curve> &piece = t < 0 ? arc.pieces.front() : arc.pieces.back();
          const Planar                  end = piece->point(t), velocity = piece->velocity(t);
          const double                  contact   = boundary_contact * piece->length();
          const Planar                  direction = t * velocity / magnitude(velocity);
          const Index                   known =
            std::find_if(given_ends.begin(), given_ends.end(),
                         [&](const Planar other) { return magnitude(other - end) < contact; }) -
            given_ends.begin();
          if (known == mouths.size())
            {
              std::optional<Foot> foot = find_mouth(mesh, end, direction, piece->length());
              if (!foot)
                continue;
              snap_to_vertex(mesh, contact, *foot);
              mouths.push_back({foot->point, foot->face, foot->s, number, direction, arc.length()});
              given_ends.push_back(end);
            }
          if (arc.condition.is_rigid())
            reject("arc ", number, " touches or crosses the boundary of the body at ", end,
                   ", which a rigid arc may not");
          piece = with_end_at(*piece, t, mouths[known].point);
        }

    std::vector<Ray> rays;
    rays.reserve(mouths.size());
    for (const Mouth &mouth : mouths)
      rays.push_back(ray_from(mesh, mouth));
    shorten(mesh, mouths, rays);
    for (Index k = 0; k < rays.size(); ++k)
      {
        mouths[k].length = rays[k].length;
        arcs.emplace_back(rays[k].segment(), Condition::Type::collar);
      }
    return mouths;
  }

  void
  require_one_piece(const BodyMesh           &mesh,
                    const std::vector<Mouth> &mouths,
                    const std::vector<Index> &network_of_arc)
  {
    if (mouths.size() < 2)
      return;
    // The nodes of each loop of the boundary are one set, and a piece lies within any further loop.
    const auto node = [&](const Index face, const Index j) {
      return mesh.boundary_node(face, j).x;
    };
    boost::disjoint_sets_with_storage<> sets(mesh.n_dofs + network_of_arc.size());
    for (Index face = 0; face < mesh.boundary_faces.size(); ++face)
      sets.union_set(node(face, 0), node(face, mesh.n() - 1));
    for (const Mouth &mouth : mouths)
      {
        const Index loop = node(mouth.face, 0), network = mesh.n_dofs + network_of_arc[mouth.arc];
        if (sets.find_set(loop) == sets.find_set(network))
          reject("arc ", mouth.arc, " cuts the body in two, at ", mouth.point);
        sets.union_set(loop, network);
      }
  }
} // namespace arcwave::internal
