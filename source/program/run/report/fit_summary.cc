#include "program/run/report/fit_summary.h"

#include "program/run/report/records.h"
#include "program/text.h"

namespace arcwave::app
{
  using namespace io;

  namespace
  {
    std::string
    strongest_correlation(const Json &fit)
    {
      std::vector<std::string> names;
      for (const auto &[name, parameter] : fit["parameters"].items())
        names.push_back(name);
      double      largest = 0;
      std::string words;
      for (std::size_t i = 0; i < names.size(); ++i)
        for (std::size_t j = 0; j < i; ++j)
          if (const double value = fit["correlations"][i][j]; std::abs(value) > largest)
            {
              largest = std::abs(value);
              words = concatenate("\n    the strongest correlation is ", to_text(value, 3), ", of ",
                                  names[j], " and ", names[i]);
            }
      return words;
    }

    /// One or two values in full, and the range of more, with the numbers of their elements.
    std::string
    nuisance_text(const std::string &name, const Json &nuisance)
    {
      const std::vector<double> values     = nuisance["values"],
                                deviations = nuisance["standard_deviations"];
      const auto entry                     = [&](const std::size_t k) {
        return concatenate(to_text(values[k], 5), " +- ", to_text(deviations[k], 2));
      };
      if (name == "scale")
        return concatenate("scale = ", entry(0), ", plus i times ", entry(1));
      if (values.size() == 1)
        return concatenate(name, " = ", entry(0));
      const std::size_t least = std::min_element(values.begin(), values.end()) - values.begin(),
                        most  = std::max_element(values.begin(), values.end()) - values.begin();
      return concatenate(name, " from ", entry(least), " (number ", least + 1, ") to ", entry(most),
                         " (number ", most + 1, ")");
    }
  } // namespace

  Json
  describe_fit(const std::vector<std::string> &names,
               const std::vector<double>      &start,
               const ShapeFit                 &fit)
  {
    Json node{{"parameters", Json::object()}};
    for (unsigned int k = 0; k < fit.parameters.size(); ++k)
      node["parameters"][names[k]] = {
        {"value", fit.parameters[k]},
        {"standard_deviation", bounded(fit.standard_deviations[k])},
        {"start", start[k]},
        {"determined", std::count(fit.undetermined.begin(), fit.undetermined.end(), k) == 0}};
    node["nuisances"] = Json::object();
    for (const auto &[name, nuisance] : fit.nuisances)
      node["nuisances"][name] = {{"values", nuisance.values},
                                 {"standard_deviations", nuisance.standard_deviations},
                                 {"is_at_bound", nuisance.is_at_bound}};
    node.update({{"correlations", fit.correlations},
                 {"misfit", std::isnan(fit.misfit) ? Json() : Json(bounded(fit.misfit))},
                 {"inflation", fit.inflation},
                 {"noise_level", fit.noise_level},
                 {"noise_is_doubtful", fit.noise_is_doubtful},
                 {"unexplained_share", fit.unexplained_share},
                 {"explains_data", fit.explains_data},
                 {"steps", fit.n_steps}});
    node.update(describe_evidence(fit.error_estimate, fit.converged, fit.worst_arc));
    return node;
  }

  Json
  describe_fit(const std::vector<std::string> &names,
               const std::vector<double>      &start,
               const ArrayFit                 &fit)
  {
    Json node = describe_fit(names, start, static_cast<const ShapeFit &>(fit));
    node.update({{"band", fit.band},
                 {"gate", fit.gate},
                 {"clipped_samples", fit.n_clipped},
                 {"dead_traces", fit.n_dead},
                 {"shares_source", fit.shares_source},
                 {"has_few_data", fit.has_few_data}});
    return node;
  }

  std::string
  misfit_text(const double misfit)
  {
    return std::isnan(misfit) ? "no noise level for a misfit" : "misfit " + to_text(misfit, 3);
  }

