#pragma once

// What a problem file asks for, in plain numbers, so that the writers need none of deal.II.

#include <arcwave/array.h>
#include <arcwave/surface.h>
#include <arcwave/trace_repair.h>

#include <array>
#include <cmath>
#include <complex>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace arcwave::io
{
  using Complex = std::complex<double>;
  using XY      = std::array<double, 2>;

  constexpr double pi     = 3.14159265358979323846;
  constexpr double degree = pi / 180;

  /// A point as x + iy.
  inline Complex
  to_complex(const XY &point)
  {
    return {point[0], point[1]};
  }

  struct LoadCase
  {
    enum Type
    {
      P,
      S,
      SH,
      R,
      point_force,
      anti_plane_force,
      remote_stress,
      face_pressure,
      anti_plane_stress,
      body
    };

    Type type;
    /// Of a wave, in degrees.
    double angle = 0;
    XY     position{};
    /// The components of a force or a stress.
    std::vector<double> values{};
    double              pressure = 0;

    bool
    is_wave() const
    {
      return type == P || type == S || type == SH || type == R;
    }

    bool
    is_force() const
    {
      return type == point_force || type == anti_plane_force;
    }

    bool
    is_stress() const
    {
      return type == remote_stress || type == anti_plane_stress;
    }

    bool
    is_anti_plane() const
    {
      return type == SH || type == anti_plane_force || type == anti_plane_stress;
    }

    bool
    applies_at(const double omega) const
    {
      return omega == 0 ? !is_wave() : !is_stress();
    }

    /// The "type" in results.json.
    const char *
    type_name() const;
  };

  struct FitReport
  {
    struct Corner
    {
      XY     point;
      double angle;
    };

    std::size_t         n_points;
    unsigned int        degree;
    double              noise_level, rms_distance, largest_distance;
    std::vector<Corner> corners;
    /// Whether the arc has those corners, or rounds them off.
    bool keeps_corners = false;
    /// The largest distance of the arc from the polyline through the points.
    double polyline_distance = 0;
    /// Of the directions at t = -1 and t = 1, in degrees.
    std::array<double, 2> tip_uncertainty{};
  };

  struct ArcLabel
  {
    /// The user's own, or empty.
    std::string name;
    /// The file and line that define the arc.
    std::string place;

    /// A hole is no crack here, since it has neither tips nor an opening.
    enum Type
    {
      crack,
      rigid,
      hole
    };

    Type                     type   = crack;
    double                   length = 0;
    std::optional<FitReport> fit{};
    /// The number of its row or feature in the Traces file, from 0.
    std::optional<std::size_t> trace{};
    /// Whether a data file gives it, and not the problem file itself.
    bool is_from_file = false;
  };

  /// The faults of a fracture map.
  struct MapReport
  {
    /// The traces and other arcs before the repair, as the two lists count them.
    std::vector<ArcLabel>    drawn;
    std::vector<TraceRepair> repairs, near_misses;
  };

  /// The way between the coordinates of a map and the plane in which it is solved, in true metres.
  struct MapFrame
  {
    std::function<XY(const XY &)> to_plane, to_map;
  };

  /// A window with a regular grid of points, counted along x first.
  struct Grid
  {
    /// The number of cells along each side is a multiple of this.
    static constexpr unsigned int tile = 4;

    XY                          lower, upper;
    std::array<unsigned int, 2> n_cells;

    /// Sets the cells, so that they are nearly square.
    void
    divide(unsigned int along_longer_side);

    std::size_t
    n_points() const
    {
      return std::size_t(n_cells[0] + 1) * (n_cells[1] + 1);
    }

    XY
    point(std::size_t index) const;
  };

  struct Request
  {
    /// The name of the problem file.
    std::string           title;
    std::vector<ArcLabel> labels;
    /// What the readers chose or repaired, for the summary and the results.
    std::vector<std::string> remarks;

    /// Names for use in formulas, with their values.
    std::vector<std::pair<std::string, double>> parameters;

    /// What the arcs make together.
    struct Topology
    {
      std::size_t n_tips, n_junctions;
      /// The junctions of three branches, and those of more.
      std::vector<XY> abutments, crossings;
      std::size_t     n_enclosed_blocks;
      /// In the plane, and out of it.
      std::array<unsigned int, 2> n_loose_blocks;
      /// Only if there is a surface.
      std::optional<std::size_t> n_mouths;
    };

    /// Only if arcs may meet.
    std::optional<Topology> topology;
    /// Only with a Traces file or a Snap distance.
    std::optional<MapReport> map;
    /// Only if the coordinates in a file of arcs are no true metres. All points here are in the
    /// plane.
    std::optional<MapFrame> frame;

    std::optional<Surface>         surface;
    std::optional<TransducerArray> array;
    /// Without loss.
    double p_wave_speed = 0, s_wave_speed = 0;

    std::vector<double> omegas;
    /// The same in cycles. Those that were given so are exact, which no division would restore.
    std::vector<double>   frequencies;
    std::vector<LoadCase> loads;
    double                tolerance = 0;

    /// In degrees.
    std::vector<double>   far_field_angles;
    std::vector<XY>       probes;
    unsigned int          n_matrix_angles   = 0;
    bool                  cross_sections    = false;
    unsigned int          n_opening_samples = 0;
    std::optional<double> compliance_area;

    /// What the picture of a field shows.
    enum Quantity
    {
      x,
      y,
      z,
      magnitude,
      stress,
      /// The stress of a static field, and otherwise the magnitude.
      automatic
    };

    std::optional<Grid> grid;
    /// Whether the grid's window was left to the program.
    bool has_automatic_window = true;
    /// The number of cells along the grid's longer side, as it was asked for.
    unsigned int resolution         = 0;
    Quantity     pictured_quantity  = automatic;
    bool         pictures_scattered = false;
    std::size_t  n_pictured         = 0;

    /// Of the traces and the film of a pulse.
    std::vector<double> times, frame_times;
    /// Where its spectrum peaks, in cycles, and when its signal does.
    double centre_frequency = 0, peak_time = 0;
    /// That of an array's image, if it is given.
    std::optional<Grid> image_window;

    /// "arc 3", with its name if it has one.
    std::string
    arc_title(std::size_t arc) const;

    /// For a point that the problem file gives.
    XY
    to_plane(const XY &point) const
    {
      return frame ? frame->to_plane(point) : point;
    }

    /// For a point that the results report. It may be NaN.
    XY
    to_map(const XY &point) const
    {
      return frame && !std::isnan(point[0]) ? frame->to_map(point) : point;
    }

    /// The parameter of a sample of the opening.
    double
    opening_parameter(unsigned int sample) const;
  };
} // namespace arcwave::io
