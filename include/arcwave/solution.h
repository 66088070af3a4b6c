#pragma once

/**
 * @file
 * The answer to one load.
 */

#include <deal.II/base/symmetric_tensor.h>

#include <arcwave/arc.h>
#include <arcwave/material.h>

#include <complex>
#include <string>

/** @cond */
namespace arcwave::internal
{
  struct SolutionSet;
}

/** @endcond */

namespace arcwave
{
  /** Which part of the field is meant. */
  enum class FieldPart
  {
    /** What the arcs radiate. */
    scattered,
    /** That and the incident field. */
    total,
    /** The field without the arcs, which costs next to nothing. */
    incident
  };

  /**
   * The field at a point. Vectors and tensors have three dimensions, so that they serve both
   * polarizations: motion in the plane has no z component, and motion out of it has no other.
   */
  struct FieldSample
  {
    /** The displacement u. */
    dealii::Tensor<1, 3, std::complex<double>> displacement;
    /** Entry [k][q] is the derivative of u_k along x_q. */
    dealii::Tensor<2, 3, std::complex<double>> gradient;
    /** The stress, with s_zz, which vanishes in plane stress. */
    dealii::SymmetricTensor<2, 3, std::complex<double>> stress;

    /** The equivalent stress of von Mises, with moduli in the place of real numbers. */
    double
    von_mises_stress() const;
  };

  /**
   * Amplitudes in u ~ (P exp(i kp r) e_r + S exp(i ks r) e_theta + SH exp(i ks r) e_z) / sqrt(r).
   */
  struct FarField
  {
    /** The pressure wave. */
    std::complex<double> P;
    /** The shear wave in the plane. */
    std::complex<double> S;
    /** The shear wave out of the plane. */
    std::complex<double> SH;
  };

  /**
   * Stress intensity factors in the tip's own frame, with e_1 ahead of the tip and e_2 turned from
   * it by +90 degrees, so that they do not depend on the direction of t.
   */
  struct CrackTip
  {
    /** The number of the arc. */
    unsigned int arc;
    /** -1 or 1. */
    int t;
    /** Where the tip is. */
    dealii::Point<2> point;
    /** Opening. */
    std::complex<double> K_I;
    /** Sliding. */
    std::complex<double> K_II;
    /** Tearing. */
    std::complex<double> K_III;
  };

  /** Powers over the intensity of the incident plane wave, and so lengths. */
  struct CrossSections
  {
    /** Scattered as P waves. */
    double pressure;
    /** Scattered as S or SH waves. */
    double shear;
    /** Taken from the incident wave, by the optical theorem. */
    double extinction;
    /**
     * The difference between the scattered and the extinct power, over the larger. For arcs far
     * shorter than a wavelength the extinction is a small part of the forward amplitude, and has
     * fewer digits than the rest.
     */
    double imbalance;
  };

  /**
   * The Rayleigh waves that the arcs send along the surface of a half-plane. There, their vertical
   * displacements are left exp(-i kR x) and right exp(i kR x).
   */
  struct RayleighWaves
  {
    /** Towards -x. */
    std::complex<double> left;
    /** Towards +x. */
    std::complex<double> right;
  };

  /** Mean powers in a half-plane, for a unit length along z. */
  struct EnergyBalance
  {
    /** Scattered as P waves. */
    double pressure;
    /** Scattered as S or SH waves. */
    double shear;
    /** Scattered as the Rayleigh wave towards -x. */
    double rayleigh_left;
    /** The same towards +x. */
    double rayleigh_right;
    /** Taken from the load, by its work on the arcs. */
    double extinction;
    /** The difference between that and the sum of the four, over the larger. */
    double imbalance;
    /**
     * Carried by an incident Rayleigh wave, or by an incident plane wave through a unit length of
     * its front. It is 0 for other loads.
     */
    double incident;
  };

  /**
   * The densities on the arcs for one load, and all that follows from them. It is cheap to copy,
   * outlives its problem, is whole on every MPI rank, and may be used from many threads.
   */
  class Solution
  {
  public:
    /** The arcs of the problem. */
    const std::vector<Arc> &
    arcs() const;

    /** The material of the problem. */
    const Material &
    material() const;

    /** The angular frequency of the problem. */
    double
    omega() const;

