#include "compression/surface_matrix.h"

#include "base/dense/blas.h"
#include "base/dense/low_rank.h"
#include "base/dense/lu.h"
#include "compression/factored_inverse.h"
#include "compression/network_matrix.h"
#include "compression/network_preconditioner.h"
#include "operators/terms/rigid_modes.h"

namespace arcwave::internal
{
  namespace
  {
    /// Up to this many unknowns, the factors cost less than finding the main part of the echoes.
    constexpr Index most_factored_unknowns = 2000;

    /// Echoes below this share of the threshold of the couplings are left to GMRES. They are spread
    /// over the whole surface, like the errors of a skeleton.
    constexpr double echo_share = 0.02;

    /// Holds the networks that may be singular. Returns whether there are any.
    bool
    damp(const Discretization &space, const double threshold, const View dense)
    {
      bool is_damped = false;
      for (Index network = 0; network < space.n_networks(); ++network)
        if (const double damping = damping_of(space.domain(), network, threshold); damping > 0)
          {
            is_damped = true;
            for (Index i = space.offset(network); i < space.offset(network + 1); ++i)
              dense(i, i) += Complex(0, damping);
          }
      return is_damped;
    }

    /// Orthonormal columns that span the echoes but for the threshold, from random products.
    Matrix
    main_range(const EchoMatrix &echoes, const Index n, const double threshold)
    {
      constexpr Index first_size = 64, spare = 16;
      for (Index size = first_size;; size *= 2)
        {
          Matrix samples(n, size);
          echoes.add_product(random_phases(n, size, size), samples);
          // The Gram matrix hides what is far below the largest.
          Matrix range =
            dominant_range(samples, std::max(threshold * std::sqrt(static_cast<double>(size)),
                                             1e-6 * frobenius_norm(samples)));
          if (range.n_columns() + spare <= size)
            return range;
        }
    }

    /// (A + B C B^T)^-1 = P - P B (1 + C B^T P B)^-1 C B^T P, where P stands for A^-1.
    class CorrectedInverse : public StoredMap
    {
    public:
      CorrectedInverse(std::shared_ptr<const StoredMap> given,
                       const EchoMatrix                &echoes,
                       const double                     threshold)
        : StoredMap(given->shared_discretization(), given->ranks())
        , inner(std::move(given))
      {
        Matrix range = main_range(echoes, space->size(), threshold);
        communicator.broadcast(range, 0);
        const Index rank = range.n_columns();
        if (rank == 0)
          return;
        Matrix conjugated = range, image(range.n_rows(), rank);
        std::transform(range.data(), range.data() + range.size(), conjugated.data(),
                       conjugate<Complex>);
        echoes.add_product(conjugated, image);
        core   = product(range, Op::adjoint, image);
        solved = *inner * range;

        Matrix system = product(core, Op::none, product(range, Op::transpose, solved));
        for (Index i = 0; i < rank; ++i)
          system(i, i) += 1;
        LU<Complex>(std::move(system)).solve(core);
      }

      void
      apply(const ConstView x, const View y, const bool transpose) const override
      {
        inner->apply(x, y, transpose);
        if (core.size() > 0)
          multiply(
            -1, solved, Op::none,
            product(core, transpose ? Op::transpose : Op::none, product(solved, Op::transpose, x)),
            Op::none, 1, y);
      }

      Index
      n_bytes() const override
      {
        return inner->n_bytes() + solved.n_bytes() + core.n_bytes();
      }

      const std::shared_ptr<const StoredMap> inner;

    private:
      /// P B, and what stands between that and its transpose.
      Matrix solved, core;
    };
  } // namespace

  SurfaceMatrix::SurfaceMatrix(std::shared_ptr<const SystemMatrix> given,
                               const double                        accuracy,
                               Monitor                            &monitor)
    : SystemMatrix(given->shared_discretization(), given->ranks())
    , unbounded(std::move(given))
    , echoes([&] {
      const Monitor::Phase phase(monitor, "echoes");
      return EchoMatrix(*space, accuracy, common::memory_limit(communicator.n_on_machine()));
    }())
  {
    network_errors      = unbounded->errors();
    modes_of_neighbours = unbounded->neighbour_modes();
    for (double &error : network_errors)
      error = std::max(error, accuracy) + echoes.rounding();
  }

  void
  SurfaceMatrix::apply(const ConstView x, const View y, const bool transpose) const
  {
    unbounded->apply(x, y, transpose);
    echoes.add_product(x, y);
  }

  std::shared_ptr<const StoredMap>
  SurfaceMatrix::preconditioner(const double     threshold,
                                Monitor         &monitor,
                                const StoredMap *previous,
                                const bool       keep_coarse) const
  {
    if (const auto *blocks = dynamic_cast<const NetworkMatrix *>(unbounded.get());
        blocks != nullptr && space->size() <= most_factored_unknowns)
      {
        const Monitor::Phase phase(monitor, "echo factors");
        Matrix               dense = blocks->expanded();
        echoes.add_to(dense);
        const bool is_damped = damp(*space, threshold, dense);
        if (auto inverse = factored_inverse(*this, std::move(dense), is_damped))
          return inverse;
      }

    const auto *earlier = dynamic_cast<const CorrectedInverse *>(previous);
    auto        inner   = unbounded->preconditioner(
               threshold, monitor, earlier != nullptr ? earlier->inner.get() : nullptr, keep_coarse);
    const Monitor::Phase phase(monitor, "echo factors");
    return std::make_shared<const CorrectedInverse>(std::move(inner), echoes,
                                                    echo_share * threshold);
  }
} // namespace arcwave::internal
