// Arcs, and the solid round them.

#include "program/text.h"
#include "python/bindings.h"

#include <arcwave/arc_fit.h>
#include <arcwave/traces.h>

namespace arcwave::python
{
  namespace
  {
    using Curve = std::function<Pair(double)>;

    std::function<dealii::Point<2>(double)>
    as_points(const Curve &curve)
    {
      return [&curve](const double t) { return to_point(curve(t)); };
    }

    /// A member of Arc that takes t and gives a vector, for an array of t.
    template <auto member>
    py::array
    along(const Arc &arc, const Reals &t)
    {
      std::vector<double> values;
      for (const double parameter : to_numbers(t))
        {
          const auto vector = (arc.*member)(parameter);
          values.insert(values.end(), {vector[0], vector[1]});
        }
      return to_array(values, sizes_of(t, 0, {2}));
    }

    std::vector<Arc>
    from_traces(const std::vector<Reals> &lines, const double snap_distance)
    {
      std::vector<Trace> traces;
      traces.reserve(lines.size());
      for (const Reals &line : lines)
        traces.push_back({to_point_list(line)});
      const RepairedTraces repaired =
        released([&] { return repair_traces(traces, snap_distance); });
      const auto n_lost = std::count_if(
        repaired.repairs.begin(), repaired.repairs.end(), [](const TraceRepair &repair) {
          return repair.type == TraceRepair::stray || repair.type == TraceRepair::duplicate ||
                 repair.type == TraceRepair::vanished;
        });
      if (n_lost > 0)
        warn(io::concatenate(n_lost,
                             " traces are left out, since they have no length or lie on others"));
      if (!repaired.near_misses.empty())
        warn(io::concatenate(repaired.near_misses.size(),
                             " ends just miss or just pass another trace, the nearest by ",
                             io::to_text(repaired.near_misses[0].size, 2),
                             "; if they are meant to meet, set a snap_distance"));
      return repaired.arcs;
    }

    void
    bind_material(py::module_ &module)
    {
      py::class_<Material>(
        module, "Material",
        "A homogeneous isotropic solid in plane strain, in any consistent units.")
        .def(py::init<double, double, double, double>(), "lam"_a, "mu"_a, "density"_a,
             "loss_factor"_a = 0.,
             "From Lame's constants. A loss factor eta multiplies both by (1 - i eta).")
        .def_static("from_young_modulus", &Material::from_young_modulus, "young_modulus"_a,
                    "poisson_ratio"_a, "density"_a, "loss_factor"_a = 0.,
                    "From Young's modulus and Poisson's ratio.")
        .def_static("from_wave_speeds", &Material::from_wave_speeds, "p_wave_speed"_a,
                    "s_wave_speed"_a, "density"_a, "loss_factor"_a = 0.,
                    "From the speeds that P and S waves have without loss.")
        .def("in_plane_stress", &Material::in_plane_stress, "A thin sheet of this solid.")
        .def_property_readonly("lam", &Material::lambda, "Lame's first constant, loss included.")
        .def_property_readonly("mu", &Material::mu, "The shear modulus, loss included.")
        .def_property_readonly("density", &Material::density, "The mass of a unit volume.")
        .def("pressure_wavenumber", &Material::pressure_wavenumber, "omega"_a, "That of P waves.")
        .def("shear_wavenumber", &Material::shear_wavenumber, "omega"_a, "That of S and SH waves.");

      py::class_<Surface>(
        module, "Surface",
        "The free surface y = level above a half-plane, or with a thickness the two of a plate.")
        .def(py::init([](const double level, const std::optional<double> thickness) {
               const Surface surface{level, thickness};
               surface.check();
               return surface;
             }),
             "level"_a = 0., "thickness"_a = py::none())
        .def_readonly("level", &Surface::level, "The solid lies below it.")
        .def_readonly("thickness", &Surface::thickness, "None for a half-plane.");
    }
  } // namespace

  void
  bind_arcs(py::module_ &module)
  {
    bind_material(module);
    py::class_<Arc>(
      module, "Arc",
      "A curve r(t) for t in [-1, 1]. Its kind is 'crack', which is free of traction, or 'rigid'.")
      .def_static(
        "curve",
        [](const Curve &curve, const std::string &kind) {
          return Arc(to_kind(kind), as_points(curve));
        },
        py::arg("function").none(false), "kind"_a = "crack",
        "From a smooth function that takes one t and returns (x, y).")
      .def_static(
        "from_formulas",
        [](const std::string &x, const std::string &y, const std::string &kind) {
          return Arc::from_formulas(to_kind(kind), x, y);
        },
        "x"_a, "y"_a, "kind"_a = "crack", "From formulas in t, as a problem file has them.")
      .def_static(
        "segment",
        [](const Pair &begin, const Pair &end, const std::string &kind) {
          return Arc::segment(to_kind(kind), to_point(begin), to_point(end));
        },
        "begin"_a, "end"_a, "kind"_a = "crack", "A straight line.")
      .def_static(
        "polyline",
        [](const Reals &points, const std::string &kind) {
          return Arc::polyline(to_kind(kind), to_point_list(points));
        },
        "points"_a, "kind"_a = "crack",
        "Straight pieces through an array of the shape (n, 2), with true corners.")
      .def_static(
        "from_points",
        [](const Reals &points, const std::string &kind, const std::optional<double> noise_level) {
          const std::vector<dealii::Point<2>> list = to_point_list(points);
          return released(
            [&] { return fit_path(to_kind(kind), list, Corners::keep, noise_level).arc; });
        },
        "points"_a, "kind"_a = "crack", "noise_level"_a = py::none(),
        "The simplest arc that explains measured points, which lie in order along it.")
      .def_static(
        "hole", [](const Curve &wall) { return Arc::hole(as_points(wall)); },
        py::arg("wall").none(false), "A hole, from a function of t that closes.")
      .def_static(
        "polygonal_hole",
        [](const Reals &corners) { return Arc::polygonal_hole(to_point_list(corners)); },
        "corners"_a, "A hole with straight sides.")
      .def(
        "with_stiffness",
        [](const Arc &arc, const double normal, const double shear) {
          return arc.with_stiffness({normal, shear});
        },
        "normal"_a, "shear"_a,
        "The same crack with springs between its faces: traction over opening.")
      .def_property_readonly(
        "kind",
        [](const Arc &arc) {
          return arc.is_hole() ? "hole" : arc.kind() == ArcKind::crack ? "crack" : "rigid";
        },
        "'crack', 'rigid' or 'hole'.")
      .def_property_readonly("length", &Arc::length, "The length of the curve.")
      .def_property_readonly(
        "corners", [](const Arc &arc) { return to_array(arc.corners()); },
        "The t at which its pieces meet.")
      .def("point", along<&Arc::point>, "t"_a, "r(t), with x and y along a new last axis.")
      .def("normal", along<&Arc::normal>, "t"_a,
           "The unit normal, which points to the right of the way that t goes.");
    module.def("arcs_from_traces", from_traces, "traces"_a, "snap_distance"_a = 0.,
               "Repairs the polylines of a fracture map, and returns its cracks. An end within "
               "snap_distance of another trace is joined to it.");
  }
} // namespace arcwave::python
