#pragma once

#include "program/array_capture.h"

#include <filesystem>

namespace arcwave::io
{
  /// The names of the four scattering matrices, in the order of ScatteringMatrix::Kind.
  constexpr std::array<const char *, 4> matrix_kinds{{"LL", "LT", "TL", "TT"}};

  struct ScatteringMatrices
  {
    /// In cycles.
    std::vector<double> frequencies;
    /// By kind, then frequency, then as in ScatteringMatrix.
    std::array<std::vector<std::vector<Complex>>, 4> entries;
  };

  /// A MATLAB file of version 5, with the variables that arim loads.
  void
  write_matlab(const ScatteringMatrices    &matrices,
               std::size_t                  n_angles,
               const std::filesystem::path &path);

  /// The same with the struct exp_data of BRAIN and arim.
  void
  write_matlab(const Request               &request,
               const ArrayCapture          &capture,
               const std::filesystem::path &path);
} // namespace arcwave::io
