// The Multi-frame Full Matrix Capture format, version 2, of the University of Bristol.

#include "program/read/measurements/fit_data.h"
#include "program/read/measurements/hdf5_group.h"

#include <map>
#include <set>

namespace arcwave::io
{
  namespace
  {
    using hdf5::GroupReader;
    using Triple = dealii::Tensor<1, 3>;

    /// A focal law in which one element has a weight, or none has.
    struct Law
    {
      double                    element = 1, weight = 0;
      std::optional<hobj_ref_t> probe{};
    };

    Law
    read_law(const GroupReader &group)
    {
      const std::vector<double> elements = group.numbers("ELEMENT");
      const std::size_t         n        = elements.size();
      const std::vector<double> weights  = group.numbers_or("WEIGHTING", std::vector(n, 1.)),
                                delays   = group.numbers_or("DELAY", std::vector(n, 0.));
      if (weights.size() != n || delays.size() != n)
        reject("a law has ", n, " elements, ", weights.size(), " weights and ", delays.size(),
               " delays");
      Law law{elements[0]};
      for (std::size_t k = 0; k < n; ++k)
        if (weights[k] != 0)
          {
            if (law.weight != 0 || delays[k] != 0)
              reject("a fit takes laws in which one element has a weight, and no delay; one has ",
                     law.weight != 0 ? "several elements" : "a delay");
            law = {elements[k], weights[k]};
            if (group.has("PROBE"))
              {
                const std::vector<hobj_ref_t> probes = group.references("PROBE");
                law.probe                            = probes[std::min(k, probes.size() - 1)];
              }
          }
      return law;
    }

    /// That of each trace.
    std::vector<Law>
    read_laws(const GroupReader &sequence, const char *field)
    {
      std::map<hobj_ref_t, Law> known;
      std::vector<Law>          laws;
      for (const hobj_ref_t reference : sequence.references(field))
        {
          if (known.count(reference) == 0)
            known[reference] = read_law(sequence.follow(reference));
          laws.push_back(known[reference]);
        }
      return laws;
    }

    Triple
    triple_at(const std::vector<double> &values,
              const std::size_t          first,
              const std::size_t          stride = 1)
    {
      return Triple({values[first], values[first + stride], values[first + 2 * stride]});
    }

    /// A vector for each element. The format has a row for each. BRAIN may write all x, then all y,
    /// and then all z in one row, which shows in that the axes of the elements are then alike.
    std::vector<Triple>
    read_vectors(const GroupReader &probe, const char *field)
    {
      const std::vector<double>  values = probe.numbers(field);
      const std::vector<hsize_t> sizes  = probe.sizes(field);
      const std::size_t          n      = values.size() / 3;
      std::vector<Triple>        by_rows, by_columns;
      for (std::size_t k = 0; k < n; ++k)
        {
          by_rows.push_back(triple_at(values, 3 * k));
          by_columns.push_back(triple_at(values, k, n));
        }
      if (sizes == std::vector<hsize_t>{n, 3})
        return by_rows;
      if (sizes == std::vector<hsize_t>{3, n})
        return by_columns;
      constexpr double alike_within = 0.02;
      for (const std::vector<Triple> &reading : {by_columns, by_rows})
        if (values.size() == 3 * n &&
            std::all_of(reading.begin(), reading.end(), [&](const Triple &v) {
              return (v - reading[0]).norm() <= alike_within * reading[0].norm();
            }))
          return reading;
      reject(field, " must have a row of three coordinates for each element");
    }

    /// Where a probe is, and the directions of its axes.
    struct Placement
    {
      Triple position, x, y;
    };

    /// That of the probe with a place in the list of them, during a frame.
    Placement
    read_placement(const GroupReader &sequence,
                   const hsize_t      frame,
                   const std::size_t  probe,
                   const std::size_t  n_probes)
    {
      const char               *field   = "PROBE_PLACEMENT_INDEX";
      const std::vector<double> indices = !sequence.has(field) ? std::vector{1.} :
                                          sequence.sizes(field).size() < 2 ?
                                                                 sequence.numbers(field) :
                                                                 sequence.numbers(field, frame);
      if (std::adjacent_find(indices.begin(), indices.end(), std::not_equal_to<>()) !=
          indices.end())
        reject("the probe moves during the frame, and a fit takes it in one place");
      const auto read = [&](const char *name, const Triple &usual) {
        if (!sequence.has(name))
          return usual;
        const std::vector<double> values   = sequence.numbers(name);
        const std::size_t         n_places = values.size() / (3 * n_probes);
        if (!(indices[0] >= 1 && indices[0] <= static_cast<double>(n_places)))
          reject("the frame has the placement ", indices[0], ", and ", name, " has ", n_places);
        return triple_at(values,
                         3 * ((static_cast<std::size_t>(indices[0]) - 1) * n_probes + probe));
      };
      return {read("PROBE_POSITION", Triple()), read("PROBE_X_DIRECTION", Triple({1, 0, 0})),
              read("PROBE_Y_DIRECTION", Triple({0, 1, 0}))};
    }

