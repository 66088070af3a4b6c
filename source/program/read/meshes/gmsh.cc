// The format is described in the chapter "File formats" of Gmsh's manual. No count in a file sizes
// anything here: what is stored has been read.

#include "program/read/meshes/gmsh.h"

#include "program/limits.h"
#include "program/read/meshes/gmsh_cursor.h"
#include "program/read/meshes/gmsh_elements.h"
#include "program/text.h"

#include <cmath>
#include <set>
#include <unordered_map>

namespace arcwave::io
{
  namespace
  {
    /// A cell brings at least two unknowns, so a body can have half as many cells.
    constexpr std::size_t most_elements = limits::body_unknowns;
    constexpr std::size_t most_nodes    = limits::body_unknowns;
    /// Each line of a curve is looked at once for each of its groups.
    constexpr std::size_t most_groups_of_a_curve = 256;

    constexpr GmshCursor::Type integer = GmshCursor::integer, size = GmshCursor::size,
                               real = GmshCursor::real;

    class Reader
    {
    public:
      Reader(GmshCursor &cursor, GmshMesh &mesh)
        : cursor(cursor)
        , mesh(mesh)
      {}

      void
      read()
      {
        if (cursor.at_end() || first_word_of_next_line() != "$MeshFormat")
          reject("this is not a Gmsh file of format 2 or 4");
        read_section("MeshFormat");
        while (!cursor.at_end())
          if (const std::string_view word = first_word_of_next_line(); word[0] == '$')
            read_section(std::string(word.substr(1)));
      }

    private:
      std::string_view
      first_word_of_next_line()
      {
        cursor.next_line();
        return cursor.word();
      }

      void
      read_section(const std::string &name)
      {
        if (name == "MeshFormat")
          read_format();
        else if (name == "PhysicalNames")
          return read_names();
        else if (name == "Entities")
          read_entities();
        else if (name == "Nodes" || name == "ParametricNodes")
          version < 4 ? read_nodes_2(name != "Nodes") : read_nodes_4();
        else if (name == "Elements")
          version < 4 ? read_elements_2() : read_elements_4();
        else if (name == "PartitionedEntities")
          reject("the mesh is partitioned; save it whole");
        else
          return cursor.skip_past("$End" + name);
        if (first_word_of_next_line() != "$End" + name)
          reject("$End", name, " is missing, or the section's count is wrong");
      }

      void
      read_format()
      {
        cursor.next_line();
        version = cursor.number();
        if (std::floor(version) != 2 && version != 4 && version != 4.1)
          reject("the format is ", version, "; save the mesh in format 2.2 or 4.1");
        tag_type = version > 4 ? size : integer;
        if (cursor.number() == 0)
          return;
        // That of a size_t in format 4.1, and before it that of a double.
        const unsigned int data_size = cursor.whole_number(integer);
        if (data_size != 8 && !(data_size == 4 && version > 4))
          reject("a binary mesh cannot have the data size ", data_size);
        mesh.is_binary = true;
        cursor.begin_binary(data_size);
      }

      /// Lines of text in any file: the dimension, which format 2.0 lacks, the tag and the name.
      void
      read_names()
      {
        for (std::string_view line = cursor.next_line();; line = cursor.next_line())
          {
            const std::string_view first = cursor.word();
            if (first == "$EndPhysicalNames")
              return;
            const std::size_t open = line.find('"'), close = line.rfind('"');
            if (open == close)
              continue;
            GmshCursor numbers(line.substr(0, open));
            numbers.next_line();
            const unsigned int dimension = numbers.has_left(1) ? 1 : numbers.whole_number(integer);
            mesh.names.push_back({dimension, numbers.whole_number(integer),
                                  decode(std::string(line.substr(open + 1, close - open - 1)))});
          }
      }

      /// Only the groups of curves matter.
      void
      read_entities()
      {
        cursor.next_record();
        std::array<unsigned int, 4> counts{};
        for (unsigned int &count : counts)
          count = cursor.whole_number(size);
        for (std::size_t dimension = 0; dimension < counts.size(); ++dimension)
          for (unsigned int n = counts[dimension]; n > 0; --n)
            if (cursor.next_record(); dimension == 1 || mesh.is_binary)
              read_entity(dimension);
      }

