#include "program/text.h"
#include "python/bindings.h"
#include "python/parametric_arcs.h"

#include <arcwave/shape_jacobian.h>

namespace arcwave::python
{
  namespace
  {
    /// A ShapeJacobian that Python's threads may share.
    class Jacobian
    {
    public:
      template <typename... Arguments>
      explicit Jacobian(Problem &problem, const Arguments &...arguments)
        : own(problem.with(
            [&](ScatteringProblem &scattering) { return ShapeJacobian(scattering, arguments...); }))
      {
        warn_unless(own.converged(), own.error_estimate(), own.worst_arc(), own.obstacle());
      }

      template <typename Member, typename... Arguments>
      py::array
      call(const Member member, const Arguments &...arguments)
      {
        return to_array(released([&] {
          const std::lock_guard lock(mutex);
          return (own.*member)(arguments...);
        }));
      }

      const ShapeJacobian own;

    private:
      std::mutex mutex;
    };

    Reading
    stress_reading(const Pair &point, const std::string &axes)
    {
      if (axes.size() != 2)
        io::reject("a stress has two axes, such as 'xy', and not ", io::excerpt(axes));
      return Reading::stress(to_point(point), to_axis(axes.substr(0, 1)), to_axis(axes.substr(1)));
    }

    std::vector<Velocity>
    velocities(const PythonArcs &shape, const Reals &parameters)
    {
      std::vector<Velocity> all;
      for (unsigned int k = 0; k < parameters.size(); ++k)
        all.emplace_back(to_parametric_arcs(shape), to_numbers(parameters), k);
      return all;
    }

    void
    bind_readings(py::module_ &module)
    {
      py::class_<Reading>(module, "Reading",
                          "One complex result, by which a derivative or a measurement is named.")
        .def_static(
          "far_field",
          [](const std::string &wave, const double angle) {
            return Reading::far_field(to_wave(wave), angle);
          },
          "wave"_a, "angle"_a,
          "The amplitude of the wave 'P', 'S' or 'SH' that leaves at an angle.")
        .def_static("rayleigh_wave", &Reading::rayleigh_wave, "angle"_a,
                    "That of the Rayleigh wave that leaves at the angle 0 or pi.")
        .def_static(
          "displacement",
          [](const Pair &point, const std::string &axis) {
            return Reading::displacement(to_point(point), to_axis(axis));
          },
          "point"_a, "axis"_a,
          "The total displacement along 'x', 'y' or 'z', at a point that stays where it is.")
        .def_static("stress", stress_reading, "point"_a, "axes"_a,
                    "The same of the stress, with axes such as 'xy'.")
        .def_static("intensity_factor", &Reading::intensity_factor, "arc"_a, "t"_a, "mode"_a,
                    "K_I, K_II or K_III for the mode 1, 2 or 3, at the tip t = -1 or 1.");
      module.def(
        "take_readings",
        [](const std::vector<Solution> &solutions, const std::vector<Reading> &readings) {
          return to_array(released([&] { return take_readings(solutions, readings); }));
        },
        "solutions"_a, "readings"_a, "Their values, indexed [solution, reading].");
    }
  } // namespace

  void
  bind_derivatives(py::module_ &module)
  {
    bind_readings(module);
    py::class_<Velocity>(
      module, "Velocity",
      "The rate at which the points of arcs move with a parameter. What meets must stay together.")
      .def(py::init([](const std::vector<Arc>                          &arcs,
                       const std::function<Pair(unsigned int, double)> &field) {
             return Velocity(arcs,
                             [&](const unsigned int arc, const double t) -> dealii::Tensor<1, 2> {
                               return to_point(field(arc, t));
                             });
           }),
           "arcs"_a, py::arg("field").none(false),
           "From a function that takes the number of an arc and t, and returns (vx, vy). It is "
           "smooth between corners.");
    module.def("velocities", velocities, py::arg("shape").none(false), "parameters"_a,
               "The velocity by each parameter, where shape takes an array of them and returns a "
               "list of arcs.");

    py::class_<Jacobian>(
      module, "Jacobian",
      "The derivatives of some readings along some velocities, from the factors of a problem.")
      .def(py::init<Problem &, const std::vector<Load> &, const std::vector<Reading> &,
                    const std::vector<Velocity> &>(),
           "problem"_a, "loads"_a, "readings"_a, "velocities"_a,
           "Solves for the loads. Values are indexed [load, reading].")
      .def(py::init<Problem &, const TransducerArray &, const std::vector<Velocity> &>(),
           "problem"_a, "array"_a, "velocities"_a, "The same for the scattered matrix of an array.")
      .def_property_readonly(
        "values", [](Jacobian &jacobian) { return jacobian.call(&ShapeJacobian::values); },
        "The readings themselves.")
      .def_property_readonly(
        "error_estimate", [](const Jacobian &jacobian) { return jacobian.own.error_estimate(); },
        "Of the derivatives, relative to the largest of their kind.")
      .def(
        "derivatives",
        [](Jacobian &jacobian) { return jacobian.call(&ShapeJacobian::derivatives); },
        "All of them, indexed [velocity, load, reading].")
      .def(
        "vmult",
        [](Jacobian &jacobian, const Reals &direction) {
          return jacobian.call(&ShapeJacobian::vmult, to_numbers(direction));
        },
        "direction"_a,
        "The derivative along the sum of the velocities, each times its entry of the direction.")
      .def(
        "Tvmult",
        [](Jacobian &jacobian, const Complexes &weights) {
          return jacobian.call(&ShapeJacobian::Tvmult, to_table(weights));
        },
        "weights"_a,
        "For each velocity, Re sum(conj(weights) * derivatives). With residuals as the weights, it "
        "is the gradient of half their squares. The cost does not grow with the velocities.");
  }
} // namespace arcwave::python
