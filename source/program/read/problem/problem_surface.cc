// The subsections Surface and Array, and what they rule out elsewhere.

#include "program/limits.h"
#include "program/read/problem/problem.h"

namespace arcwave::io
{
  namespace
  {
    /// Between 0 and 360 degrees.
    double
    reduced(const double angle)
    {
      return angle - 360 * std::floor(angle / 360);
    }

    void
    check_waves(const Entries &entries, const Problem &problem)
    {
      const Entry waves = entries("Excitation", "Waves"), angles = entries("Excitation", "Angles");
      for (const LoadCase &load : problem.loads)
        {
          if (!load.is_wave())
            continue;
          const double angle = reduced(load.angle);
          if (load.type == LoadCase::R && !problem.surface)
            waves.reject("the Rayleigh wave R needs a surface; set Level in subsection Surface");
          if (problem.surface && problem.surface->thickness)
            waves.reject(
              "these come from the depth of a half-plane; a plate takes Point forces or an Array");
          if (load.type == LoadCase::R && angle != 0 && angle != 180)
            angles.reject(
              "the Rayleigh wave R travels along the surface, at 0 or 180 degrees, and not at ",
              load.angle);
          if (load.type != LoadCase::R && problem.surface && (angle == 0 || angle >= 180))
            angles.reject(
              "the ", load.type_name(), " wave at ", load.angle, " degrees travels ",
              angle > 180 ? "away from" : "along",
              " the surface; it must rise from the depth, at an angle between 0 and 180");
        }
    }

    void
    check_stresses(const Entries &entries, const Problem &problem)
    {
      for (const LoadCase &load : problem.loads)
        if (load.type == LoadCase::remote_stress && (load.values[1] != 0 || load.values[2] != 0))
          entries("Excitation", "Remote stress")
            .reject("a free surface cannot bear ", load.values[1] != 0 ? "syy" : "sxy",
                    "; only sxx may differ from 0");
        else if (load.type == LoadCase::anti_plane_stress && load.values[1] != 0)
          entries("Excitation", "Remote anti-plane stress")
            .reject("a free surface cannot bear syz; only sxz may differ from 0");
    }

    void
    check_plate(const Entries &entries, const Problem &problem)
    {
      const Entry thickness = entries("Surface", "Thickness");
      if (std::count(problem.omegas.begin(), problem.omegas.end(), 0.) > 0)
        thickness.reject("a plate at the frequency 0 is not solved; a Body can stand for it");
      if (!problem.omegas.empty() && problem.material.loss_factor() == 0)
        thickness.reject(
          "a plate without loss is not solved at a single frequency; set Loss factor "
          "in subsection Material, or use a Pulse");
    }
  } // namespace

  void
  read_surface(const Entries &entries, Problem &problem)
  {
    const Entry level = entries("Surface", "Level"), thickness = entries("Surface", "Thickness");
    if (level.empty())
      {
        if (!thickness.empty())
          thickness.reject("Level must be set too");
        return;
      }
    if (entries.first_in_use("Body"))
      level.reject("a Body has the boundary of its mesh, and takes no Surface");
    Surface &surface = problem.surface.emplace(Surface{level.number(), {}});
    level.blame([&] { surface.check(); });
    if (!thickness.empty())
      surface.thickness = thickness.positive_number();
    thickness.blame([&] { surface.check(); });
  }

  void
  read_array(const Entries &entries, Problem &problem)
  {
    const std::optional<Entry> first = entries.first_in_use("Array");
    if (!first)
      return;
    const auto entry = [&](const char *name) { return entries("Array", name); };
    if (!problem.surface)
      first->reject("an Array stands on a surface; set Level in subsection Surface");
    for (const char *name : {"Elements", "Width"})
      if (entry(name).empty())
        first->reject("an Array needs ", name, " too");
    const unsigned int n = entry("Elements").count(1, limits::array_elements);
    if (n > 1 && entry("Pitch").empty())
      first->reject("an Array needs Pitch too");
    const TransducerArray &array = problem.array.emplace(
      TransducerArray{n, entry("Pitch").empty() ? 0 : entry("Pitch").positive_number(),
                      entry("Width").positive_number(), entry("Centre").number()});
    entry("Width").blame([&] { array.check(); });
    if (std::count(problem.omegas.begin(), problem.omegas.end(), 0.) > 0)
      first->reject("an Array needs frequencies above 0");
  }

  void
  check_surface(const Entries &entries, const Problem &problem)
  {
    check_waves(entries, problem);
    if (!problem.surface)
      return;
    check_stresses(entries, problem);
    if (problem.surface->thickness)
      check_plate(entries, problem);
    for (const double angle : problem.far_field_angles)
      if (reduced(angle) > 0 && reduced(angle) < 180)
        entries("Output", "Far field angles")
          .reject("the angle ", angle, " points into the air; they must lie between 180 and 360");
    if (problem.n_matrix_angles > 0 || problem.compliance_area)
      entries("Output", problem.compliance_area ? "Compliance area" : "Scattering matrix angles")
        .reject("this belongs to an unbounded solid, and there is a Surface");
  }
} // namespace arcwave::io
