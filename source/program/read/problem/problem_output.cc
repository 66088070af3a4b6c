#include "program/array_capture.h"
#include "program/limits.h"
#include "program/read/problem/problem.h"

#include <set>

namespace arcwave::io
{
  namespace
  {
    void
    read_probes(const Entry &entry, Problem &problem)
    {
      std::set<XY> sources;
      for (const LoadCase &load : problem.loads)
        if (load.is_force())
          sources.insert(load.position);
      for (const Entry &item : entry.items(';'))
        {
          const std::vector<double> point = item.tuple("x, y");
          problem.probes.push_back(entry.blame([&] {
            return problem.to_plane({{point[0], point[1]}});
          }));
          if (std::hypot(point[0], point[1]) > 1e30)
            entry.reject(excerpt(item.value), " is beyond the largest coordinate, 1e30");
          if (sources.count(problem.probes.back()) > 0)
            entry.reject("the probe at ", point_text(point[0], point[1]),
                         " lies at a point force, where the field is infinite");
        }
      require_off_arcs(problem.probes, "probe", entry, problem, /*allow_walls=*/true);
    }

    Grid
    read_window(const Entry &entry, const Problem &problem)
    {
      if (entry.is_automatic())
        return automatic_window(problem);
      const std::vector<double> bounds = entry.tuple("xmin, ymin, xmax, ymax");
      for (const int k : {0, 1})
        if (const double size = std::abs(bounds[k]) + std::abs(bounds[k + 2]);
            !(bounds[k + 2] - bounds[k] > 1e-10 * size + 1e-30 && size < 1e30))
          entry.reject(excerpt(entry.value), " is not a window 'xmin, ymin, xmax, ymax'");
      return entry.blame([&] {
        return Grid{problem.to_plane({{bounds[0], bounds[1]}}),
                    problem.to_plane({{bounds[2], bounds[3]}}),
                    {}};
      });
    }

    void
    read_field(const Entries &entries, Problem &problem)
    {
      const Entry       picture  = entries("Output", "Field picture");
      const std::size_t choice   = picture.blame([&] {
        return choose(picture.value,
                        {"total x", "total y", "total z", "total magnitude", "stress", "auto",
                       "scattered x", "scattered y", "scattered z", "scattered magnitude"},
                        "picture");
      });
      problem.pictures_scattered = choice > Request::automatic;
      problem.pictured_quantity = static_cast<Request::Quantity>(choice % (Request::automatic + 1));
      if (problem.body && problem.pictures_scattered)
        picture.reject("the field in a Body has no scattered part");
      if (problem.signal && problem.pictured_quantity == Request::stress)
        picture.reject("a Pulse gives displacements, but no stress");
      problem.n_pictured = entries("Output", "Pictured solutions").count(0, limits::pictures);

      const Entry window            = entries("Output", "Field window"),
                  cells             = entries("Output", "Field resolution");
      const unsigned int resolution = cells.count(0, limits::field_resolution);
      const bool         has_window = !window.is_automatic();
      if (has_window && problem.array && problem.signal)
        problem.image_window = read_window(window, problem);
      if (resolution == 0)
        {
          if (!problem.frame_times.empty())
            entries("Pulse", "Film frames")
              .reject("a film needs a Field resolution in subsection Output");
          if (has_window && !problem.image_window)
            problem.warnings.push_back(window.where() +
                                       ": no field is written without a Field resolution");
          return;
        }
      if (problem.signal && problem.frame_times.empty())
        cells.reject("the field of a Pulse is a film; set Film frames in subsection Pulse");

      Grid     grid = read_window(window, problem);
      const XY size{{grid.upper[0] - grid.lower[0], grid.upper[1] - grid.lower[1]}};
      grid.divide(resolution);
      problem.grid                 = grid;
      problem.resolution           = resolution;
      problem.has_automatic_window = !has_window;
      if (static_cast<double>(grid.n_points() * problem.frame_times.size()) > limits::film_values)
        cells.reject("the film has more grid points in all its frames than the limit of ",
                     limits::film_values);

      if (!problem.omegas.empty())
        {
          const double omega = *std::max_element(problem.omegas.begin(), problem.omegas.end());
          const double waves =
            std::max(size[0], size[1]) * problem.material.shear_wavenumber(omega).real() / (2 * pi);
          if (3 * waves > resolution)
            problem.warnings.push_back(
              concatenate(cells.where(), ": the window is ", to_text(waves, 3),
                          " shear wavelengths wide, too many for this grid"));
        }
    }

