#include "solver/estimate/error_measure.h"

#include "base/spectral/resolution.h"

#include <numeric>

namespace arcwave::internal
{
  namespace
  {
    /// The estimate judges the tails of a solution, which the errors must not hide.
    constexpr double results_safety = 3;

    /// The largest amplitude at the crack tips of a basis, for its part of a scaled vector.
    double
    largest_amplitude(const Basis &basis, const Complex *x, const Index n_components)
    {
      double largest = 0;
      for (const Basis::Tip &tip : basis.crack_tips())
        for (Index a = 0; a < n_components; ++a)
          {
            Complex sum;
            for (const auto &[function, amplitude] : tip.amplitudes)
              sum += amplitude * basis.scales()[function] * x[function * n_components + a];
            largest = std::max(largest, magnitude(sum));
          }
      return largest;
    }
  } // namespace

  ErrorMeasure::ErrorMeasure(const Discretization &discretization,
                             const Complex        *x,
                             const Probes         &probes,
                             const Excitation     &excitation,
                             const double          least_strain)
    : discretization(discretization)
    , has_probes(!probes.all().empty())
    , reference_magnitudes(discretization.n_networks())
    , deforming_shares(discretization.n_networks(), 1)
  {
    const Domain &domain = discretization.domain();
    for (Index network = 0; network < reference_magnitudes.size(); ++network)
      {
        const Basis              &basis   = discretization.basis(network);
        const std::vector<double> modes   = displacements(x, network);
        const double              largest = envelope(modes, 0, modes.size());
        const double              size =
          domain.network(network).has_loops() ?
                         basis.largest_deformation(x + discretization.offset(network), domain.n_components()) :
                         largest;
        displacement = std::max(displacement, largest);
        if (size < largest)
          deforming_shares[network] = size / largest;
        stress             = std::max(stress, size / domain.network(network).extent());
        const double least = least_strain * domain.network(network).extent();
        least_field        = {std::max(least_field.displacement, least), least_strain};
        displacement       = std::max(displacement, least);
        stress             = std::max(stress, least_strain);
        for (const double own : basis.openings(x + discretization.offset(network)))
          opening = std::max({opening, own, Probes::deepest_shadow * displacement});
        // The walls of holes count by their deformation.
        for (const Index edge : domain.network(network).edges)
          opening = std::max(opening, domain.condition(edge).is_wall() ? size : 0);

        // Where all tips lie in a deep shadow, their factors are judged against the rest of the
        // crack.
        if (!basis.crack_tips().empty())
          intensity = std::max(
            {intensity,
             largest_amplitude(basis, x + discretization.offset(network), domain.n_components()),
             std::max(0.01 * size, least) / std::sqrt(domain.network(network).extent())});
      }

    for (Index network = 0; network < reference_magnitudes.size(); ++network)
      {
        reference_magnitudes[network] = field_at(network);
        for (const Basis::Tip &tip : discretization.basis(network).crack_tips())
          reference_magnitudes[network] =
            std::min(reference_magnitudes[network],
                     intensity * std::sqrt(magnitude(domain.arcs[tip.arc].velocity(tip.t))));
      }
    probes.lower(reference_magnitudes, discretization, x, excitation);
    for (Index network = 0; network < reference_magnitudes.size(); ++network)
      reference_magnitudes[network] =
        std::max(reference_magnitudes[network], Probes::deepest_shadow * field_at(network));
  }

  double
  ErrorMeasure::field_at(const Index network) const
  {
    return std::min(displacement, stress * discretization.domain().network(network).extent());
  }

  std::vector<double>
  ErrorMeasure::displacements(const Complex *vector, const Index network) const
  {
    return discretization.basis(network).displacements(vector + discretization.offset(network),
                                                       discretization.domain().n_components());
  }

  double
  ErrorMeasure::of_noise(const Complex *error) const
  {
    std::vector<double> by_network(reference_magnitudes.size());
    for (Index network = 0; network < by_network.size(); ++network)
      by_network[network] = discretization.basis(network).is_pointwise() || has_probes ?
                              of_noise(error, network) :
                              of_results(error, network);
    return envelope(by_network, 0, by_network.size());
  }

  double
  ErrorMeasure::of_results(const Complex *error, const Index network) const
  {
    const Basis &basis   = discretization.basis(network);
    const Index  c       = discretization.domain().n_components();
    double       largest = 0;
    for (Index function = 0; function < basis.n_functions(); ++function)
      largest =
        std::max(largest, basis.scales()[function] *
                            norm_of(error + discretization.offset(network) + c * function, c));
    if (largest == 0)
      return 0;
    const double at_tips = largest_amplitude(basis, error + discretization.offset(network), c);
    return results_safety *
           std::max(largest * compliance_of(basis.kind(), discretization.domain().medium()) /
                      field_at(network),
                    at_tips > 0 ? at_tips / intensity : 0);
  }

  double
  ErrorMeasure::of_noise(const Complex *error, const Index network) const
  {
    const std::vector<double> modes = displacements(error, network);
    const double              norm =
      std::sqrt(std::inner_product(modes.begin(), modes.end(), modes.begin(), 0.));
    const double weighted =
      deforming_shares[network] == 1 ?
        norm :
        std::max(norm * deforming_shares[network],
                 discretization.basis(network).largest_deformation(
                   error + discretization.offset(network), discretization.domain().n_components()));
    return weighted == 0 ? 0 : weighted / reference_magnitudes[network];
  }

  double
  ErrorMeasure::accuracy_for(const double of_stress) const
  {
    return std::max(of_stress * *std::min_element(deforming_shares.begin(), deforming_shares.end()),
                    epsilon);
  }

  double
  ErrorMeasure::cancellation(const Index network) const
  {
    const double field = field_at(network);
    return field > 2 * reference_magnitudes[network] ? field / (2 * reference_magnitudes[network]) :
                                                       1;
  }
} // namespace arcwave::internal