      /// Its tag, its box or point, its groups, and the entities that bound it.
      void
      read_entity(const std::size_t dimension)
      {
        const unsigned int tag = cursor.whole_number(integer);
        cursor.skip(dimension == 0 && version > 4 ? 3 : 6, real);
        const unsigned int n_groups = cursor.whole_number(size);
        if (dimension != 1)
          cursor.skip(n_groups, integer);
        for (unsigned int k = 0; dimension == 1 && k < n_groups; ++k)
          {
            std::vector<unsigned int> &groups = mesh.group_lists[list_for(tag)];
            if (groups.size() == most_groups_of_a_curve)
              reject("curve ", tag, " is in more groups than the limit of ", groups.size());
            groups.push_back(cursor.whole_number(integer));
          }
        if (dimension > 0 && mesh.is_binary)
          cursor.skip(cursor.whole_number(size), integer);
      }

      /// The position in mesh.group_lists for a curve, or in format 2 for a group.
      unsigned int
      list_for(const unsigned int tag)
      {
        const auto [entry, is_new] = lists.emplace(tag, mesh.group_lists.size());
        if (is_new)
          mesh.group_lists.emplace_back(version < 4 ? 1 : 0, tag);
        return entry->second;
      }

      void
      read_nodes_2(const bool are_parametric)
      {
        cursor.next_line();
        for (unsigned int n = cursor.whole_number(integer); n > 0; --n)
          {
            cursor.next_record();
            add_node(cursor.whole_number(integer));
            if (are_parametric)
              {
                // A node has a parameter for each dimension of its entity, but none in a volume.
                const unsigned int dimension = cursor.whole_number(integer);
                cursor.skip(1, integer);
                cursor.skip(dimension < 3 ? dimension : 0, real);
              }
          }
      }

      struct Block
      {
        /// `kind` is the type of elements, or says whether nodes are parametric.
        unsigned int dimension, entity, kind, count;
      };

      unsigned int
      count_blocks()
      {
        cursor.next_record();
        const unsigned int count = cursor.whole_number(size);
        cursor.skip(version > 4 ? 3 : 1, size);
        return count;
      }

      Block
      next_block()
      {
        cursor.next_record();
        Block block{cursor.whole_number(integer), cursor.whole_number(integer),
                    cursor.whole_number(integer), cursor.whole_number(size)};
        if (version == 4)
          std::swap(block.dimension, block.entity);
        return block;
      }

      void
      read_nodes_4()
      {
        for (unsigned int n = count_blocks(); n > 0; --n)
          {
            const Block block = next_block();
            // Format 4.1 lists the tags of a block before its coordinates.
            const bool                tags_first = version > 4;
            std::vector<unsigned int> tags;
            while (tags_first && tags.size() < block.count)
              {
                cursor.next_record();
                tags.push_back(cursor.whole_number(tag_type));
              }
            for (unsigned int k = 0; k < block.count; ++k)
              {
                cursor.next_record();
                add_node(tags_first ? tags[k] : cursor.whole_number(tag_type));
                cursor.skip(block.kind != 0 ? block.dimension : 0, real);
              }
          }
      }

      void
      add_node(const unsigned int tag)
      {
        const XY     point{{cursor.number(), cursor.number()}};
        const double z = cursor.number();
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
        if (mesh.nodes.size() == most_nodes)
          reject("there are more nodes than the limit of ", most_nodes);
        mesh.nodes.push_back(point);
      }

