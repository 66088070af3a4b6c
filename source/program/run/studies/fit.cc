#include "program/run/studies/fit.h"

#include "program/run/report/fit_summary.h"
#include "program/run/report/records.h"
#include "program/run/report/views.h"
#include "program/write/output_folder.h"

namespace arcwave::app
{
  using namespace io;

  namespace
  {
    const char *const saved_name = "unfinished-fit.prm";

    /// Writes all parameters as a part of a problem file, with the unknowns at their best values.
    void
    save_shape(const Problem &start, const ShapeFit &fit, const std::filesystem::path &output)
    {
      const std::vector<std::string> &names = start.fit->unknowns.names;
      std::string                     list;
      for (const auto &[name, value] : start.parameters)
        {
          const std::size_t k = std::find(names.begin(), names.end(), name) - names.begin();
          list += concatenate(list.empty() ? "" : ", ", name, " = ",
                              to_text(k < names.size() ? fit.parameters[k] : value));
        }
      const std::filesystem::path partial = output / concatenate(".", saved_name);
      write_file(partial, concatenate("# The best shape of a fit that has not ended, at ",
                                      progress_text(names, fit),
                                      "\nsubsection Arcs\n  set Parameters = ", list, "\nend\n"));
      std::filesystem::rename(partial, output / saved_name);
    }

    /// Round the arcs before and after.
    Grid
    window_of(const Problem &start, const Problem &fitted)
    {
      Grid window{{{HUGE_VAL, HUGE_VAL}}, {{-HUGE_VAL, -HUGE_VAL}}, {}};
      for (Problem arcs_alone : {start, fitted})
        {
          arcs_alone.loads.clear();
          arcs_alone.array.reset();
          arcs_alone.surface.reset();
          const Grid own = automatic_window(arcs_alone);
          for (const int k : {0, 1})
            {
              window.lower[k] = std::min(window.lower[k], own.lower[k]);
              window.upper[k] = std::max(window.upper[k], own.upper[k]);
            }
        }
      return window;
    }

    void
    show_residuals(const std::vector<Measurement> &measurements,
                   const ReadingFit               &fit,
                   FitView                        &view)
    {
      for (const bool real : {true, false})
        for (std::size_t k = 0; k < measurements.size(); ++k)
          for (std::size_t load = 0; load < fit.values[k].size(); ++load)
            for (std::size_t j = 0; j < fit.values[k][load].size(); ++j)
              if (const Complex given = measurements[k].values[load][j],
                  rest                = given - fit.values[k][load][j];
                  !std::isnan(given.real()) && (real || measurements[k].omega > 0))
                {
                  view.places.push_back(static_cast<double>(view.places.size() + 1));
                  view.data.push_back(real ? given.real() : given.imag());
                  view.residuals.push_back(real ? rest.real() : rest.imag());
                }
      view.quantity = "number";
      view.caption  = "the real parts and then the imaginary ones, each by frequency and load";
    }

    std::vector<double>
    even_times(const double first, const double step, const std::size_t n)
    {
      std::vector<double> times(n);
      for (std::size_t k = 0; k < n; ++k)
        times[k] = first + static_cast<double>(k) * step;
      return times;
    }

    /// The traces of the element that has the most, or of the middle one among those.
    void
    show_traces(const Problem &problem, const ArrayFit &fit, FitView &view, Json &files)
    {
      const ArrayRecord                               &record = *problem.fit->record;
      std::vector<std::map<unsigned int, std::size_t>> partners(record.array.n_elements);
      for (std::size_t k = 0; k < record.traces.size(); ++k)
        {
          partners[record.traces[k].receiver].emplace(record.traces[k].sender, k);
          partners[record.traces[k].sender][record.traces[k].receiver] = k;
        }
      std::size_t element = partners.size() / 2;
      for (std::size_t k = 0; k < partners.size(); ++k)
        element = partners[k].size() > partners[element].size() ? k : element;

      view.places = even_times(fit.gate[0], record.time_step, fit.data[0].size());
      std::vector<Series> panels{
        {"data", std::vector<double>(partners.size() * view.places.size())}};
      panels.push_back({"residual", panels[0].values});
      for (const auto &[other, trace] : partners[element])
        {
          std::copy(fit.data[trace].begin(), fit.data[trace].end(),
                    &panels[0].values[other * view.places.size()]);
          std::copy(fit.residuals[trace].begin(), fit.residuals[trace].end(),
                    &panels[1].values[other * view.places.size()]);
        }
      files["fit_traces.png"] =
        to_binary(gather_picture(concatenate(problem.title, ": the traces of element ", element + 1,
                                             " within the gate and the band"),
                                 view.places, panels, "value"));
      files["fit_source.png"] =
        to_binary(trace_plot(problem.title + ": the source signal",
                             even_times(fit.source_start, record.time_step, fit.source.size()),
                             {{"within the band", {{"source", fit.source}}, "force times gain"}}));

      const auto [other, trace] = *std::next(
        partners[element].begin(), static_cast<std::ptrdiff_t>(partners[element].size() / 2));
      view.data      = fit.data[trace];
      view.residuals = fit.residuals[trace];
      view.quantity  = "time";
      view.caption   = concatenate("the trace of the elements ", element + 1, " and ", other + 1);
    }
  } // namespace

