#pragma once

#include "studies/derivative/motion/echo_derivatives.h"
#include "studies/derivative/motion/face_derivatives.h"
#include "studies/derivative/motion/pair_derivatives.h"

namespace arcwave::internal
{
  /// The derivatives of both sides of A x = b, for some loads. Vectors are scaled, with the scales
  /// held fixed. They have a column for each load, and a derivative has those of one velocity after
  /// another.
  class EquationDerivatives
  {
  public:
    /// Serves this motion, and its combinations.
    EquationDerivatives(const Motion                  &motion,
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
    EquationDerivatives(const Motion                  &motion,
                        const std::vector<Excitation> &excitations,
                        const std::vector<FieldTerm>  &terms,
                        double                         accuracy,
                        const Communicator            &ranks);

    PairDerivatives pairs;
    EchoDerivatives echoes;
    FaceDerivatives data;
    FieldWork       incident;
    /// Those of what the scattered fields must cancel.
    Matrix traction_components;
  };
} // namespace arcwave::internal
