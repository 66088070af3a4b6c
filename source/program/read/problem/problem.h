#pragma once

#include "base/common/formula.h"
#include "program/read/data_file.h"
#include "program/read/meshes/quad_mesh.h"

#include <arcwave/arrangement.h>
#include <arcwave/pulse.h>
#include <arcwave/shape_fit.h>

#include <cstdint>

namespace arcwave::io
{
  /// The subsection Body. The entries are kept for the messages about the mesh.
  struct BodyRequest
  {
    struct Condition
    {
      Entry        entry;
      unsigned int boundary_id;
      /// Of x, y, nx and ny. A displacement may leave a component free.
      std::array<std::optional<common::Formula>, 2> components;
    };

    /// `Grid` or `Mesh file`.
    Entry                   source;
    std::optional<QuadMesh> file_mesh;
    Entry                   refinements;
    unsigned int            element_degree;
    std::vector<Condition>  tractions, displacements;
    /// Of x and y. The strain is the first component of its own.
    std::optional<Condition> volume_force{}, thermal_strain{};
    double                   face_pressure = 0;
  };

  /// Some of the parameters, and the arcs as a function of those.
  struct Variation
  {
    /// The entry that lists them.
    Entry                    entry;
    std::vector<std::string> names;
    std::vector<double>      values;
    ParametricArcs           arcs;

    /// The names as messages give them.
    std::vector<std::string>
    quoted_names() const;

    /// Calls `action`, and blames the entry for the bad input that it finds. The library counts
    /// parameters, and this names them.
    void
    run(const std::function<void()> &action) const;
  };

  /// The subsection Fit.
  struct FitRequest
  {
    Variation unknowns;
    /// Without those of the solves.
    FitSettings settings;
    /// One of the two.
    std::vector<Measurement>   measurements{};
    std::optional<ArrayRecord> record{};
  };

  /// A problem file, read and checked.
  struct Problem : Request
  {
    /// The `fitted` parameters take the place of their values in the file.
    explicit Problem(const std::filesystem::path      &file,
                     const common::Formula::Constants &fitted = {});

    Material         material;
    std::vector<Arc> arcs;
    /// Only if they may meet, or there is a surface.
    std::optional<Arrangement> arrangement;
    /// None for automatic degrees.
    std::vector<unsigned int>  degrees;
    std::optional<Signal>      signal;
    std::vector<std::string>   warnings;
    std::optional<BodyRequest> body;
    std::optional<FitRequest>  fit;
    /// What the results are differentiated by, and the velocity of each.
    std::optional<Variation> derivatives;
    std::vector<Velocity>    velocities;
    /// All that were read, the problem file first.
    std::vector<std::filesystem::path> files;
    /// Changes with any entry, and with the contents of any data file.
    std::uint64_t fingerprint = 0;

  private:
    Problem(const Entries &entries, const common::Formula::Constants &fitted);
  };

  /// The settings for the library, on one rank.
  ScatteringProblem::AdditionalData
  make_settings(const Problem &problem, bool anti_plane);

  Load
  make_load(const LoadCase &load);

  std::vector<dealii::Point<2>>
  to_points(const std::vector<XY> &points);

  // The parts of the reading, in the order in which they run.

  /// The text of the file that `entry` names, which becomes part of the fingerprint.
  std::string
  read_text_file(const Entry &entry, Problem &problem, const std::string &encoding = "UTF-8");

  /// The same for one of the `data_files`, with its format.
  DataFile
  read_data_file(const Entries &entries,
                 const char    *subsection,
                 const char    *name,
                 Problem       &problem);

  /// The same for a binary `file`, which `entry` names or implies.
  std::string
  read_binary_file(const Entry &entry, const std::filesystem::path &file, Problem &problem);

  Material
  read_material(const Entries &entries);

  void
  read_surface(const Entries &entries, Problem &problem);

  void
  read_parameters(const Entries                    &entries,
                  const common::Formula::Constants &fitted,
                  Problem                          &problem);

  /// The arcs at other values of all the parameters, without a check of how they lie to each other.
  using ArcsByParameters = std::function<std::vector<Arc>(const common::Formula::Constants &)>;

  /// The function that is returned keeps what was read, and opens no file again.
  ArcsByParameters
  read_arcs(const Entries &entries, Problem &problem);

  void
  read_excitation(const Entries &entries, Problem &problem);

  void
  read_array(const Entries &entries, Problem &problem);

  void
  read_pulse(const Entries &entries, Problem &problem);

  void
  read_body(const Entries &entries, Problem &problem);

  void
  read_output(const Entries &entries, Problem &problem);

  /// The parameters that an entry names.
  Variation
  read_variation(const Entry            &entry,
                 const Entries          &entries,
                 const ArcsByParameters &arcs,
                 const Problem          &problem);

  void
  read_derivatives(Variation by, Problem &problem);

  void
  read_fit(const Entries &entries, Variation unknowns, Problem &problem);

  /// Rejects loads and results that need a surface where there is none, and those that it rules
  /// out.
  void
  check_surface(const Entries &entries, const Problem &problem);

  /// Holds the arcs, the forces, the array and the surface, with a margin. It has no cells yet.
  Grid
  automatic_window(const Problem &problem);

  /// Rejects the first of the points that lies on an arc, in a hole or in the air. `what` names one
  /// of them. A hole's wall has one side only, so a probe may lie on it.
  void
  require_off_arcs(const std::vector<XY> &points,
                   const char            *what,
                   const Entry           &entry,
                   const Problem         &problem,
                   bool                   allow_walls = false);
} // namespace arcwave::io
