#include "program/write/result_tables.h"

#include "program/map_report.h"
#include "program/text.h"

#include <cmath>

namespace arcwave::io
{
  namespace
  {
    /// Null if there is no such member.
    const Json &
    member(const Json &object, const char *name)
    {
      static const Json missing;
      return object.contains(name) ? object[name] : missing;
    }

    /// Null if there is no such item.
    const Json &
    item(const Json &list, const std::size_t index)
    {
      return index < list.size() ? list[index] : member({}, "");
    }

    std::string
    cell(const Json &value)
    {
      return value.is_number_float() ? to_text(value.get<double>()) :
             value.is_string()       ? csv_text(value.get<std::string>()) :
             value.is_null()         ? "" :
                                       value.dump();
    }

    /// Whether a spreadsheet could run the text. Some trim blanks first, those of Unicode too, and
    /// take the full-width signs of East Asian scripts for the usual ones.
    bool
    looks_like_formula(std::string_view text)
    {
      static constexpr std::array<std::string_view, 8> signs{
        {"=", "+", "-", "@", "\uFF1D", "\uFF0B", "\uFF0D", "\uFF20"}};
      static constexpr std::array<std::array<std::string_view, 2>, 9> blanks{
        {{{"\x01", " "}},
         {{"\u0085", "\u00A0"}},
         {{"\u1680", "\u1680"}},
         {{"\u2000", "\u200F"}},
         {{"\u2028", "\u2029"}},
         {{"\u202F", "\u202F"}},
         {{"\u205F", "\u2060"}},
         {{"\u3000", "\u3000"}},
         {{"\uFEFF", "\uFEFF"}}}};
      if (text.find_first_of("\t\r") == 0)
        return true;
      while (true)
        {
          // UTF-8 keeps the order of the characters.
          const auto blank = std::find_if(blanks.begin(), blanks.end(), [&](const auto &range) {
            const std::string_view first = text.substr(0, range[0].size());
            return first >= range[0] && first <= range[1];
          });
          if (blank == blanks.end())
            return std::any_of(signs.begin(), signs.end(), [&](const std::string_view sign) {
              return text.substr(0, sign.size()) == sign;
            });
          text = text.substr(std::min(text.size(), blank->front().size()));
        }
    }
  } // namespace

  /// Cells with the names of their columns. A value that does not apply is an empty cell.
  class ResultTables::Row
  {
  public:
    Row &
    plain(const char *name, const Json &value)
    {
      ((header += ',') += name);
      ((cells += ',') += cell(value));
      return *this;
    }

    Row &
    complex(const char *name, const Json &value)
    {
      ((((header += ',') += name) += "_re,") += name) += "_im";
      (((cells += ',') += cell(item(value, 0))) += ',') += cell(item(value, 1));
      return *this;
    }

    Row &
    point(const Json &value)
    {
      return plain("x", value[0]).plain("y", value[1]);
    }

    Row &
    load(const Json &value)
    {
      return plain("load", value["type"]).plain("load_angle", member(value, "angle"));
    }

    Row &
    arc(const std::size_t number, const Request &request)
    {
      return plain("arc", number).plain("name", request.labels.at(number).name);
    }

    Row &
    trace(const char *name, const ArcLabel &label)
    {
      return plain(name, label.trace ? Json(*label.trace) : Json());
    }

    /// Each begins with a comma.
    std::string header, cells;
  };

  std::string
  csv_text(const std::string &text)
  {
    if (text.empty())
      return text;
    std::string quoted = looks_like_formula(text) ? "\"'" : "\"";
    for (const char c : text)
      quoted.append(c == '"' ? 2 : 1, c);
    return quoted + '"';
  }

  ResultTables::ResultTables(const Request &request, OutputFolder &folder)
    : request(request)
    , folder(folder)
  {}

  void
  ResultTables::write(const std::string &name, const Row &row)
  {
    auto file = files.find(name);
    if (file == files.end())
      {
        file = files.emplace(name, folder.stage(name + ".csv")).first;
        file->second << std::string_view(row.header).substr(1) << "\n";
      }
    file->second << std::string_view(row.cells).substr(1) << "\n";
  }

  void
  ResultTables::add_solution(const Json &solution)
  {
    Row start;
    start.plain("solution", n_solutions++).plain("omega", solution["omega"]).load(solution["load"]);

    const Json &sections = member(solution, "cross_sections");
    write("solutions", Row(start)
                         .plain("error_estimate", solution["error_estimate"])
                         .plain("converged", solution["converged"])
                         .plain("cross_section_P", member(sections, "P"))
                         .plain("cross_section_S", member(sections, "S"))
                         .plain("cross_section_SH", member(sections, "SH"))
                         .plain("extinction", member(sections, "extinction"))
                         .plain("energy_imbalance", member(sections, "imbalance")));

    add_readings(solution, start, "");
    for (const auto &[name, derivatives] : member(solution, "derivatives").items())
      add_readings(derivatives, Row(start).plain("parameter", name), "_derivatives");

    for (const Json &crack : member(solution, "openings"))
      {
        const Row   of_crack = Row(start).arc(crack["arc"], request);
        const Json &t = crack["t"], &points = crack["points"], &normal = member(crack, "normal"),
                   &sliding = member(crack, "sliding"), &tearing = member(crack, "tearing");
        for (std::size_t k = 0; k < t.size(); ++k)
          write("openings", Row(of_crack)
                              .plain("t", t[k])
                              .point(points[k])
                              .complex("normal", item(normal, k))
                              .complex("sliding", item(sliding, k))
                              .complex("tearing", item(tearing, k)));
      }
  }