      /// Each element has its type and its count of tags. A binary file gives them once for a run.
      void
      read_elements_2()
      {
        cursor.next_line();
        for (unsigned int n_left = cursor.whole_number(integer); n_left > 0;)
          {
            cursor.next_record();
            cursor.skip(mesh.is_binary ? 0 : 1, integer);
            const GmshShape    shape  = shape_of(cursor.whole_number(integer));
            const unsigned int n_run  = mesh.is_binary ? cursor.whole_number(integer) : 1;
            const unsigned int n_tags = cursor.whole_number(integer);
            if (n_run > n_left)
              reject("there are more elements than the section's count");
            n_left -= n_run;
            for (unsigned int k = 0; k < n_run; ++k)
              {
                if (mesh.is_binary)
                  {
                    cursor.next_record();
                    cursor.skip(1, integer);
                  }
                const unsigned int group  = n_tags > 0 ? cursor.whole_number(integer) : 0;
                const unsigned int entity = n_tags > 1 ? cursor.whole_number(integer) : 0;
                cursor.skip(std::max(n_tags, 2U) - 2, integer);
                add_element(shape, entity, shape.n_corners == 2 ? list_for(group) : 0);
              }
          }
      }

      void
      read_elements_4()
      {
        for (unsigned int n = count_blocks(); n > 0; --n)
          {
            const Block block = next_block();
            for (unsigned int k = 0; k < block.count; ++k)
              {
                cursor.next_record();
                cursor.skip(1, tag_type);
                const GmshShape shape = shape_of(block.kind);
                add_element(shape, block.entity, shape.n_corners == 2 ? list_for(block.entity) : 0);
              }
          }
      }

      void
      add_element(const GmshShape shape, const unsigned int entity, const unsigned int group_list)
      {
        if (!cursor.has_left(shape.n_nodes))
          reject("an element of this type has ", shape.n_nodes, " nodes");
        GmshMesh::Element element{{},     shape.n_corners, shape.order,
                                  entity, group_list,      cursor.position()};
        while (element.nodes.size() < shape.n_nodes)
          {
            const unsigned int tag      = cursor.whole_number(tag_type);
            const auto         position = positions.find(tag);
            if (position == positions.end())
              reject("there is no node ", tag);
            element.nodes.push_back(position->second);
          }
        if (mesh.cells.size() + mesh.lines.size() == most_elements)
          reject("there are more elements than the limit of ", most_elements);
        // Format 2 lists a cell once for each of its groups, and reversed for a negative tag.
        if (shape.n_corners > 2 && seen[shape.n_corners - 3].insert(signature(element)).second)
          mesh.cells.push_back(std::move(element));
        else if (shape.n_corners == 2)
          mesh.lines.push_back(std::move(element));
      }

      GmshCursor      &cursor;
      GmshMesh        &mesh;
      double           version  = 0;
      GmshCursor::Type tag_type = integer;
      double           height   = 0;
      /// In mesh.nodes and in mesh.group_lists, by tag.
      std::unordered_map<unsigned int, unsigned int> positions, lists;
      /// The signatures of the triangles, and of the quadrilaterals.
      std::array<std::set<std::array<unsigned int, 4>>, 2> seen;
    };
  } // namespace

  std::string
  GmshMesh::place(const std::size_t position) const
  {
    return is_binary ? concatenate(file, ": byte ", position, " of the binary mesh") :
                       concatenate(file, ":", position);
  }

  std::string
  GmshMesh::group_title(const unsigned int tag) const
  {
    for (const GroupName &group : names)
      if (group.dimension == 1 && group.tag == tag)
        return concatenate(tag, " (", excerpt(group.name), ")");
    return concatenate(tag);
  }

  bool
  is_binary_gmsh(const std::string_view bytes)
  {
    std::istringstream header(std::string(bytes.substr(0, 100)));
    std::string        section, version, file_type;
    header >> section >> version >> file_type;
    return section == "$MeshFormat" && file_type == "1";
  }

  GmshMesh
  read_gmsh(const std::string_view contents, const std::string &file)
  {
    GmshMesh mesh;
    mesh.file = file;
    GmshCursor cursor(contents);
    located([&] { return mesh.place(cursor.position()); }, [&] { Reader(cursor, mesh).read(); });
    if (mesh.cells.empty())
      reject(file, ": the mesh has no cells; if it has physical groups, put its surfaces into one");
    return mesh;
  }
} // namespace arcwave::io
