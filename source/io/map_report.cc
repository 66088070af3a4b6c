#include "io/map_report.h"

#include "io/text.h"

#include <cmath>

namespace arcwave::io
{
  namespace
  {
    constexpr std::size_t most_named = 3;

    /// Ends that were meant to meet miss by far less than those that are near by chance. A step of
    /// this factor between two near misses tells them apart.
    constexpr double clear_step = 10;

    std::string
    describe_place(const MapReport &map, const TraceRepair &repair)
    {
      const ArcLabel &label = map.drawn[repair.trace];
      return concatenate(
        std::isnan(repair.point[0]) ? "" : " at " + point_text(repair.point[0], repair.point[1]),
        " in ", label.place, label.name.empty() ? "" : " " + excerpt(label.name));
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
    constexpr std::array<RepairWords, TraceRepair::vanished + 1> words{
      {{"repeated point", "left out"},
       {"stray trace", "left out"},
       {"duplicate trace", "left out"},
       {"overlap", "kept once"},
       {"backtrack", "kept once"},
       {"self-crossing", "kept"},
       {"gap", "closed"},
       {"stub", "trimmed"},
       {"offset junction", "merged"},
       {"sliver", "closed"},
       {"short trace", "trimmed away"}}};
    return words[type];
  }

  std::vector<std::string>
  describe_repairs(const MapReport &map)
  {
    std::vector<std::string> lines;
    for (int type = 0; type <= TraceRepair::vanished; ++type)
      {
        const auto is_of_type = [&](const TraceRepair &repair) { return repair.type == type; };
        const auto first      = std::find_if(map.repairs.begin(), map.repairs.end(), is_of_type);
        if (first == map.repairs.end())
          continue;
        const auto n               = std::count_if(first, map.repairs.end(), is_of_type);
        const auto [fault, action] = words_for(first->type);
        lines.push_back(concatenate(n, " ", fault, n == 1 ? " " : "s ", action,
                                    n == 1 ? "" : ", the first", describe_place(map, *first)));
      }
    return lines;
  }

  std::string
  describe_near_misses(const MapReport &map)
  {
    const std::vector<TraceRepair> &misses = map.near_misses;
    std::string                     named;
    for (std::size_t k = 0; k < std::min(misses.size(), most_named); ++k)
      named += concatenate(k == 0 ? "a " : ", a ", words_for(misses[k].type).fault, " of ",
                           to_text(misses[k].size, 2), describe_place(map, misses[k]));
    std::size_t last = misses.size() / 2;
    while (last + 1 < misses.size() && misses[last + 1].size < clear_step * misses[last].size)
      ++last;
    return concatenate(misses.size(), misses.size() == 1 ? " near miss is" : " near misses are",
                       " solved as drawn, which can change the results greatly: ", named,
                       misses.size() > most_named ? " and more" : "",
                       "; to join ends that were meant to meet, try Snap distance = ",
                       to_text(round_up(misses[last].size), 6));
  }
} // namespace arcwave::io