  void
  ResultTables::add_readings(const Json &solution, const Row &start, const std::string &suffix)
  {
    if (const Json &waves = member(solution, "rayleigh"); !waves.is_null())
      write("rayleigh" + suffix,
            Row(start)
              .complex("left", waves["left"])
              .complex("right", waves["right"])
              .complex("reflected", member(waves, "reflected"))
              .complex("transmitted", member(waves, "transmitted"))
              .plain("cross_section_R", member(member(solution, "cross_sections"), "R")));

    const Json &far = member(solution, "far_field");
    for (std::size_t i = 0; i < member(far, "angles").size(); ++i)
      write("far_field" + suffix, Row(start)
                                    .plain("angle", far["angles"][i])
                                    .complex("P", item(member(far, "P"), i))
                                    .complex("S", item(member(far, "S"), i))
                                    .complex("SH", item(member(far, "SH"), i)));

    for (const Json &probe : solution["probes"])
      {
        const Json  none;
        const bool  in_plane = probe["displacement"].size() == 2;
        const auto &u        = in_plane ? probe["displacement"] : none,
                   &w        = in_plane ? none : probe["displacement"];
        const auto &s        = in_plane ? probe["stress"] : none,
                   &shear    = in_plane ? none : probe["stress"];
        write("probes" + suffix, Row(start)
                                   .point(probe["point"])
                                   .complex("ux", item(u, 0))
                                   .complex("uy", item(u, 1))
                                   .complex("uz", item(w, 0))
                                   .complex("sxx", item(s, 0))
                                   .complex("syy", item(s, 1))
                                   .complex("sxy", item(s, 2))
                                   .complex("sxz", item(shear, 0))
                                   .complex("syz", item(shear, 1)));
      }

    for (const Json &tip : solution["tips"])
      {
        Row row = Row(start)
                    .arc(tip["arc"], request)
                    .plain("t", tip["t"])
                    .point(tip["point"])
                    .complex("K_I", member(tip, "K_I"))
                    .complex("K_II", member(tip, "K_II"))
                    .complex("K_III", member(tip, "K_III"))
                    .plain("G", member(tip, "G"));
        write("tips" + suffix,
              request.map ? row.trace("trace", request.labels.at(tip["arc"])) : row);
      }
  }

  void
  ResultTables::add_fit(const Json &fit)
  {
    for (const auto &[name, parameter] : fit["parameters"].items())
      write("fit", Row()
                     .plain("parameter", name)
                     .plain("start", parameter["start"])
                     .plain("value", parameter["value"])
                     .plain("standard_deviation", parameter["standard_deviation"])
                     .plain("determined", parameter["determined"]));
  }

  void
  ResultTables::add_traces(const Json &traces)
  {
    Row start;
    start.plain("trace", n_traces++).load(traces["load"]);
    for (std::size_t p = 0; p < traces["probes"].size(); ++p)
      {
        const Json &probe = traces["probes"][p];
        for (std::size_t i = 0; i < traces["times"].size(); ++i)
          {
            Row row =
              Row(start).plain("probe", p).point(probe["point"]).plain("time", traces["times"][i]);
            for (const auto &[part, names] :
                 {std::pair("displacement", std::array{"ux", "uy", "uz"}),
                  {"scattered", {"scattered_ux", "scattered_uy", "scattered_uz"}}})
              {
                const std::size_t first_axis = probe[part].size() == 2 ? 0 : 2;
                for (std::size_t axis = 0; axis < 3; ++axis)
                  row.plain(names[axis], axis < first_axis ?
                                           Json() :
                                           item(item(probe[part], axis - first_axis), i));
              }
            write("traces", row);
          }
      }
  }

  void
  ResultTables::add_array(const Json &matrices)
  {
    const std::size_t n = matrices["total"].size();
    for (std::size_t sender = 0; sender < n; ++sender)
      for (std::size_t receiver = 0; receiver < n; ++receiver)
        write("array", Row()
                         .plain("omega", matrices["omega"])
                         .plain("sender", sender)
                         .plain("receiver", receiver)
                         .complex("scattered", matrices["scattered"][receiver][sender])
                         .complex("total", matrices["total"][receiver][sender]));
  }

  void
  ResultTables::add_compliance(const Json &compliance)
  {
    constexpr std::array strains{"exx", "eyy", "2exy"};
    for (const char *part : {"total", "of_cracks"})
      for (std::size_t i = 0; i < strains.size(); ++i)
        write("compliance", Row()
                              .plain("part", part)
                              .plain("strain", strains[i])
                              .plain("sxx", compliance[part][i][0])
                              .plain("syy", compliance[part][i][1])
                              .plain("sxy", compliance[part][i][2]));
  }

  void
  ResultTables::add_repairs(const MapReport &map)
  {
    for (const auto *list : {&map.repairs, &map.near_misses})
      for (const TraceRepair &repair : *list)
        {
          const ArcLabel &own = map.drawn[repair.trace], &other = map.drawn[repair.other];
          const auto [fault, action] = words_for(repair.type);
          write("repairs",
                Row()
                  .plain("fault", fault)
                  .plain("action", list == &map.repairs ? action : "none")
                  .point(std::isnan(repair.point[0]) ? Json::array({nullptr, nullptr}) :
                                                       Json(request.to_map(repair.point)))
                  .plain("size", repair.size)
                  .trace("trace", own)
                  .plain("name", own.name)
                  .plain("place", own.place)
                  .trace("other_trace", other)
                  .plain("other_name", other.name));
        }
  }

  void
  ResultTables::close()
  {
    for (auto &file : files)
      file.second.close();
  }
} // namespace arcwave::io