  std::string
  progress_text(const std::vector<std::string> &names, const ShapeFit &fit)
  {
    std::string text = concatenate("step ", fit.n_steps, ": ", misfit_text(fit.misfit), ", or ",
                                   to_text(100 * fit.unexplained_share, 3), "% of the data");
    for (std::size_t k = 0; k < names.size(); ++k)
      text += concatenate(k == 0 ? "; " : ", ", names[k], " = ", to_text(fit.parameters[k], 5));
    return text;
  }

  std::string
  fit_text(const Json &fit)
  {
    std::string text = concatenate(
      "\n  fit in ", fit["steps"].get<int>(), " steps: ",
      fit["misfit"].is_null() ? "without a Noise level to judge them by, the residuals are " :
                                misfit_text(fit["misfit"]) + " times the noise level of ",
      to_text(fit["noise_level"], 3), ", or ",
      to_text(100 * fit["unexplained_share"].get<double>(), 3), "% of the data");
    for (const auto &[name, parameter] : fit["parameters"].items())
      text +=
        concatenate("\n    ", name, " = ", to_text(parameter["value"], 7),
                    parameter["determined"] ? " +- " + to_text(parameter["standard_deviation"], 2) :
                                              ", not determined");
    text += strongest_correlation(fit);
    text += fit["nuisances"].empty() ?
              "\n    the solid and the instrument are taken to be exact; a Speed bound allows for "
              "an error" :
              "\n    the deviations allow for these, which were fitted too:";
    for (const auto &[name, nuisance] : fit["nuisances"].items())
      text += "\n      " + nuisance_text(name, nuisance);
    text += concatenate("\n    the residuals and the tolerance count as independent noise of ",
                        to_text(fit["inflation"], 2), " times the residuals");
    if (fit.contains("band"))
      text += concatenate(
        "\n    frequencies from ", to_text(fit["band"][0], 3), " to ", to_text(fit["band"][1], 3),
        ", times from ", to_text(fit["gate"][0], 3), " to ", to_text(fit["gate"][1], 3),
        ", without ", fit["clipped_samples"].get<std::size_t>(), " clipped samples\n    ",
        fit["shares_source"] ?
          "one source explains the echoes and the waves without arcs" :
          "the echoes have a source of their own, so their gain and delay are free");
    return text;
  }

  std::vector<std::string>
  doubts_about(const Json &fit)
  {
    std::vector<std::string> doubts;
    if (!fit["explains_data"])
      doubts.push_back(
        concatenate("the misfit is ", to_text(fit["misfit"], 3),
                    " times the noise level, far above it: the model lacks something, or this "
                    "minimum is a false one; the standard deviations allow for the residuals, but "
                    "not for a bias that all parts of the data share"));
    else if (fit["noise_is_doubtful"])
      doubts.push_back(concatenate("the fit leaves ",
                                   to_text(100 * fit["unexplained_share"].get<double>(), 3),
                                   "% of the data unexplained, and takes that for noise; if the "
                                   "data are better, this minimum is a false one"));
    if (fit.value("has_few_data", false))
      doubts.emplace_back("the unknown source takes up over 40% of the data, so the minimum and "
                          "its deviations are unsure; widen the gate, or use more elements");
    if (const int n_dead = fit.value("dead_traces", 0); n_dead > 0)
      doubts.push_back(concatenate(n_dead, " traces are left out, as all zero or marked as dead"));
    for (const auto &[name, nuisance] : fit["nuisances"].items())
      if (nuisance["is_at_bound"])
        doubts.push_back("the data would take " + name +
                         " beyond the bound, which may bias the fit");
    std::string names;
    for (const auto &[name, parameter] : fit["parameters"].items())
      if (!parameter["determined"])
        names += (names.empty() ? "" : ", ") + name;
    if (!names.empty())
      doubts.push_back("the data do not determine " + names);
    return doubts;
  }

  std::vector<std::string>
  fit_warnings(const Json &fit, const Request &request)
  {
    std::vector<std::string> warnings = doubts_about(fit);
    if (fit["error_estimate"] > request.tolerance)
      warnings.push_back(concatenate("the solutions of the fit have the error estimate ",
                                     to_text(fit["error_estimate"], 2), " on ",
                                     request.arc_title(fit["worst_arc"]), ", above the tolerance"));
    return warnings;
  }
} // namespace arcwave::app
