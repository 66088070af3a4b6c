#include "python/bindings.h"

#include <arcwave/fracture.h>

namespace arcwave::python
{
  namespace
  {
    /// Signals are checked between so many points.
    constexpr std::size_t points_at_once = 16384;

    /// A member of each item, as an array of those sizes.
    template <typename Item, typename Member>
    py::array
    field_of(const std::vector<Item> &items, const Sizes &sizes, const Member &member)
    {
      std::vector<std::decay_t<std::invoke_result_t<Member, const Item &>>> values(items.size());
      for (std::size_t k = 0; k < items.size(); ++k)
        values[k] = std::invoke(member, items[k]);
      return to_array(values, sizes);
    }

    py::array
    tips_of(const Solution &solution)
    {
      const std::vector<CrackTip> tips  = solution.tips();
      const auto                  field = [&](const auto &member) {
        return field_of(tips, {static_cast<py::ssize_t>(tips.size())}, member);
      };
      return to_records(
        py::dict("arc"_a = field([](const CrackTip &tip) { return static_cast<int>(tip.arc); }),
                 "t"_a   = field(&CrackTip::t),
                 "x"_a   = field([](const CrackTip &tip) { return tip.point[0]; }),
                 "y"_a   = field([](const CrackTip &tip) { return tip.point[1]; }),
                 "K_I"_a = field(&CrackTip::K_I), "K_II"_a = field(&CrackTip::K_II),
                 "K_III"_a = field(&CrackTip::K_III)));
    }

    /// `append(some points, values)` gives an array of `sizes` for each.
    template <typename Append>
    py::array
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
      return to_array(values, sizes_of(points, 1, sizes));
    }

    py::array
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

    py::array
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

    py::array
    density(const Solution &solution, const unsigned int arc, const Reals &t)
    {
      std::vector<Complex> values;
      for (const double parameter : to_numbers(t))
        {
          const auto value = solution.density(arc, parameter);
          values.insert(values.end(), {value[0], value[1], value[2]});
        }
      return to_array(values, sizes_of(t, 0, {3}));
    }

    py::array
    far_field(const Solution &solution, const Reals &angles)
    {
      const std::vector<double>   list  = to_numbers(angles);
      const std::vector<FarField> waves = released([&] { return solution.far_field(list); });
      const Sizes                 sizes = sizes_of(angles, 0, {});
      return to_records(py::dict("P"_a  = field_of(waves, sizes, &FarField::P),
                                 "S"_a  = field_of(waves, sizes, &FarField::S),
                                 "SH"_a = field_of(waves, sizes, &FarField::SH)));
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
