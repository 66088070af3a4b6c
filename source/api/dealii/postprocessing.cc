#include "spaces/dealii/numbering.h"

#include <arcwave/postprocessing.h>
#include <arcwave/space.h>

#include <numeric>

namespace arcwave
{
  using namespace dealii;
  using internal::check_size;
  using internal::Complex;
  using internal::n_components_of;
  using internal::reject;

  namespace
  {
    /// Where a component of the displacement sits in the three dimensions of a FieldSample.
    unsigned int
    axis_of(const unsigned int component, const unsigned int n_components)
    {
      if (component >= n_components)
        reject("the field has ", n_components, " components, and none with the number ", component);
      return n_components == 1 ? 2 : component;
    }

    FieldFunction::Gradient
    gradient_along(const unsigned int axis, const FieldSample &sample)
    {
      return FieldFunction::Gradient({sample.gradient[axis][0], sample.gradient[axis][1]});
    }

    /// Writes what WavePostprocessor::get_names() lists, in that order.
    void
    derive_quantities(const std::vector<FieldSample> &samples,
                      const unsigned int              n_components,
                      std::vector<Vector<double>>    &quantities)
    {
      check_size(quantities.size(), samples.size());
      std::vector<double> row;
      for (std::size_t q = 0; q < samples.size(); ++q)
        {
          const auto &u    = samples[q].displacement;
          const auto &grad = samples[q].gradient;
          row.clear();
          for (unsigned int c = 0; c < n_components; ++c)
            row.push_back(u[axis_of(c, n_components)].real());
          for (unsigned int c = 0; c < n_components; ++c)
            row.push_back(u[axis_of(c, n_components)].imag());
          row.push_back(std::hypot(std::abs(u[0]), std::abs(u[1]), std::abs(u[2])));
          for (unsigned int c = 0; c < n_components; ++c)
            row.push_back(std::arg(u[axis_of(c, n_components)]));
          if (n_components == 2)
            for (const Complex wave : {grad[0][0] + grad[1][1], grad[1][0] - grad[0][1]})
              row.insert(row.end(), {wave.real(), wave.imag(), std::abs(wave)});
          check_size(quantities[q].size(), row.size());
          std::copy(row.begin(), row.end(), quantities[q].begin());
        }
    }

    std::vector<FieldSample>
    sample_cell(const Mapping<2>                               &mapping,
                const DoFHandler<2>                            &dof_handler,
                const Vector<Complex>                          &displacement,
                const DataPostprocessorInputs::CommonInputs<2> &inputs)
    {
      const auto cell = inputs.get_cell<2>();
      if (&cell->get_dof_handler() != &dof_handler)
        reject("this WavePostprocessor was made for another DoFHandler than it is added with");
      std::vector<Point<2>> unit_points;
      for (const Point<2> &point : inputs.evaluation_points)
        unit_points.push_back(mapping.transform_real_to_unit_cell(cell, point));
      FEValues<2> values(mapping, cell->get_fe(), Quadrature<2>(unit_points),
                         update_values | update_gradients);
      values.reinit(cell);

      const unsigned int                              n = cell->get_fe().n_components();
      std::vector<Vector<Complex>>                    u(unit_points.size(), Vector<Complex>(n));
      std::vector<std::vector<Tensor<1, 2, Complex>>> gradients(
        u.size(), std::vector<Tensor<1, 2, Complex>>(n));
      values.get_function_values(displacement, u);
      values.get_function_gradients(displacement, gradients);
      std::vector<FieldSample> samples(u.size());
      for (std::size_t q = 0; q < u.size(); ++q)
        for (unsigned int c = 0; c < n; ++c)
          {
            samples[q].displacement[axis_of(c, n)] = u[q][c];
            for (unsigned int d = 0; d < 2; ++d)
              samples[q].gradient[axis_of(c, n)][d] = gradients[q][c][d];
          }
      return samples;
    }

    auto
    interpretation_of(const unsigned int n_components)
    {
      return n_components == 2 ? DataComponentInterpretation::component_is_part_of_vector :
                                 DataComponentInterpretation::component_is_scalar;
    }
  } // namespace

  FieldFunction::FieldFunction(const Solution &solution,
                               const FieldPart part,
                               const double    accuracy)
    : Function<2, Number>(n_components_of(solution.polarization()))
    , solution(solution)
    , part(part)
    , accuracy(accuracy)
  {}

  FieldFunction::Number
  FieldFunction::value(const Point<2> &point, const unsigned int component) const
  {
    return solution.displacements({point}, part, accuracy)[0][axis_of(component, n_components)];
  }

