#pragma once

/**
 * @file
 * What drives a problem.
 */

#include <deal.II/base/symmetric_tensor.h>

#include <arcwave/arc.h>
#include <arcwave/array.h>

#include <complex>

/** @cond */
namespace arcwave::internal
{
  struct LoadDefinition;
}

/** @endcond */

namespace arcwave
{
  /**
   * An incident field, or data on the faces of the arcs. A load belongs to no frequency or
   * material: the problem that solves it supplies both, and throws ExcInvalidInput if the load has
   * no meaning there.
   *
   * Functions have two components in the plane and one out of it. They are called from one thread
   * at a time.
   */
  class Load
  {
  public:
    /**
     * A plane wave of unit amplitude at the origin, travelling at @p angle radians from +x. Under a
     * Surface it must rise from the depth, and its reflections are part of it.
     */
    static Load
    plane_wave(Wave wave, double angle);

    /**
     * A Rayleigh wave in a half-plane, travelling at the @p angle 0 or pi. On the surface its
     * vertical displacement is exp(i kR x) or exp(-i kR x).
     */
    static Load
    rayleigh_wave(double angle);

    /** The pressure of one element of an array. array_matrices() solves for all of them. */
    static Load
    array_element(const TransducerArray &array, unsigned int element);

    /** A line force in the plane. It may lie on a Surface. */
    static Load
    point_force(const dealii::Point<2> &position, const dealii::Tensor<1, 2> &force);

    /** A line force along z. */
    static Load
    anti_plane_force(const dealii::Point<2> &position, double force);

    /**
     * A uniform static stress far from the arcs, whose displacement is the strain times x, together
     * with a pressure on the faces of all cracks and holes. A Surface bears s_xx alone.
     */
    static Load
    remote_stress(const dealii::SymmetricTensor<2, 2> &stress, double face_pressure = 0);

    /** A uniform static stress (s_xz, s_yz) far from the arcs. */
    static Load
    anti_plane_stress(const dealii::Tensor<1, 2> &stress);

    /** A uniform pressure on both faces of all cracks and in all holes, at any frequency. */
    static Load
    face_pressure(double pressure);

    /**
     * Any incident displacement, with `value()` and `gradient()` or their vector forms. It is the
     * field without the arcs, so under a Surface it must include its own reflections.
     */
    static Load
    incident_field(std::shared_ptr<const dealii::Function<2, std::complex<double>>> field);

    /** The same for a real function. */
    static Load
    incident_field(std::shared_ptr<const dealii::Function<2, double>> field);

    /**
     * The displacement of rigid arcs and the traction sigma nu on cracks, with no incident field. A
     * pressure p is the traction -p nu.
     */
    static Load
    boundary_data(std::shared_ptr<const dealii::Function<2, std::complex<double>>> data);

    /** The same for a real function. */
    static Load
    boundary_data(std::shared_ptr<const dealii::Function<2, double>> data);

  private:
    friend struct internal::Access;

    explicit Load(internal::LoadDefinition definition);

    std::shared_ptr<const internal::LoadDefinition> definition;
  };
} // namespace arcwave
