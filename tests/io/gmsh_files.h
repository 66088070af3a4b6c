#pragma once

// Writes meshes of first-order quadrilaterals in each of Gmsh's formats.

#include "io/files.h"

#include <cstdint>
#include <cstring>

namespace arcwave::testing
{
  struct GmshForm
  {
    double version;
    bool   is_binary = false, is_swapped = false, is_parametric = false;
    /// Of a size_t.
    int data_size = 8;
  };

  /// Nodes are numbered from 1. Curve k is the physical group k, with one line.
  struct Sketch
  {
    std::vector<io::XY>                             nodes;
    std::vector<std::array<int, 2>>                 curves;
    std::vector<std::pair<int, std::array<int, 4>>> surfaces_and_cells;
    /// The lines of $PhysicalNames.
    std::string names;

    /// A surface of one cell with nodes of its own.
    Sketch &
    add_rectangle(const double x0, const double y0, const double x1, const double y1)
    {
      const auto n = static_cast<int>(nodes.size());
      nodes.insert(nodes.end(), {{{x0, y0}}, {{x1, y0}}, {{x1, y1}}, {{x0, y1}}});
      surfaces_and_cells.push_back({n / 4 + 1, {{n + 1, n + 2, n + 3, n + 4}}});
      return *this;
    }
  };

  class GmshWriter
  {
  public:
    GmshWriter(const Sketch &sketch, const GmshForm form)
      : form(form)
    {
      bytes = io::concatenate("$MeshFormat\n", form.version, " ", form.is_binary, " ",
                              form.data_size, "\n");
      if (form.is_binary)
        integers({1});
      bytes += "\n$EndMeshFormat\n$PhysicalNames\n" +
               std::to_string(std::count(sketch.names.begin(), sketch.names.end(), '\n')) + "\n" +
               sketch.names + "$EndPhysicalNames\n$NodeData\n";
      // Data that has the bytes of line ends and of a section's start.
      integers({0x0A240A0D});
      bytes += "\n$EndNodeData\n";
      form.version < 4 ? write_2(sketch) : write_4(sketch);
      bytes += "\n$EndElements\n";
    }

    std::string bytes;

  private:
    template <typename Number>
    GmshWriter &
    put(const std::vector<Number> &numbers)
    {
      for (const Number number : numbers)
        {
          std::string raw(sizeof(number), '\0');
          std::memcpy(raw.data(), &number, raw.size());
          if (form.is_swapped)
            std::reverse(raw.begin(), raw.end());
          bytes += form.is_binary ? raw : io::to_text(static_cast<double>(number)) + " ";
        }
      return *this;
    }

    GmshWriter &
    integers(const std::vector<int> &numbers)
    {
      return put(numbers);
    }

    GmshWriter &
    sizes(const std::vector<int> &numbers)
    {
      return form.data_size == 4 ? put(numbers) :
                                   put(std::vector<std::uint64_t>(numbers.begin(), numbers.end()));
    }

    GmshWriter &
    tags(const std::vector<int> &numbers)
    {
      return form.version > 4 ? sizes(numbers) : integers(numbers);
    }

    GmshWriter &
    reals(const std::vector<double> &numbers)
    {
      return put(numbers);
    }

    GmshWriter &
    end_record()
    {
      bytes += form.is_binary ? "" : "\n";
      return *this;
    }

    void
    write_2(const Sketch &sketch)
    {
      const std::string section = form.is_parametric ? "ParametricNodes\n" : "Nodes\n";
      bytes += io::concatenate("$", section, sketch.nodes.size(), "\n");
      int tag = 0;
      for (const auto &[x, y] : sketch.nodes)
        {
          integers({++tag}).reals({x, y, 0});
          if (form.is_parametric)
            integers({tag % 3, 1}).reals(std::vector(tag % 3, 0.5));
          end_record();
        }
      bytes += io::concatenate("\n$End", section, "$Elements\n",
                               sketch.curves.size() + sketch.surfaces_and_cells.size(), "\n");
      const auto n_lines = static_cast<int>(sketch.curves.size());
      if (form.is_binary)
        integers({1, n_lines, 2});
      tag = 0;
      for (const auto &[a, b] : sketch.curves)
        {
          integers({++tag}).integers(form.is_binary ? std::vector<int>() : std::vector{1, 2});
          integers({tag, tag, a, b}).end_record();
        }
      // Cells have the tags of a partition too.
      for (const auto &[surface, cell] : sketch.surfaces_and_cells)
        integers(form.is_binary ? std::vector{3, 1, 4, ++tag} : std::vector{++tag, 3, 4})
          .integers({1, surface, 1, -2})
          .integers({cell.begin(), cell.end()})
          .end_record();
    }

    void
    begin_blocks(const int n_blocks, const int n_items)
    {
      sizes(form.version > 4 ? std::vector{n_blocks, n_items, 1, n_items} :
                               std::vector{n_blocks, n_items})
        .end_record();
    }

    void
    begin_block(const int dimension, const int entity, const int kind, const int count)
    {
      integers(form.version > 4 ? std::vector{dimension, entity} : std::vector{entity, dimension});
      integers({kind}).sizes({count}).end_record();
    }

    void
    write_4(const Sketch &sketch)
    {
      const auto n_lines = static_cast<int>(sketch.curves.size()),
                 n_nodes = static_cast<int>(sketch.nodes.size()),
                 n_cells = static_cast<int>(sketch.surfaces_and_cells.size());
      const std::vector<double> box(6, 1);
      bytes += "$Entities\n";
      sizes({1, n_lines, 1, 0}).end_record();
      integers({1}).reals(std::vector(form.version > 4 ? 3 : 6, 0.)).sizes({0}).end_record();
      for (int k = 1; k <= n_lines; ++k)
        integers({k})
          .reals(box)
          .sizes({1})
          .integers({-k})
          .sizes({2})
          .integers({1, -1})
          .end_record();
      integers({1}).reals(box).sizes({2}).integers({1, -2}).sizes({1}).integers({1}).end_record();

      bytes += "\n$EndEntities\n$Nodes\n";
      begin_blocks(1, n_nodes);
      begin_block(2, 1, form.is_parametric ? 1 : 0, n_nodes);
      for (int k = 1; form.version > 4 && k <= n_nodes; ++k)
        tags({k}).end_record();
      int tag = 0;
      for (const auto &[x, y] : sketch.nodes)
        tags(std::vector(form.version > 4 ? 0 : 1, ++tag))
          .reals({x, y, 0})
          .reals(std::vector(form.is_parametric ? 2 : 0, 0.5))
          .end_record();

      bytes += "\n$EndNodes\n$Elements\n";
      begin_blocks(n_lines + n_cells, n_lines + n_cells);
      tag = 0;
      for (const auto &[a, b] : sketch.curves)
        {
          begin_block(1, ++tag, 1, 1);
          tags({tag, a, b}).end_record();
        }
      for (const auto &[surface, cell] : sketch.surfaces_and_cells)
        {
          begin_block(2, surface, 3, 1);
          tags({++tag}).tags({cell.begin(), cell.end()}).end_record();
        }
    }

    const GmshForm form;
  };
} // namespace arcwave::testing
