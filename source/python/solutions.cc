#include "python/bindings.h"

#include <arcwave/fracture.h>

namespace arcwave::python
{
  namespace
  {
    /// Signals are checked between so many points.
    constexpr std::size_t points_at_once = 16384;

    /// A CrackTip in plain numbers, for a structured array.
    struct TipRecord
    {
      int     arc, t;
      double  x, y;
      Complex K_I, K_II, K_III;
    };

    py::array_t<TipRecord>
    tips_of(const Solution &solution)
    {
      std::vector<TipRecord> records;
      for (const CrackTip &tip : solution.tips())
        records.push_back({static_cast<int>(tip.arc), tip.t, tip.point[0], tip.point[1], tip.K_I,
                           tip.K_II, tip.K_III});
      return to_array(records);
    }

    /// `append(some points, values)` gives an array of `sizes` for each.
    template <typename Append>
    Complexes
    field(const Reals &points, const Sizes &sizes, const Append &append)
    {
      const std::vector<dealii::Point<2>> all = to_points(points);
      std::vector<Complex>                values;
      released([&] {
        for (std::size_t first = 0; first < all.size(); first += points_at_once)
          {
            check_signals();
            append(
              std::vector(&all[first], &all[first] + std::min(points_at_once, all.size() - first)),
              values);
          }
      });
      return Complexes(sizes_of(points, 1, sizes), values.data());
    }

    Complexes
    displacement(const Solution    &solution,
                 const Reals       &points,
                 const std::string &part,
                 const double       accuracy)
    {
      return field(points, {3},
                   [&, which = to_part(part)](const auto &some, std::vector<Complex> &values) {
                     for (const auto &u : solution.displacements(some, which, accuracy))
                       values.insert(values.end(), {u[0], u[1], u[2]});
                   });
    }

    Complexes
    stress(const Solution &solution, const Reals &points, const std::string &part)
    {
      return field(points, {3, 3},
                   [&, which = to_part(part)](const auto &some, std::vector<Complex> &values) {
                     for (const FieldSample &sample : solution.evaluate(some, which))
                       for (unsigned int k = 0; k < 9; ++k)
                         values.push_back(sample.stress[k / 3][k % 3]);
                   });
    }

    py::object
    von_mises_stress(const Solution &solution, const Reals &points, const std::string &part)
    {
      return field(points, {},
                   [&, which = to_part(part)](const auto &some, std::vector<Complex> &values) {
                     for (const FieldSample &sample : solution.evaluate(some, which))
                       values.emplace_back(sample.von_mises_stress());
                   })
        .attr("real");
    }

    Complexes
    density(const Solution &solution, const unsigned int arc, const Reals &t)
    {
      std::vector<Complex> values;
      for (const double parameter : to_numbers(t))
        {
          const auto value = solution.density(arc, parameter);
          values.insert(values.end(), {value[0], value[1], value[2]});
        }
      return Complexes(sizes_of(t, 0, {3}), values.data());
    }

    py::array_t<FarField>
    far_field(const Solution &solution, const Reals &angles)
    {
      const std::vector<double> list = to_numbers(angles);
      return py::array_t<FarField>(sizes_of(angles, 0, {}),
                                   released([&] { return solution.far_field(list); }).data());
    }

    py::dict
    cross_sections(const Solution &solution)
    {
      const CrossSections own = released([&] { return solution.cross_sections(); });
      return py::dict("pressure"_a = own.pressure, "shear"_a = own.shear,
                      "extinction"_a = own.extinction, "imbalance"_a = own.imbalance);
    }
  } // namespace

  void
  bind_solutions(py::module_ &module)
  {
    PYBIND11_NUMPY_DTYPE(TipRecord, arc, t, x, y, K_I, K_II, K_III);
    PYBIND11_NUMPY_DTYPE(FarField, P, S, SH);
    py::class_<Solution>(module, "Solution",
                         "The answer to one load, with the time factor exp(-i omega t). Vectors "
                         "have x, y and z along their last axis. A part is 'total', 'scattered' or "
                         "'incident'. Fields are NaN in holes and in the air.")
      .def_property_readonly("arcs", &Solution::arcs, py::return_value_policy::copy,
                             "Those of the problem.")
      .def_property_readonly("omega", &Solution::omega, "The angular frequency.")
      .def_property_readonly(
        "degrees", [](const Solution &solution) { return to_array(solution.degrees()); },
        "The degree on each arc.")
      .def_property_readonly("error_estimate", &Solution::error_estimate,
                             "Of any result, relative to the largest of its kind.")
      .def_property_readonly("converged", &Solution::converged,
                             "Whether that is within the tolerance.")
      .def_property_readonly(
        "tips", tips_of,
        "The free ends of the cracks, with the fields arc, t, x, y, K_I, K_II and K_III.")
      .def("displacement", displacement, "points"_a, "part"_a = "total", "accuracy"_a = 0.,
           "At points of the shape (..., 2). A positive accuracy trades digits for speed.")
      .def("stress", stress, "points"_a, "part"_a = "total", "A 3 by 3 matrix for each point.")
      .def("von_mises_stress", von_mises_stress, "points"_a, "part"_a = "total",
           "The equivalent stress, with moduli in the place of real numbers.")
      .def("density", density, "arc"_a, "t"_a,
           "The opening of a crack, or the force on a unit length of a rigid arc.")
      .def("far_field", far_field, "angles"_a,
           "The amplitudes of the scattered waves, with the fields P, S and SH.")
      .def(
        "cross_sections", cross_sections,
        "For a plane wave in an unbounded solid: pressure, shear, extinction, and their imbalance.")
      .def(
        "rayleigh_waves",
        [](const Solution &solution) {
          const RayleighWaves waves = released([&] { return solution.rayleigh_waves(); });
          return std::pair(waves.left, waves.right);
        },
        "The amplitudes of those that leave to the left and to the right, in a half-plane.")
      .def("overlapping_cracks", overlapping_cracks,
           "In statics, those whose faces pass through each other. The model has no contact.");
  }
} // namespace arcwave::python
