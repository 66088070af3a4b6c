#include "program/map_report.h"

#include "program/text.h"

#include <cmath>

namespace arcwave::io
{
  namespace
  {
    constexpr std::size_t most_named = 2;

    /// Ends that were meant to meet miss by far less than those that are near by chance. This
    /// factor above the median near miss tells them apart.
    constexpr double clear_step = 10;

    std::string
    describe_place(const MapReport &map, const TraceRepair &repair, const Request &request)
    {
      const ArcLabel &label = map.drawn[repair.trace];
      const auto [x, y]     = request.to_map(repair.point);
      return concatenate(std::isnan(x) ? "" : " at " + point_text(x, y), " in ", label.place,
                         label.name.empty() ? "" : " " + excerpt(label.name));
    }

    /// The next of 1, 2, 5, 10, ... that is clearly above a value.
    double
    round_up(const double value)
    {
      const double decade = std::pow(10, std::floor(std::log10(value)));
      for (const double factor : {2, 5, 10})
        if (factor * decade > 1.01 * value)
          return factor * decade;
      return 20 * decade;
    }
  } // namespace

  RepairWords
  words_for(const TraceRepair::Type type)
  {
    constexpr std::array<RepairWords, TraceRepair::hook + 1> words{{{"repeated point", "left out"},
                                                                    {"stray trace", "left out"},
                                                                    {"duplicate trace", "left out"},
                                                                    {"overlap", "kept once"},
                                                                    {"backtrack", "kept once"},
                                                                    {"self-crossing", "kept"},
                                                                    {"gap", "closed"},
                                                                    {"stub", "trimmed"},
                                                                    {"offset junction", "merged"},
                                                                    {"sliver", "closed"},
                                                                    {"short trace", "trimmed away"},
                                                                    {"hook", "trimmed"}}};
    return words[type];
  }

  std::vector<std::string>
  describe_repairs(const MapReport &map, const Request &request)
  {
    std::vector<std::string> lines;
    for (int type = 0; type <= TraceRepair::hook; ++type)
      {
        const auto is_of_type = [&](const TraceRepair &repair) { return repair.type == type; };
        const auto first      = std::find_if(map.repairs.begin(), map.repairs.end(), is_of_type);
        if (first == map.repairs.end())
          continue;
        const auto n               = std::count_if(first, map.repairs.end(), is_of_type);
        const auto [fault, action] = words_for(first->type);
        lines.push_back(concatenate(n, " ", fault, n == 1 ? " " : "s ", action,
                                    n == 1 ? "" : ", the first",
                                    describe_place(map, *first, request)));
      }
    return lines;
  }

  std::string
  describe_near_misses(const MapReport &map, const Request &request)
  {
    const std::vector<TraceRepair> &misses = map.near_misses;
    std::string                     named;
    for (std::size_t k = 0; k < std::min(misses.size(), most_named); ++k)
      named += concatenate(k == 0 ? "a " : ", a ", words_for(misses[k].type).fault, " of ",
                           to_text(misses[k].size, 2), describe_place(map, misses[k], request));
    return concatenate(misses.size(), misses.size() == 1 ? " near miss, " : " near misses, ", named,
                       misses.size() > most_named ? " and more" : "");
  }

  std::string
  suggest_snap_distance(const MapReport &map)
  {
    const std::vector<TraceRepair> &misses = map.near_misses;
    const std::size_t               middle = misses.size() / 2;
    std::size_t                     last   = middle;
    while (last + 1 < misses.size() && misses[last + 1].size < clear_step * misses[middle].size)
      ++last;
    return to_text(round_up(misses[last].size), 6);
  }
} // namespace arcwave::io
