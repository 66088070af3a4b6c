#include "studies/derivative/motion/equation_derivatives.h"

namespace arcwave::internal
{
  namespace
  {
    std::vector<FieldTerm>
    cancelling_terms(const std::vector<Excitation> &excitations)
    {
      std::vector<FieldTerm> terms;
      for (Index load = 0; load < excitations.size(); ++load)
        if (!excitations[load].foreign)
          terms.push_back({excitations[load], -1, load});
      return terms;
    }
  } // namespace

  EquationDerivatives::EquationDerivatives(const Motion                  &motion,
                                           const std::vector<Excitation> &excitations,
                                           const double                   accuracy,
                                           const Communicator            &ranks)
    : EquationDerivatives(motion, excitations, cancelling_terms(excitations), accuracy, ranks)
  {}

  EquationDerivatives::EquationDerivatives(const Motion                  &motion,
                                           const std::vector<Excitation> &excitations,
                                           const std::vector<FieldTerm>  &terms,
                                           const double                   accuracy,
                                           const Communicator            &ranks)
    : pairs(motion, accuracy, ranks)
    , echoes(motion, accuracy)
    , data(FaceDerivatives::of_data(motion, excitations, accuracy))
    , incident(FieldWork::for_terms(motion, terms, true, accuracy))
    , traction_components(incident.traction_components(terms, excitations.size(), accuracy))
  {}

  Matrix
  EquationDerivatives::of_loads(const Motion &motion) const
  {
    Matrix integrals(traction_components.n_rows(), motion.n_velocities() * motion.shapes.size());
    incident.add_derivatives(motion, traction_components, integrals);
    data.add_derivatives(motion, integrals);
    return motion.shapes.collect(integrals);
  }

  Matrix
  EquationDerivatives::of_matrix(const Motion &motion, const ConstView x) const
  {
    const Matrix densities = motion.shapes.spread(x);
    Matrix       integrals(x.n_columns, motion.n_velocities() * motion.shapes.size());
    pairs.add_products(motion, densities, integrals);
    FaceDerivatives::of_springs(motion, densities).add_derivatives(motion, integrals);
    Matrix derivatives = motion.shapes.collect(integrals);
    echoes.add_products(motion, x, derivatives);
    return derivatives;
  }

  void
  EquationDerivatives::add_load_gradient(const Motion   &motion,
                                         const ConstView z,
                                         const View      gradient) const
  {
    const Matrix adjoints = motion.shapes.spread(z);
    incident.add_gradient(motion, adjoints, traction_components, gradient);
    data.add_gradient(motion, adjoints, gradient);
  }

  void
  EquationDerivatives::add_matrix_gradient(const Motion   &motion,
                                           const ConstView z,
                                           const ConstView x,
                                           const View      gradient) const
  {
    const Matrix adjoints = motion.shapes.spread(z), densities = motion.shapes.spread(x);
    pairs.add_gradient(motion, adjoints, densities, gradient);
    FaceDerivatives::of_springs(motion, densities).add_gradient(motion, adjoints, gradient);
    echoes.add_gradient(motion, z, x, gradient);
  }
} // namespace arcwave::internal
