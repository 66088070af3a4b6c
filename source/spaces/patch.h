#pragma once

#include "spaces/discretization.h"

namespace arcwave::internal
{
  /// Some scaled functions of any networks, with the elements on which they live.
  struct Patch
  {
    /// All functions of a basis.
    explicit Patch(const Basis &basis);

    Patch() = default;

    struct Member
    {
      const Element *element;
      /// Functions are counted within the patch, and the factors hold their scales.
      std::vector<Basis::Link> links;
      /// Whether the element is a whole series, whose functions are then all in this patch.
      bool is_series;
    };

    std::vector<Member> members;
    Index               n_functions = 0;
  };

  /// The functions of a discretization, dealt out to patches of neighbouring elements. A function
  /// that lives on several elements goes with the shortest.
  struct Patchwork
  {
    /// The patches are the leaves of the tree, which are all at one depth and have on average at
    /// most `patch_size` unknowns.
    Patchwork(const Discretization &space, Index patch_size);

    /// Of the elements.
    DiscTree           tree;
    std::vector<Patch> patches;
    /// The unknowns in the order of the patches, and where those of each patch begin, with the end.
    std::vector<Index> order, offsets;
  };
} // namespace arcwave::internal