  void
  FieldFunction::vector_value(const Point<2> &point, Vector<Number> &values) const
  {
    std::vector<Vector<Number>> list{values};
    vector_value_list({point}, list);
    values = list[0];
  }

  void
  FieldFunction::value_list(const std::vector<Point<2>> &points,
                            std::vector<Number>         &values,
                            const unsigned int           component) const
  {
    check_size(values.size(), points.size());
    const auto displacements = solution.displacements(points, part, accuracy);
    for (std::size_t q = 0; q < points.size(); ++q)
      values[q] = displacements[q][axis_of(component, n_components)];
  }

  void
  FieldFunction::vector_value_list(const std::vector<Point<2>> &points,
                                   std::vector<Vector<Number>> &values) const
  {
    check_size(values.size(), points.size());
    const auto displacements = solution.displacements(points, part, accuracy);
    for (std::size_t q = 0; q < points.size(); ++q)
      {
        check_size(values[q].size(), n_components);
        for (unsigned int c = 0; c < n_components; ++c)
          values[q][c] = displacements[q][axis_of(c, n_components)];
      }
  }

  FieldFunction::Gradient
  FieldFunction::gradient(const Point<2> &point, const unsigned int component) const
  {
    return gradient_along(axis_of(component, n_components), solution.evaluate({point}, part)[0]);
  }

  void
  FieldFunction::vector_gradient(const Point<2> &point, std::vector<Gradient> &gradients) const
  {
    std::vector<std::vector<Gradient>> list{gradients};
    vector_gradient_list({point}, list);
    gradients = list[0];
  }

  void
  FieldFunction::gradient_list(const std::vector<Point<2>> &points,
                               std::vector<Gradient>       &gradients,
                               const unsigned int           component) const
  {
    check_size(gradients.size(), points.size());
    const std::vector<FieldSample> samples = solution.evaluate(points, part);
    for (std::size_t q = 0; q < points.size(); ++q)
      gradients[q] = gradient_along(axis_of(component, n_components), samples[q]);
  }

  void
  FieldFunction::vector_gradient_list(const std::vector<Point<2>>        &points,
                                      std::vector<std::vector<Gradient>> &gradients) const
  {
    check_size(gradients.size(), points.size());
    const std::vector<FieldSample> samples = solution.evaluate(points, part);
    for (std::size_t q = 0; q < points.size(); ++q)
      {
        check_size(gradients[q].size(), n_components);
        for (unsigned int c = 0; c < n_components; ++c)
          gradients[q][c] = gradient_along(axis_of(c, n_components), samples[q]);
      }
  }

  WavePostprocessor::WavePostprocessor(const Polarization polarization)
    : n_components(n_components_of(polarization))
  {}

  WavePostprocessor::WavePostprocessor(const Solution &solution, const FieldPart part)
    : n_components(n_components_of(solution.polarization()))
    , sample([solution, part](const auto &inputs) {
      return solution.evaluate(inputs.evaluation_points, part);
    })
  {}

  WavePostprocessor::WavePostprocessor(const Mapping<2>      &mapping,
                                       const DoFHandler<2>   &dof_handler,
                                       const Vector<Complex> &displacement)
    : n_components(dof_handler.has_active_dofs() ? dof_handler.get_fe().n_components() : 0)
    , sample(
        [mapping = std::shared_ptr<const Mapping<2>>(mapping.clone()), &dof_handler, &displacement](
          const auto &inputs) { return sample_cell(*mapping, dof_handler, displacement, inputs); })
  {
    if (n_components != 1 && n_components != 2)
      reject("WavePostprocessor needs a displacement of 1 or 2 components, not ", n_components);
    check_size(displacement.size(), dof_handler.n_dofs());
  }

  void
  WavePostprocessor::evaluate_scalar_field(const DataPostprocessorInputs::Scalar<2> &inputs,
                                           std::vector<Vector<double>> &quantities) const
  {
    if (!sample)
      reject("WavePostprocessor needs a complex displacement, and was given a real scalar");
    derive_quantities(sample(inputs), n_components, quantities);
  }

