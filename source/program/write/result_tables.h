#pragma once

#include "program/write/json.h"
#include "program/write/output_folder.h"

#include <map>

namespace arcwave::io
{
  /// The CSV files, made from the entries of results.json. A file appears with its first row.
  class ResultTables
  {
  public:
    /// Keeps both references.
    ResultTables(const Request &request, OutputFolder &folder);

    void
    add_solution(const Json &solution);

    void
    add_traces(const Json &traces);

    void
    add_array(const Json &matrices);

    void
    add_compliance(const Json &compliance);

    void
    add_fit(const Json &fit);

    void
    add_repairs(const MapReport &map);

    void
    close();

  private:
    class Row;

    /// What a solution has in common with its derivatives, in tables whose names end in `suffix`.
    void
    add_readings(const Json &solution, const Row &start, const std::string &suffix);

    void
    write(const std::string &name, const Row &row);

    const Request                    &request;
    OutputFolder                     &folder;
    std::map<std::string, OutputFile> files;
    std::size_t                       n_solutions = 0, n_traces = 0;
  };

  /// A cell that a spreadsheet shows as text, and never runs as a formula.
  std::string
  csv_text(const std::string &text);
} // namespace arcwave::io
