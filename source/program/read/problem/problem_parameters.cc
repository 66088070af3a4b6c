// The entries Parameters and Derivatives.

#include "program/read/problem/problem.h"

#include <arcwave/exceptions.h>

namespace arcwave::io
{
  namespace
  {
    /// Separated by commas or by semicolons, as JSON's arrays of texts are.
    std::vector<Entry>
    all_items(const Entry &entry)
    {
      std::vector<Entry> items;
      for (const Entry &row : entry.items(';'))
        for (const Entry &item : row.items(','))
          items.push_back(item);
      return items;
    }

    std::size_t
    place_of(const std::string &name, const common::Formula::Constants &parameters)
    {
      return std::find_if(parameters.begin(), parameters.end(),
                          [&](const auto &one) { return one.first == name; }) -
             parameters.begin();
    }

    bool
    has_word(const std::string &text, const std::string &word)
    {
      const auto is_letter = [&](const std::size_t k) {
        return k < text.size() &&
               (std::isalnum(static_cast<unsigned char>(text[k])) != 0 || text[k] == '_');
      };
      for (std::size_t at = text.find(word); at != std::string::npos; at = text.find(word, at + 1))
        if (!is_letter(at - 1) && !is_letter(at + word.size()))
          return true;
      return false;
    }
  } // namespace

  std::vector<std::string>
  Variation::quoted_names() const
  {
    std::vector<std::string> quoted(names.size());
    std::transform(names.begin(), names.end(), quoted.begin(),
                   [](const std::string &name) { return excerpt(name); });
    return quoted;
  }

  void
  Variation::run(const std::function<void()> &action) const
  {
    try
      {
        action();
      }
    catch (const ExcInvalidInput &error)
      {
        entry.reject(error.cause(quoted_names()));
      }
  }

  void
  read_parameters(const Entries                    &entries,
                  const common::Formula::Constants &fitted,
                  Problem                          &problem)
  {
    const Entry       entry = entries("Arcs", "Parameters");
    const std::string formulas =
      entries("Arcs", "Curves").value + " " + entries("Arcs", "Polylines").value;
    for (Entry &item : all_items(entry))
      {
        const std::size_t equals = item.value.find('=');
        const std::string name(trim(std::string_view(item.value).substr(0, equals)));
        if (equals == std::string::npos)
          entry.reject(excerpt(item.value), " is not of the form 'name = value'",
                       to_number(item.value) ? "; the decimal mark is a point" : "");
        if (name == "t" || !common::Formula::is_free_name(name))
          entry.reject(excerpt(name), " cannot be a name: that is a word of letters, digits and _, "
                                      "which begins with no digit, and is not t, pi or a function");
        if (place_of(name, problem.parameters) < problem.parameters.size())
          entry.reject(excerpt(name), " is given twice");
        item.value = trim(std::string(item.value.substr(equals + 1)));
        problem.parameters.emplace_back(name, item.number());
        if (!has_word(formulas, name))
          problem.warnings.push_back(
            concatenate(entry.where(), ": ", excerpt(name),
                        " has no effect, since neither Curves nor Polylines have it"));
      }
    for (const auto &[name, value] : fitted)
      {
        problem.parameters.at(place_of(name, problem.parameters)).second = value;
        problem.fingerprint = checksum(to_text(value), problem.fingerprint);
      }
  }

  Variation
  read_variation(const Entry            &entry,
                 const Entries          &entries,
                 const ArcsByParameters &arcs,
                 const Problem          &problem)
  {
    if (entries.first_in_use("Body"))
      entry.reject("arcs in a Body have no derivatives");
    std::vector<std::string> known;
    for (const auto &parameter : problem.parameters)
      known.push_back(parameter.first);

    Variation                variation{entry, {}, {}, {}};
    std::vector<std::size_t> places;
    for (const Entry &item : all_items(entry))
      {
        const std::size_t place = place_of(item.value, problem.parameters);
        if (place == known.size())
          entry.reject("unknown parameter ", excerpt(item.value),
                       known.empty() ? "; set Parameters in subsection Arcs" :
                                       suggestion(item.value, known));
        if (std::count(places.begin(), places.end(), place) > 0)
          entry.reject(excerpt(item.value), " is named twice");
        places.push_back(place);
        variation.names.push_back(item.value);
        variation.values.push_back(problem.parameters[place].second);
      }
    if (places.empty())
      entry.reject("it names no parameter");
    variation.arcs = [arcs, parameters = problem.parameters,
                      places](const std::vector<double> &values) {
      common::Formula::Constants moved = parameters;
      for (std::size_t k = 0; k < places.size(); ++k)
        moved[places[k]].second = values[k];
      return arcs(moved);
    };
    return variation;
  }

  void
  read_derivatives(Variation by, Problem &problem)
  {
    if (problem.signal)
      by.entry.reject("these belong to given frequencies, and a Pulse has none");
    if (problem.loads.empty() && !problem.array)
      by.entry.reject("these need a wave, a force, a stress or an Array");
    by.run([&] {
      for (unsigned int k = 0; k < by.values.size(); ++k)
        problem.velocities.emplace_back(by.arcs, by.values, k);
    });
    problem.derivatives = std::move(by);
  }
} // namespace arcwave::io
