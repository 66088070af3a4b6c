#include "operators/preconditioner.h"

#include "base/dense.h"
#include "base/parallel.h"

namespace arcwave::internal
{
  Preconditioner::Preconditioner(const SystemMatrix   &matrix,
                                 const double          threshold,
                                 Monitor              &monitor,
                                 const Preconditioner *previous,
                                 const bool            keep_coarse)
    : space(matrix.shared_discretization())
    , communicator(matrix.ranks())
    , self_factors(space->n_arcs())
    , solved_bases(space->n_arcs())
  {
    const Index n_arcs = space->n_arcs();
    // Single precision does, unless the inverse is to be exact or the problem has proved hard.
    const bool rough = n_arcs > 1 && threshold > 0.01;
    communicator.together([&] {
      Monitor::Phase phase(monitor, "self factors", n_arcs);
      parallel_for(n_arcs, [&](const Index arc) {
        if (previous != nullptr && previous->space->size(arc) == space->size(arc))
          self_factors[arc] = previous->self_factors[arc];
        else if (communicator.owns(arc) && rough)
          self_factors[arc] =
            std::make_shared<const SelfFactors>(LU(matrix.self_block(arc).expanded<Single>()));
        else if (communicator.owns(arc))
          self_factors[arc] =
            std::make_shared<const SelfFactors>(LU(matrix.self_block(arc).expanded<Complex>()));
        phase.advance();
      });
    });
    if (n_arcs == 1)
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
    std::vector<Matrix>  responses(n_arcs);
    parallel_for(n_arcs, [&](const Index arc) {
      if (communicator.owns(arc))
        responses[arc] = product(fresh->bases[arc], Op::transpose, solved_bases[arc]);
    });
    for (Index arc = 0; arc < n_arcs; ++arc)
      communicator.broadcast(responses[arc], communicator.owner(arc));
    // A skeleton's errors are spread over a whole cluster's boundary, so they must be smaller.
    fresh->solver.emplace(matrix, fresh->bases, std::move(responses), threshold / 10);
  }

  void
  Preconditioner::solve_for_bases(const std::vector<Matrix> &bases)
  {
    parallel_for(bases.size(), [&](const Index arc) {
      if (!self_factors[arc])
        return;
      solved_bases[arc] = Matrix(space->size(arc), bases[arc].n_columns());
      copy(bases[arc].view(), solved_bases[arc].view());
      std::visit([&](const auto &factors) { factors.solve_in_own_precision(solved_bases[arc]); },
                 *self_factors[arc]);
    });
  }

  void
  Preconditioner::apply(const ConstView x, const View y, const bool transpose) const
  {
    Matrix     fields(coarse ? coarse->solver->size() : 0, x.n_columns);
    const auto coarse_part = [&](const Index arc) {
      return fields.view().rows(coarse->solver->offset(arc), solved_bases[arc].n_columns());
    };

    parallel_for(space->n_arcs(), [&](const Index arc) {
      if (!self_factors[arc])
        return set_zero(space->part(y, arc));
      copy(space->part(x, arc), space->part(y, arc));
      std::visit([&](const auto &factors) { factors.solve(space->part(y, arc), transpose); },
                 *self_factors[arc]);
      if (coarse)
        multiply_add(1, solved_bases[arc], Op::transpose, space->part(x, arc), coarse_part(arc));
    });
    if (coarse)
      {
        communicator.sum(fields);
        coarse->solver->solve(fields, transpose);
        parallel_for(space->n_arcs(), [&](const Index arc) {
          if (self_factors[arc])
            multiply_add(-1, solved_bases[arc], Op::none, coarse_part(arc), space->part(y, arc));
        });
      }
    communicator.sum(y);
  }

  Index
  Preconditioner::n_bytes() const
  {
    Index n = coarse ? coarse->solver->n_bytes() : 0;
    for (Index arc = 0; arc < space->n_arcs(); ++arc)
      n += (self_factors[arc] ? std::visit([](const auto &factors) { return factors.n_bytes(); },
                                           *self_factors[arc]) :
                                0) +
           solved_bases[arc].n_bytes() + (coarse ? coarse->bases[arc].n_bytes() : 0);
    return n;
  }
} // namespace arcwave::internal
