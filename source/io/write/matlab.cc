#include "io/write/matlab.h"

#include <matio.h>

#include <memory>

namespace arcwave::io
{
  namespace
  {
    bool
    write_variable(mat_t                   *file,
                   const std::string       &name,
                   std::vector<std::size_t> sizes,
                   void                    *data,
                   const int                flags)
    {
      const std::unique_ptr<matvar_t, void (*)(matvar_t *)> variable(
        Mat_VarCreate(name.c_str(), MAT_C_DOUBLE, MAT_T_DOUBLE, static_cast<int>(sizes.size()),
                      sizes.data(), data, flags | MAT_F_DONT_COPY_DATA),
        Mat_VarFree);
      return variable && Mat_VarWrite(file, variable.get(), MAT_COMPRESSION_NONE) == 0;
    }
  } // namespace

  void
  write_matlab(const ScatteringMatrices    &matrices,
               const std::size_t            n_angles,
               const std::filesystem::path &path)
  {
    std::unique_ptr<mat_t, int (*)(mat_t *)> file(
      Mat_CreateVer(path.c_str(), "MATLAB 5.0 MAT-file, arcwave scattering matrices, format 1",
                    MAT_FT_MAT5),
      Mat_Close);
    std::vector<double> frequencies = matrices.frequencies;
    const std::size_t   n           = frequencies.size();
    bool written = file && write_variable(file.get(), "frequencies", {n, 1}, frequencies.data(), 0);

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
        written = write_variable(file.get(), std::string("scattering_") + matrix_kinds[kind],
                                 {n, n_angles, n_angles}, &parts, MAT_F_COMPLEX);
      }
    file.reset();

    // matio does not notice a full disk, so the size is checked: the header, the frequencies, and
    // four matrices, each with its tags.
    const std::size_t expected = 128 + (72 + 8 * n) + 4 * (88 + 16 * real.size());
    if (std::error_code error; !written || std::filesystem::file_size(path, error) != expected)
      throw std::runtime_error("cannot write " + path.string() + "; is the disk full?");
  }
} // namespace arcwave::io
