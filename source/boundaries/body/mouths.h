#pragma once

// Cracks that end on the boundary of a body.
//
// An opening that stops at its mouth would leave the finite elements a field with a jump. So a
// collar carries each such crack on into the air, where its opening fades out.

#include "boundaries/body/mesh/mesh.h"
#include "geometry/arc_definition.h"

namespace arcwave::internal
{
  /// An arc touches the boundary if it comes this near, relative to its length.
  constexpr double boundary_contact = 1e-6;

  struct Mouth
  {
    Planar point;
    /// A boundary face that holds it, and its parameter there.
    Index  face;
    double s;
    /// A crack that ends in it, and the direction in which that would go on.
    Index  arc;
    Planar direction;
    /// That of the collar, over which the fields round the mouth vary.
    double length;
  };

  /// The boundary on one side of a mouth: a face, and the direction in which it leaves.
  struct Lip
  {
    Index  face;
    Planar direction;
  };

  /// The air lies counter-clockwise from the first to the second.
  std::array<Lip, 2>
  lips_of(const BodyMesh &mesh, const Mouth &mouth);

  /// Moves the ends of cracks that lie on the boundary exactly onto it, and appends a collar for
  /// each mouth. Rejects a rigid arc that ends there.
  std::vector<Mouth>
  open_mouths(const BodyMesh &mesh, std::vector<ArcDefinition> &arcs);

  /// Rejects cracks that cut a piece off the body. `network_of_arc` says which are connected.
  void
  require_one_piece(const BodyMesh           &mesh,
                    const std::vector<Mouth> &mouths,
                    const std::vector<Index> &network_of_arc);
} // namespace arcwave::internal
