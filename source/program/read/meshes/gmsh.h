#pragma once

#include "program/request.h"

namespace arcwave::io
{
  /// The cells and lines of a Gmsh file. A tag's sign gives only a direction, and is dropped.
  struct GmshMesh
  {
    struct Element
    {
      /// Positions in GmshMesh::nodes: the corners, and then those inside each edge in turn.
      std::vector<unsigned int> nodes;
      unsigned int              n_corners;
      unsigned int              order;
      /// The tag of its curve or surface, or 0.
      unsigned int entity;
      /// The position of a line's physical tags in GmshMesh::group_lists.
      unsigned int group_list;
      /// Its line in the file, or its byte if that is binary.
      std::size_t position;

      /// The nodes from corner k to the next corner.
      std::vector<unsigned int>
      edge(unsigned int k) const;
    };

    struct GroupName
    {
      unsigned int dimension, tag;
      std::string  name;
    };

    std::string     file;
    bool            is_binary = false;
    std::vector<XY> nodes;
    /// A cell that the file repeats is here once.
    std::vector<Element> cells, lines;
    /// The first is empty.
    std::vector<std::vector<unsigned int>> group_lists{{}};
    std::vector<GroupName>                 names;

    /// The file, with the line or the byte.
    std::string
    place(std::size_t position) const;

    /// The tag of a physical curve, with its name if it has one.
    std::string
    group_title(unsigned int tag) const;
  };

  /// Whether the header of a Gmsh file says so.
  bool
  is_binary_gmsh(std::string_view bytes);

  /// Reads the formats 2 and 4, from decoded text or from the bytes of a binary file.
  /// dealii::GridIn takes no curved elements, names no line, and leaves a damaged file to
  /// assertions that a Release build lacks.
  GmshMesh
  read_gmsh(std::string_view contents, const std::string &file);
} // namespace arcwave::io