    /// The angle between a vector and the plane z = 0.
    double
    rise_of(const Triple &vector)
    {
      return std::atan2(std::abs(vector[2]), std::hypot(vector[0], vector[1]));
    }

    /// Some writers fill what does not apply with zeros or NaN.
    std::optional<Triple>
    read_given_vector(const GroupReader &group, const char *field)
    {
      const std::vector<double> values = group.numbers_or(field, {});
      return values.size() == 3 && !std::isnan(values[0] + values[1] + values[2]) ?
               std::optional(triple_at(values, 0)) :
               std::nullopt;
    }

    void
    read_wedge(const GroupReader &sequence,
               const GroupReader &probe,
               const Triple      &middle,
               ArrayFile         &file)
    {
      Triple normal = read_given_vector(probe, "WEDGE_SURFACE_NORMAL").value_or(Triple());
      normal        = normal.norm() > 0 ? normal / normal.norm() : Triple({0, 0, 1});
      file.tilt     = std::max(file.tilt, pi / 2 - rise_of(normal));
      if (const std::optional<Triple> point = read_given_vector(probe, "WEDGE_SURFACE_POINT"))
        file.wedge_height = std::abs((*point - middle) * normal);
      else if (sequence.numbers_or("WEDGE_VELOCITY", {0}).back() > 0)
        file.wedge_height = std::nan("");
      // BRAIN adds these two fields.
      file.standoff = sequence.numbers_or("USER_PROBE_STANDOFF", {0})[0];
      file.tilt = std::max(file.tilt, std::abs(sequence.numbers_or("USER_PROBE_ANGLE", {0})[0]));
    }

    void
    read_probe(const GroupReader &sequence,
               const GroupReader &probe,
               const Placement   &placement,
               ArrayFile         &file)
    {
      constexpr double along_within = 1e-3;
      if (!(std::abs(placement.x[1]) < along_within * placement.x.norm()))
        reject("a fit takes a probe whose x lies along that of the specimen");
      file.tilt = std::max(rise_of(placement.x), rise_of(placement.y));

      const std::vector<Triple> centres = read_vectors(probe, "ELEMENT_POSITION");
      Triple                    middle;
      for (Triple centre : centres)
        {
          middle += centre / static_cast<double>(centres.size());
          centre[0] *= std::copysign(1., placement.x[0]);
          for (const unsigned int axis : {0, 1, 2})
            file.centres[axis].push_back(placement.position[axis] + centre[axis]);
        }
      for (const char *field : {"ELEMENT_MAJOR", "ELEMENT_MINOR"})
        if (probe.has(field))
          {
            const std::vector<Triple> axes = read_vectors(probe, field);
            if (axes.size() != centres.size())
              reject(field, " has ", axes.size(), " elements, and ELEMENT_POSITION has ",
                     centres.size());
            file.widths.resize(axes.size());
            for (std::size_t k = 0; k < axes.size(); ++k)
              {
                file.widths[k] = std::max(file.widths[k], 2 * std::abs(axes[k][0]));
                file.tilt      = std::max(file.tilt, rise_of(axes[k]));
              }
          }
      read_wedge(sequence, probe, middle, file);
    }

    /// Reads the samples of the chosen frame, and returns its index.
    hsize_t
    read_frame(const GroupReader &sequence,
               const std::size_t  chosen,
               const std::size_t  n_traces,
               ArrayFile         &file)
    {
      // MATLAB drops the dimension of a single frame.
      const std::vector<hsize_t> sizes    = sequence.sizes("MFMC_DATA");
      const bool                 has_axis = sizes.size() == 3;
      if ((!has_axis && sizes.size() != 2) || sizes[sizes.size() - 2] != n_traces)
        reject("MFMC_DATA must hold frames with a trace for each of the ", n_traces,
               " pairs of laws");
      const hsize_t n_frames = has_axis ? sizes[0] : 1, frame = std::max<hsize_t>(chosen, 1) - 1;
      if (frame >= n_frames || (chosen == 0 && n_frames > 1))
        reject("the sequence has ", n_frames,
               " frames; set Frame in subsection Fit to one of them, from 1");
      const std::optional<hsize_t> slice = has_axis ? std::optional(frame) : std::nullopt;
      file.samples                       = sequence.numbers("MFMC_DATA", slice);
      if (sequence.has("MFMC_DATA_IM"))
        if (const std::vector<double> parts = sequence.numbers("MFMC_DATA_IM", slice);
            std::any_of(parts.begin(), parts.end(), [](const double x) { return x != 0; }))
          reject("a fit takes real traces, and these have an imaginary part");
      file.origin = concatenate(" from frame ", frame + 1, " of ", n_frames);
      return frame;
    }

