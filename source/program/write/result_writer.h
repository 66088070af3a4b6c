#pragma once

#include "program/write/matlab.h"
#include "program/write/result_tables.h"

namespace arcwave::io
{
  /// Writes all results from the records of the steps, of which it holds only one at a time.
  ///
  /// A record is an object with any of these members:
  /// - `solutions`, `traces`, `scattering_matrices`, `arrays`: lists of entries of results.json
  /// - `compliance`, `array_traces`, `fit`: those members of results.json
  /// - `array_samples`: the total traces as binary numbers, in the order of ArrayCapture
  /// - `matrix_entries`: the four scattering matrices as binary numbers
  /// - `files`: the bytes of pictures and fields, by name
  /// - `statistics`: a list of entries of statistics.json
  class ResultWriter
  {
  public:
    /// Keeps both references.
    ResultWriter(const Request &request, OutputFolder &folder);

    void
    add(const Json &record);

    /// `run` has further members for statistics.json.
    void
    finish(const std::vector<std::string> &warnings, Json run);

  private:
    const Request     &request;
    OutputFolder      &folder;
    OutputFile         results;
    ResultTables       tables;
    ScatteringMatrices matrices;
    bool               has_solutions = false;
    /// The members that follow the solutions.
    Json rest       = Json::object();
    Json statistics = Json::array();
  };
} // namespace arcwave::io
