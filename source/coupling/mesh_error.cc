#include "coupling/mesh_error.h"

#include "base/dense.h"

namespace arcwave::internal
{
  namespace
  {
    /// Covers corners, where the residuals understate the error. Set by experiment.
    constexpr double safety = 3;
  } // namespace

  Roughness::Roughness(const BodyModel &model, const BoundaryRule::Reflection &field)
    : cells(model.stiffness.energies(field.response.displacement))
  {
    for (Index f = 0; f < field.unresolved.size(); ++f)
      {
        double &error = cells[model.mesh.boundary_faces[f].side.cell].error;
        error         = std::hypot(error, field.unresolved[f]);
      }
  }

  Matrix
  tip_functional(const Discretization &discretization,
                 const Matrix         &densities,
                 const double          negligible)
  {
    const Domain &domain = discretization.domain();
    // Visits the terms of one amplitude, which is a strain times the root of a length.
    const auto for_terms = [&](const Index arc, const Index amplitude, const auto &visit) {
      const Basis &basis      = discretization.basis(arc);
      const double compliance = compliance_of(basis.kind(), domain.medium());
      for (const auto &[function, factor] : basis.tips()[amplitude / 2].amplitudes)
        visit(discretization.offset(arc) + 2 * function + amplitude % 2,
              factor * basis.scales()[function] * compliance);
    };

    std::array<double, 2> largest{};
    const auto            of_kind = [&](const Index arc) -> double            &{
      return largest[static_cast<Index>(domain.arcs[arc].kind)];
    };
    for (Index arc = 0; arc < discretization.n_networks(); ++arc)
      for (Index amplitude = 0; amplitude < 4; ++amplitude)
        {
          Complex sum;
          for_terms(arc, amplitude,
                    [&](const Index i, const double term) { sum += term * densities(i, 0); });
          of_kind(arc) = std::max(
            {of_kind(arc), magnitude(sum), negligible * std::sqrt(domain.curve(arc).length())});
        }

    const Matrix phases = random_phases(4, discretization.n_networks(), 0);
    Matrix       functional(discretization.size(), 1);
    for (Index arc = 0; arc < discretization.n_networks(); ++arc)
      for (Index amplitude = 0; amplitude < 4 && of_kind(arc) > 0; ++amplitude)
        {
          const Complex phase  = phases(amplitude, arc);
          const double  weight = std::copysign(1 + 0.4 * phase.real(), phase.imag()) / of_kind(arc);
          for_terms(arc, amplitude,
                    [&](const Index i, const double term) { functional(i, 0) += weight * term; });
        }
    return functional;
  }

  std::vector<double>
  error_indicators(const BodyModel &model, const Roughness &field, const Roughness &adjoint)
  {
    std::vector<double> indicators(model.mesh.n_cells());
    for (Index cell = 0; cell < indicators.size(); ++cell)
      indicators[cell] = safety * field.cells[cell].error * adjoint.cells[cell].error;
    // A boundary that moves changes the energy product by its density there, in which the
    // potentials have as large a part as the smooth fields.
    for (const BodyMesh::BoundaryFace &face : model.mesh.boundary_faces)
      indicators[face.side.cell] += 4 * face.lost_area * field.cells[face.side.cell].intensity *
                                    adjoint.cells[face.side.cell].intensity;
    return indicators;
  }

  double
  radiated_stress_error(const BodyModel &model, const Roughness &field, const Planar point)
  {
    // The adjoint field is the reflection of a dipole at the point, and is modelled on that dipole.
    const auto   n          = static_cast<double>(model.mesh.n());
    const double wavenumber = model.medium.wavenumber();
    double       sum        = 0;
    for (const BodyMesh::BoundaryFace &face : model.mesh.boundary_faces)
      {
        const auto [error, intensity] = field.cells[face.side.cell];
        const double length           = face.length();
        const double reach            = face.mean_end_distance(point);
        const double amplitude        = std::sqrt(1 + wavenumber * reach) / (2 * pi * reach);
        const double decay            = length / (4 * reach) + 0.7 * wavenumber * length / n;
        // At a corner it is as singular as the field itself.
        const double roughness =
          std::max(2 * n * std::pow(std::min(2 * decay, 1.), n) / std::pow(2, n - 1),
                   relative(error, intensity * reach + error));
        sum += amplitude * (safety * error * roughness +
                            4 * face.lost_area * intensity * (1 / reach + wavenumber));
      }
    return sum * std::sqrt(magnitude(model.medium.mu));
  }

  double
  cell_stress_error(const BodyModel &model, const Roughness &field, const Index cell)
  {
    // A polynomial's largest value is up to n times its mean.
    return safety * static_cast<double>(model.mesh.n()) * field.cells[cell].error *
           std::sqrt(magnitude(model.medium.p_modulus()) / model.mesh.area(cell));
  }
} // namespace arcwave::internal
