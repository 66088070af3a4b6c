#include "compression/network_preconditioner.h"

#include "base/dense/blas.h"
#include "base/parallel/threads.h"
#include "operators/terms/rigid_modes.h"

namespace arcwave::internal
{
  namespace
  {
    /// What a loop encloses can ring at its own frequencies, which makes the block singular. Such a
    /// motion radiates nothing, so it must not count as an error, nor be magnified. This much
    /// damping bounds it. It has the sign of radiation and of loss. It is a share of the threshold
    /// of the couplings, so that it falls if GMRES stalls on the slow motions of a slender block.
    constexpr double damping_of_loops = 2e-3;

    /// In long waves, the damping stays this far below the eigenvalue of a loop's inertia.
    constexpr double share_of_inertia = 0.1;

    /// Above this threshold, the factors may be in single precision.
    constexpr double rough_threshold = 0.01;

    template <typename Number>
    LU<Number>
    factor_by_lu(const NetworkMatrix &matrix, const Index network, const double threshold)
    {
      BasicMatrix<Number> block = matrix.self_block(network).expanded<Number>();
      const double damping      = damping_of(matrix.discretization().domain(), network, threshold);
      for (Index i = 0; i < block.n_rows(); ++i)
        block(i, i) += Number(0, damping);
      return LU<Number>(std::move(block));
    }
  } // namespace

  double
  damping_of(const Domain &domain, const Index network, const double threshold)
  {
    // Loss damps a ringing loop by about its factor.
    const Complex mu = domain.medium().mu;
    if (!may_be_singular(domain, network) || -mu.imag() > damping_of_loops * mu.real())
      return 0;
    // In long waves nothing rings, and the inertia of what a loop encloses must not be hidden: it
    // radiates as much as the strain does. A block as large as its network has an eigenvalue of
    // about the squared phase, and a smaller one radiates less in proportion.
    const double phase = domain.medium().wavenumber() * domain.network(network).disc.radius;
    return std::min(damping_of_loops * threshold,
                    domain.medium().is_static() ? infinity : share_of_inertia * square(phase));
  }

  NetworkPreconditioner::SelfFactors
  NetworkPreconditioner::factor(const NetworkMatrix &matrix,
                                const Index          network,
                                const double         threshold)
  {
    // A static block is an energy. That of one element is too small for this to pay.
    const Discretization &space = matrix.discretization();
    if (space.domain().medium().is_static() && space.basis(network).members().size() > 1 &&
        !may_be_singular(space.domain(), network))
      if (std::optional<Cholesky> factors = Cholesky::of(matrix.self_block(network)))
        return std::move(*factors);
    // Single precision does, unless the inverse is to be exact or the problem has proved hard.
    if (space.n_elements() > 1 && threshold > rough_threshold &&
        !may_be_singular(space.domain(), network))
      return factor_by_lu<Single>(matrix, network, threshold);
    return factor_by_lu<Complex>(matrix, network, threshold);
  }

  NetworkPreconditioner::NetworkPreconditioner(const NetworkMatrix         &matrix,
                                               const double                 threshold,
                                               Monitor                     &monitor,
                                               const NetworkPreconditioner *previous,
                                               const bool                   keep_coarse)
    : StoredMap(matrix.shared_discretization(), matrix.ranks())
    , rows(*space, matrix.partition()->owned())
    , self_factors(space->n_networks())
    , solved_bases(space->n_networks())
  {
    const Index n_networks = space->n_networks();
    communicator.together([&] {
      Monitor::Phase phase(monitor, "self factors", n_networks);
      parallel_for(n_networks, [&](const Index network) {
        if (previous != nullptr && previous->space->bases()[network] == space->bases()[network])
          self_factors[network] = previous->self_factors[network];
        else if (matrix.partition()->owns(network))
          self_factors[network] =
            std::make_shared<const SelfFactors>(factor(matrix, network, threshold));
        phase.advance();
      });
    });
    if (n_networks == 1)
      return;

    const auto fresh = std::make_shared<Coarse>();
    coarse           = keep_coarse ? previous->coarse : fresh;
    {
      const Monitor::Phase phase(monitor, "coarse bases");
      if (!keep_coarse)
        fresh->bases = find_coarse_bases(matrix, threshold);
      communicator.together([&] { solve_for_bases(coarse->bases); });
    }
    if (keep_coarse)
      return;

    const Monitor::Phase phase(monitor, "coarse factors");
    std::vector<Matrix>  responses(n_networks);
    parallel_for(n_networks, [&](const Index network) {
      if (matrix.partition()->owns(network))
        responses[network] = product(fresh->bases[network], Op::transpose, solved_bases[network]);
    });
    // A skeleton's errors are spread over a whole cluster's boundary, so they must be smaller.
    fresh->solver.emplace(matrix, fresh->bases, std::move(responses), threshold / 10);
  }

  void
  NetworkPreconditioner::solve_for_bases(const std::vector<Matrix> &bases)
  {
    parallel_for(bases.size(), [&](const Index network) {
      if (!self_factors[network])
        return;
      solved_bases[network] = Matrix(space->size(network), bases[network].n_columns());
      copy(bases[network].view(), solved_bases[network].view());
      std::visit(
        [&](const auto &factors) { factors.solve_in_own_precision(solved_bases[network]); },
        *self_factors[network]);
    });
  }

  std::optional<std::vector<Index>>
  NetworkPreconditioner::own_rows() const
  {
    return rows.in(*space);
  }

  void
  NetworkPreconditioner::apply(const ConstView x, const View y, const bool transpose) const
  {
    sum_terms(x, y, transpose);
  }

  void
  NetworkPreconditioner::apply_own_term(const ConstView x, const View y, const bool transpose) const
  {
    Matrix     fields(coarse ? coarse->solver->size() : 0, x.n_columns);
    const auto coarse_part = [&](const Index network) {
      return fields.view().rows(coarse->solver->offset(network), solved_bases[network].n_columns());
    };

    parallel_for(space->n_networks(), [&](const Index network) {
      if (!self_factors[network])
        return;
      copy(rows.part(x, network), rows.part(y, network));
      std::visit([&](const auto &factors) { factors.solve(rows.part(y, network), transpose); },
                 *self_factors[network]);
      if (coarse)
        multiply_add(1, solved_bases[network], Op::transpose, rows.part(x, network),
                     coarse_part(network));
    });
    if (coarse)
      {
        coarse->solver->solve(fields, transpose);
        parallel_for(space->n_networks(), [&](const Index network) {
          if (self_factors[network])
            multiply_add(-1, solved_bases[network], Op::none, coarse_part(network),
                         rows.part(y, network));
        });
      }
  }

  Index
  NetworkPreconditioner::n_bytes() const
  {
    Index n = coarse ? coarse->solver->n_bytes() : 0;
    for (Index network = 0; network < space->n_networks(); ++network)
      n +=
        (self_factors[network] ? std::visit([](const auto &factors) { return factors.n_bytes(); },
                                            *self_factors[network]) :
                                 0) +
        solved_bases[network].n_bytes() + (coarse ? coarse->bases[network].n_bytes() : 0);
    return n;
  }
} // namespace arcwave::internal
