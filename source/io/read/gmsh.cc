// The format is described in the chapter "File formats" of Gmsh's manual.

#include "io/read/gmsh.h"

#include "io/text.h"

#include <cmath>
#include <map>
#include <unordered_map>

namespace arcwave::io
{
  namespace
  {
    struct Shape
    {
      unsigned int n_corners, order, n_nodes;
    };

    Shape
    shape_of(const std::size_t type)
    {
      static const std::map<std::size_t, Shape> shapes{{15, {1, 1, 1}},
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
      const auto                                shape = shapes.find(type);
      if (shape == shapes.end())
        reject("the element type ", type, " is no line, triangle or quadrilateral of order 1 to 5");
      return shape->second;
    }

    /// Steps through the lines that are not empty, and reads the words of the present one.
    class Cursor
    {
    public:
      explicit Cursor(const std::string_view text)
        : rest(text)
      {}

      bool
      at_end() const
      {
        return rest.find_first_not_of(" \t\n") == std::string_view::npos;
      }

      /// Returns the first word.
      std::string_view
      next_line()
      {
        if (at_end())
          reject("the file ends too early");
        for (words.clear(); words.empty(); ++line_number)
          {
            std::string_view line = rest.substr(0, rest.find('\n'));
            rest.remove_prefix(std::min(line.size() + 1, rest.size()));
            while (!(line = trim(line)).empty())
              line.remove_prefix(
                words.emplace_back(line.substr(0, line.find_first_of(" \t"))).size());
          }
        return words[0];
      }

      std::size_t
      n_words() const
      {
        return words.size();
      }

      double
      number(const std::size_t k) const
      {
        if (k >= words.size())
          reject("the line has too few numbers");
        const std::optional<double> value = to_number(words[k]);
        if (!value)
          reject(excerpt(words[k]), " is not a finite number");
        return *value;
      }

      /// Drops the sign, which a tag may have for its direction.
      unsigned int
      whole_number(const std::size_t k) const
      {
        const double value = std::abs(number(k));
        if (value != std::floor(value) || value > 2e9)
          reject(excerpt(words[k]), " is not a whole number of at most 2e9");
        return static_cast<unsigned int>(value);
      }

      unsigned int
      count_on_next_line()
      {
        next_line();
        return whole_number(0);
      }

      std::size_t line_number = 0;

    private:
      std::string_view              rest;
      std::vector<std::string_view> words;
    };

    class Reader
    {
    public:
      Reader(Cursor &cursor, GmshMesh &mesh)
        : cursor(cursor)
        , mesh(mesh)
      {}

      void
      read()
      {
        if (cursor.at_end() || cursor.next_line() != "$MeshFormat")
          reject("this is not a Gmsh file of format 2 or 4");
        read_section("MeshFormat");
        while (!cursor.at_end())
          if (const std::string_view word = cursor.next_line(); word[0] == '$')
            read_section(std::string(word.substr(1)));
      }

    private:
      void
      read_section(const std::string &name)
      {
        if (name == "MeshFormat")
          read_format();
        else if (name == "Entities")
          read_entities();
        else if (name == "Nodes")
          read_nodes();
        else if (name == "Elements")
          read_elements();
        else if (name == "PartitionedEntities")
          reject("the mesh is partitioned; save it whole");
        else
          {
            while (cursor.next_line() != "$End" + name)
              continue;
            return;
          }
        if (cursor.next_line() != "$End" + name)
          reject("$End", name, " is missing, or the section's count is wrong");
      }

      void
      read_format()
      {
        cursor.next_line();
        version = cursor.number(0);
        if (std::floor(version) != 2 && version != 4 && version != 4.1)
          reject("the format is ", version, "; save the mesh in format 2.2 or 4.1");
        if (cursor.number(1) != 0)
          reject("the mesh is binary; save it as text");
      }

      /// Only the groups of curves matter. Each follows its tag and its bounding box.
      void
      read_entities()
      {
        cursor.next_line();
        const std::array counts{cursor.whole_number(0), cursor.whole_number(1),
                                cursor.whole_number(2), cursor.whole_number(3)};
        for (std::size_t dimension = 0; dimension < counts.size(); ++dimension)
          for (unsigned int n = counts[dimension]; n > 0; --n)
            {
              cursor.next_line();
              for (std::size_t k = 0; dimension == 1 && k < cursor.whole_number(7); ++k)
                groups_of_curves[cursor.whole_number(0)].push_back(cursor.whole_number(8 + k));
            }
      }

      /// Format 2 has one block, whose header is the section's.
      template <typename ReadBlock>
      void
      read_blocks(const ReadBlock &read_block)
      {
        const unsigned int count = cursor.count_on_next_line();
        if (version < 4)
          return read_block(count);
        for (unsigned int block = 0; block < count; ++block)
          {
            cursor.next_line();
            read_block(cursor.whole_number(3));
          }
      }

      void
      read_nodes()
      {
        read_blocks([&](const unsigned int n_nodes) {
          // Format 4.1 lists the tags of a block before its coordinates.
          const bool                tags_first = version > 4;
          std::vector<unsigned int> tags;
          while (tags_first && tags.size() < n_nodes)
            tags.push_back(cursor.count_on_next_line());
          for (unsigned int k = 0; k < n_nodes; ++k)
            {
              cursor.next_line();
              add_node(tags_first ? tags[k] : cursor.whole_number(0), tags_first ? 0 : 1);
            }
        });
      }

      void
      add_node(const unsigned int tag, const std::size_t first_word)
      {
        const XY     point{{cursor.number(first_word), cursor.number(first_word + 1)}};
        const double z = cursor.number(first_word + 2);
        if (std::max(std::abs(point[0]), std::abs(point[1])) > 1e30)
          reject("the node lies beyond the largest coordinate, 1e30");
        if (mesh.nodes.empty())
          height = z;
        else if (std::abs(z - height) >
                 1e-6 * std::hypot(point[0] - mesh.nodes[0][0], point[1] - mesh.nodes[0][1]) +
                   1e-12 * std::abs(height))
          reject("the mesh must lie in a plane of constant z, and has z = ", height,
                 " and z = ", z);
        if (!positions.emplace(tag, mesh.nodes.size()).second)
          reject("node ", tag, " is listed twice");
        mesh.nodes.push_back(point);
      }

      void
      read_elements()
      {
        read_blocks([&](const unsigned int n_elements) {
          const unsigned int entity = version < 4 ? 0 : cursor.whole_number(version > 4 ? 1 : 0);
          const unsigned int type   = version < 4 ? 0 : cursor.whole_number(2);
          for (unsigned int k = 0; k < n_elements; ++k)
            {
              cursor.next_line();
              if (version >= 4)
                add_element(shape_of(type), 1, groups_of_curves[entity]);
              else
                add_element(shape_of(cursor.whole_number(1)), 3 + cursor.whole_number(2),
                            {cursor.whole_number(2) > 0 ? cursor.whole_number(3) : 0});
            }
        });
      }

      void
      add_element(const Shape                      shape,
                  const std::size_t                first_word,
                  const std::vector<unsigned int> &groups)
      {
        if (cursor.n_words() != first_word + shape.n_nodes)
          reject("an element of this type has ", shape.n_nodes, " nodes");
        GmshMesh::Element element{{}, shape.n_corners, shape.order, {}, cursor.line_number};
        for (std::size_t k = first_word; k < cursor.n_words(); ++k)
          {
            const auto position = positions.find(cursor.whole_number(k));
            if (position == positions.end())
              reject("there is no node ", cursor.whole_number(k));
            element.nodes.push_back(position->second);
          }
        if (shape.n_corners > 2)
          mesh.cells.push_back(std::move(element));
        else if (shape.n_corners == 2)
          mesh.lines.emplace_back(std::move(element)).groups = groups;
      }

      Cursor   &cursor;
      GmshMesh &mesh;
      double    version = 0;
      double    height  = 0;
      /// In mesh.nodes, by tag.
      std::unordered_map<unsigned int, unsigned int>    positions;
      std::map<unsigned int, std::vector<unsigned int>> groups_of_curves;
    };
  } // namespace

  std::vector<unsigned int>
  GmshMesh::Element::edge(const unsigned int k) const
  {
    std::vector<unsigned int> result{nodes[k]};
    for (unsigned int j = 0; j + 1 < order; ++j)
      result.push_back(nodes[n_corners + k * (order - 1) + j]);
    result.push_back(nodes[(k + 1) % n_corners]);
    return result;
  }

  std::string
  GmshMesh::place(const Element &element) const
  {
    return concatenate(file, ":", element.line_number);
  }

  GmshMesh
  read_gmsh(const std::string_view text, const std::string &file)
  {
    GmshMesh mesh{file, {}, {}, {}};
    Cursor   cursor(text);
    located([&] { return concatenate(file, ":", std::max<std::size_t>(cursor.line_number, 1)); },
            [&] { Reader(cursor, mesh).read(); });
    if (mesh.cells.empty())
      reject(file, ": the mesh has no cells; if it has physical groups, put its surfaces into one");
    return mesh;
  }
} // namespace arcwave::io
