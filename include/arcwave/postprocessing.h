#pragma once

/**
 * @file
 * A Solution as input for dealii::VectorTools and dealii::DataOut.
 */

#include <deal.II/base/function.h>
#include <deal.II/numerics/data_out.h>
#include <deal.II/numerics/data_postprocessor.h>

#include <arcwave/solution.h>

#include <optional>

namespace arcwave
{
  /**
   * The scattered or total displacement, with the components x and y in the plane and the one
   * component z out of it. It keeps its own copy of the solution, and may be called from many
   * threads. A list of points is much quicker than one point at a time.
   */
  class FieldFunction : public dealii::Function<2, std::complex<double>>
  {
  public:
    /** The type of a component. */
    using Number = std::complex<double>;

    /** The type of a component's gradient. */
    using Gradient = dealii::Tensor<1, 2, Number>;

    /** A positive @p accuracy trades digits of the values for speed, as pictures can. */
    explicit FieldFunction(const Solution &solution,
                           FieldPart       part     = FieldPart::total,
                           double          accuracy = 0);

    /** One component at one point. */
    Number
    value(const dealii::Point<2> &point, unsigned int component = 0) const override;

    /** All components at one point. */
    void
    vector_value(const dealii::Point<2> &point, dealii::Vector<Number> &values) const override;

    /** One component at many points. */
    void
    value_list(const std::vector<dealii::Point<2>> &points,
               std::vector<Number>                 &values,
               unsigned int                         component = 0) const override;

    /** All components at many points. */
    void
    vector_value_list(const std::vector<dealii::Point<2>> &points,
                      std::vector<dealii::Vector<Number>> &values) const override;

    /** The gradient of one component at one point. */
    Gradient
    gradient(const dealii::Point<2> &point, unsigned int component = 0) const override;

    /** The gradients of all components at one point. */
    void
    vector_gradient(const dealii::Point<2> &point, std::vector<Gradient> &gradients) const override;

    /** The gradient of one component at many points. */
    void
    gradient_list(const std::vector<dealii::Point<2>> &points,
                  std::vector<Gradient>               &gradients,
                  unsigned int                         component = 0) const override;

    /** The gradients of all components at many points. */
    void
    vector_gradient_list(const std::vector<dealii::Point<2>> &points,
                         std::vector<std::vector<Gradient>>  &gradients) const override;

  private:
    Solution  solution;
    FieldPart part;
    double    accuracy;
  };

  /**
   * Turns a complex displacement u into real fields for dealii::DataOut.
   *
   * | name | meaning |
   * |---|---|
   * | `displacement_re`, `displacement_im` | u at time 0, and a quarter of a period later |
   * | `amplitude` | the norm of u |
   * | `phase_x`, `phase_y`, or `phase_z` | the argument of each component, in radians |
   * | `P_re`, `P_im`, `P_amplitude` | div u, to which only P waves contribute |
   * | `S_re`, `S_im`, `S_amplitude` | curl u, to which only S waves contribute |
   *
   * Motion out of the plane is all shear, and lacks the last two rows.
   */
  class WavePostprocessor : public dealii::DataPostprocessor<2>
  {
  public:
    /**
     * Takes u from the vector with which it is added to the DataOut: a complex one, or a real one
     * whose components are all real parts and then all imaginary parts.
     *
     * @note In the plane, a Debug build needs the real form or another constructor. An assertion
     * in dealii::DataOut stops every postprocessor that asks for gradients of a complex vector.
     */
    explicit WavePostprocessor(Polarization polarization = Polarization::in_plane);

    /**
     * Takes u from a complex vector by itself, and so serves in a Debug build too. Add it to the
     * DataOut with the same DoFHandler and vector, which must outlive it.
     */
    WavePostprocessor(const dealii::Mapping<2>                   &mapping,
                      const dealii::DoFHandler<2>                &dof_handler,
                      const dealii::Vector<std::complex<double>> &displacement);

    /**
     * Evaluates @p solution at the points of the patches, and ignores the vector with which it is
     * added. The derivatives are then right even in cells that an arc cuts.
     */
    explicit WavePostprocessor(const Solution &solution, FieldPart part = FieldPart::total);

    /** Called by DataOut for a real scalar vector. */
    void
    evaluate_scalar_field(const dealii::DataPostprocessorInputs::Scalar<2> &inputs,
                          std::vector<dealii::Vector<double>> &quantities) const override;

    /** Called by DataOut for any other. */
    void
    evaluate_vector_field(const dealii::DataPostprocessorInputs::Vector<2> &inputs,
                          std::vector<dealii::Vector<double>> &quantities) const override;

    /** The names in the table above. */
    std::vector<std::string>
    get_names() const override;

    /** Displacements in the plane are vectors, and the rest are scalars. */
    std::vector<dealii::DataComponentInterpretation::DataComponentInterpretation>
    get_data_component_interpretation() const override;

    /** What DataOut must supply. */
    dealii::UpdateFlags
    get_needed_update_flags() const override;

  private:
    unsigned int n_components;
    /** The field at the points of a patch. It is empty if DataOut supplies that. */
    std::function<std::vector<FieldSample>(
      const dealii::DataPostprocessorInputs::CommonInputs<2> &)>
      sample;
  };

  /**
   * Builds the patches of @p data_out from the densities of @p solution, ready to be written.
   *
   * The fields are `opening_re` and `opening_im`, which are zero on rigid arcs, `force_re` and
   * `force_im`, which are zero on cracks, and `arc`. All values are finite: see FE_Arc for the
   * force at a tip. By default, an arc has four subdivisions for each mode of the highest degree,
   * within 32 and 1024.
   */
  void
  build_density_patches(dealii::DataOut<1, 2> &data_out,
                        const Solution        &solution,
                        unsigned int           n_subdivisions = 0);
} // namespace arcwave
