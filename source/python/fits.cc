#include "program/run/report/fit_summary.h"
#include "program/text.h"
#include "python/parametric_arcs.h"

#include <arcwave/shape_fit.h>

namespace arcwave::python
{
  namespace
  {
    /// A member that is a list, as an array.
    template <auto member, typename Fit>
    py::array
    array_of(const Fit &fit)
    {
      return to_array(fit.*member);
    }

    using Bound = std::optional<double>;

    /// A KeyboardInterrupt gets the best fit so far as its attribute `fit`.
    template <typename Data>
    auto
    run_fit(const PythonArcs                  &shape,
            const Reals                       &start,
            const Material                    &material,
            const Data                        &data,
            FitSettings                        settings,
            const std::optional<py::function> &observer)
    {
      std::optional<ShapeFit> best;
      settings.observer = [&](const ShapeFit &so_far) {
        best = so_far;
        if (observer)
          {
            const py::gil_scoped_acquire lock;
            (*observer)(ShapeFit(so_far));
          }
      };
      decltype(fit_shape({}, {}, material, data, settings)) fit;
      try
        {
          fit = released([&, values = to_numbers(start)] {
            return fit_shape(to_parametric_arcs(shape), values, material, data, settings);
          });
        }
      catch (const py::error_already_set &error)
        {
          if (error.matches(PyExc_KeyboardInterrupt))
            error.value().attr("fit") = best;
          throw;
        }
      if (!fit.converged)
        warn("the fit did not converge: " + fit.obstacle);
      std::vector<std::string> names;
      for (std::size_t k = 0; k < fit.parameters.size(); ++k)
        names.push_back(io::concatenate("parameter ", k));
      for (const std::string &doubt :
           app::doubts_about(app::describe_fit(names, to_numbers(start), fit)))
        warn(doubt);
      warn_unless(fit.error_estimate <= settings.problem.tolerance, fit.error_estimate,
                  fit.worst_arc);
      return fit;
    }

    ReadingFit
    fit_readings(const PythonArcs                  &shape,
                 const Reals                       &start,
                 const Material                    &material,
                 const std::vector<Measurement>    &measurements,
                 const std::optional<double>        noise_level,
                 const double                       tolerance,
                 const std::optional<Surface>      &surface,
                 const std::optional<bool>          junctions,
                 const unsigned int                 most_steps,
                 const Bound                        gain_bound,
                 const Bound                        delay_bound,
                 const Bound                        speed_bound,
                 const Bound                        thickness_bound,
                 const Bound                        scale_bound,
                 const Bound                        bow_bound,
                 const std::optional<py::function> &observer)
    {
      return run_fit(shape, start, material, measurements,
                     {make_settings(tolerance, surface, junctions), noise_level, most_steps,
                      gain_bound, delay_bound, speed_bound, thickness_bound, scale_bound,
                      bow_bound},
                     observer);
    }

    std::vector<ArrayRecord::Trace>
    to_traces(const Reals &samples, const std::optional<Reals> &pairs, const unsigned int n)
    {
      if (pairs ? samples.ndim() != 2 || pairs->ndim() != 2 ||
                    pairs->shape(0) != samples.shape(0) || pairs->shape(1) != 2 :
                  samples.ndim() != 3 || samples.shape(0) != n || samples.shape(1) != n)
        io::reject(
          "traces have the shape (", n, ", ", n,
          ", times), or else (traces, times) with pairs of the shape (traces, 2); these have ",
          std::string(py::str(samples.attr("shape"))),
          pairs ? " and " + std::string(py::str(pairs->attr("shape"))) : "");
      const py::ssize_t               n_times = samples.shape(samples.ndim() - 1);
      std::vector<ArrayRecord::Trace> traces(pairs ? samples.shape(0) : n * n);
      for (unsigned int k = 0; k < traces.size(); ++k)
        {
          const std::div_t full   = std::div(static_cast<int>(k), static_cast<int>(n));
          const double     sender = pairs ? pairs->at(k, 0) : full.quot,
                       receiver   = pairs ? pairs->at(k, 1) : full.rem;
          for (const double element : {sender, receiver})
            if (!(element >= 0 && element < n && element == std::round(element)))
              io::reject("trace ", k, " has the pair ", sender, ", ", receiver,
                         ", and the elements count from 0 to ", n - 1);
          traces[k] = {static_cast<unsigned int>(sender),
                       static_cast<unsigned int>(receiver),
                       {samples.data() + k * n_times, samples.data() + (k + 1) * n_times}};
        }
      return traces;
    }

