#include "coupling/arc_data.h"

#include "base/dense.h"
#include "base/parallel.h"
#include "solver/access.h"
#include "spaces/first_bases.h"
#include "spectral/basis.h"
#include "spectral/resolution.h"

namespace arcwave::internal
{
  namespace
  {
    constexpr Index most_moments = 8192;

    std::vector<Index>
    first_sizes(const Domain &domain, const std::vector<double> &clearances, const double accuracy)
    {
      // That of a straight arc with a source beside it. Bent arcs and close sources are left to
      // refine().
      std::vector<Index> sizes;
      for (Index arc = 0; arc < domain.arcs.size(); ++arc)
        {
          const Curve &curve = domain.curve(arc);
          const double decay = std::asinh(std::max(2 * clearances[arc] / curve.length(), 0.2));
          const double n     = curve.bandwidth(domain.medium().wavenumber(), infinity, accuracy) -
                           std::log(accuracy) / decay;
          sizes.push_back(
            transform_size(static_cast<Index>(std::clamp<double>(n, 8, most_moments))));
        }
      return sizes;
    }
  } // namespace

  ArcDataSpace::ArcDataSpace(std::shared_ptr<const Domain> shared_domain,
                             const std::vector<double>    &clearances,
                             const double                  accuracy)
    : domain(std::move(shared_domain))
    , clearances(clearances)
    , moments(domain, fixed_bases(*domain, first_sizes(*domain, clearances, accuracy)))
  {}

  double
  ArcDataSpace::weight(const Index arc, const Index mode) const
  {
    return (domain->arcs[arc].kind == ArcKind::crack ? 1 / magnitude(domain->medium().mu) :
                                                       static_cast<double>(mode + 1)) /
           domain->curve(arc).length();
  }

  double
  ArcDataSpace::sample(const BoundaryRule::Layers &layers, const View data) const
  {
    const Medium &medium     = domain->medium();
    double        negligible = 0;
    for (Index arc = 0; arc < moments.n_networks(); ++arc)
      {
        const Index             n     = moments.basis(arc).n_functions();
        const Curve            &curve = domain->curve(arc);
        const Nodes            &nodes = curve.nodes(n);
        const ArcKind           kind  = domain->arcs[arc].kind;
        std::vector<FieldValue> fields(n);
        parallel_for_ranges(
          n, 1 + 500 / layers[0].nodes.size(), [&](const Index begin, const Index end) {
            for (Index j = begin; j < end; ++j)
              fields[j] = radiate(domain->kernel, layers, curve.origin() + nodes.point(j), true);
          });

        Matrix values(n, 2);
        for (Index j = 0; j < n; ++j)
          {
            const FieldValue &field = fields[j];
            const auto        value = field.felt_by(source_kind(kind), medium, nodes.normal(j));
            for (Index a = 0; a < 2; ++a)
              {
                values(j, a) = value[a];
                negligible =
                  std::max({negligible, 1e-3 * magnitude(field.stress(medium)[a] / medium.mu),
                            1e-6 * magnitude(field.displacement[a]) / clearances[arc]});
              }
          }
        integrate_columns(kind, values);
        for (Index a = 0; a < 2; ++a)
          for (Index m = 0; m < n; ++m)
            data(moments.offset(arc) + 2 * m + a, 0) = weight(arc, m) * values(m, a);
      }
    return negligible;
  }

  Matrix
  ArcDataSpace::right_hand_side(const Matrix &data, const Discretization &discretization) const
  {
    Matrix result(discretization.size(), 1);
    for (Index arc = 0; arc < moments.n_networks(); ++arc)
      {
        const std::vector<double> &scales = moments.basis(arc).scales();
        for (Index k = 0; k < std::min(moments.size(arc), discretization.size(arc)); ++k)
          result(discretization.offset(arc) + k, 0) =
            -scales[k / 2] / weight(arc, k / 2) * data(moments.offset(arc) + k, 0);
      }
    return result;
  }

  Load
  ArcDataSpace::load(const Matrix &data) const
  {
    // Both bases are orthogonal, so the moments are the coefficients of a series but for a factor.
    auto series = std::make_shared<std::vector<Series>>(moments.n_networks());
    for (Index arc = 0; arc < moments.n_networks(); ++arc)
      for (Index k = 0; k < moments.size(arc); ++k)
        {
          const double norm = mode_mass(domain->arcs[arc].kind, k / 2);
          (*series)[arc].push_back(-data(moments.offset(arc) + k, 0) / (norm * weight(arc, k / 2)));
        }
    const BoundaryValues values = [series, domain = domain](const Index arc, const double t,
                                                            Planar /*point*/, Planar /*normal*/) {
      const ArcKind kind  = domain->arcs[arc].kind;
      const Series &modes = (*series)[arc];
      const double  speed = kind == ArcKind::crack ? magnitude(domain->curve(arc).velocity(t)) : 1;
      std::array<Complex, 2> result;
      for (Index a = 0; a < 2; ++a)
        result[a] = evaluate_unweighted(kind, &modes[a], modes.size() / 2, 2, t) / speed;
      return result;
    };
    return Access::make_load({[values](const std::shared_ptr<const Domain> & /*domain*/) {
                                return Excitation{{}, values, {}};
                              },
                              {}});
  }

  std::vector<double>
  ArcDataSpace::tails(const Matrix &data) const
  {
    // The very last moments of a crack are aliased, so four are taken.
    std::vector<double> result;
    for (Index arc = 0; arc < moments.n_networks(); ++arc)
      result.push_back(largest_magnitude(data.view().rows(moments.offset(arc + 1) - 8, 8)));
    return result;
  }

  bool
  ArcDataSpace::refine(Matrix &data, const double threshold)
  {
    const std::vector<double> tail = tails(data);
    std::vector<Index>        sizes;
    for (const auto &basis : moments.bases())
      sizes.push_back(basis->n_functions());
    const std::vector<Index> before = sizes;
    for (Index arc = 0; arc < sizes.size(); ++arc)
      {
        // A tail that does not fall any more is noise.
        const ConstView part   = moments.part(ConstView(data), arc);
        const double    middle = largest_magnitude(part.rows(sizes[arc] - 4, 8));
        const bool      noise = tail[arc] > 0.1 * middle && middle < 1e-9 * largest_magnitude(data);
        if (tail[arc] > threshold && !noise && sizes[arc] < most_moments)
          sizes[arc] = transform_size(2 * sizes[arc]);
      }
    if (sizes == before)
      return false;

    Discretization finer(domain, fixed_bases(*domain, sizes));
    const Index    n_others = data.n_rows() - size();
    Matrix         padded(finer.size() + n_others, 1);
    for (Index arc = 0; arc < finer.n_networks(); ++arc)
      copy(moments.part(data.view(), arc), finer.part(padded.view(), arc));
    copy(data.view().rows(size(), n_others), padded.view().rows(finer.size(), n_others));
    data    = std::move(padded);
    moments = std::move(finer);
    return true;
  }
} // namespace arcwave::internal
