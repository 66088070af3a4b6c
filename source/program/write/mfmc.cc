#include "program/write/mfmc.h"

#include "program/hdf5_handle.h"
#include "program/text.h"

namespace arcwave::io
{
  namespace
  {
    using Shape = std::vector<hsize_t>;

    using hdf5::checked;
    using hdf5::Handle;

    Handle
    make_space(const Shape &shape)
    {
      return Handle(shape.empty() ?
                      H5Screate(H5S_SCALAR) :
                      H5Screate_simple(static_cast<int>(shape.size()), shape.data(), nullptr));
    }

    hid_t
    type_of(const double * /*values*/)
    {
      return H5T_NATIVE_DOUBLE;
    }

    hid_t
    type_of(const int * /*values*/)
    {
      return H5T_NATIVE_INT;
    }

    hid_t
    type_of(const hobj_ref_t * /*values*/)
    {
      return H5T_STD_REF_OBJ;
    }

    /// Properties that keep the time out of a new object, so that equal results give equal files.
    struct Timeless : Handle
    {
      explicit Timeless(const hid_t list_class)
        : Handle(H5Pcreate(list_class))
      {
        checked(H5Pset_obj_track_times(id, false));
      }
    };

    /// A group, or the root of a file.
    class Group
    {
    public:
      Group(const hid_t id, const std::string &type)
        : handle(id)
      {
        attach("TYPE", type);
      }

      Group
      add_group(const std::string &name, const std::string &type) const
      {
        return {H5Gcreate2(handle.id, name.c_str(), H5P_DEFAULT, Timeless(H5P_GROUP_CREATE).id,
                           H5P_DEFAULT),
                type};
      }

      hobj_ref_t
      reference() const
      {
        hobj_ref_t result{};
        checked(H5Rcreate(&result, handle.id, ".", H5R_OBJECT, -1));
        return result;
      }

      void
      attach(const char *name, const std::string &text) const
      {
        const Handle type(H5Tcopy(H5T_C_S1));
        checked(H5Tset_size(type.id, text.size()));
        checked(H5Tset_strpad(type.id, H5T_STR_NULLPAD));
        attach(name, type.id, {}, text.data());
      }

      void
      attach(const char *name, const std::vector<double> &values) const
      {
        attach(name, H5T_NATIVE_DOUBLE, values.size() == 1 ? Shape() : Shape{values.size()},
               values.data());
      }

      template <typename Value>
      void
      add_data(const char *name, const Shape &shape, const std::vector<Value> &values) const
      {
        const hid_t  type = type_of(values.data());
        const Handle data(H5Dcreate2(handle.id, name, type, make_space(shape).id, H5P_DEFAULT,
                                     Timeless(H5P_DATASET_CREATE).id, H5P_DEFAULT));
        checked(H5Dwrite(data.id, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()));
      }

    private:
      void
      attach(const char *name, const hid_t type, const Shape &shape, const void *values) const
      {
        const Handle attribute(
          H5Acreate2(handle.id, name, type, make_space(shape).id, H5P_DEFAULT, H5P_DEFAULT));
        checked(H5Awrite(attribute.id, type, values));
      }

      Handle handle;
    };

    hobj_ref_t
    add_probe(const Group &root, const Request &request)
    {
      const TransducerArray &array = *request.array;
      const Group            probe = root.add_group("PROBE_1", "PROBE");
      probe.attach("CENTRE_FREQUENCY", std::vector{request.centre_frequency});
      std::vector<double> positions, major, minor;
      for (unsigned int k = 0; k < array.n_elements; ++k)
        {
          positions.insert(positions.end(), {array.position(k), 0, 0});
          major.insert(major.end(), {0, -nominal_element_length(array) / 2, 0});
          minor.insert(minor.end(), {array.width / 2, 0, 0});
        }
      probe.add_data("ELEMENT_POSITION", {array.n_elements, 3}, positions);
      probe.add_data("ELEMENT_MAJOR", {array.n_elements, 3}, major);
      probe.add_data("ELEMENT_MINOR", {array.n_elements, 3}, minor);
      constexpr int rectangle = 1;
      probe.add_data("ELEMENT_SHAPE", {array.n_elements}, std::vector(array.n_elements, rectangle));
      return probe.reference();
    }

    void
    add_sequence(const Group        &root,
                 const hobj_ref_t    probe,
                 const Request      &request,
                 const ArrayCapture &capture)
    {
      const Group sequence = root.add_group("SEQUENCE_1", "SEQUENCE");
      sequence.attach("TIME_STEP", std::vector{request.times[1] - request.times[0]});
      sequence.attach("START_TIME", std::vector{request.times[0]});
      sequence.attach("SPECIMEN_VELOCITY", std::vector{request.s_wave_speed, request.p_wave_speed});

      std::vector<hobj_ref_t> laws, senders, receivers;
      for (int element = 1; element <= static_cast<int>(capture.n_elements); ++element)
        {
          const Group law = sequence.add_group(concatenate("LAW_", element), "LAW");
          law.add_data("PROBE", {1}, std::vector{probe});
          law.add_data("ELEMENT", {1}, std::vector{element});
          laws.push_back(law.reference());
        }
      for (const hobj_ref_t sender : laws)
        {
          senders.insert(senders.end(), laws.size(), sender);
          receivers.insert(receivers.end(), laws.begin(), laws.end());
        }
      const std::size_t n_traces = senders.size();
      sequence.add_data("MFMC_DATA", {1, n_traces, capture.n_times}, capture.samples);
      sequence.add_data("TRANSMIT_LAW", {n_traces}, senders);
      sequence.add_data("RECEIVE_LAW", {n_traces}, receivers);
      sequence.add_data("PROBE_LIST", {1}, std::vector{probe});
      sequence.add_data("PROBE_PLACEMENT_INDEX", {1, n_traces}, std::vector(n_traces, 1));
      sequence.add_data("PROBE_POSITION", {1, 1, 3}, std::vector{0., 0., 0.});
      sequence.add_data("PROBE_X_DIRECTION", {1, 1, 3}, std::vector{1., 0., 0.});
      sequence.add_data("PROBE_Y_DIRECTION", {1, 1, 3}, std::vector{0., 1., 0.});
    }
  } // namespace

  std::string
  mfmc_file(const Request &request, const ArrayCapture &capture)
  {
    // The file is made in memory, since HDF5 does not recover from a full disk.
    constexpr std::size_t growth = 1 << 22;
    const Handle          access(H5Pcreate(H5P_FILE_ACCESS));
    checked(H5Pset_fapl_core(access.id, growth, false));
    const Handle file(
      H5Fcreate("array.mfmc.in-memory", H5F_ACC_TRUNC, Timeless(H5P_FILE_CREATE).id, access.id));
    const Group root(H5Gopen2(file.id, "/", H5P_DEFAULT), "MFMC");
    root.attach("VERSION", "2.0.0");
    add_sequence(root, add_probe(root, request), request, capture);

    checked(H5Fflush(file.id, H5F_SCOPE_GLOBAL));
    std::string bytes(checked(H5Fget_file_image(file.id, nullptr, 0)), '\0');
    checked(H5Fget_file_image(file.id, bytes.data(), bytes.size()));
    return bytes;
  }
} // namespace arcwave::io
