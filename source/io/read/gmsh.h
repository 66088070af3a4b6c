#pragma once

#include "io/request.h"

namespace arcwave::io
{
  /// The cells and lines of a Gmsh file, as it lists them.
  struct GmshMesh
  {
    struct Element
    {
      /// Positions in GmshMesh::nodes: the corners, and then those inside each edge in turn.
      std::vector<unsigned int> nodes;
      unsigned int              n_corners;
      unsigned int              order;
      /// The physical tags, of which there may be none.
      std::vector<unsigned int> groups;
      std::size_t               line_number;

      /// The nodes from corner k to the next corner.
      std::vector<unsigned int>
      edge(unsigned int k) const;
    };

    std::string          file;
    std::vector<XY>      nodes;
    std::vector<Element> cells, lines;

    /// The file and the line of an element.
    std::string
    place(const Element &element) const;
  };

  /// Reads the text formats 2 and 4. dealii::GridIn takes no curved elements, names no line, and
  /// leaves a damaged file to assertions that a Release build lacks.
  GmshMesh
  read_gmsh(std::string_view text, const std::string &file);
} // namespace arcwave::io