  ParameterFit::ParameterFit(const Problem               &start,
                             const Team                  &team,
                             Terminal                    &terminal,
                             const std::filesystem::path &output)
    : start(start)
  {
    const FitRequest &request         = *start.fit;
    const Variation  &unknowns        = request.unknowns;
    FitSettings       settings        = request.settings;
    settings.problem                  = make_settings(start, false);
    settings.problem.mpi_communicator = team.communicator;
    settings.problem.progress         = team.progress;
    settings.parameter_names          = unknowns.quoted_names();
    bool is_first                     = true;
    settings.observer                 = [&](const ShapeFit &best) {
      if (team.is_leader)
        save_shape(start, best, output);
      if (std::exchange(is_first, false))
        terminal.say("Until the fit ends, its best shape is kept in " +
                                     (output / saved_name).string());
      terminal.say("  " + progress_text(unknowns.names, best));
    };
    unknowns.run([&] {
      if (request.record)
        found =
          fit_shape(unknowns.arcs, unknowns.values, start.material, *request.record, settings);
      else
        found =
          fit_shape(unknowns.arcs, unknowns.values, start.material, request.measurements, settings);
    });
  }

  void
  ParameterFit::discard_saved(const std::filesystem::path &output)
  {
    std::error_code ignored;
    std::filesystem::remove(output / saved_name, ignored);
  }

  const ShapeFit &
  ParameterFit::result() const
  {
    return std::visit([](const ShapeFit &fit) -> const ShapeFit & { return fit; }, found);
  }

  common::Formula::Constants
  ParameterFit::parameters() const
  {
    common::Formula::Constants named;
    for (std::size_t k = 0; k < result().parameters.size(); ++k)
      named.emplace_back(start.fit->unknowns.names[k], result().parameters[k]);
    return named;
  }

  std::string
  ParameterFit::in_words() const
  {
    std::string words;
    for (const auto &[name, value] : parameters())
      words += concatenate(words.empty() ? "" : ", ", name, " = ", to_text(value));
    return words;
  }

  Json
  ParameterFit::record(const Problem &fitted) const
  {
    const Variation &unknowns = start.fit->unknowns;
    Json             node     = std::visit(
           [&](const auto &fit) { return describe_fit(unknowns.names, unknowns.values, fit); },
           found),
         files = Json::object();
    if (!result().converged)
      node["obstacle"] = result().obstacle;
    FitView view;
    if (const auto *fit = std::get_if<ArrayFit>(&found))
      {
        node["source"] = {{"start_time", fit->source_start},
                          {"time_step", start.fit->record->time_step},
                          {"values", fit->source}};
        if (start.n_pictured > 0)
          show_traces(start, *fit, view, files);
      }
    else
      show_residuals(start.fit->measurements, std::get<ReadingFit>(found), view);

    if (start.n_pictured > 0)
      {
        view.window = window_of(start, fitted);
        // The picture widens the window, and the surface should go on to its sides.
        Grid         wide = view.window;
        const double side = std::max(wide.upper[0] - wide.lower[0], wide.upper[1] - wide.lower[1]);
        wide.lower[0] -= side;
        wide.upper[0] += side;
        view.start       = outlines(start, wide);
        view.result      = outlines(fitted, wide);
        files["fit.png"] = to_binary(fit_picture(
          concatenate(start.title, ": the fit, with ", misfit_text(result().misfit)), view));
      }
    return {{"fit", node}, {"files", files}};
  }
} // namespace arcwave::app
