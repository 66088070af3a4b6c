#include "program/run/report/summary.h"

#include "program/run/report/fit_summary.h"
#include "program/text.h"

namespace arcwave::app
{
  using namespace io;

  namespace
  {
    constexpr std::size_t most_listed = 6;

    /// In long waves the extinction often misses the tolerance. It gets a warning below three
    /// digits.
    constexpr double largest_quiet_imbalance = 1e-3;

    std::string
    counted(const std::size_t n, const char *noun)
    {
      return concatenate(n, " ", noun, n == 1 ? "" : "s");
    }

    double
    modulus(const Json &number)
    {
      return std::hypot(number[0].get<double>(), number[1].get<double>());
    }

    /// The end of a sentence about a missed tolerance.
    std::string
    describe_obstacle(const Json &result)
    {
      return result.contains("obstacle") ? ", because " + result["obstacle"].get<std::string>() :
                                           "";
    }

    /// The scattered power has more digits than the extinction, if it could be integrated.
    double
    cross_section(const Json &sections)
    {
      const double scattered = sections.value("P", 0.) + sections.value("S", 0.) +
                               sections.value("SH", 0.) + sections.value("R", 0.);
      return std::isnan(scattered) ? sections["extinction"].get<double>() : scattered;
    }

    /// The largest intensity factor, with its place. A static one is real, and keeps its sign.
    std::string
    describe_worst_tip(const Json &tips, const bool is_static, const Request &request)
    {
      double      largest = -1;
      std::string words;
      for (const Json &tip : tips)
        for (const char *mode : {"K_I", "K_II", "K_III"})
          if (tip.contains(mode))
            if (const double size = modulus(tip[mode]); size > largest)
              {
                largest = size;
                words   = concatenate("\n    largest intensity factor: ",
                                    is_static && tip[mode][0] < 0 ? concatenate(mode, " = -") :
                                                                      concatenate("|", mode, "| = "),
                                      to_text(size, 7), " on ", request.arc_title(tip["arc"]),
                                      " at t = ", tip["t"].get<int>());
              }
      return words;
    }
  } // namespace

  void
  Summary::Complaint::add(const double severity, const std::string &message)
  {
    if (count++ == 0 || severity > worst)
      std::tie(worst, words) = std::tie(severity, message);
  }

  std::string
  Summary::Complaint::text() const
  {
    return count > 1 ? concatenate(words, " (the worst of ", count, " such results)") : words;
  }

  Summary::Summary(const Request &request, const bool has_fixed_degrees)
    : request(request)
    , has_fixed_degrees(has_fixed_degrees)
  {}

  void
  Summary::add(const Json &record)
  {
    const auto frequency = [](const Json &result) {
      return result["omega"] == 0 ? ", static" : ", omega = " + to_text(result["omega"], 6);
    };
    for (const auto &[key, value] : record.items())
      if (key == "solutions")
        for (const Json &solution : value)
          add_result(solution, describe_in_words(solution["load"]) + frequency(solution));
      else if (key == "traces")
        add_result(value[0], "pulse, " + describe_in_words(value[0]["load"]));
      else if (key == "scattering_matrices" && !value.empty())
        add_result(value[0], "scattering matrices" + frequency(value[0]));
      else if (key == "arrays")
        add_result(value[0], "array" + frequency(value[0]));
      else if (key == "array_traces")
        add_result(value, "pulse, array");
      else if (key == "fit")
        fit = value;
      else if (key == "compliance" || key == "film")
        add_result(value, key);
  }

  void
  Summary::add_result(const Json &result, const std::string &name)
  {
    const double estimate = result["error_estimate"],
                 of_mesh  = result.value("mesh_error_estimate", 0.);
    if (!result["converged"])
      inaccurate.add(estimate - of_mesh,
                     concatenate(name, ": the error estimate is ", to_text(estimate - of_mesh, 2),
                                 " on ", request.arc_title(result["worst_arc"]), ", ",
                                 to_text((estimate - of_mesh) / request.tolerance, 2),
                                 " times the tolerance of ", request.tolerance,
                                 describe_obstacle(result)));
    lacks_memory = lacks_memory || result.contains("obstacle");
    if (result.contains("derivatives"))
      if (const Json &derivatives = result["derivatives"].front(); !derivatives["converged"])
        inaccurate.add(derivatives["error_estimate"],
                       concatenate(name, ": the error estimate of the derivatives is ",
                                   to_text(derivatives["error_estimate"], 2), " on ",
                                   request.arc_title(derivatives["worst_arc"]),
                                   describe_obstacle(derivatives)));
    if (result.contains("early_arrival"))
      add_early_arrival(result["early_arrival"], result.contains("probes"), name);
    if (of_mesh > request.tolerance)
      coarse_mesh.add(
        of_mesh, concatenate(name, ": the mesh limits the accuracy to about ", to_text(of_mesh, 2),
                             "; raise Refinements or Element degree to reach the tolerance"));
    const auto add_arcs = [&](Complaint &complaint, const char *member, const char *before,
                              const char *after) {
      if (const Json arcs = result.value(member, Json::array()); !arcs.empty())
        complaint.add(
          static_cast<double>(arcs.size()),
          concatenate(name, before, request.arc_title(arcs[0]),
                      arcs.size() > 1 ? concatenate(" and of ", arcs.size() - 1, " more") : "",
                      after));
    };
    add_arcs(overlapping, "overlapping_cracks", ": the faces of ",
             " would overlap; the model has no contact");
    add_arcs(near_boundary, "ligaments", ": a tip of ",
             " just misses the boundary, and is solved as drawn; if it is meant to be a mouth, let "
             "it end on the boundary or a little beyond");
    add_arcs(nearly_free, "uncertain_openings", ": the opening of ",
             " misses the tolerance, since a sliver or a block there is almost free");

    const Json sections = result.value("cross_sections", Json());
    if (!sections.is_null())
      if (const double imbalance = sections["imbalance"];
          imbalance > std::max(largest_quiet_imbalance, 10 * request.tolerance))
        unbalanced.add(imbalance,
                       concatenate(name, ": the extinction is off by ", to_text(imbalance, 2),
                                   " of itself; take the sum of the scattered cross-sections"));

    if (++n_results > most_listed)
      return;
    lines += concatenate("\n  ", name, ": error estimate ", to_text(estimate, 2));
    if (result.contains("degrees") && !request.labels.empty())
      lines += concatenate(
        ", highest degree ",
        std::max_element(result["degrees"].begin(), result["degrees"].end())->get<int>(),
        describe_worst_tip(result["tips"], result["omega"] == 0, request));
    const Json waves = result.value("rayleigh", Json::object());
    if (waves.contains("reflected"))
      lines +=
        concatenate("\n    Rayleigh waves: |reflected| = ", to_text(modulus(waves["reflected"]), 7),
                    ", |transmitted| = ", to_text(modulus(waves["transmitted"]), 7));
    if (!sections.is_null())
      lines += concatenate(waves.contains("reflected") ? "\n    scattered share of the power: " :
                                                         "\n    cross-section: ",
                           to_text(cross_section(sections), 7), ", with the energy balanced to ",
                           to_text(sections["imbalance"], 2));
  }

