#pragma once

#include "boundaries/body/boundary_points.h"
#include "boundaries/body/loads/volume_load.h"

namespace arcwave::internal
{
  /// The body's side of the coupling: the finite element field that answers a field of the arcs,
  /// and the sources on the boundary through which the arcs feel it.
  ///
  /// Those sources are Somigliana's, with the tractions of the total field less those of the arcs.
  /// On a free face that leaves no part to the stress of the cells, and the whole is Galerkin's
  /// method for the sum of both spaces.
  class Reflector
  {
  public:
    /// Keeps the reference to the model. Rejects what BoundaryRule does, and a mouth on a spring.
    Reflector(const BodyModel          &model,
              const Domain             &domain,
              const std::vector<Mouth> &mouths,
              double                    accuracy);

    /// The smooth field that restores the conditions on the boundary.
    BodyModel::Response
    reflect(const BoundaryVector &trace, BodyModel::Extent extent) const;

    /// For the sum of a field of the arcs and of its reflection, or a rigid motion more.
    BoundaryVector
    sources_of_echo(const BoundaryVector &trace, const Field &reflection) const;

    struct LoadSources
    {
      BoundaryVector sources;
      /// For each face at a mouth, the forces at its ends that may belong to either lip.
      std::vector<double> unplaced;
    };

    /// For the body without arcs.
    LoadSources
    sources_of_load(const Field &displacement, const VolumeLoad &volume) const;

    /// The most that the nodal values on a face miss of a trace: at a mouth, about its opening.
    double
    largest_gap(Index face, const BoundaryVector &trace) const;

    /// For each boundary face, the energy norm of what the mesh cannot represent of the trace.
    std::vector<double>
    unresolved(const BoundaryVector &trace, const Field &reflection) const;

    /// Green's identity over the boundary, as the sources for which it is their work on another
    /// field.
    BoundaryVector
    sources_of_identity(const BoundaryVector &trace) const;

    const BodyModel     &model;
    const BoundaryRule   rule;
    const BoundaryPoints places;

  private:
    /// Adds a force at each point of a face's rule to the nodal forces, with a sign.
    void
    add_to_nodes(Index face, const Pair *densities, double sign, Field &forces) const;

    /// The same for the tractions of a trace, on all faces.
    void
    add_tractions(const BoundaryVector &trace, double sign, Field &forces) const;

    /// Adds the polynomial of two degrees less than the element's whose nodal forces inside the
    /// face are the given ones. At its ends those of the next face are mixed in.
    void
    add_recovered(Index face, const Field &forces, Pair *densities) const;

    /// Tractions with the nodal forces inside each face, from a guess. Returns what they leave of
    /// those at the ends of the faces.
    Field
    fit_tractions(Field nodal_forces, std::vector<Pair> &densities) const;

    /// The values of a field at the points of a face's rule.
    std::vector<Pair>
    interpolated(Index face, const Field &field) const;

    /// A field with the trace's values at the nodes of the boundary, and none elsewhere.
    Field
    lifted(const BoundaryVector &trace) const;

    /// The part of the trace that its nodal values miss, at the points of a face's rule.
    std::vector<Pair>
    gaps(Index face, const BoundaryVector &trace, const Field &lifted) const;

    /// The same in the directions that are held.
    std::vector<Pair>
    slip(Index face, const BoundaryVector &trace, const Field &lifted) const;

    /// `densities` are tractions times the speed of the face, in the order of the rule. What the
    /// nodal forces have in excess of them becomes point forces.
    BoundaryVector
    sources(const Field             &displacement,
            const std::vector<Pair> &densities,
            Field                    nodal_forces) const;

    /// From the nodal forces inside a face to the recovered traction at those nodes.
    Table recovery;
    /// From there to the points of each face's rule.
    std::vector<Table> from_inner_nodes;
    /// For each face, orthonormal directions in which the constraints hold it.
    std::vector<std::vector<Planar>> held;
    /// Whether a face has a mouth, and whether it has one between its ends.
    std::vector<bool> is_at_mouth, is_split;
    /// The stiffness, times the length of a face, that keeps it from slipping between its nodes.
    double penalty = 0;
  };
} // namespace arcwave::internal
