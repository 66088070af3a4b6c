#include "program/hdf5_lock.h"
#include "program/read/measurements/fit_data.h"

#include <matio.h>

#include <cstring>

namespace arcwave::io
{
  namespace
  {
    /// Of the step. Times in single precision are no more even.
    constexpr double even_within = 0.01;

    /// matio fills in what a file of version 5 lacks at its end, and does not say so.
    void
    require_whole(const std::string_view bytes)
    {
      constexpr std::size_t header_bytes = 128, tag_bytes = 8;
      if (bytes.size() < header_bytes)
        reject("the file is cut short");
      if (bytes.substr(header_bytes - 4, 4) != std::string_view("\0\1IM", 4))
        return;
      for (std::size_t at = header_bytes; at + tag_bytes <= bytes.size();)
        {
          std::uint32_t size = 0;
          std::memcpy(&size, &bytes[at + 4], sizeof(size));
          at += tag_bytes + size;
          if (at > bytes.size())
            reject("the file is cut short");
        }
    }

    /// Null if there is none.
    matvar_t *
    field(matvar_t *parent, const char *name)
    {
      return parent != nullptr && parent->class_type == MAT_C_STRUCT && parent->data != nullptr &&
                 parent->nbytes > 0 ?
               Mat_VarGetStructFieldByName(parent, name, 0) :
               nullptr;
    }

    template <typename... Types>
    bool
    convert(const matvar_t                                  &variable,
            const std::array<matio_types, sizeof...(Types)> &codes,
            std::vector<double>                             &values)
    {
      std::size_t k = 0;
      return ((variable.data_type == codes[k++] &&
               (values.assign(static_cast<const Types *>(variable.data),
                              static_cast<const Types *>(variable.data) +
                                variable.nbytes / sizeof(Types)),
                true)) ||
              ...);
    }

    /// Empty if the field is missing, unless it is `needed`.
    std::vector<double>
    numbers(matvar_t *parent, const char *name, const bool needed = true)
    {
      const matvar_t     *variable = field(parent, name);
      std::vector<double> values;
      if (variable != nullptr && variable->data != nullptr &&
          (variable->isComplex != 0 || variable->class_type < MAT_C_DOUBLE ||
           !convert<double, float, std::int8_t, std::uint8_t, std::int16_t, std::uint16_t,
                    std::int32_t, std::uint32_t, std::int64_t, std::uint64_t>(
             *variable,
             {{MAT_T_DOUBLE, MAT_T_SINGLE, MAT_T_INT8, MAT_T_UINT8, MAT_T_INT16, MAT_T_UINT16,
               MAT_T_INT32, MAT_T_UINT32, MAT_T_INT64, MAT_T_UINT64}},
             values)))
        reject("the field ", name, " is no full matrix of real numbers");
      if (needed && values.empty())
        reject("exp_data lacks the field ", name);
      return values;
    }

    void
    read_elements(matvar_t *array, ArrayFile &file)
    {
      file.centres[0]     = numbers(array, "el_xc");
      const std::size_t n = file.centres[0].size();
      for (const auto &[name, coordinates] :
           {std::pair("el_yc", &file.centres[1]), {"el_zc", &file.centres[2]}})
        if ((*coordinates = numbers(array, name, false)).empty())
          coordinates->resize(n);
      for (const char *name : {"el_x1", "el_x2"})
        if (const std::vector<double> ends = numbers(array, name, false); ends.size() == n)
          {
            file.widths.resize(n);
            for (std::size_t k = 0; k < n; ++k)
              file.widths[k] = std::max(file.widths[k], 2 * std::abs(ends[k] - file.centres[0][k]));
          }
    }
  } // namespace

  ArrayFile
  read_matlab_traces(const std::filesystem::path &path, const std::string_view bytes)
  {
    const hdf5::Lock lock;
    require_whole(bytes);
    Mat_LogInitFunc("arcwave", [](int /*level*/, auto * /*message*/) {});
    const std::unique_ptr<mat_t, int (*)(mat_t *)> opened(Mat_Open(path.c_str(), MAT_ACC_RDONLY),
                                                          Mat_Close);
    const std::unique_ptr<matvar_t, void (*)(matvar_t *)> data(
      opened ? Mat_VarRead(opened.get(), "exp_data") : nullptr, Mat_VarFree);
    if (!data || data->class_type != MAT_C_STRUCT)
      reject("the file is damaged, or has no struct exp_data");
    if (data->rank != 2 || data->dims[0] * data->dims[1] != 1)
      reject("exp_data must be one struct, and not an array of them");

    ArrayFile file;
    file.samples                    = numbers(data.get(), "time_data");
    file.senders                    = numbers(data.get(), "tx");
    file.receivers                  = numbers(data.get(), "rx");
    const std::vector<double> times = numbers(data.get(), "time");
    if (const std::size_t n_rows = field(data.get(), "time_data")->dims[0];
        n_rows != times.size() || file.samples.size() != n_rows * file.senders.size() ||
        file.receivers.size() != file.senders.size())
      reject(
        "time_data is ", n_rows, " by ", file.samples.size() / std::max<std::size_t>(n_rows, 1),
        ", but needs a row for each of the ", times.size(), " times, and a column for each of the ",
        file.senders.size(), " in tx and the ", file.receivers.size(), " in rx");
    file.start_time = times[0];
    file.time_step  = (times.back() - times[0]) / static_cast<double>(times.size() - 1);
    for (std::size_t k = 0; k < times.size(); ++k)
      if (!(std::abs(times[k] - times[0] - static_cast<double>(k) * file.time_step) <
            even_within * file.time_step))
        reject("the times do not rise in even steps, at number ", k + 1);

    read_elements(field(data.get(), "array"), file);
    matvar_t *location = field(data.get(), "location");
    for (const double standoff : numbers(location, "standoff", false))
      file.standoff = standoff;
    for (const char *name : {"angle1", "angle2"})
      for (const double angle : numbers(location, name, false))
        file.tilt = std::max(file.tilt, std::abs(angle));
    for (const std::vector<double> &speed :
         {numbers(field(data.get(), "material"), "vel_spherical_harmonic_coeffs", false),
          numbers(data.get(), "ph_velocity", false)})
      if (!speed.empty())
        file.p_wave_speed = speed[0];
    return file;
  }
} // namespace arcwave::io
