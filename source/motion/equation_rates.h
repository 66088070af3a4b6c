#pragma once

#include "motion/echo_rates.h"
#include "motion/face_rates.h"
#include "motion/pair_rates.h"

namespace arcwave::internal
{
  /// The rates of both sides of A x = b, for some loads. Vectors are scaled, with the scales held
  /// fixed. They have a column for each load, and a rate has those of one velocity after another.
  class EquationRates
  {
  public:
    /// Serves this motion, and its combinations.
    EquationRates(const Motion                  &motion,
                  const std::vector<Excitation> &excitations,
                  double                         accuracy,
                  const Communicator            &ranks);

    Matrix
    of_loads(const Motion &motion) const;

    /// Applied to x.
    Matrix
    of_matrix(const Motion &motion, ConstView x) const;

    /// These add the gradients of the real parts of z^T b and of z^T A x, summed over the columns.
    void
    add_load_gradient(const Motion &motion, ConstView z, View gradient) const;

    void
    add_matrix_gradient(const Motion &motion, ConstView z, ConstView x, View gradient) const;

  private:
    EquationRates(const Motion                  &motion,
                  const std::vector<Excitation> &excitations,
                  const std::vector<FieldTerm>  &terms,
                  double                         accuracy,
                  const Communicator            &ranks);

    PairRates pairs;
    EchoRates echoes;
    FaceRates data;
    FieldWork incident;
    /// Those of what the scattered fields must cancel.
    Matrix gauges;
  };
} // namespace arcwave::internal