  void
  Summary::add_early_arrival(const Json &arrival, const bool is_at_probe, const std::string &name)
  {
    const std::size_t point = arrival["point"];
    const double      lead  = -arrival["time"].get<double>();
    // Rounded up, so that the advice is enough.
    const double unit = std::pow(10, std::floor(std::log10(lead)) - 2);
    cut_off.add(
      lead,
      concatenate(
        name, ": the pulse reaches ",
        is_at_probe ? concatenate("probe ", point, " at ",
                                  Complex(request.probes[point][0], request.probes[point][1])) :
                      "the elements",
        " before the time 0, so the traces lack its start; raise Delay and End time by at least ",
        to_text(unit * std::ceil(lead / unit), 3)));
  }

  std::string
  Summary::text() const
  {
    const auto n_cracks =
      std::count_if(request.labels.begin(), request.labels.end(),
                    [](const ArcLabel &arc) { return arc.type == ArcLabel::crack; });
    const auto n_holes =
      std::count_if(request.labels.begin(), request.labels.end(),
                    [](const ArcLabel &arc) { return arc.type == ArcLabel::hole; });
    std::string counts = counted(n_cracks, "crack") + ", " +
                         counted(request.labels.size() - n_cracks - n_holes, "rigid arc");
    if (n_holes > 0)
      counts += ", " + counted(n_holes, "hole");
    if (const auto &topology = request.topology; topology && !request.labels.empty())
      {
        const bool in_plane =
          request.loads.empty() || !std::all_of(request.loads.begin(), request.loads.end(),
                                                std::mem_fn(&LoadCase::is_anti_plane));
        counts += "; " + counted(topology->n_junctions, "junction") + ", " +
                  counted(topology->n_loose_blocks[in_plane ? 0 : 1], "loose block") + "\n  " +
                  counted(topology->n_tips, "tip") + ", " +
                  counted(topology->abutments.size(), "abutment") + ", " +
                  counted(topology->crossings.size(), "crossing") + ", " +
                  counted(topology->n_enclosed_blocks, "enclosed block");
        if (topology->n_mouths)
          counts += ", " + counted(*topology->n_mouths, "mouth") + " on the surface";
      }
    std::string fits;
    for (std::size_t arc = 0, n_fits = 0; arc < request.labels.size(); ++arc)
      if (const auto &fit = request.labels[arc].fit; fit && n_fits++ < most_listed)
        fits += concatenate("\n  ", request.arc_title(arc), " lies within ",
                            to_text(fit->largest_distance, 2), " of its ", fit->n_points,
                            " points (", to_text(fit->rms_distance, 2), " rms), and ",
                            to_text(fit->polyline_distance, 2), " of their polyline");
    std::string remarks;
    for (const std::string &remark : request.remarks)
      remarks += "\n  " + remark;
    return concatenate(
      request.title, ": ", counts, remarks, fits, fit.is_null() ? "" : fit_text(fit), lines,
      n_results > most_listed ? concatenate("\n  and ", n_results - most_listed, " more") : "");
  }

  std::vector<std::string>
  Summary::warnings() const
  {
    std::vector<std::string> result =
      fit.is_null() ? std::vector<std::string>() : fit_warnings(fit, request);
    if (inaccurate.count > 0 && has_fixed_degrees)
      result.push_back(inaccurate.text() + "; raise Degree, or set it to auto");
    for (const Complaint *complaint :
         {&cut_off, &coarse_mesh, &overlapping, &nearly_free, &near_boundary, &unbalanced})
      if (complaint->count > 0)
        result.push_back(complaint->text());
    return result;
  }

  std::optional<Failure>
  Summary::failure() const
  {
    if (!fit.is_null() && !fit["converged"])
      return Failure{tolerance_missed,
                     "the fit did not converge: " + fit["obstacle"].get<std::string>() +
                       "; the results are written, and marked as not converged",
                     true};
    if (inaccurate.count == 0 || has_fixed_degrees)
      return {};
    return Failure{tolerance_missed,
                   "the tolerance was not reached: " + inaccurate.text() +
                     (!request.times.empty() && !request.array && !lacks_memory ?
                        "; if the traces end before the pulse arrives, raise End time" :
                        "") +
                     "; the results are written, and marked as not converged",
                   true};
  }
} // namespace arcwave::app
