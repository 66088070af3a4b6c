#include "program/write/matlab.h"

#include <matio.h>

#include <cstring>
#include <memory>

namespace arcwave::io
{
  namespace
  {
    using File     = std::unique_ptr<mat_t, int (*)(mat_t *)>;
    using Variable = std::unique_ptr<matvar_t, void (*)(matvar_t *)>;

    constexpr std::size_t header_bytes = 128;

    /// It copies the numbers, unless the flags say otherwise.
    Variable
    make_array(const std::string       &name,
               std::vector<std::size_t> sizes,
               const void              *data,
               const int                flags = 0)
    {
      return {Mat_VarCreate(name.c_str(), MAT_C_DOUBLE, MAT_T_DOUBLE,
                            static_cast<int>(sizes.size()), sizes.data(), const_cast<void *>(data),
                            flags),
              Mat_VarFree};
    }

    Variable
    make_row(const std::string &name, const std::vector<double> &values)
    {
      return make_array(name, {1, values.size()}, values.data());
    }

    Variable
    make_struct(const char *name, std::vector<Variable> fields)
    {
      std::vector<matvar_t *> members;
      for (Variable &field : fields)
        if (members.emplace_back(field.release()) == nullptr)
          throw std::bad_alloc();
      members.push_back(nullptr);
      std::array<std::size_t, 2> sizes{{1, 1}};
      return {Mat_VarCreate(name, MAT_C_STRUCT, MAT_T_STRUCT, 2, sizes.data(), members.data(), 0),
              Mat_VarFree};
    }

    bool
    write_variable(const File &file, const Variable &variable)
    {
      return file && variable &&
             Mat_VarWrite(file.get(), variable.get(), MAT_COMPRESSION_NONE) == 0;
    }

    /// matio does not notice a full disk, so the size is checked.
    void
    require_written(const std::filesystem::path &path,
                    const bool                   written,
                    const std::size_t            expected)
    {
      if (std::error_code error; !written || std::filesystem::file_size(path, error) != expected)
        throw std::runtime_error("cannot write " + path.string() + "; is the disk full?");
    }

    /// With its tag.
    std::size_t
    stored_size(const matvar_t &variable, const bool has_name)
    {
      const auto padded = [](const std::size_t n) { return (n + 7) / 8 * 8; };
      // The tag, the flags, two sizes and a name.
      std::size_t size = 8 + 16 + 16 + 8 + (has_name ? padded(std::strlen(variable.name)) : 0);
      if (variable.class_type != MAT_C_STRUCT)
        return size + 8 + variable.nbytes;
      const std::size_t n_fields = variable.nbytes / sizeof(matvar_t *);
      std::size_t       longest  = 0;
      for (std::size_t k = 0; k < n_fields; ++k)
        {
          const matvar_t &field = *static_cast<matvar_t *const *>(variable.data)[k];
          longest               = std::max(longest, std::strlen(field.name) + 1);
          size += stored_size(field, false);
        }
      // matio widens the names until together they need no padding.
      while (n_fields * longest % 8 != 0)
        ++longest;
      return size + 16 + n_fields * longest;
    }

    Variable
    describe_array(const Request &request)
    {
      const TransducerArray &array = *request.array;
      std::vector<Variable>  fields;
      for (const auto &[suffix, offset] : {std::pair("c", XY{{0, 0}}),
                                           {"1", XY{{array.width / 2, 0}}},
                                           {"2", XY{{0, nominal_element_length(array) / 2}}}})
        {
          std::vector<double> x(array.n_elements);
          for (unsigned int k = 0; k < x.size(); ++k)
            x[k] = array.position(k) + offset[0];
          fields.push_back(make_row(std::string("el_x") + suffix, x));
          fields.push_back(
            make_row(std::string("el_y") + suffix, std::vector(x.size(), offset[1])));
          fields.push_back(make_row(std::string("el_z") + suffix, std::vector(x.size(), 0.)));
        }
      fields.push_back(make_row("centre_freq", {request.centre_frequency}));
      return make_struct("array", std::move(fields));
    }
  } // namespace

  void
  write_matlab(const ScatteringMatrices    &matrices,
               const std::size_t            n_angles,
               const std::filesystem::path &path)
  {
    File              file(Mat_CreateVer(path.c_str(),
                                         "MATLAB 5.0 MAT-file, arcwave scattering matrices, format 1",
                                         MAT_FT_MAT5),
                           Mat_Close);
    const std::size_t n = matrices.frequencies.size();
    bool              written =
      write_variable(file, make_array("frequencies", {n, 1}, matrices.frequencies.data()));

    // MATLAB's first index runs fastest.
    std::vector<double> real(n * n_angles * n_angles), imaginary(real.size());
    for (std::size_t kind = 0; written && kind < matrix_kinds.size(); ++kind)
      {
        for (std::size_t k = 0; k < real.size(); ++k)
          {
            const std::size_t scattered = k / n % n_angles, incident = k / n / n_angles;
            const Complex entry = matrices.entries[kind][k % n][scattered * n_angles + incident];
            real[k]             = entry.real();
            imaginary[k]        = entry.imag();
          }
        mat_complex_split_t parts{real.data(), imaginary.data()};
        written = write_variable(file, make_array(std::string("scattering_") + matrix_kinds[kind],
                                                  {n, n_angles, n_angles}, &parts,
                                                  MAT_F_COMPLEX | MAT_F_DONT_COPY_DATA));
      }
    file.reset();
    // The frequencies and four matrices, each with its tags.
    require_written(path, written, header_bytes + (72 + 8 * n) + 4 * (88 + 16 * real.size()));
  }

  void
  write_matlab(const Request               &request,
               const ArrayCapture          &capture,
               const std::filesystem::path &path)
  {
    std::vector<double> senders, receivers;
    for (std::size_t sender = 1; sender <= capture.n_elements; ++sender)
      for (std::size_t receiver = 1; receiver <= capture.n_elements; ++receiver)
        {
          senders.push_back(static_cast<double>(sender));
          receivers.push_back(static_cast<double>(receiver));
        }
    std::vector<Variable> material, fields;
    material.push_back(make_row("vel_spherical_harmonic_coeffs", {request.p_wave_speed}));
    fields.push_back(make_array("time_data", {capture.n_times, senders.size()},
                                capture.samples.data(), MAT_F_DONT_COPY_DATA));
    fields.push_back(make_row("tx", senders));
    fields.push_back(make_row("rx", receivers));
    fields.push_back(make_array("time", {capture.n_times, 1}, request.times.data()));
    fields.push_back(describe_array(request));
    fields.push_back(make_struct("material", std::move(material)));
    fields.push_back(make_row("ph_velocity", {request.p_wave_speed}));
    const Variable data = make_struct("exp_data", std::move(fields));

    File file(Mat_CreateVer(path.c_str(), "MATLAB 5.0 MAT-file, arcwave array traces, format 1",
                            MAT_FT_MAT5),
              Mat_Close);
    const bool written = write_variable(file, data);
    file.reset();
    require_written(path, written, written ? header_bytes + stored_size(*data, true) : 0);
  }
} // namespace arcwave::io
