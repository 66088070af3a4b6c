#include "boundaries/body/mesh_error.h"

#include "base/dense/blas.h"

namespace arcwave::internal
{
  namespace
  {
    /// Covers corners, where the residuals understate the error. Set by experiment.
    constexpr double safety = 3;
  } // namespace

  Roughness::Roughness(const BodyModel           &model,
                       const Field               &field,
                       const std::vector<double> &unresolved,
                       const std::vector<Pair>   &densities)
    : cells(model.stiffness.energies(field, densities))
  {
    for (Index f = 0; f < unresolved.size(); ++f)
      {
        double &error = cells[model.mesh.boundary_faces[f].side.cell].error;
        error         = std::hypot(error, unresolved[f]);
      }
  }

  Matrix
  tip_functional(const Discretization &discretization,
                 const Matrix         &densities,
                 const double          negligible)
  {
    // Each is a strain times the root of a length.
    struct Amplitude
    {
      Index                                 kind;
      std::vector<std::pair<Index, double>> terms;
    };

    const Domain          &domain = discretization.domain();
    Matrix                 functional(discretization.size(), 1);
    std::vector<Amplitude> amplitudes;
    std::array<double, 2>  largest{};
    for (Index network = 0; network < discretization.n_networks(); ++network)
      {
        const Basis &basis      = discretization.basis(network);
        const double compliance = compliance_of(basis.kind(), domain.medium()),
                     extent     = domain.network(network).extent();
        for (const Basis::Tip &tip : basis.tips())
          for (const Index a : {0, 1})
            {
              Amplitude &own =
                amplitudes.emplace_back(Amplitude{static_cast<Index>(basis.kind()), {}});
              Complex sum;
              for (const auto &[function, factor] : tip.amplitudes)
                {
                  const auto [row, term] =
                    own.terms.emplace_back(discretization.offset(network) + 2 * function + a,
                                           factor * basis.scales()[function] * compliance);
                  sum += term * densities(row, 0);
                }
              largest[own.kind] =
                std::max({largest[own.kind], magnitude(sum), negligible * std::sqrt(extent)});
            }
        const ConstView own = discretization.part(ConstView(densities), network);
        if (const double size = std::max(
              frobenius_norm(own), negligible * extent * std::sqrt(magnitude(domain.medium().mu)));
            basis.tips().empty() && size > 0)
          add(1 / square(size), own, discretization.part(functional.view(), network));
      }

    const Matrix phases = random_phases(amplitudes.size(), 1, 0);
    for (Index k = 0; k < amplitudes.size(); ++k)
      if (const double size = largest[amplitudes[k].kind]; size > 0)
        for (const auto &[row, term] : amplitudes[k].terms)
          functional(row, 0) +=
            std::copysign(1 + 0.4 * phases(k, 0).real(), phases(k, 0).imag()) * term / size;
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
