#include "program/read/meshes/gmsh_elements.h"

#include "program/text.h"

#include <map>

namespace arcwave::io
{
  GmshShape
  shape_of(const std::size_t type)
  {
    static const std::map<std::size_t, GmshShape> shapes{{15, {1, 1, 1}},
                                                         // Lines.
                                                         {1, {2, 1, 2}},
                                                         {8, {2, 2, 3}},
                                                         {26, {2, 3, 4}},
                                                         {27, {2, 4, 5}},
                                                         {28, {2, 5, 6}},
                                                         // Triangles, with and without inner nodes.
                                                         {2, {3, 1, 3}},
                                                         {9, {3, 2, 6}},
                                                         {20, {3, 3, 9}},
                                                         {21, {3, 3, 10}},
                                                         {22, {3, 4, 12}},
                                                         {23, {3, 4, 15}},
                                                         {24, {3, 5, 15}},
                                                         {25, {3, 5, 21}},
                                                         // Quadrilaterals likewise.
                                                         {3, {4, 1, 4}},
                                                         {16, {4, 2, 8}},
                                                         {10, {4, 2, 9}},
                                                         {39, {4, 3, 12}},
                                                         {36, {4, 3, 16}},
                                                         {40, {4, 4, 16}},
                                                         {37, {4, 4, 25}},
                                                         {41, {4, 5, 20}},
                                                         {38, {4, 5, 36}}};
    const auto                                    shape = shapes.find(type);
    if (shape == shapes.end())
      reject("the element type ", type, " is no line, triangle or quadrilateral of order 1 to 5");
    return shape->second;
  }

  std::array<unsigned int, 4>
  signature(const GmshMesh::Element &cell)
  {
    std::array<unsigned int, 4> ring{};
    auto *const                 end = std::copy_n(cell.nodes.begin(), cell.n_corners, ring.data());
    std::rotate(ring.data(), std::min_element(ring.data(), end), end);
    if (ring[1] > end[-1])
      std::reverse(ring.data() + 1, end);
    return ring;
  }

  std::vector<unsigned int>
  GmshMesh::Element::edge(const unsigned int k) const
  {
    std::vector<unsigned int> result{nodes[k]};
    for (unsigned int j = 0; j + 1 < order; ++j)
      result.push_back(nodes[n_corners + k * (order - 1) + j]);
    result.push_back(nodes[(k + 1) % n_corners]);
    return result;
  }
} // namespace arcwave::io
