#include "io/hdf5_handle.h"
#include "io/limits.h"
#include "io/read/fit_data.h"

#include <map>

namespace arcwave::io
{
  namespace
  {
    using hdf5::checked;
    using hdf5::Handle;

    /// A compressed file may hold more than its size suggests.
    constexpr std::size_t most_numbers = limits::file_bytes;

    /// A group, or the root of a file.
    class Group
    {
    public:
      explicit Group(const hid_t id)
        : handle(id)
      {}

      Group
      follow(const hobj_ref_t reference) const
      {
        return Group(H5Rdereference2(handle.id, H5P_DEFAULT, H5R_OBJECT, &reference));
      }

      /// The names of the groups of that type in it.
      std::vector<std::string>
      find(const std::string &type) const
      {
        H5G_info_t info{};
        checked(H5Gget_info(handle.id, &info));
        std::vector<std::string> names;
        for (hsize_t k = 0; k < info.nlinks; ++k)
          {
            const auto name_of = [&](char *name, const std::size_t size) {
              return checked(H5Lget_name_by_idx(handle.id, ".", H5_INDEX_NAME, H5_ITER_INC, k, name,
                                                size, H5P_DEFAULT));
            };
            std::string name(name_of(nullptr, 0), '\0');
            name_of(name.data(), name.size() + 1);
            if (open(name).type() == type)
              names.push_back(name);
          }
        return names;
      }

      Group
      open(const std::string &name) const
      {
        return Group(H5Oopen(handle.id, name.c_str(), H5P_DEFAULT));
      }

      /// The attribute TYPE, or nothing.
      std::string
      type() const
      {
        if (H5Aexists(handle.id, "TYPE") <= 0)
          return {};
        const Handle attribute(H5Aopen(handle.id, "TYPE", H5P_DEFAULT)),
          stored(H5Aget_type(attribute.id));
        if (H5Tget_class(stored.id) != H5T_STRING ||
            size_of(Handle(H5Aget_space(attribute.id))) != 1)
          return {};
        std::string text(H5Tget_size(stored.id), '\0');
        char       *variable = nullptr;
        checked(H5Aread(attribute.id, stored.id,
                        H5Tis_variable_str(stored.id) > 0 ? static_cast<void *>(&variable) :
                                                            text.data()));
        if (variable != nullptr)
          text = variable;
        H5free_memory(variable);
        return std::string(trim(text.c_str()));
      }

      bool
      has(const char *name) const
      {
        return H5Aexists(handle.id, name) > 0 || H5Lexists(handle.id, name, H5P_DEFAULT) > 0;
      }

      /// Of an attribute or a dataset. There is at least one.
      template <typename Value = double>
      std::vector<Value>
      values(const char *name) const
      {
        const hid_t type = std::is_same_v<Value, double> ? H5T_NATIVE_DOUBLE : H5T_STD_REF_OBJ;
        if (!has(name))
          reject("a group of the type ", this->type(), " lacks ", name);
        const bool         is_attribute = H5Aexists(handle.id, name) > 0;
        const Handle       data(is_attribute ? H5Aopen(handle.id, name, H5P_DEFAULT) :
                                               H5Dopen2(handle.id, name, H5P_DEFAULT));
        std::vector<Value> result(
          size_of(Handle(is_attribute ? H5Aget_space(data.id) : H5Dget_space(data.id))));
        if (result.empty() || (is_attribute ? H5Aread(data.id, type, result.data()) :
                                              H5Dread(data.id, type, H5S_ALL, H5S_ALL, H5P_DEFAULT,
                                                      result.data())) < 0)
          reject(name, " is empty or damaged, or has values of the wrong type");
        return result;
      }

      std::vector<hsize_t>
      sizes(const char *name) const
      {
        const Handle data(H5Dopen2(handle.id, name, H5P_DEFAULT)), space(H5Dget_space(data.id));
        std::vector<hsize_t> result(checked(H5Sget_simple_extent_ndims(space.id)));
        checked(H5Sget_simple_extent_dims(space.id, result.data(), nullptr));
        return result;
      }

    private:
      static std::size_t
      size_of(const Handle &space)
      {
        const auto size = static_cast<std::size_t>(checked(H5Sget_simple_extent_npoints(space.id)));
        if (size > most_numbers)
          reject("it holds more numbers than the limit of ", most_numbers);
        return size;
      }

      Handle handle;
    };

