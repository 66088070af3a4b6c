#include "app/fit_summary.h"

#include "io/text.h"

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
  } // namespace

  std::string
  fit_text(const Json &fit)
  {
    std::string text = concatenate(
      "\n  fit in ", fit["steps"].get<int>(), " steps: misfit ", to_text(fit["misfit"], 3),
      " times the noise level of ", to_text(fit["noise_level"], 3), ", or ",
      to_text(100 * fit["unexplained_share"].get<double>(), 2), "% of the data");
    for (const auto &[name, parameter] : fit["parameters"].items())
      text +=
        concatenate("\n    ", name, " = ", to_text(parameter["value"], 7),
                    parameter["determined"] ? " +- " + to_text(parameter["standard_deviation"], 2) :
                                              ", not determined");
    text += strongest_correlation(fit);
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
  fit_warnings(const Json &fit, const Request &request)
  {
    std::vector<std::string> warnings;
    if (!fit["explains_data"])
      warnings.push_back(
        concatenate("the misfit is ", to_text(fit["misfit"], 3),
                    " times the noise level, far above it: the model lacks something, or this "
                    "minimum is a false one; the standard "
                    "deviations are scaled to the residuals, and leave out any bias"));
    else if (fit["noise_is_doubtful"])
      warnings.push_back(concatenate("the fit leaves ",
                                     to_text(100 * fit["unexplained_share"].get<double>(), 2),
                                     "% of the data unexplained, and takes that for noise; if the "
                                     "data are better, this minimum is a false one"));
    std::string names;
    for (const auto &[name, parameter] : fit["parameters"].items())
      if (!parameter["determined"])
        names += (names.empty() ? "" : ", ") + name;
    if (!names.empty())
      warnings.push_back("the data do not determine " + names);
    if (fit["error_estimate"] > request.tolerance)
      warnings.push_back(concatenate("the solutions of the fit have the error estimate ",
                                     to_text(fit["error_estimate"], 2), " on ",
                                     request.arc_title(fit["worst_arc"]), ", above the tolerance"));
    return warnings;
  }
} // namespace arcwave::app