    /** The polarization of the problem. */
    Polarization
    polarization() const;

    /**
     * For each arc, one less than the number of basis functions on it, and at most 4,096. For an
     * arc with one series that is its degree. For one that is cut into panels it tells the size of
     * the basis, and ArcSpace gives the panels with their degrees.
     */
    std::vector<unsigned int>
    degrees() const;

    /**
     * An estimate of the largest error of any displacement, stress, intensity factor or far field,
     * relative to the largest value of its kind. With corners, junctions or springs, it covers the
     * field beside the faces only at ScatteringProblem::AdditionalData::probe_points.
     */
    double
    error_estimate() const;

    /** Whether error_estimate() is within the tolerance. */
    bool
    converged() const;

    /** The arc that contributes most to error_estimate(). */
    unsigned int
    worst_arc() const;

    /**
     * If the tolerance was missed for lack of memory, what the next refinement needs and what
     * limits it, in words. It is otherwise empty.
     */
    std::string
    obstacle() const;

    /**
     * The arcs whose openings miss the tolerance, since a sliver or a block beside them is so
     * nearly free that rounding moves it. There are none if the solution has converged().
     */
    std::vector<unsigned int>
    uncertain_openings() const;

    /** The iterations of the linear solver, over all degrees that were tried. */
    unsigned int
    n_iterations() const;

    /**
     * The opening u+ - u- of a crack, or the force on a unit length with which a rigid arc holds
     * the solid, which is infinite at a tip. A hole has no inside, so the total displacement of its
     * wall is its u+ or its u-, and the other is zero.
     */
    dealii::Tensor<1, 3, std::complex<double>>
    density(unsigned int arc, double t) const;

    /** The free ends of the cracks, by arc and then by t. */
    std::vector<CrackTip>
    tips() const;

    /**
     * The field at full accuracy, however close the points are to an arc. A point that an arc
     * contains() counts as lying on its + side, or in the solid if the arc is a hole. The total
     * field is NaN at a point force, and the field is NaN inside a hole and in the air.
     */
    std::vector<FieldSample>
    evaluate(const std::vector<dealii::Point<2>> &points, FieldPart part = FieldPart::total) const;

    /**
     * The displacements alone, which are quicker. A positive @p accuracy trades digits for speed,
     * as pictures can.
     */
    std::vector<dealii::Tensor<1, 3, std::complex<double>>>
    displacements(const std::vector<dealii::Point<2>> &points,
                  FieldPart                            part     = FieldPart::total,
                  double                               accuracy = 0) const;

    /**
     * The scattered wave at @p angles, in radians. Throws for a static or lossy problem, and for a
     * direction into the air.
     */
    std::vector<FarField>
    far_field(const std::vector<double> &angles) const;

    /** Throws unless the load is a plane wave in an unbounded solid without loss. */
    CrossSections
    cross_sections() const;

    /** Throws unless these are P and S waves in a half-plane without loss. */
    RayleighWaves
    rayleigh_waves() const;

    /** Throws unless these are waves in a half-plane without loss. */
    EnergyBalance
    energy_balance() const;

    /**
     * The norm of the densities in the energy space: of order -1/2 on rigid arcs and +1/2 on
     * cracks, each taken in the parameter t. Of an arc on panels, the modes up to 4,096 count.
     */
    double
    energy_norm() const;

    /** The energy norm of the difference from a solution on the same arcs, of any degrees. */
    double
    energy_distance(const Solution &other) const;

  private:
    friend struct internal::Access;

    Solution(std::shared_ptr<const internal::SolutionSet> set, std::size_t column);

    std::shared_ptr<const internal::SolutionSet> set;
    std::size_t                                  column;
  };

  /** Solution::far_field() for each one. Those that were solved together share most of the work. */
  std::vector<std::vector<FarField>>
  far_fields(const std::vector<Solution> &solutions, const std::vector<double> &angles);

  /** Solution::cross_sections() for each solution, with the same saving. */
  std::vector<CrossSections>
  cross_sections(const std::vector<Solution> &solutions);

  /** Solution::energy_balance() for each solution, with the same saving. */
  std::vector<EnergyBalance>
  energy_balances(const std::vector<Solution> &solutions);
} // namespace arcwave