    ArrayFit
    fit_traces(const PythonArcs                  &shape,
               const Reals                       &start,
               const Material                    &material,
               const TransducerArray             &array,
               const Reals                       &traces,
               const double                       time_step,
               const double                       start_time,
               const std::optional<Reals>        &pairs,
               const std::optional<Pair>         &band,
               const std::optional<Pair>         &gate,
               const std::optional<double>        clip_level,
               const std::optional<double>        noise_level,
               const double                       tolerance,
               const Surface                     &surface,
               const unsigned int                 most_steps,
               const Bound                        gain_bound,
               const Bound                        delay_bound,
               const Bound                        speed_bound,
               const Bound                        thickness_bound,
               const Bound                        bow_bound,
               const std::optional<py::function> &observer)
    {
      return run_fit(shape, start, material,
                     ArrayRecord{array, start_time, time_step,
                                 to_traces(traces, pairs, array.n_elements), band, gate,
                                 clip_level},
                     {make_settings(tolerance, surface, {}),
                      noise_level,
                      most_steps,
                      gain_bound,
                      delay_bound,
                      speed_bound,
                      thickness_bound,
                      {},
                      bow_bound},
                     observer);
    }

    void
    bind_results(py::module_ &module)
    {
      py::class_<Nuisance>(module, "Nuisance",
                           "What a fit found for one kind of nuisance parameter.")
        .def_property_readonly("values", array_of<&Nuisance::values, Nuisance>,
                               "One, or one for each element, part or piece.")
        .def_property_readonly("standard_deviations",
                               array_of<&Nuisance::standard_deviations, Nuisance>,
                               "Those of the posterior.")
        .def_readonly("is_at_bound", &Nuisance::is_at_bound,
                      "Whether the data would take a value beyond its bound.");
      py::class_<ShapeFit>(module, "Fit", "What a fit found, and how far to trust it.")
        .def_property_readonly("parameters", array_of<&ShapeFit::parameters, ShapeFit>,
                               "Those with the least sum of squared residuals.")
        .def_property_readonly("standard_deviations",
                               array_of<&ShapeFit::standard_deviations, ShapeFit>,
                               "Infinite for what the data do not see.")
        .def_property_readonly("correlations", array_of<&ShapeFit::correlations, ShapeFit>,
                               "Between each two parameters.")
        .def_readonly("undetermined", &ShapeFit::undetermined,
                      "The numbers of the parameters that the data do not determine.")
        .def_readonly("nuisances", &ShapeFit::nuisances,
                      "The speeds, thickness, scale, gains, delays and bows that were not fixed.")
        .def_readonly("inflation", &ShapeFit::inflation,
                      "How much farther the residuals move the parameters than independent noise.")
        .def_readonly("noise_level", &ShapeFit::noise_level, "As given, or as estimated.")
        .def_readonly("misfit", &ShapeFit::misfit,
                      "The root mean square of the residuals, over the noise level, or NaN.")
        .def_readonly("unexplained_share", &ShapeFit::unexplained_share,
                      "Their root mean square over that of the data.")
        .def_readonly("explains_data", &ShapeFit::explains_data,
                      "False if the misfit is far above 1.")
        .def_readonly("noise_is_doubtful", &ShapeFit::noise_is_doubtful,
                      "Whether the estimated noise is so large that the minimum may be false.")
        .def_readonly("converged", &ShapeFit::converged,
                      "Whether the parameters are those of a minimum.")
        .def_readonly("n_steps", &ShapeFit::n_steps, "The number of trial shapes.");
      py::class_<ReadingFit, ShapeFit>(module, "ReadingFit", "A fit to readings.")
        .def_property_readonly(
          "values",
          [](const ReadingFit &fit) {
            py::list tables;
            for (const ReadingTable &table : fit.values)
              tables.append(to_array(table));
            return tables;
          },
          "The model's values for each measurement.");
      py::class_<ArrayFit, ShapeFit>(module, "ArrayFit", "A fit to the traces of an array.")
        .def_readonly("band", &ArrayFit::band,
                      "The lowest and the highest frequency that were used.")
        .def_readonly("gate", &ArrayFit::gate, "The first and the last time that were used.")
        .def_readonly("n_clipped", &ArrayFit::n_clipped, "The samples that were left out.")
        .def_readonly("n_dead", &ArrayFit::n_dead, "The traces that were left out for being zero.")
        .def_readonly("has_few_data", &ArrayFit::has_few_data,
                      "Whether the free source could hide a false minimum.")
        .def_readonly("shares_source", &ArrayFit::shares_source,
                      "Whether the waves without arcs agree with the echoes on the source.")
        .def_property_readonly("source", array_of<&ArrayFit::source, ArrayFit>,
                               "The source signal within the band, at the time step of the traces.")
        .def_readonly("source_start", &ArrayFit::source_start, "The time of its first sample.")
        .def_property_readonly("data", array_of<&ArrayFit::data, ArrayFit>,
                               "The traces within the gate and the band, indexed [trace, time].")
        .def_property_readonly("residuals", array_of<&ArrayFit::residuals, ArrayFit>,
                               "The same of the data less the model.");
    }
  } // namespace