    /// Divides each trace by the weights of its laws. One of a dead element becomes zero.
    void
    apply_laws(const std::vector<Law>    &senders,
               const std::vector<Law>    &receivers,
               const std::vector<double> &dead,
               ArrayFile                 &file)
    {
      const auto weight = [&](const Law &law) {
        const bool is_listed = law.element >= 1 && law.element <= static_cast<double>(dead.size());
        return is_listed && dead[static_cast<std::size_t>(law.element) - 1] != 0 ? 0 : law.weight;
      };
      const std::size_t n_times = file.samples.size() / senders.size();
      for (std::size_t trace = 0; trace < senders.size(); ++trace)
        {
          file.senders.push_back(senders[trace].element);
          file.receivers.push_back(receivers[trace].element);
          const double both = weight(senders[trace]) * weight(receivers[trace]);
          for (std::size_t k = trace * n_times; k < (trace + 1) * n_times; ++k)
            file.samples[k] = both == 0 ? 0 : file.samples[k] / both;
        }
    }

    ArrayFile
    read_sequence(const GroupReader &sequence, const std::size_t chosen_frame)
    {
      const std::vector<Law> senders   = read_laws(sequence, "TRANSMIT_LAW"),
                             receivers = read_laws(sequence, "RECEIVE_LAW");
      if (senders.size() != receivers.size())
        reject("TRANSMIT_LAW has ", senders.size(), " laws, and RECEIVE_LAW has ",
               receivers.size());
      ArrayFile     file;
      const hsize_t frame = read_frame(sequence, chosen_frame, senders.size(), file);
      file.start_time     = sequence.numbers("START_TIME")[0];
      file.time_step      = sequence.numbers("TIME_STEP")[0];
      if (const double speed = sequence.numbers_or("SPECIMEN_VELOCITY", {0}).back(); speed > 0)
        file.p_wave_speed = speed;
      if (const std::vector<double> gains = sequence.numbers_or("DAC_CURVE", {});
          std::adjacent_find(gains.begin(), gains.end(), std::not_equal_to<>()) != gains.end())
        reject("its DAC_CURVE changes the gain with time, and a fit takes one gain for all times; "
               "divide the traces by that gain, and delete DAC_CURVE");

      const std::vector<hobj_ref_t> listed = sequence.references("PROBE_LIST");
      std::set<hobj_ref_t>          used;
      for (const std::vector<Law> *laws : {&senders, &receivers})
        for (const Law &law : *laws)
          if (law.weight != 0)
            used.insert(law.probe.value_or(listed[0]));
      const auto place =
        used.size() == 1 ? std::find(listed.begin(), listed.end(), *used.begin()) : listed.end();
      if (place == listed.end())
        reject("a fit takes laws of one probe in PROBE_LIST, and these use ", used.size());
      const GroupReader probe = sequence.follow(*place);
      read_probe(sequence, probe,
                 read_placement(sequence, frame, place - listed.begin(), listed.size()), file);

      const std::vector<double> dead = probe.numbers_or("DEAD_ELEMENT", {});
      if (!dead.empty() &&
          (dead.size() != file.centres[0].size() ||
           std::any_of(dead.begin(), dead.end(), [](const double x) { return x != 0 && x != 1; })))
        reject("DEAD_ELEMENT must have a 0 or a 1 for each of the ", file.centres[0].size(),
               " elements");
      apply_laws(senders, receivers, dead, file);
      if (const auto n_dead = std::count(dead.begin(), dead.end(), 1); n_dead > 0)
        file.origin += concatenate(", with ", n_dead, " of the elements marked as dead,");
      return file;
    }

    /// The path of the one that the entry names, by its path or by the last part of that.
    std::string
    choose_sequence(const std::vector<std::string> &paths, const std::string &name)
    {
      if (paths.empty())
        reject("this is HDF5, but no group has the TYPE SEQUENCE of an MFMC file");
      constexpr std::size_t    most_listed = 10;
      std::vector<std::string> named;
      std::string              list;
      for (std::size_t k = 0; k < paths.size(); ++k)
        {
          if (name == paths[k] || name == "/" + paths[k])
            return paths[k];
          if (name.empty() || name == paths[k].substr(paths[k].rfind('/') + 1))
            named.push_back(paths[k]);
          if (k < most_listed)
            list += (k == 0 ? "" : ", ") + excerpt(paths[k]);
        }
      if (named.size() != 1)
        reject("the file has ", paths.size(),
               " sequences; set Sequence in subsection Fit to one of ", list,
               paths.size() > most_listed ? ", ..." : "");
      return named[0];
    }
  } // namespace

  ArrayFile
  read_mfmc_traces(const std::filesystem::path &path, const FrameChoice &choice)
  {
    const hdf5::Lock lock;
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
    try
      {
        const hdf5::Handle handle(H5Fopen(path.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT));
        const GroupReader  root(H5Gopen2(handle.id, "/", H5P_DEFAULT));
        const std::string  sequence = choose_sequence(root.find("SEQUENCE"), choice.sequence);
        ArrayFile          file     = read_sequence(root.open(sequence), choice.frame);
        file.origin += " in the sequence " + excerpt(sequence);
        return file;
      }
    catch (const hdf5::Error &)
      {
        reject("the file is damaged, or cut short");
      }
  }
} // namespace arcwave::io
