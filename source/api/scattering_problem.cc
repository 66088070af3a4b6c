#include "boundaries/problem.h"

namespace arcwave
{
  ScatteringProblem::AdditionalData::AdditionalData() = default;

  ScatteringProblem::ScatteringProblem(const std::vector<Arc> &arcs,
                                       const Material         &material,
                                       const double            omega,
                                       const AdditionalData   &data)
    : solver(std::make_unique<internal::Solver>(internal::make_solver(arcs, material, omega, data)))
  {}

  ScatteringProblem::ScatteringProblem(ScatteringProblem &&other) noexcept = default;

  ScatteringProblem::~ScatteringProblem() = default;

  ScatteringProblem &
  ScatteringProblem::operator=(ScatteringProblem &&other) noexcept = default;

  Solution
  ScatteringProblem::solve(const Load &load)
  {
    return solver->solve({load})[0];
  }

  std::vector<Solution>
  ScatteringProblem::solve(const std::vector<Load> &loads)
  {
    return solver->solve(loads);
  }

  const std::vector<Arc> &
  ScatteringProblem::arcs() const
  {
    return solver->definition().arcs;
  }

  std::vector<unsigned int>
  ScatteringProblem::degrees() const
  {
    return solver->discretization()->degrees();
  }

  unsigned int
  ScatteringProblem::n_components() const
  {
    return solver->definition().domain->n_components();
  }

  ScatteringProblem::Statistics
  ScatteringProblem::statistics() const
  {
    return solver->statistics();
  }
} // namespace arcwave