  void
  bind_fits(py::module_ &module)
  {
    bind_results(module);
    py::class_<Measurement>(
      module, "Measurement",
      "What was measured at one angular frequency. NaN or a mask stands for a missing value.")
      .def(py::init([](const double omega, const std::vector<Load> &loads,
                       const std::vector<Reading> &readings, const Complexes &values) {
             return Measurement{omega, loads, readings, to_table(values)};
           }),
           "omega"_a, "loads"_a, "readings"_a, "values"_a,
           "The values are indexed [load, reading].")
      .def(py::init([](const double omega, const TransducerArray &array, const Complexes &values,
                       const bool is_total) {
             return Measurement{omega, {}, {}, to_table(values), array, is_total};
           }),
           "omega"_a, "array"_a, "values"_a, py::kw_only(), "is_total"_a = false,
           "The values are the scattered matrix of an array, or its total one.");
    module.def(
      "fit_readings", fit_readings, "shape"_a, "start"_a, "material"_a, "measurements"_a,
      py::kw_only(), "noise_level"_a = py::none(), "tolerance"_a = 1e-6, "surface"_a = py::none(),
      "junctions"_a = py::none(), "most_steps"_a = FitSettings().most_steps,
      "gain_bound"_a = py::none(), "delay_bound"_a = py::none(), "speed_bound"_a = py::none(),
      "thickness_bound"_a = py::none(), "scale_bound"_a = py::none(), "bow_bound"_a = py::none(),
      "observer"_a = py::none(),
      "Finds the parameters for which shape(parameters), a list of arcs, explains the "
      "measurements. The shape may raise ValueError where it has no arcs. The noise level "
      "is the standard deviation of each real number, and by default is estimated. "
      "A bound is the largest error of a nuisance parameter, and 0 fixes that. The observer "
      "is called with each better Fit, and a KeyboardInterrupt has the last as its fit.");
    module.def("fit_traces", fit_traces, "shape"_a, "start"_a, "material"_a, "array"_a, "traces"_a,
               "time_step"_a, py::kw_only(), "start_time"_a = 0., "pairs"_a = py::none(),
               "band"_a = py::none(), "gate"_a = py::none(), "clip_level"_a = py::none(),
               "noise_level"_a = py::none(), "tolerance"_a = 1e-4, "surface"_a = Surface(),
               "most_steps"_a = FitSettings().most_steps, "gain_bound"_a = py::none(),
               "delay_bound"_a = py::none(), "speed_bound"_a = py::none(),
               "thickness_bound"_a = py::none(), "bow_bound"_a = py::none(),
               "observer"_a = py::none(),
               "Finds the parameters for which shape(parameters) explains the traces of an array, "
               "indexed [sender, receiver, time], or [trace, time] with the (sender, receiver) of "
               "each in pairs. The source signal is found too. The band is in cycles, the gate is "
               "two times, and samples as large as the clip level are left out. "
               "The bounds and the observer are as in fit_readings.");
  }
} // namespace arcwave::python
