#pragma once

#include "program/read/problem/problem.h"
#include "program/run/studies/study.h"
#include "program/write/output_folder.h"
#include "support/errors.h"

#include <map>

namespace arcwave::testing
{
  /// Contents by name. The first name is that of the problem file.
  using Files = std::vector<std::pair<std::string, std::string>>;

  /// Values by "Subsection/Entry".
  using Settings = std::map<std::string, std::string>;

  /// Does all that the program does before it solves, in a folder of its own.
  inline io::Problem
  read_files(const Files &files)
  {
    struct Folder
    {
      ~Folder()
      {
        std::filesystem::remove_all(path);
      }

      std::filesystem::path path =
        std::filesystem::temp_directory_path() / io::concatenate("arcwave-test-", getpid());
    } const folder;

    std::filesystem::create_directory(folder.path);
    for (const auto &[name, contents] : files)
      io::write_file(folder.path / name, contents);
    io::Problem problem(folder.path / files[0].first);
    if (problem.body)
      app::make_body_study(problem);
    return problem;
  }

  /// A valid problem file, with some entries changed. Keys are "Subsection/Entry".
  inline std::string
  problem_with(std::map<std::string, std::string> entries)
  {
    entries.insert({{"Material/Lambda", "2"},
                    {"Material/Mu", "1"},
                    {"Material/Density", "1"},
                    {"Arcs/Curves", "crack: t, 0"},
                    {"Excitation/Angular frequencies", "3"},
                    {"Excitation/Waves", "P"},
                    {"Excitation/Angles", "30"}});
    std::string text;
    for (const auto &[key, value] : entries)
      text += "subsection " + key.substr(0, key.find('/')) + "\n  set " +
              key.substr(key.find('/') + 1) + " = " + value + "\nend\n";
    return text;
  }

  inline std::string
  body_with(std::map<std::string, std::string> entries)
  {
    entries.insert({{"Excitation/Waves", ""},
                    {"Excitation/Angles", ""},
                    {"Body/Tractions", "1: nx, ny"},
                    {"Body/Mesh file", entries.count("Body/Grid") > 0 ? "" : "plate.msh"}});
    return problem_with(entries);
  }

  inline std::string
  pulse_with(std::map<std::string, std::string> entries)
  {
    entries.insert({{"Excitation/Angular frequencies", ""},
                    {"Pulse/Shape", "sampled"},
                    {"Pulse/Signal file", "s.csv"},
                    {"Pulse/Time step", "1e-8"},
                    {"Pulse/End time", "5e-6"},
                    {"Output/Probe points", "0, 1"}});
    return problem_with(entries);
  }

  /// A square of two triangles, one of them clockwise, whose bottom is boundary 1.
  inline const std::string gmsh_square =
    "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"
    "$Nodes\n4\n1 -2 -2 0\n2 2 -2 0\n3 2 2 0\n4 -2 2 0\n$EndNodes\n"
    "$Elements\n3\n1 1 2 1 1 1 2\n2 2 2 0 1 1 2 3\n3 2 2 0 1 1 4 3\n$EndElements\n";

  /// In format 4.1, one quadrilateral of second order whose bottom, boundary 1, is curved.
  inline const std::string gmsh_lens =
    "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Entities\n0 1 0 0\n7 0 0 0 0 0 0 1 1 0\n$EndEntities\n"
    "$Nodes\n1 8 1 8\n2 1 0 8\n1\n2\n3\n4\n5\n6\n7\n8\n"
    "-2 -2 0\n2 -2 0\n2 2 0\n-2 2 0\n0 -3 0\n2 0 0\n0 2 0\n-2 0 0\n$EndNodes\n"
    "$Elements\n2 2 1 2\n1 7 8 1\n1 1 2 5\n2 1 16 1\n2 1 2 3 4 5 6 7 8\n$EndElements\n";

  inline std::string
  replaced(std::string text, const std::string &old, const std::string &fresh)
  {
    for (std::size_t at = 0; (at = text.find(old, at)) != std::string::npos; at += fresh.size())
      text.replace(at, old.size(), fresh);
    return text;
  }
} // namespace arcwave::testing
