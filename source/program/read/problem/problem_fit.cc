// The subsection Fit.

#include "program/limits.h"
#include "program/read/measurements/fit_data.h"

#include <numeric>

namespace arcwave::io
{
  namespace
  {
    /// Of the pitch. Files have their positions in single precision, or to a few digits.
    constexpr double same_place_within = 0.02;
    /// In radians. This tilt moves a flaw at a depth of 25 wavelengths by a fortieth of one.
    constexpr double level_within = 1e-3;
    /// A speed that differs by more shifts an echo from a depth of 25 wavelengths by half a period.
    constexpr double same_speed_within = 0.01;

    constexpr std::size_t most_steps = 100'000;

    /// The elements of a file in order of x.
    std::vector<unsigned int>
    order_of(const ArrayFile &file)
    {
      const std::vector<double> &x = file.centres[0];
      if (x.empty() || x.size() > limits::array_elements)
        reject("the array has ", x.size(), " elements, and may have from 1 to the limit of ",
               limits::array_elements);
      for (const std::vector<double> &coordinates : file.centres)
        if (coordinates.size() != x.size() ||
            !std::all_of(coordinates.begin(), coordinates.end(),
                         [](const double c) { return std::isfinite(c); }))
          reject("the elements do not all have three finite coordinates");
      std::vector<unsigned int> order(x.size());
      std::iota(order.begin(), order.end(), 0);
      std::sort(order.begin(), order.end(),
                [&](const auto a, const auto b) { return x[a] < x[b]; });
      return order;
    }

    /// The model's elements stand on the solid itself.
    void
    require_contact(const ArrayFile &file)
    {
      const auto &[x, y, z]    = file.centres;
      const auto [left, right] = std::minmax_element(x.begin(), x.end());
      const double pitch       = (*right - *left) / std::max(static_cast<double>(x.size()) - 1, 1.),
                   allowed =
                     same_place_within * std::max(pitch, file.widths.empty() ? 0 : file.widths[0]);
      const double first = z[left - x.begin()], last = z[right - x.begin()];
      const char  *cause = ", and a fit takes only an array that stands on the solid itself";
      if (const double tilt =
            std::max(file.tilt, std::atan2(std::abs(last - first), *right - *left));
          tilt > level_within)
        reject("the probe has a tilt of ", to_text(tilt * 180 / pi, 3), " degrees", cause);
      if (file.wedge_height && !(*file.wedge_height <= allowed))
        reject("the probe stands on a wedge",
               std::isnan(*file.wedge_height) ? "" :
                                                " of the height " + to_text(*file.wedge_height, 4),
               cause);
      if (const double standoff = std::max(std::abs(first), std::abs(file.standoff));
          standoff > allowed)
        reject("the elements have a standoff of ", to_text(standoff, 4), " from z = 0", cause);
    }

    TransducerArray
    array_of(const ArrayFile &file, const std::vector<unsigned int> &order)
    {
      const auto &[x, y, z] = file.centres;
      const double    first = x[order.front()], last = x[order.back()];
      TransducerArray array{static_cast<unsigned int>(order.size()),
                            (last - first) / std::max(static_cast<double>(order.size()) - 1, 1.),
                            file.widths.empty() ? 0 : file.widths[0], (first + last) / 2};
      const double    allowed = same_place_within * array.pitch;
      for (std::size_t k = 1; k < order.size(); ++k)
        if (std::abs(x[order[k]] - first - static_cast<double>(k) * array.pitch) >= allowed ||
            std::abs(y[k] - y[0]) > allowed || std::abs(z[k] - z[0]) > allowed ||
            (!file.widths.empty() && !(std::abs(file.widths[k] - array.width) <= allowed)))
          reject("the elements are not all alike, and evenly spaced along x");
      if (array.n_elements > 1 && array.width < array.pitch + allowed)
        array.width = std::min(array.width, array.pitch);
      return array;
    }

    /// That of the problem if it has one, which may be moved along x.
    TransducerArray
    agreed_array(const TransducerArray &of_file, const Entries &entries, Problem &problem)
    {
      if (!problem.array)
        {
          if (!(of_file.width > 0))
            reject("it does not give the width of its elements; set subsection Array");
          of_file.check();
          problem.remarks.push_back(concatenate(
            "the array is that of the data: ", of_file.n_elements, " elements of the width ",
            to_text(of_file.width, 4), " at the pitch ", to_text(of_file.pitch, 4),
            ", centred on x = ", to_text(of_file.centre, 4)));
          return of_file;
        }
      const TransducerArray &own = *problem.array;
      if (own.n_elements != of_file.n_elements ||
          std::abs(own.pitch - of_file.pitch) * (own.n_elements - 1) >
            same_place_within * own.pitch * 2)
        reject("it has ", of_file.n_elements, " elements at the pitch ", of_file.pitch,
               ", and subsection Array has ", own.n_elements, " at ", own.pitch,
               own.n_elements == of_file.n_elements ? "; the file's lengths are metres" : "");
      for (const auto &[name, given, found] :
           {std::tuple("Width", own.width, of_file.width), {"Centre", own.centre, of_file.centre}})
        if (std::abs(given - found) > same_place_within * own.width &&
            !(found == 0 && std::string(name) == "Width"))
          problem.warnings.push_back(concatenate(entries("Array", name).where(), ": ", given,
                                                 " is used, and the data file has ", found));
      return own;
    }

