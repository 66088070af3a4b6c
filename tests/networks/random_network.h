#pragma once

#include "support/draws.h"

#include <arcwave/arrangement.h>

#include <map>

namespace arcwave::testing
{
  /// Another way to write down the same problem.
  struct Description
  {
    /// The angle by which everything is turned about the origin.
    double rotation = 0;
    /// Whether every other arc runs backwards, and the arcs come in the opposite order.
    bool reversed = false, reordered = false;
    /// Whether polylines get a vertex at which they run straight on, and curves are cut in two.
    bool needless_vertex = false;
  };

  /// The values of each kind of result, in an order and a frame that no Description changes.
  using Quantities = std::map<std::string, std::vector<Complex>>;

  /// Up to five arcs with kinks, junctions, near misses, a hole or springs, and a load on them.
  class RandomNetwork
  {
  public:
    /// With a surface, the arcs may reach it or nearly do, and a Description must have no rotation.
    explicit RandomNetwork(Index seed, bool has_surface = false);

    ScatteringProblem
    problem(double tolerance, const Description &description = {}) const;

    Load
    load(const Description &description = {}) const;

    Quantities
    quantities(const Solution &solution, const Description &description = {}) const;

    bool
    is_lossless_wave() const
    {
      return omega > 0 && material.loss_factor() == 0;
    }

  private:
    /// A polyline if it has corners, and otherwise a curve.
    struct Path
    {
      std::vector<Planar> corners;
      Shape               curve;
      bool                is_hole = false;
      Arc::Stiffness      stiffness;
    };

    std::vector<Arc>
    arcs(const Description &description) const;

    /// On the cracks, beside their corners too.
    std::vector<Complex>
    openings(const Solution &solution, const Description &description) const;

    Planar
    direction();

    /// Throws if the arcs are not valid.
    Arrangement
    arrangement() const;

    void
    add_surface();

    void
    add_hole();

    /// Keeps the new path only if the arcs stay valid.
    void
    try_path();

    /// A point of the solid beside an arc, at a distance between the two, in units.
    Planar
    beside_an_arc(double least, double most);

    Random random;
    /// About the length of an arc.
    double unit;

  public:
    Material               material;
    Polarization           polarization;
    ArcKind                kind;
    double                 omega         = 0;
    bool                   has_near_miss = false;
    std::optional<Surface> surface;
    /// The solver is told the probes, which may be very near an arc, but not the distant points.
    std::vector<Planar> probes, distant_points;

  private:
    std::vector<Path>     paths;
    Wave                  wave             = Wave::SH;
    double                angle            = 0;
    bool                  is_rayleigh_wave = false;
    std::optional<Planar> source;
  };
} // namespace arcwave::testing
