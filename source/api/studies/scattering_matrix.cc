#include "base/dense/blas.h"
#include "base/errors.h"
#include "geometry/disc_tree.h"
#include "operators/fields/far_field.h"
#include "solver/access.h"
#include "solver/solver.h"

#include <arcwave/scattering_matrix.h>

namespace arcwave
{
  using namespace internal;

  namespace
  {
    std::vector<double>
    even_angles(const Index n, const double first)
    {
      std::vector<double> angles(n);
      for (Index j = 0; j < n; ++j)
        angles[j] = first + 2 * pi * static_cast<double>(j) / static_cast<double>(n);
      return angles;
    }

    /// The number of even angles that determines a plane wave within a disc as a function of its
    /// direction. Harmonic m has the size J_m(k r); polarization and traction add two more.
    Index
    angles_needed(const double kr, const double accuracy)
    {
      double m = std::ceil(kr) + 1;
      // Kapteyn's bound for J_m(m z).
      for (;; m += 1 + std::floor(m / 256))
        if (const double z = kr / m, root = std::sqrt(1 - z * z);
            m * (std::log(z / (1 + root)) + root) < std::log(accuracy))
          return 2 * static_cast<Index>(m + 2) + 1;
    }

    /// Column j combines plane waves at the angles `from` into one at the angle `to[j]`, near the
    /// centre: trigonometric interpolation, with each wave's phase there taken out.
    Matrix
    interpolation(const std::vector<double> &from,
                  const std::vector<double> &to,
                  const Planar               scaled_centre)
    {
      const auto phase = [&](const double angle) {
        return dot(scaled_centre, std::polar(1., angle));
      };
      const double n = static_cast<double>(from.size());
      Matrix       weights(from.size(), to.size());
      for (Index j = 0; j < to.size(); ++j)
        for (Index i = 0; i < from.size(); ++i)
          {
            const double half = std::remainder(to[j] - from[i], 2 * pi) / 2;
            weights(i, j)     = (half == 0 ? 1 : std::sin(n * half) / (n * std::sin(half))) *
                            std::polar(1., phase(to[j]) - phase(from[i]));
          }
      return weights;
    }
  } // namespace

  std::complex<double>
  ScatteringMatrix::operator()(const Kind         kind,
                               const unsigned int incident,
                               const unsigned int scattered) const
  {
    if (std::max(incident, scattered) >= angles.size())
      reject("the matrix has ", angles.size(), " angles, and none with the number ",
             std::max(incident, scattered));
    return entries[kind][scattered * angles.size() + incident];
  }

  ScatteringMatrix
  scattering_matrix(ScatteringProblem &problem, const unsigned int n_angles)
  {
    const ProblemDefinition &definition = Access::solver(problem).definition();
    const double             omega      = definition.domain->medium().omega;
    if (n_angles < 1 || n_angles > 4096)
      reject("a scattering matrix has from 1 to 4096 angles, not ", n_angles);
    if (omega == 0 || definition.material.loss_factor() > 0 || problem.n_components() != 2)
      reject("a scattering matrix needs P and S waves without loss, at a frequency above 0");
    if (definition.domain->boundary)
      reject("a scattering matrix is that of an unbounded solid, and the problem has a surface");

    const std::array<double, 2> wavenumbers{{definition.material.pressure_wavenumber(omega).real(),
                                             definition.material.shear_wavenumber(omega).real()}};
    const std::vector<double>   incident = even_angles(n_angles, pi / 2);
    const Disc                  disc     = enclosing_disc(definition.domain->arcs);

    const double accuracy = definition.tolerance / 100;

    // Small scatterers need fewer solves than there are angles.
    std::array<std::vector<double>, 2> solved;
    std::vector<Load>                  loads;
    for (const Index wave : {0, 1})
      {
        const double kr = std::min<double>(wavenumbers[wave] * disc.radius, n_angles);
        solved[wave] = even_angles(std::min<Index>(n_angles, angles_needed(kr, accuracy)), pi / 2);
        for (const double angle : solved[wave])
          loads.push_back(Load::plane_wave(wave == 0 ? Wave::P : Wave::S, angle));
      }
    const std::vector<Solution> solutions = Access::solver(problem).solve(loads, Openings::unread);

    ScatteringMatrix result;
    result.angles = even_angles(n_angles, -pi);
    for (const Solution &solution : solutions)
      if (!(solution.error_estimate() <= result.error_estimate))
        {
          result.error_estimate = solution.error_estimate();
          result.worst_arc      = solution.worst_arc();
          result.obstacle       = solution.obstacle();
        }

    result.error_estimate = std::max(result.error_estimate, accuracy);
    result.converged      = result.error_estimate <= definition.tolerance;

    const SolutionSet &set = Access::set(solutions[0]);
    for (const Index wave : {0, 1})
      {
        const Index     n_solved = solved[wave].size();
        const FarFields fields   = internal::far_fields(
            *set.discretization, set.coefficients.view().columns(wave * solved[0].size(), n_solved),
            even_angles(n_angles, -pi / 2), set.accuracy);
        const Matrix weights =
          n_solved < n_angles ?
            interpolation(solved[wave], incident, wavenumbers[wave] * disc.centre) :
            Matrix();
        for (const Index scattered : {0, 1})
          {
            const Matrix &patterns = scattered == 0 ? fields.pressure : fields.shear;
            const Matrix  values   = n_solved < n_angles ?
                                       product(weights, Op::transpose, patterns, Op::transpose) :
                                       transposed(patterns);
            const double  scale =
              (wave == 0 ? 1 : -1) * std::sqrt(wavenumbers[scattered] / (2 * pi));
            std::vector<Complex> &entries = result.entries[2 * wave + scattered];
            entries.assign(values.data(), values.data() + values.size());
            for (Complex &entry : entries)
              entry *= scale;
          }
      }
    return result;
  }
} // namespace arcwave