    /// Stands for the size of the arcs if there are none: the longest shear wave, or in statics 1.
    double
    natural_length(const Problem &problem)
    {
      double frequency = problem.signal ? problem.centre_frequency : HUGE_VAL;
      for (const double omega : problem.omegas)
        if (omega > 0)
          frequency = std::min(frequency, omega / (2 * pi));
      return frequency > 0 && frequency < HUGE_VAL ? problem.s_wave_speed / frequency : 1;
    }
  } // namespace

  Grid
  automatic_window(const Problem &problem)
  {
    Grid       grid{{{HUGE_VAL, HUGE_VAL}}, {{-HUGE_VAL, -HUGE_VAL}}, {}};
    const auto include = [&](const auto &point) {
      for (const unsigned int k : {0, 1})
        {
          grid.lower[k] = std::min(grid.lower[k], point[k]);
          grid.upper[k] = std::max(grid.upper[k], point[k]);
        }
    };
    for (const Arc &arc : problem.arcs)
      {
        for (int j = -16; j <= 16; ++j)
          include(arc.point(j / 16.));
        for (const double t : arc.corners())
          include(arc.point(t));
      }
    for (const LoadCase &load : problem.loads)
      if (load.is_force())
        include(load.position);
    if (problem.arcs.empty())
      {
        for (const XY &probe : problem.probes)
          include(probe);
        const double x = problem.array                ? problem.array->centre :
                         std::isfinite(grid.lower[0]) ? (grid.lower[0] + grid.upper[0]) / 2 :
                                                        0;
        for (const double side : {-1, 1})
          include(XY{{x + side * natural_length(problem),
                      problem.surface->level - natural_length(problem)}});
      }
    if (problem.array)
      for (const double side : {-0.5, 0.5})
        include(XY{
          {problem.array->centre + side * nominal_element_length(*problem.array), grid.lower[1]}});
    if (problem.surface)
      {
        grid.upper[1] = problem.surface->level;
        if (problem.surface->thickness)
          grid.lower[1] = grid.upper[1] - *problem.surface->thickness;
      }
    const double size   = std::max(grid.upper[0] - grid.lower[0], grid.upper[1] - grid.lower[1]);
    const double margin = size * (problem.arcs.size() < 4 && !problem.array ? 0.5 : 0.2),
                 air    = 0.05 * size;
    grid.lower[0] -= margin;
    grid.upper[0] += margin;
    grid.lower[1] -= problem.surface && problem.surface->thickness ? air : margin;
    grid.upper[1] += problem.surface ? air : margin;
    return grid;
  }

  void
  read_output(const Entries &entries, Problem &problem)
  {
    const auto  entry  = [&](const char *name) { return entries("Output", name); };
    const Entry angles = entry("Far field angles"), matrix = entry("Scattering matrix angles");
    const Entry area = entry("Compliance area"), probes = entry("Probe points");
    const bool  is_lossy = problem.material.loss_factor() > 0;

    problem.far_field_angles  = angles.numbers();
    problem.n_matrix_angles   = matrix.empty() ? 0 : matrix.count(0, limits::matrix_angles);
    problem.cross_sections    = entry("Cross sections").flag() && !is_lossy;
    problem.n_opening_samples = entry("Opening samples").count(0, limits::list_length);
    if (!area.empty())
      problem.compliance_area = area.positive_number();
    read_probes(probes, problem);
    read_field(entries, problem);

    if (!angles.empty() || problem.n_matrix_angles > 0)
      {
        const Entry &asked = angles.empty() ? matrix : angles;
        if (is_lossy)
          asked.reject(
            "a lossy material has no far field, since its waves die out; use Probe points");
        if (problem.signal)
          asked.reject(
            "a far field belongs to one frequency, and a Pulse gives traces at Probe points");
      }
    if (problem.signal && !area.empty())
      area.reject("this is static, and cannot follow a Pulse");
    if (problem.signal && problem.probes.empty() && !problem.grid &&
        !(problem.array && problem.loads.empty()))
      probes.reject("a Pulse needs probe points for its traces");
    if (problem.array && problem.loads.empty() &&
        (!probes.empty() || !angles.empty() || problem.grid))
      (!probes.empty() ? probes :
       !angles.empty() ? angles :
                         entry("Field resolution"))
        .reject("this needs a wave or a force; an Array gives what its elements receive");
    for (std::size_t arc = 0; arc < problem.labels.size() && !area.empty(); ++arc)
      if (problem.labels[arc].type == ArcLabel::rigid)
        area.reject("the compliance is that of cracks, and ", problem.arc_title(arc), " is rigid");
  }

  std::vector<dealii::Point<2>>
  to_points(const std::vector<XY> &points)
  {
    std::vector<dealii::Point<2>> result;
    result.reserve(points.size());
    for (const XY &point : points)
      result.emplace_back(point[0], point[1]);
    return result;
  }
} // namespace arcwave::io
