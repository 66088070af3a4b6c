// Traces and films of a pulse. Its steps are the complex frequencies that the library chooses.

#include "program/run/report/array_views.h"
#include "program/run/report/records.h"
#include "program/run/report/views.h"
#include "program/run/studies/early_arrivals.h"
#include "program/run/studies/study.h"
#include "program/write/paraview.h"

#include <iomanip>

namespace arcwave::app
{
  using namespace io;

  namespace
  {
    /// The eye sees no more.
    constexpr double film_tolerance = 1e-3;

    std::string
    draw_traces(const Problem &problem, const LoadCase &load, const PulseProblem::Traces &traces)
    {
      const auto &values = problem.pictures_scattered ? traces.scattered : traces.displacements;
      std::vector<Panel> panels;
      for (std::size_t p = 0; p < values.size(); ++p)
        {
          std::vector<Series> series{{load.is_anti_plane() ? "uz" : "ux", values[p][0]}};
          if (!load.is_anti_plane())
            series.push_back({"uy", values[p][1]});
          panels.push_back(
            {concatenate(problem.pictures_scattered ? "scattered" : "total", " field at (",
                         problem.probes[p][0], ", ", problem.probes[p][1], ")"),
             series});
        }
      return trace_plot(picture_title(problem, load, 0), problem.times, panels);
    }

    /// The name of a step states its frequency, as PART_REAL_IMAGINARY. So a release that chooses
    /// other frequencies cannot mistake a saved step, and one that only rounds otherwise finds it.
    class StepNames
    {
    public:
      StepNames(std::string part, const std::vector<std::string> &saved)
        : part(std::move(part))
      {
        for (const std::string &name : saved)
          if (const auto words = split(name, '_'); words.size() == 3 && words[0] == this->part)
            if (const auto real = to_number(words[1]), imaginary = to_number(words[2]);
                real && imaginary)
              by_real_part.emplace(*real, std::pair(*imaginary, name));
      }

      std::string
      name(const Complex omega) const
      {
        // Rounding moves a frequency by less than this share of it, and its neighbours are far
        // beyond.
        constexpr double rounding = 1e-12;

        const double margin = rounding * std::abs(omega);
        const auto   found  = by_real_part.lower_bound(omega.real() - margin);
        if (found != by_real_part.end() &&
            std::abs(Complex(found->first, found->second.first) - omega) <= margin)
          return found->second.second;
        return concatenate(part, "_", to_text(omega.real()), "_", to_text(omega.imag()));
      }

    private:
      std::string part;
      /// The imaginary part and the name of each saved step.
      std::map<double, std::pair<double, std::string>> by_real_part;
    };

    class PulseStudy : public Study
    {
    public:
      explicit PulseStudy(const Problem &problem);

      std::vector<std::string>
      steps(const std::vector<std::string> &saved) const override;

      double
      frequency(const std::size_t step) const override
      {
        return part_of(step).pulse.frequency(step - part_of(step).first_step).real();
      }

      bool
      allows_threads() const override
      {
        return true;
      }

      Json
      solve(std::size_t step, const Team &team) const override;

      void
      report(const Source &source, const Sink &sink) const override;

    private:
      /// Loads of one polarization, at the probes or on the grid, or else the array.
      struct Part
      {
        std::string              name;
        std::vector<std::size_t> loads;
        PulseProblem             pulse;
        std::size_t              first_step;
      };

      const Part &
      part_of(const std::size_t step) const
      {
        return *std::find_if(parts.rbegin(), parts.rend(),
                             [&](const Part &part) { return part.first_step <= step; });
      }

      void
      add_part(const std::string                   &name,
               const std::vector<std::size_t>      &loads,
               const std::vector<dealii::Point<2>> &points,
               double                               tolerance);

      void
      report_film(const PulseProblem::Traces &traces, const Sink &sink) const;

      void
      report_array(const std::vector<PulseProblem::Traces> &senders,
                   const std::vector<Json>                 &early,
                   const Sink                              &sink) const;

      const Problem    &problem;
      std::vector<Part> parts;
      std::size_t       n_steps = 0;
    };

    PulseStudy::PulseStudy(const Problem &problem)
      : problem(problem)
    {
      for (const bool anti_plane : {false, true})
        {
          std::vector<std::size_t> loads;
          for (std::size_t k = 0; k < problem.loads.size(); ++k)
            if (problem.loads[k].is_anti_plane() == anti_plane)
              loads.push_back(k);
          if (!loads.empty() && !problem.probes.empty())
            add_part(anti_plane ? "anti-plane" : "in-plane", loads, to_points(problem.probes),
                     problem.tolerance);
        }
      if (problem.grid)
        add_part("film", {0}, grid_points(*problem.grid),
                 std::max(problem.tolerance, film_tolerance));
      if (problem.array)
        {
          parts.push_back({"array",
                           {},
                           {problem.arcs, problem.material, *problem.signal, *problem.array,
                            problem.times.back(), make_settings(problem, false)},
                           n_steps});
          n_steps += parts.back().pulse.n_frequencies();
        }
    }

    void
    PulseStudy::add_part(const std::string                   &name,
                         const std::vector<std::size_t>      &loads,
                         const std::vector<dealii::Point<2>> &points,
                         const double                         tolerance)
    {
      auto settings      = make_settings(problem, problem.loads[loads[0]].is_anti_plane());
      settings.tolerance = tolerance;
      std::vector<Load> made;
      made.reserve(loads.size());
      for (const std::size_t k : loads)
        made.push_back(make_load(problem.loads[k]));
      parts.push_back({name,
                       loads,
                       {problem.arcs, problem.material, *problem.signal, made, points,
                        problem.times.back(), settings},
                       n_steps});
      n_steps += parts.back().pulse.n_frequencies();
    }

