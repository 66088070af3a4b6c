// The phases of wavy40-rigid against what the machine can do.

#include "base/parallel/threads.h"
#include "operators/terms/series_block.h"
#include "performance/program_run.h"
#include "performance/yardstick.h"
#include "program/read/problem/problem.h"
#include "solver/access.h"
#include "solver/solver.h"

int
main()
{
  using namespace arcwave;
  using namespace arcwave::internal;
  using namespace arcwave::testing;
  const auto print = [](const char *name, const double rate, const double limit) {
    std::printf("%-50s %6.3g, %3.0f%% of %.3g\n", name, rate / 1e9, 100 * rate / limit,
                limit / 1e9);
  };

  const double flops = 8. / 3 * std::pow(4000, 3) / lu_seconds(4000);
  Matrix       source(4096, 4096), target = source;
  const double bandwidth = 2. * static_cast<double>(source.n_bytes()) / best_seconds(5, [&] {
                             parallel_for(64, [&](const Index k) {
                               std::copy_n(&source(0, 64 * k), 64 * 4096, &target(0, 64 * k));
                             });
                           });

  const io::Problem file(case_file("wavy40-rigid"));
  ScatteringProblem problem(file.arcs, file.material, file.omegas[0],
                            io::make_settings(file, false));
  const System     &system = Access::solver(problem).system();
  const auto        stream = [&](const auto &map) {
    const Matrix x = random_phases(map->n_rows(), 1, 0);
    return static_cast<double>(map->n_bytes()) / best_seconds(20, [&] { *map *x; });
  };
  print("operator, GB/s against a copy", stream(system.matrix), bandwidth);
  print("preconditioner, GB/s against a copy", stream(system.preconditioner), bandwidth);

  const Domain &domain  = system.matrix->discretization().domain();
  const Nodes  &targets = domain.curve(0).nodes(32), &sources = domain.curve(1).nodes(256);
  const double  seconds = best_seconds(200, [&] {
    domain.kernel.interact(SourceKind::force, targets,
                            domain.curve(0).origin() - domain.curve(1).origin(), SourceKind::force,
                            sources, target.data());
  });
  std::printf("one Green's tensor takes %.1f ns on one core, with %s\n", seconds / (32 * 256) * 1e9,
              instruction_set());

  // The least work: each tensor of a series' grid, and each stored number of a block, once.
  const Discretization &space        = system.matrix->discretization();
  double                self_tensors = 0, self_flops = 0, cross_numbers = 0;
  for (Index arc = 0; arc < space.n_networks(); ++arc)
    {
      const Index n_modes = space.basis(arc).n_functions();
      self_tensors += square(static_cast<double>(
        series_samples(domain, arc, n_modes, Access::solver(problem).accuracy())));
      self_flops += 4. / 3 * std::pow(space.size(arc), 3);
    }
  for (const auto &coupling : system.matrix->layer_potentials().near_field().couplings())
    cross_numbers += static_cast<double>(coupling.block->n_bytes()) / sizeof(Complex);
  const double tensors = 32 * 256 * static_cast<double>(n_threads()) / seconds;
  auto         phases  = problem.statistics().seconds;
  print("diagonal blocks, 1e9 tensors/s against the kernel's",
        self_tensors / phases["diagonal blocks"], tensors);
  print("factorisation, GFLOP/s of its leaves alone against twice zgetrf's",
        self_flops / phases["factorisation"], 2 * flops);
  print("near field, 1e9 tensors/s against the kernel's", cross_numbers / phases["near field"],
        tensors);
}
