#include "program/text.h"
#include "python/bindings.h"

#include <arcwave/pulse.h>

namespace arcwave::python
{
  namespace
  {
    py::object
    signal_values(const Signal &signal, const Reals &times)
    {
      std::vector<double> values = to_numbers(times);
      for (double &value : values)
        value = signal.value(value);
      return times.ndim() == 0 ? py::cast(values[0]) : py::object(to_array(values, times.shape()));
    }

    /// `make(end time)` returns a PulseProblem.
    template <typename Make>
    py::dict
    traces_at(const Reals &times, const Make &make)
    {
      const std::vector<double> list = to_numbers(times);
      if (times.ndim() != 1 || list.empty())
        io::reject("the times must be a list of at least one");
      const auto all =
        released([&] { return make(*std::max_element(list.begin(), list.end())).solve(list); });

      std::vector<std::vector<std::vector<std::vector<double>>>> total, scattered;
      for (const PulseProblem::Traces &traces : all)
        {
          total.push_back(traces.displacements);
          scattered.push_back(traces.scattered);
        }
      const auto worst = std::max_element(all.begin(), all.end(), [](const auto &a, const auto &b) {
        return a.error_estimate < b.error_estimate;
      });
      warn_unless(worst->converged, worst->error_estimate, worst->worst_arc, worst->obstacle);
      return py::dict("total"_a = to_array(total), "scattered"_a = to_array(scattered));
    }

    py::dict
    pulse_traces(const std::vector<Arc>       &arcs,
                 const Material               &material,
                 const Signal                 &signal,
                 const std::vector<Load>      &loads,
                 const Reals                  &points,
                 const Reals                  &times,
                 const double                  tolerance,
                 const std::optional<Surface> &surface,
                 const bool                    anti_plane,
                 const std::optional<bool>     junctions)
    {
      auto data         = make_settings(tolerance, surface, junctions);
      data.polarization = anti_plane ? Polarization::anti_plane : Polarization::in_plane;
      return traces_at(times, [&, list = to_point_list(points)](const double end) {
        return PulseProblem(arcs, material, signal, loads, list, end, data);
      });
    }

    py::dict
    array_traces(const std::vector<Arc> &arcs,
                 const Material         &material,
                 const Signal           &signal,
                 const TransducerArray  &array,
                 const Reals            &times,
                 const double            tolerance,
                 const Surface          &surface)
    {
      py::dict traces = traces_at(times, [&](const double end) {
        return PulseProblem(arcs, material, signal, array, end,
                            make_settings(tolerance, surface, {}));
      });
      for (const char *part : {"total", "scattered"})
        traces[part] = traces[part].attr("squeeze")(2);
      return traces;
    }
  } // namespace

  void
  bind_pulses(py::module_ &module)
  {
    py::class_<Signal>(module, "Signal", "How a load varies in time. Frequencies are in cycles.")
      .def_static("ricker", &Signal::ricker, "frequency"_a, "delay"_a,
                  "Ricker's wavelet, with its peak at the delay.")
      .def_static("tone_burst", &Signal::tone_burst, "frequency"_a, "n_cycles"_a, "delay"_a,
                  "A cosine under a Gaussian, with its peak at the delay.")
      .def_static(
        "measured",
        [](const double start, const double step, const Reals &values,
           const std::optional<double> highest_frequency) {
          return Signal::measured(start, step, to_numbers(values), highest_frequency);
        },
        "start"_a, "step"_a, "values"_a, "highest_frequency"_a = py::none(),
        "From samples. By default, its band ends where they sink into their noise.")
      .def("value", signal_values, "time"_a, "At one time, or at an array of them.");
    module.def("pulse_traces", pulse_traces, "arcs"_a, "material"_a, "signal"_a, "loads"_a,
               "points"_a, "times"_a, py::kw_only(), "tolerance"_a = 1e-6, "surface"_a = py::none(),
               "anti_plane"_a = false, "junctions"_a = py::none(),
               "The displacements 'total' and 'scattered', indexed [load, point, component, time]. "
               "The components are x and y, or z alone.");
    module.def(
      "array_traces", array_traces, "arcs"_a, "material"_a, "signal"_a, "array"_a, "times"_a,
      py::kw_only(), "tolerance"_a = 1e-4, "surface"_a = Surface(),
      "The full matrix captures 'total' and 'scattered', indexed [sender, receiver, time].");
  }
} // namespace arcwave::python
