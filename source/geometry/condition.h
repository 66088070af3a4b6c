#pragma once

#include "base/nodes.h"

#include <arcwave/types.h>

namespace arcwave::internal
{
  /// Traction over opening, across a crack and along it. Pulses make it complex.
  struct FaceStiffness
  {
    Complex normal, shear;

    bool
    is_zero() const
    {
      return normal == 0. && shear == 0.;
    }
  };

  /// The boundary condition on an arc, or on an edge of one.
  struct Condition
  {
    enum class Type
    {
      /// Its faces bear the traction of their stiffness, if they have any.
      crack,
      /// A closed crack whose inside is a hole, and not part of the solid.
      wall,
      /// A crack that is not the user's, and stands for a stretch of a free surface or for the air
      /// beyond a mouth. Its ends are no tips, and no load acts on it.
      collar,
      rigid
    };

    Condition(const Type type)
      : type(type)
    {}

    Condition(const ArcKind kind)
      : type(kind == ArcKind::rigid ? Type::rigid : Type::crack)
    {}

    bool
    is_crack() const
    {
      return type == Type::crack;
    }

    bool
    is_wall() const
    {
      return type == Type::wall;
    }

    bool
    is_collar() const
    {
      return type == Type::collar;
    }

    bool
    is_rigid() const
    {
      return type == Type::rigid;
    }

    /// The unknown, with which it radiates.
    SourceKind
    density() const
    {
      return is_rigid() ? SourceKind::force : SourceKind::opening;
    }

    /// As the public classes name it.
    ArcKind
    kind() const
    {
      return is_rigid() ? ArcKind::rigid : ArcKind::crack;
    }

    Type          type;
    FaceStiffness stiffness{};
  };
} // namespace arcwave::internal