    std::vector<std::string>
    PulseStudy::steps(const std::vector<std::string> &saved) const
    {
      std::vector<std::string> names;
      for (const Part &part : parts)
        {
          const StepNames of_part(part.name, saved);
          for (unsigned int k = 0; k < part.pulse.n_frequencies(); ++k)
            names.push_back(of_part.name(part.pulse.frequency(k)));
        }
      return names;
    }

    Json
    PulseStudy::solve(const std::size_t step, const Team &team) const
    {
      const Part                  &part = part_of(step);
      const PulseProblem::Response response =
        part.pulse.solve_frequency(step - part.first_step, team.communicator);
      return Json::array({to_binary(response.displacements), to_binary(response.error_estimates),
                          to_binary(response.worst_arcs), response.obstacle});
    }

    void
    PulseStudy::report(const Source &source, const Sink &sink) const
    {
      std::vector<PulseProblem::Traces> of_loads(problem.probes.empty() ? 0 : problem.loads.size());
      std::vector<Json>                 early(of_loads.size());
      for (const Part &part : parts)
        {
          const auto response = [&](const unsigned int index) -> PulseProblem::Response {
            const Json &saved = source(part.first_step + index);
            return {from_binary<std::vector<Complex>>(saved[0]),
                    from_binary<std::vector<double>>(saved[1]),
                    from_binary<std::vector<unsigned int>>(saved[2]),
                    saved.size() > 3 ? saved[3].get<std::string>() : ""};
          };
          if (part.name == "film")
            {
              report_film(part.pulse.synthesize(response, problem.frame_times)[0], sink);
              continue;
            }
          std::vector<PulseProblem::Traces> traces = part.pulse.synthesize(response, problem.times);
          const std::vector<Json> arrivals = describe_early_arrivals(part.pulse, response, traces);
          if (part.name == "array")
            report_array(traces, arrivals, sink);
          for (std::size_t k = 0; k < part.loads.size(); ++k)
            {
              of_loads[part.loads[k]] = std::move(traces[k]);
              early[part.loads[k]]    = arrivals[k];
            }
        }

      for (std::size_t k = 0; k < of_loads.size(); ++k)
        {
          const PulseProblem::Traces &traces = of_loads[k];
          Json                        node{{"load", to_json(problem.loads[k])}};
          node.update(describe_evidence(traces));
          if (!early[k].is_null())
            node["early_arrival"] = early[k];
          node["times"] = problem.times;
          for (std::size_t p = 0; p < problem.probes.size(); ++p)
            node["probes"].push_back({{"point", problem.probes[p]},
                                      {"displacement", traces.displacements[p]},
                                      {"scattered", traces.scattered[p]}});
          Json record{{"traces", Json::array({node})}};
          if (k < problem.n_pictured)
            record["files"][concatenate("traces-", k, ".png")] =
              to_binary(draw_traces(problem, problem.loads[k], traces));
          sink(record);
        }
    }

    void
    PulseStudy::report_film(const PulseProblem::Traces &traces, const Sink &sink) const
    {
      std::vector<std::pair<double, std::string>> frames;
      for (std::size_t frame = 0; frame < problem.frame_times.size(); ++frame)
        {
          std::vector<GridField> fields;
          for (const auto &[name, values] :
               {std::pair("total", &traces.displacements), {"scattered", &traces.scattered}})
            {
              GridField &field = fields.emplace_back(GridField{name, {}});
              field.components.resize(values->front().size());
              for (const auto &point : *values)
                for (std::size_t c = 0; c < point.size(); ++c)
                  field.components[c].push_back(point[c][frame]);
            }
          frames.emplace_back(problem.frame_times[frame],
                              concatenate("film-", std::setw(4), std::setfill('0'), frame, ".vtu"));
          sink({{"files", {{frames.back().second, to_binary(grid_vtu(*problem.grid, fields))}}}});
        }
      sink({{"files", {{"film.pvd", to_binary(film_pvd(frames))}}},
            {"film", describe_evidence(traces)}});
    }

    void
    PulseStudy::report_array(const std::vector<PulseProblem::Traces> &senders,
                             const std::vector<Json>                 &early,
                             const Sink                              &sink) const
    {
      ArrayCapture total{senders.size(), problem.times.size(), {}}, scattered = total;
      for (const PulseProblem::Traces &sender : senders)
        for (std::size_t k = 0; k < senders.size(); ++k)
          {
            total.samples.insert(total.samples.end(), sender.displacements[k][0].begin(),
                                 sender.displacements[k][0].end());
            scattered.samples.insert(scattered.samples.end(), sender.scattered[k][0].begin(),
                                     sender.scattered[k][0].end());
          }
      const PulseProblem::Traces &worst =
        *std::max_element(senders.begin(), senders.end(), [](const auto &a, const auto &b) {
          return a.error_estimate < b.error_estimate;
        });
      Json node{{"elements", total.n_elements}, {"samples", total.n_times}};
      node.update(describe_evidence(worst));
      for (const Json &arrival : early)
        if (!arrival.is_null() &&
            (!node.contains("early_arrival") || arrival["time"] < node["early_arrival"]["time"]))
          node["early_arrival"] = arrival;
      Json record{{"array_traces", node}, {"files", Json::object()}};
      if (problem.n_pictured > 0)
        add_array_views(problem, total, scattered, record["files"]);
      record["array_samples"] = to_binary(total.samples);
      sink(record);
    }
  } // namespace

  std::unique_ptr<Study>
  make_pulse_study(const Problem &problem)
  {
    return std::make_unique<PulseStudy>(problem);
  }
} // namespace arcwave::app
