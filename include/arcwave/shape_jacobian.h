#pragma once

/**
 * @file
 * Derivatives by the shape of the arcs.
 */

#include <arcwave/reading.h>
#include <arcwave/scattering_problem.h>
#include <arcwave/velocity.h>

/** @cond */
namespace arcwave::internal
{
  class Linearization;
}

/** @endcond */

namespace arcwave
{
  /**
   * The derivatives of some readings along some velocities of the arcs.
   *
   * @code
   * ShapeJacobian jacobian(problem, loads, readings, velocities);
   * ReadingTable  residual = jacobian.values();   // less the data
   * std::vector<double> gradient = jacobian.Tvmult(residual);
   * @endcode
   *
   * The discrete equations are differentiated exactly, and solved with the factors of the problem.
   * A product with the Jacobian takes one further right-hand side for each load. So does one with
   * its transpose, however many velocities there are. The object outlives its problem, and is for
   * one thread at a time.
   */
  class ShapeJacobian
  {
  public:
    /**
     * Solves for the loads. With automatic degrees, it raises them if the derivatives would miss 30
     * times the tolerance. Throws ExcInvalidInput for a velocity that takes apart what meets, for a
     * point on an arc, and as take_readings() does.
     */
    ShapeJacobian(ScatteringProblem           &problem,
                  const std::vector<Load>     &loads,
                  const std::vector<Reading>  &readings,
                  const std::vector<Velocity> &velocities);

    /** The same for ArrayMatrices::scattered. Its derivatives are those of the total too. */
    ShapeJacobian(ScatteringProblem           &problem,
                  const TransducerArray       &array,
                  const std::vector<Velocity> &velocities);

    /** Takes over the state of @p other. */
    ShapeJacobian(ShapeJacobian &&other) noexcept;

    /** Lets go of the operator. */
    ~ShapeJacobian();

    /** Takes over the state of @p other. */
    ShapeJacobian &
    operator=(ShapeJacobian &&other) noexcept;

    /** The readings themselves. */
    ReadingTable
    values() const;

    /** Their derivatives along each velocity: the columns of the Jacobian. */
    std::vector<ReadingTable>
    derivatives() const;

    /** Their derivative along the sum of the velocities, each times its entry of @p direction. */
    ReadingTable
    vmult(const std::vector<double> &direction) const;

    /**
     * For each velocity, the real part of the sum of conj(weights) times the derivatives. With the
     * residuals as @p weights, that is the gradient of half the sum of their squared moduli.
     */
    std::vector<double>
    Tvmult(const ReadingTable &weights) const;

    /**
     * An estimate of the error of the derivatives along velocities of the speed 1, relative to the
     * largest of their kind, or to its values over the radius of all arcs if that is more.
     */
    double
    error_estimate() const;

    /** Whether that is within 30 times the tolerance. */
    bool
    converged() const;

    /** The arc that contributes most to error_estimate(). */
    unsigned int
    worst_arc() const;

    /** See Solution::obstacle(). */
    std::string
    obstacle() const;

  private:
    std::unique_ptr<internal::Linearization> linearization;
  };
} // namespace arcwave