    /// The element of each law.
    std::vector<double>
    read_laws(const Group &sequence, const char *name)
    {
      std::map<hobj_ref_t, double> known;
      std::vector<double>          elements;
      for (const hobj_ref_t reference : sequence.values<hobj_ref_t>(name))
        {
          if (known.count(reference) == 0)
            {
              const Group               law = sequence.follow(reference);
              const std::vector<double> own = law.values("ELEMENT");
              if (own.size() != 1 || (law.has("DELAY") && law.values("DELAY")[0] != 0) ||
                  (law.has("WEIGHTING") && law.values("WEIGHTING")[0] != 1))
                reject("a fit takes laws of one element, without a delay or a weighting");
              known[reference] = own[0];
            }
          elements.push_back(known[reference]);
        }
      return elements;
    }

    void
    read_probe(const Group &sequence, ArrayFile &file)
    {
      constexpr double along_within = 1e-6;

      const std::vector<hobj_ref_t> probes = sequence.values<hobj_ref_t>("PROBE_LIST");
      const auto placement = [&](const char *name, const std::vector<double> &usual) {
        return sequence.has(name) ? sequence.values(name) : usual;
      };
      const std::vector<double> position  = placement("PROBE_POSITION", {0, 0, 0}),
                                direction = placement("PROBE_X_DIRECTION", {1, 0, 0});
      if (probes.size() != 1 || position.size() != 3 || direction.size() != 3 ||
          std::abs(std::abs(direction[0]) - 1) > along_within)
        reject("a fit takes one probe in one place, whose x lies along that of the specimen");

      const Group               probe   = sequence.follow(probes[0]);
      const std::vector<double> centres = probe.values("ELEMENT_POSITION");
      if (probe.sizes("ELEMENT_POSITION") != std::vector<hsize_t>{centres.size() / 3, 3})
        reject("ELEMENT_POSITION must have a row of three coordinates for each element");
      for (std::size_t k = 0; k < centres.size(); ++k)
        file.centres[k % 3].push_back(position[k % 3] +
                                      (k % 3 == 0 ? direction[0] : 1) * centres[k]);
      for (const char *name : {"ELEMENT_MAJOR", "ELEMENT_MINOR"})
        if (const std::vector<double> axes =
              probe.has(name) ? probe.values(name) : std::vector<double>();
            axes.size() == centres.size())
          {
            file.widths.resize(centres.size() / 3);
            for (std::size_t k = 0; k < file.widths.size(); ++k)
              file.widths[k] = std::max(file.widths[k], 2 * std::abs(axes[3 * k]));
          }
    }

    ArrayFile
    read_sequence(const Group &sequence)
    {
      ArrayFile file;
      file.senders   = read_laws(sequence, "TRANSMIT_LAW");
      file.receivers = read_laws(sequence, "RECEIVE_LAW");
      file.samples   = sequence.values("MFMC_DATA");
      if (const std::vector<hsize_t> sizes = sequence.sizes("MFMC_DATA");
          sizes.size() != 3 || sizes[0] != 1 || sizes[1] != file.senders.size() ||
          sizes[1] != file.receivers.size())
        reject("MFMC_DATA must hold one frame, with a trace for each of the ", file.senders.size(),
               " laws",
               sizes.size() == 3 ? concatenate(", and holds ", sizes[0], " of ", sizes[1]) : "");
      if (sequence.has("MFMC_DATA_IM"))
        reject("a fit takes real traces, and these have an imaginary part");
      file.start_time = sequence.values("START_TIME")[0];
      file.time_step  = sequence.values("TIME_STEP")[0];
      if (sequence.has("SPECIMEN_VELOCITY"))
        file.p_wave_speed = sequence.values("SPECIMEN_VELOCITY").back();
      if (sequence.has("DAC_CURVE"))
        {
          const std::vector<double> gains = sequence.values("DAC_CURVE");
          file.has_gain_curve =
            std::adjacent_find(gains.begin(), gains.end(), std::not_equal_to<>()) != gains.end();
        }
      read_probe(sequence, file);
      return file;
    }
  } // namespace

  ArrayFile
  read_mfmc_traces(const std::filesystem::path &path)
  {
    const hdf5::Lock lock;
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
    try
      {
        const Handle                   file(H5Fopen(path.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT));
        const Group                    root(H5Gopen2(file.id, "/", H5P_DEFAULT));
        const std::vector<std::string> sequences = root.find("SEQUENCE");
        if (root.type() != "MFMC")
          reject("this is HDF5, but the TYPE of its root is not MFMC");
        if (sequences.size() != 1)
          reject("a fit takes one sequence, and the file has ", sequences.size());
        return read_sequence(root.open(sequences[0]));
      }
    catch (const hdf5::Error &)
      {
        reject("the file is damaged, or cut short");
      }
  }
} // namespace arcwave::io