  void
  WavePostprocessor::evaluate_vector_field(const DataPostprocessorInputs::Vector<2> &inputs,
                                           std::vector<Vector<double>> &quantities) const
  {
    if (sample)
      return derive_quantities(sample(inputs), n_components, quantities);

    // DataOut gives the real parts of all components, and then their imaginary parts.
    std::vector<FieldSample> samples(inputs.solution_values.size());
    for (std::size_t q = 0; q < samples.size(); ++q)
      {
        const Vector<double> &values = inputs.solution_values[q];
        if (values.size() != 2 * n_components)
          reject("WavePostprocessor needs a complex displacement of ", n_components,
                 " components, and was given ", values.size(), " real ones");
        for (unsigned int c = 0; c < n_components; ++c)
          {
            const unsigned int axis       = axis_of(c, n_components);
            samples[q].displacement[axis] = {values[c], values[n_components + c]};
            for (unsigned int d = 0; d < 2 && n_components == 2; ++d)
              samples[q].gradient[axis][d] = {inputs.solution_gradients[q][c][d],
                                              inputs.solution_gradients[q][n_components + c][d]};
          }
      }
    derive_quantities(samples, n_components, quantities);
  }

  std::vector<std::string>
  WavePostprocessor::get_names() const
  {
    if (n_components == 1)
      return {"displacement_re", "displacement_im", "amplitude", "phase_z"};
    return {"displacement_re",
            "displacement_re",
            "displacement_im",
            "displacement_im",
            "amplitude",
            "phase_x",
            "phase_y",
            "P_re",
            "P_im",
            "P_amplitude",
            "S_re",
            "S_im",
            "S_amplitude"};
  }

  std::vector<DataComponentInterpretation::DataComponentInterpretation>
  WavePostprocessor::get_data_component_interpretation() const
  {
    std::vector result(2 * n_components, interpretation_of(n_components));
    result.resize(get_names().size(), DataComponentInterpretation::component_is_scalar);
    return result;
  }

  UpdateFlags
  WavePostprocessor::get_needed_update_flags() const
  {
    if (sample)
      return update_quadrature_points;
    return n_components == 2 ? update_values | update_gradients : update_values;
  }

  void
  build_density_patches(DataOut<1, 2>     &data_out,
                        const Solution    &solution,
                        const unsigned int n_subdivisions)
  {
    const ArcSpace        space(solution);
    const auto           &dof_handler  = space.dof_handler();
    const unsigned int    n_components = n_components_of(solution.polarization());
    const Vector<Complex> densities    = coefficients(solution, dof_handler);

    // deal.II's library lacks DataOut<1, 2> for complex vectors, so the parts go one by one.
    std::map<std::string, Vector<double>> fields;
    for (const char *name : {"opening_re", "opening_im", "force_re", "force_im"})
      fields[name].reinit(densities.size());
    Vector<double> numbers(dof_handler.get_triangulation().n_active_cells());
    for (const auto &cell : dof_handler.active_cell_iterators())
      {
        numbers[cell->index()] = cell->material_id();
        // The unknown on the wall of a hole includes a motion of the inside, which has no meaning.
        if (cell->material_id() < solution.arcs().size() &&
            solution.arcs()[cell->material_id()].is_hole())
          continue;
        const std::string name =
          space.mapping().arc(cell).kind() == ArcKind::crack ? "opening" : "force";
        Vector<double> &real = fields[name + "_re"];
        Vector<double> &imag = fields[name + "_im"];
        for (const internal::Index i : internal::dofs_by_shape(cell))
          {
            real[i] = densities[i].real();
            imag[i] = densities[i].imag();
          }
      }

    data_out.clear();
    data_out.attach_dof_handler(dof_handler);
    // Collars come last, and their openings have no meaning.
    using Cell        = DataOut<1, 2>::cell_iterator;
    const auto n_arcs = solution.arcs().size();
    data_out.set_cell_selection(
      [](const Triangulation<1, 2> &mesh) -> Cell { return mesh.begin(); },
      [n_arcs](const Triangulation<1, 2> &mesh, Cell cell) -> Cell {
        return ++cell == mesh.end() || cell->material_id() >= n_arcs ? mesh.end() : cell;
      });
    for (const auto &[name, field] : fields)
      data_out.add_data_vector(field, std::vector(n_components, name), DataOut<1, 2>::type_dof_data,
                               std::vector(n_components, interpretation_of(n_components)));
    data_out.add_data_vector(numbers, "arc", DataOut<1, 2>::type_cell_data);
    const unsigned int n_modes = dof_handler.get_fe_collection().max_degree() + 1;
    data_out.build_patches(
      space.mapping(), n_subdivisions > 0 ? n_subdivisions : std::clamp(4 * n_modes, 32U, 1024U),
      DataOut<1, 2>::curved_inner_cells);
    data_out.clear_input_data_references();
  }
} // namespace arcwave
