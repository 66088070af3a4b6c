#include "python/bindings.h"

namespace arcwave::python
{
  void
  bind_loads(py::module_ &module)
  {
    py::class_<TransducerArray>(module, "Array",
                                "Strips on the upper surface. Each sends a pressure of total force "
                                "1, and receives its mean displacement into the solid.")
      .def(py::init([](const unsigned int n_elements, const double pitch, const double width,
                       const double centre) {
             const TransducerArray array{n_elements, pitch, width, centre};
             array.check();
             return array;
           }),
           "n_elements"_a, "pitch"_a, "width"_a, "centre"_a = 0.)
      .def_readonly("n_elements", &TransducerArray::n_elements, "They count from 0, in order of x.")
      .def_readonly("pitch", &TransducerArray::pitch,
                    "The distance between the centres of two neighbours.")
      .def_readonly("width", &TransducerArray::width, "That of each element.")
      .def_readonly("centre", &TransducerArray::centre, "The x of the middle of the array.");

    py::class_<Load>(module, "Load",
                     "What drives a problem. Angles are radians, counter-clockwise from +x.")
      .def_static(
        "plane_wave",
        [](const std::string &wave, const double angle) {
          return Load::plane_wave(to_wave(wave), angle);
        },
        "wave"_a, "angle"_a,
        "A unit wave 'P', 'S' or 'SH' that travels at the angle. Under a surface it rises from the "
        "depth.")
      .def_static("rayleigh_wave", &Load::rayleigh_wave, "angle"_a,
                  "A Rayleigh wave that travels at the angle 0 or pi.")
      .def_static("array_element", &Load::array_element, "array"_a, "element"_a,
                  "The pressure of one element.")
      .def_static(
        "point_force",
        [](const Pair &position, const Pair &force) {
          return Load::point_force(to_point(position), to_point(force));
        },
        "position"_a, "force"_a, "A line force in the plane.")
      .def_static(
        "anti_plane_force",
        [](const Pair &position, const double force) {
          return Load::anti_plane_force(to_point(position), force);
        },
        "position"_a, "force"_a, "A line force along z.")
      .def_static(
        "remote_stress",
        [](const double sxx, const double syy, const double sxy, const double pressure) {
          return Load::remote_stress(dealii::SymmetricTensor<2, 2>({sxx, syy, sxy}), pressure);
        },
        "sxx"_a = 0., "syy"_a = 0., "sxy"_a = 0., "face_pressure"_a = 0.,
        "A uniform static stress, with a pressure on the faces of the cracks.")
      .def_static(
        "anti_plane_stress",
        [](const double sxz, const double syz) {
          return Load::anti_plane_stress(dealii::Point<2>(sxz, syz));
        },
        "sxz"_a = 0., "syz"_a = 0., "A uniform static stress out of the plane.")
      .def_static("face_pressure", &Load::face_pressure, "pressure"_a,
                  "A pressure on the faces of all cracks and holes, at any frequency.");
  }
} // namespace arcwave::python
