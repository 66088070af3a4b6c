#include "program/write/result_writer.h"

#include "program/hdf5_lock.h"
#include "program/write/mfmc.h"

#include <tbb/parallel_invoke.h>

#include <utility>

namespace arcwave::io
{
  namespace
  {
    /// Takes every place in the results from the plane to the coordinates of the map.
    void
    put_on_map(Json &node, const MapFrame &frame)
    {
      for (const auto &[key, member] : node.items())
        if (key == "point" && member.is_array())
          member = frame.to_map(member);
        else if (key == "points" && member.is_array())
          for (Json &point : member)
            point = frame.to_map(point);
        else if (member.is_structured())
          put_on_map(member, frame);
    }
  } // namespace

  ResultWriter::ResultWriter(const Request &request, OutputFolder &folder)
    : request(request)
    , folder(folder)
    , results(folder.stage("results.json"))
    , tables(request, folder)
  {
    results << "{\n  \"format\": 1,\n  \"solutions\": [";
  }

  void
  ResultWriter::add(const Json &computed)
  {
    Json on_map;
    if (request.frame)
      put_on_map(on_map = computed, *request.frame);
    const Json &record = request.frame ? on_map : computed;
    for (const auto &[key, value] : record.items())
      if (key == "solutions")
        for (const Json &solution : value)
          tbb::parallel_invoke([&] { tables.add_solution(solution); },
                               [&] {
                                 results
                                   << (std::exchange(has_solutions, true) ? ",\n    " : "\n    ")
                                   << to_indented_text(solution, 4);
                               });
      else if (key == "traces" || key == "scattering_matrices")
        for (const Json &entry : value)
          {
            rest[key].push_back(entry);
            if (key == "traces")
              tables.add_traces(entry);
            else
              matrices.frequencies.push_back(request.frequencies.at(matrices.frequencies.size()));
          }
      else if (key == "arrays")
        for (const Json &entry : value)
          {
            rest[key].push_back(entry);
            tables.add_array(entry);
          }
      else if (key == "array_traces")
        rest[key] = value;
      else if (key == "array_samples")
        {
          const ArrayCapture capture{request.array->n_elements, request.times.size(),
                                     from_binary<std::vector<double>>(value)};
          const hdf5::Lock   lock;
          write_matlab(request, capture, folder.stage("array.mat"));
          write_file(folder.stage("array.mfmc"), mfmc_file(request, capture));
        }
      else if (key == "compliance")
        tables.add_compliance(rest[key] = value);
      else if (key == "fit")
        tables.add_fit(rest[key] = value);
      else if (key == "matrix_entries")
        for (std::size_t kind = 0; kind < matrices.entries.size(); ++kind)
          matrices.entries[kind].push_back(from_binary<std::vector<Complex>>(value[kind]));
      else if (key == "files")
        for (const auto &[name, bytes] : value.items())
          write_file(folder.stage(name), from_binary<std::string>(bytes));
      else if (key == "statistics")
        statistics.insert(statistics.end(), value.begin(), value.end());
  }

  void
  ResultWriter::finish(const std::vector<std::string> &warnings, Json run)
  {
    rest["arcs"] = describe_arcs(request);
    if (request.frame)
      put_on_map(rest["arcs"], *request.frame);
    rest["tolerance"] = request.tolerance;
    if (request.topology)
      rest["topology"] = to_json(*request.topology);
    if (request.map)
      tables.add_repairs(*request.map);
    if (!request.remarks.empty())
      rest["remarks"] = request.remarks;
    rest["warnings"] = warnings;
    results << (has_solutions ? "\n  ]," : "],") << to_indented_text(rest).substr(1) << "\n";
    results.close();
    tables.close();
    if (!matrices.frequencies.empty())
      {
        const hdf5::Lock lock;
        write_matlab(matrices, request.n_matrix_angles, folder.stage("scattering_matrix.mat"));
      }
    run["problems"] = statistics;
    write_file(folder.stage("statistics.json"), to_indented_text(run) + "\n");
  }
} // namespace arcwave::io
