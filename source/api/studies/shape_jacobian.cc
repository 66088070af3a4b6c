#include <arcwave/shape_jacobian.h>

#include "solver/access.h"
#include "studies/derivative/linearization.h"
#include "studies/derivative/reading.h"

namespace arcwave
{
  using namespace internal;

  ShapeJacobian::ShapeJacobian(ScatteringProblem           &problem,
                               const std::vector<Load>     &loads,
                               const std::vector<Reading>  &readings,
                               const std::vector<Velocity> &velocities)
    : linearization(std::make_unique<Linearization>(
        Access::solver(problem), loads, readings, velocities, Linearization::Check::derivatives))
  {}

  ShapeJacobian::ShapeJacobian(ScatteringProblem           &problem,
                               const TransducerArray       &array,
                               const std::vector<Velocity> &velocities)
    : linearization(std::make_unique<Linearization>(
        Access::solver(problem), array, velocities, Linearization::Check::derivatives))
  {}

  ShapeJacobian::ShapeJacobian(ShapeJacobian &&other) noexcept = default;

  ShapeJacobian::~ShapeJacobian() = default;

  ShapeJacobian &
  ShapeJacobian::operator=(ShapeJacobian &&other) noexcept = default;

  ReadingTable
  ShapeJacobian::values() const
  {
    return to_table(linearization->values());
  }

  std::vector<ReadingTable>
  ShapeJacobian::derivatives() const
  {
    const Matrix              derivatives = linearization->derivatives();
    const Index               n_loads     = linearization->values().n_columns();
    std::vector<ReadingTable> tables;
    for (Index first = 0; first < derivatives.n_columns(); first += n_loads)
      tables.push_back(to_table(derivatives.view().columns(first, n_loads)));
    return tables;
  }

  ReadingTable
  ShapeJacobian::vmult(const std::vector<double> &direction) const
  {
    if (direction.size() != linearization->n_velocities())
      reject("the direction has ", direction.size(), " entries for ", linearization->n_velocities(),
             " velocities");
    if (!std::all_of(direction.begin(), direction.end(),
                     [](const double x) { return std::isfinite(x); }))
      reject("the direction is not finite");
    return to_table(linearization->derivatives(direction));
  }

  std::vector<double>
  ShapeJacobian::Tvmult(const ReadingTable &weights) const
  {
    Matrix conjugated(linearization->values().n_rows(), linearization->values().n_columns());
    if (weights.size() != conjugated.n_columns() ||
        std::any_of(weights.begin(), weights.end(),
                    [&](const auto &row) { return row.size() != conjugated.n_rows(); }))
      reject("the weights must have ", conjugated.n_columns(), " rows, one for each load, of ",
             conjugated.n_rows(), " entries");
    for (Index load = 0; load < weights.size(); ++load)
      std::transform(weights[load].begin(), weights[load].end(), conjugated.view().column(load),
                     conjugate<Complex>);
    if (!std::all_of(conjugated.data(), conjugated.data() + conjugated.size(), is_finite))
      reject("a weight is not finite");
    return linearization->gradient(conjugated);
  }

  double
  ShapeJacobian::error_estimate() const
  {
    return linearization->report.error;
  }

  bool
  ShapeJacobian::converged() const
  {
    return linearization->converged;
  }

  unsigned int
  ShapeJacobian::worst_arc() const
  {
    return linearization->report.worst_arc;
  }

  std::string
  ShapeJacobian::obstacle() const
  {
    return linearization->report.obstacle();
  }
} // namespace arcwave
