#pragma once

#include "program/read/entries.h"
#include "program/read/meshes/gmsh.h"

namespace arcwave::io
{
  /// An item 'boundary: value' of Tractions or Displacements.
  struct BoundaryItem
  {
    /// The whole item, for messages.
    Entry entry;
    /// A number or a name, without its quotes.
    std::string boundary;
    bool        is_quoted;
    /// What follows the colon. It is empty if there is none.
    std::string value;
  };

  /// Splits the list at its semicolons. A name in quotes may hold those, and colons.
  std::vector<BoundaryItem>
  split_boundary_items(const Entry &list);

  /// The boundary id that an item gives, or that of the physical curve which it names. A Grid has
  /// no `mesh`, and no names.
  unsigned int
  find_boundary(const BoundaryItem &item, const GmshMesh *mesh, std::vector<std::string> &warnings);
} // namespace arcwave::io
