#include <arcwave/array_scan.h>

#include "base/common/memory.h"
#include "solver/solver.h"
#include "studies/pulse/pulse_definition.h"

namespace arcwave
{
  using namespace internal;

  struct internal::ScanState
  {
    std::vector<Arc>                  arcs;
    Material                          material;
    Signal                            signal;
    TransducerArray                   array;
    double                            end_time;
    ScatteringProblem::AdditionalData data;
    /// By the real part of the frequency.
    std::map<double, Solver::CachedOperator> kept{};
    double                                   n_bytes = 0;

    /// The surface and the array move the other way, so that the arcs stay exactly as they are.
    PulseProblem
    pulse(const dealii::Tensor<1, 2> &shift) const
    {
      auto            settings = data;
      TransducerArray moved    = array;
      moved.centre -= shift[0];
      if (settings.surface)
        settings.surface->level -= shift[1];
      return {arcs, material, signal, moved, end_time, settings};
    }
  };

  ArrayScan::ArrayScan(const std::vector<Arc>                  &arcs,
                       const Material                          &material,
                       const Signal                            &signal,
                       const TransducerArray                   &array,
                       const double                             end_time,
                       const ScatteringProblem::AdditionalData &data)
    : state(std::make_unique<ScanState>(ScanState{arcs, material, signal, array, end_time, data}))
  {
    state->pulse({});
  }

  ArrayScan::ArrayScan(ArrayScan &&other) noexcept = default;

  ArrayScan::~ArrayScan() = default;

  ArrayScan &
  ArrayScan::operator=(ArrayScan &&other) noexcept = default;

  std::vector<PulseProblem::Traces>
  ArrayScan::solve(const dealii::Tensor<1, 2> &shift, const std::vector<double> &times)
  {
    // The rules of the elements and the tables of the kernel take about as much as the blocks.
    constexpr double share_of_memory = 0.25, overhead = 2;

    const PulseProblem     pulse      = state->pulse(shift);
    const PulseDefinition &definition = *pulse.definition;
    const Communicator     ranks(state->data.mpi_communicator);
    std::mutex             mutex;
    const auto             respond = [&](const unsigned int index) {
      const FrequencyRule::Node &node = definition.node(index);
      Solver                     solver = definition.solver_at(node, state->data.mpi_communicator);
      std::unique_lock           lock(mutex);
      const auto                 found    = state->kept.find(node.omega.real());
      const bool                 is_known = found != state->kept.end();
      lock.unlock();
      if (is_known)
        solver.resume(found->second);
      PulseProblem::Response response = definition.solve(node, solver);
      lock.lock();
      if (const std::optional<Solver::CachedOperator> work = solver.cached_operator();
          work && !is_known &&
          ranks.max(state->n_bytes / common::memory_limit(ranks.n_on_machine()).bytes) <
            share_of_memory)
        {
          // The factors hold the reflections, which change.
          state->kept.emplace(node.omega.real(), Solver::CachedOperator{
                                                   {work->system.matrix, nullptr}, work->settings});
          state->n_bytes += overhead * static_cast<double>(work->system.matrix->n_bytes());
        }
      return response;
    };
    return pulse.synthesize(definition.solving_ahead(respond), times);
  }
} // namespace arcwave
