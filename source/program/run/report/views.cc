#include "program/run/report/views.h"

#include "program/write/paraview.h"

namespace arcwave::app
{
  using namespace io;

  namespace
  {
    /// Fields on a grid are for the eye. Probes have all the digits.
    constexpr double grid_accuracy = 1e-5;

    std::string
    title_of(const Problem &problem, const Json &load, const double omega)
    {
      return concatenate(problem.title, ": ", describe_in_words(load),
                         omega == 0 ? "" : ", \u03C9 = " + to_text(omega, 6));
    }

    double
    magnitude(const FieldSample &sample)
    {
      const auto &u = sample.displacement;
      return std::sqrt(std::norm(u[0]) + std::norm(u[1]) + std::norm(u[2]));
    }

    template <typename Function>
    std::vector<double>
    values_of(const std::vector<FieldSample> &samples, const Function &function)
    {
      std::vector<double> values(samples.size());
      std::transform(samples.begin(), samples.end(), values.begin(), function);
      return values;
    }

    void
    add_displacement(const std::string              &name,
                     const std::vector<FieldSample> &samples,
                     const bool                      anti_plane,
                     std::vector<GridField>         &fields)
    {
      for (const bool real : {true, false})
        {
          GridField &field = fields.emplace_back(GridField{name + (real ? "_re" : "_im"), {}});
          for (const unsigned int axis : anti_plane ? std::vector{2U} : std::vector{0U, 1U})
            field.components.push_back(values_of(samples, [&](const FieldSample &sample) {
              return real ? sample.displacement[axis].real() : sample.displacement[axis].imag();
            }));
        }
      fields.push_back({name + "_magnitude", {values_of(samples, magnitude)}});
    }

    std::vector<FieldSample>
    sample_grid(const Solution &solution,
                const Grid     &grid,
                const FieldPart part,
                const bool      with_stress)
    {
      if (with_stress)
        return solution.evaluate(grid_points(grid), part);
      const auto displacements = solution.displacements(grid_points(grid), part, grid_accuracy);
      std::vector<FieldSample> samples(displacements.size());
      for (std::size_t k = 0; k < samples.size(); ++k)
        samples[k].displacement = displacements[k];
      return samples;
    }

    /// Leaves out what notches have in the air, and adds the surface but for their mouths.
    std::vector<Outline>
    in_solid(const Problem &problem, const Grid &window, const std::vector<Outline> &arcs)
    {
      const double top    = problem.surface->level,
                   bottom = top - problem.surface->thickness.value_or(HUGE_VAL);
      std::vector<Outline> result;
      for (const Outline &arc : arcs)
        for (std::size_t k = 1, last = 0; k < arc.points.size(); ++k)
          {
            const auto clamped = [&](const XY &point) {
              return XY{{point[0], std::clamp(point[1], bottom, top)}};
            };
            const XY from = clamped(arc.points[k - 1]), to = clamped(arc.points[k]);
            if (from[1] == to[1] && (to[1] == top || to[1] == bottom))
              continue;
            if (last == 0 || last + 1 < k)
              result.push_back({{from}, last == 0 ? arc.name : "", arc.is_rigid});
            result.back().points.push_back(to);
            last = k;
          }

      for (const double y : {top, bottom})
        {
          std::vector<double> ends{window.lower[0], window.upper[0]};
          for (const dealii::Point<2> &mouth : problem.arrangement->mouths())
            ends.push_back(mouth[0]);
          std::sort(ends.begin(), ends.end());
          for (std::size_t k = 1; k < ends.size() && std::isfinite(y); ++k)
            if (!problem.arrangement->hole_at({(ends[k - 1] + ends[k]) / 2, y}))
              result.push_back({{{{ends[k - 1], y}}, {{ends[k], y}}}, "", false});
        }
      return result;
    }

    std::string
    draw_far_field(const Problem &problem, const std::string &title, const Solution &solution)
    {
      double reach = 0;
      for (const Arc &arc : problem.arcs)
        reach = std::max(reach, arc.point(0).distance(problem.arcs[0].point(0)) + arc.length());
      const double phase = reach * solution.material().shear_wavenumber(solution.omega()).real();
      std::vector<double> angles(static_cast<std::size_t>(std::clamp(2 * phase, 360., 900.)));
      for (std::size_t k = 0; k < angles.size(); ++k)
        angles[k] = 2 * pi * static_cast<double>(k) / static_cast<double>(angles.size());

      std::vector<Series> series{{"|P|", {}}, {"|S|", {}}, {"|SH|", {}}};
      if (problem.surface)
        {
          // Nothing goes into the air.
          const std::size_t n_upward = (angles.size() + 1) / 2;
          angles.erase(angles.begin(), angles.begin() + static_cast<std::ptrdiff_t>(n_upward));
          for (Series &one : series)
            one.values.resize(n_upward);
        }
      for (const FarField &field : solution.far_field(angles))
        {
          series[0].values.push_back(std::abs(field.P));
          series[1].values.push_back(std::abs(field.S));
          series[2].values.push_back(std::abs(field.SH));
        }
      return polar_plot(title, solution.polarization() == Polarization::in_plane ?
                                 std::vector{series[0], series[1]} :
                                 std::vector{series[2]});
    }
  } // namespace