    ArrayRecord
    to_record(const ArrayFile &file, const Entries &entries, Problem &problem)
    {
      const std::vector<unsigned int> order = order_of(file);
      require_contact(file);
      std::vector<unsigned int> place(order.size());
      for (unsigned int k = 0; k < order.size(); ++k)
        place[order[k]] = k;
      const auto element = [&](const double number, const std::size_t trace) {
        if (!(number >= 1 && number <= static_cast<double>(order.size()) &&
              number == std::round(number)))
          reject("trace ", trace + 1, " has the element ", number, ", and they count from 1 to ",
                 order.size());
        return place[static_cast<std::size_t>(number) - 1];
      };

      ArrayRecord record;
      record.array      = agreed_array(array_of(file, order), entries, problem);
      record.start_time = file.start_time;
      record.time_step  = file.time_step;
      for (std::size_t k = 0,
                       n = file.samples.size() / std::max<std::size_t>(file.senders.size(), 1);
           k < file.senders.size(); ++k)
        record.traces.push_back({element(file.senders[k], k),
                                 element(file.receivers[k], k),
                                 {&file.samples[k * n], &file.samples[k * n] + n}});
      const std::string where = entries("Fit", "Data file").where();
      problem.remarks.push_back(concatenate(
        "the fit takes ", record.traces.size(), " traces of ",
        record.traces.empty() ? 0 : record.traces[0].samples.size(), " samples", file.origin));
      if (file.p_wave_speed &&
          std::abs(*file.p_wave_speed / problem.p_wave_speed - 1) > same_speed_within)
        problem.warnings.push_back(concatenate(where, ": its P wave speed is ", *file.p_wave_speed,
                                               ", and the fit starts from the Material's, ",
                                               problem.p_wave_speed));
      return record;
    }

    std::optional<std::array<double, 2>>
    read_range(const Entry &entry, const char *form)
    {
      if (entry.is_automatic())
        return {};
      const std::vector<double> ends = entry.tuple(form);
      if (!(ends[0] < ends[1]))
        entry.reject(excerpt(entry.value), " is not a range '", form, "'");
      return std::array{ends[0], ends[1]};
    }

    FitSettings
    read_settings(const Entries &entries)
    {
      FitSettings settings;
      if (const Entry noise = entries("Fit", "Noise level"); !noise.is_automatic())
        settings.noise_level = noise.positive_number();
      // Speeds and Young's modulus come from books, and Lame's constants from theory.
      settings.has_exact_material = !entries("Material", "Mu").empty();
      settings.most_steps         = entries("Fit", "Steps").count(1, most_steps);
      for (const auto &[name, bound] : {std::pair("Gain bound", &settings.gain_bound),
                                        {"Delay bound", &settings.delay_bound},
                                        {"Speed bound", &settings.speed_bound},
                                        {"Thickness bound", &settings.thickness_bound},
                                        {"Scale bound", &settings.scale_bound},
                                        {"Bow bound", &settings.bow_bound}})
        if (const Entry entry = entries("Fit", name); !entry.is_automatic())
          {
            *bound = entry.number();
            if (**bound < 0)
              entry.reject("a bound cannot be negative");
          }
      return settings;
    }

    FrameChoice
    read_frame_choice(const Entries &entries)
    {
      const Entry frame = entries("Fit", "Frame");
      return {entries("Fit", "Sequence").value,
              frame.empty() ? 0 : frame.count(1, limits::file_bytes)};
    }
  } // namespace

  void
  read_fit(const Entries &entries, Variation unknowns, Problem &problem)
  {
    unknowns.entry.name = "Fit";
    const auto  entry   = [&](const char *name) { return entries("Fit", name); };
    const Entry file    = entry("Data file");
    FitRequest  fit{std::move(unknowns), read_settings(entries)};

    const std::string bytes     = file.blame([&] { return read_bytes(file.path()); });
    const std::string extension = lower_case(file.path().extension().string());
    const bool is_matlab = bytes.rfind("MATLAB", 0) == 0, is_hdf5 = bytes.rfind("\x89HDF", 0) == 0;
    const FrameChoice choice = read_frame_choice(entries);
    for (const char *name : {"Sequence", "Frame"})
      if (!is_hdf5 && !entry(name).empty())
        entry(name).reject("this goes with an MFMC file, and the Data file is none");
    if (!is_matlab && !is_hdf5)
      {
        if (extension == ".mat" || extension == ".mfmc")
          file.reject(file.path().string(),
                      " is neither a MATLAB file of version 5 or later, nor HDF5");
        for (const char *name : {"Band", "Gate", "Clip level"})
          if (!entry(name).is_automatic())
            entry(name).reject(
              "this goes with the traces of an array, and the Data file is a table");
        fit.measurements = read_measurements(entries, problem);
      }
    else
      {
        if (!problem.surface)
          file.reject("an array stands on a surface; set Level in subsection Surface");
        read_binary_file(file, file.path(), problem);
        ArrayRecord &record = fit.record.emplace(
          located([&] { return file.path().string(); },
                  [&] {
                    return to_record(is_matlab ? read_matlab_traces(file.path(), bytes) :
                                                 read_mfmc_traces(file.path(), choice),
                                     entries, problem);
                  }));
        record.band = read_range(entry("Band"), "lowest, highest");
        record.gate = read_range(entry("Gate"), "first, last");
        if (!entry("Clip level").is_automatic())
          record.clip_level = entry("Clip level").positive_number();
      }
    if (const Entry density = entries("Material", "Density");
        density.empty() &&
        (fit.record || std::any_of(fit.measurements.begin(), fit.measurements.end(),
                                   [](const Measurement &one) { return one.omega > 0; })))
      density.reject("waves need a density; set it in subsection Material");
    problem.fit = std::move(fit);
  }
} // namespace arcwave::io