  std::string
  picture_title(const Problem &problem, const LoadCase &load, const double omega)
  {
    return title_of(problem, to_json(load), omega);
  }

  std::vector<dealii::Point<2>>
  grid_points(const Grid &grid)
  {
    std::vector<XY> points(grid.n_points());
    for (std::size_t k = 0; k < points.size(); ++k)
      points[k] = grid.point(k);
    return to_points(points);
  }

  std::vector<Outline>
  outlines(const Problem &problem, const Grid &window)
  {
    const int            n = problem.arcs.size() > 1000 ? 8 : 200;
    std::vector<Outline> result;
    for (std::size_t arc = 0; arc < problem.arcs.size(); ++arc)
      {
        Outline &outline = result.emplace_back(
          Outline{{}, problem.labels[arc].name, problem.labels[arc].type == ArcLabel::rigid});
        std::vector<double> parameters = problem.arcs[arc].corners();
        for (int j = -n; j <= n; ++j)
          parameters.push_back(static_cast<double>(j) / n);
        std::sort(parameters.begin(), parameters.end());
        for (const double t : parameters)
          {
            const dealii::Point<2> point = problem.arcs[arc].point(t);
            outline.points.push_back({{point[0], point[1]}});
          }
      }
    return problem.surface ? in_solid(problem, window, result) : result;
  }

  bool
  pictures_stress(const Problem &problem, const double omega)
  {
    return problem.pictured_quantity == Request::stress ||
           (problem.pictured_quantity == Request::automatic && omega == 0);
  }

  std::string
  draw_field(const Problem                  &problem,
             const std::string              &title,
             const double                    omega,
             const Grid                     &grid,
             const std::vector<FieldSample> &samples)
  {
    const auto draw = [&](const std::string &quantity, const auto &function) {
      return field_picture(title, quantity, grid, values_of(samples, function),
                           outlines(problem, grid));
    };
    const std::string  part = problem.pictures_scattered ? "scattered " : "total ";
    const unsigned int axis = problem.pictured_quantity;
    if (pictures_stress(problem, omega))
      return draw("von Mises stress", std::mem_fn(&FieldSample::von_mises_stress));
    if (axis > Request::z)
      return draw(part + "|u|", magnitude);
    return draw(part + "Re u" + "xyz"[axis],
                [&](const FieldSample &sample) { return sample.displacement[axis].real(); });
  }

  std::string
  draw_map(const Problem &problem, const Json &solution)
  {
    MapView view;
    view.is_projected = problem.frame.has_value();
    view.arcs         = outlines(problem, automatic_window(problem));
    if (problem.topology)
      {
        view.abutments = problem.topology->abutments;
        view.crossings = problem.topology->crossings;
      }
    for (const TraceRepair &repair : problem.map->repairs)
      if (repair.type != TraceRepair::self_crossing)
        view.repairs.push_back(repair.point);
    for (const TraceRepair &miss : problem.map->near_misses)
      view.near_misses.push_back(miss.point);
    if (solution.is_null())
      return map_picture(problem.title, view);

    for (const Json &tip : solution["tips"])
      {
        double size = 0;
        for (const char *mode : {"K_I", "K_II", "K_III"})
          if (tip.contains(mode))
            size = std::hypot(size, tip[mode][0].get<double>(), tip[mode][1].get<double>());
        view.tips.push_back(tip["point"]);
        view.values.push_back(size);
        view.quantity = tip.contains("K_III") ? "|K_III|" : "\u221A(|K_I|\u00B2 + |K_II|\u00B2)";
      }
    return map_picture(title_of(problem, solution["load"], solution["omega"]), view);
  }

  void
  add_views(const Problem    &problem,
            const LoadCase   &load,
            const Solution   &solution,
            const std::size_t number,
            Json             &files)
  {
    const double      omega = solution.omega();
    const std::string title = picture_title(problem, load, omega);
    const auto        add = [&](const char *name, const char *extension, const std::string &bytes) {
      files[concatenate(name, "-", number, extension)] = to_binary(bytes);
    };
    if (!problem.far_field_angles.empty() && omega > 0)
      add("far_field", ".png", draw_far_field(problem, title, solution));
    if (!problem.grid)
      return;

    const Grid &grid        = *problem.grid;
    const bool  with_stress = pictures_stress(problem, omega);
    const auto  scattered   = sample_grid(solution, grid, FieldPart::scattered, with_stress);
    auto        total       = sample_grid(solution, grid, FieldPart::incident, with_stress);
    for (std::size_t k = 0; k < total.size(); ++k)
      {
        total[k].displacement += scattered[k].displacement;
        total[k].stress += scattered[k].stress;
      }

    std::vector<GridField> fields;
    add_displacement("total", total, load.is_anti_plane(), fields);
    add_displacement("scattered", scattered, load.is_anti_plane(), fields);
    if (with_stress)
      fields.push_back(
        {"von_mises", {values_of(total, std::mem_fn(&FieldSample::von_mises_stress))}});
    add("field", ".vtu", grid_vtu(grid, fields));
    if (!problem.arcs.empty())
      add("arcs", ".vtu", arcs_vtu(solution));
    add("field", ".png",
        draw_field(problem, title, omega, grid, problem.pictures_scattered ? scattered : total));
  }
} // namespace arcwave::app
