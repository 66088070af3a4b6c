#include <arcwave/body.h>

#include "base/parallel/threads.h"
#include "boundaries/body/coupled_field.h"
#include "boundaries/body/mesh/boundary.h"
#include "boundaries/body/mesh/cells.h"
#include "boundaries/body/mesh/picture.h"
#include "solver/access.h"

namespace arcwave
{
  using namespace internal;

  namespace
  {
    struct SmoothSample
    {
      FieldValue value;
      double     stress_error;
    };

    /// Of the mesh's error, what the quadrature of a volume load may add to the fields.
    constexpr double share_of_volume = 0.01;

    /// Finds the points in the body, and calls visit(k, place) for each. It has a place in a cell
    /// only if it is too near the boundary for the rule. Returns which of them were found.
    template <typename Visit>
    std::vector<char>
    locate(const BoundaryRule                  &boundary,
           const CellLocator                   &locator,
           const std::vector<dealii::Point<2>> &points,
           const Visit                         &visit)
    {
      std::vector<char> found(points.size());
      parallel_for_ranges(points.size(), 16, [&](const Index begin, const Index end) {
        for (Index k = begin; k < end; ++k)
          if (const Planar point = to_planar(points[k]); is_finite(point))
            {
              const bool served = boundary.serves(point);
              const auto place  = served ? std::nullopt : locator.locate(point);
              found[k] = static_cast<char>(served ? boundary.encloses(point) : place.has_value());
              if (found[k] != 0)
                visit(k, place);
            }
      });
      return found;
    }

    std::vector<SmoothSample>
    sample_smooth_part(const CoupledField &field, const std::vector<dealii::Point<2>> &points)
    {
      if (points.empty())
        return {};
      const BodyModel           &model  = *field.model;
      const Kernel              &kernel = Access::set(field.arc_part).definition->domain->kernel;
      const BoundaryRule         boundary(model);
      const BoundaryRule::Layers layers =
        boundary.layers(field.smooth_part, field.volume->nodal_forces());
      const double accuracy =
        std::clamp(share_of_volume * std::max(field.mesh_error, field.tolerance), 1e-13, 1e-4);

      const CellLocator         locator(model.mesh);
      std::vector<SmoothSample> samples(points.size());
      const auto                found = locate(
                       boundary, locator, points, [&](const Index k, const std::optional<CellPoint> &place) {
          const Planar point = to_planar(points[k]);
          if (place)
            samples[k] = {place->value(field.smooth_part, model.medium),
                          cell_stress_error(model, field.roughness, place->cell)};
          else
            {
              samples[k] = {radiate(kernel, layers, point, true),
                            radiated_stress_error(model, field.roughness, point)};
              samples[k].value += field.volume->radiate(kernel, point, accuracy);
            }
          if (field.volume->is_thermal())
            if (const std::optional<CellPoint> cell = place ? place : locator.locate(point))
              samples[k].value.pressure -= field.volume->thermal_stress(cell->cell, cell->unit);
        });
      for (Index k = 0; k < points.size(); ++k)
        if (found[k] == 0)
          reject("the point ", to_planar(points[k]), " lies outside the body or in a hole of it");
      return samples;
    }

    std::vector<FieldSample>
    add_arc_part(const CoupledField                  &field,
                 const std::vector<dealii::Point<2>> &points,
                 const std::vector<SmoothSample>     &smooth)
    {
      std::vector<FieldSample> samples = field.arc_part.evaluate(points);
      for (Index k = 0; k < samples.size(); ++k)
        {
          const FieldSample other = to_sample(field.model->medium, smooth[k].value);
          samples[k].displacement += other.displacement;
          samples[k].gradient += other.gradient;
          samples[k].stress += other.stress;
        }
      return samples;
    }
  } // namespace

  BodySolution::BodySolution(std::shared_ptr<const CoupledField> field)
    : field(std::move(field))
  {}

  std::vector<CrackTip>
  BodySolution::tips() const
  {
    return field->arc_part.tips();
  }

  std::vector<FieldSample>
  BodySolution::evaluate(const std::vector<dealii::Point<2>> &points) const
  {
    return add_arc_part(*field, points, sample_smooth_part(*field, points));
  }

  std::vector<bool>
  BodySolution::contains(const std::vector<dealii::Point<2>> &points) const
  {
    const std::vector<char> found = locate(
      BoundaryRule(*field->model), CellLocator(field->model->mesh), points, [](auto &&...) {});
    return {found.begin(), found.end()};
  }

  double
  BodySolution::error_estimate(const std::vector<dealii::Point<2>> &points) const
  {
    return field->arc_error + mesh_error_estimate(points);
  }

  double
  BodySolution::mesh_error_estimate(const std::vector<dealii::Point<2>> &points) const
  {
    const std::vector<SmoothSample> smooth = sample_smooth_part(*field, points);
    const std::vector<FieldSample>  total  = add_arc_part(*field, points, smooth);
    double                          error = 0, stress = 0;
    for (Index k = 0; k < points.size(); ++k)
      {
        error = std::max(error, smooth[k].stress_error);
        for (const auto &[i, j] : {std::pair(0, 0), {1, 1}, {0, 1}})
          stress = std::max(stress, magnitude(total[k].stress[i][j]));
      }
    return field->mesh_error + relative(error, std::max(stress, error));
  }

  bool
  BodySolution::converged() const
  {
    return field->arc_error <= field->tolerance;
  }

  dealii::Vector<float>
  BodySolution::error_indicators() const
  {
    dealii::Vector<float> result(field->indicators.size());
    std::copy(field->indicators.begin(), field->indicators.end(), result.begin());
    return result;
  }

  unsigned int
  BodySolution::n_iterations() const
  {
    return field->n_iterations;
  }

  const Solution &
  BodySolution::arc_part() const
  {
    return field->arc_part;
  }

  dealii::Vector<Complex>
  BodySolution::smooth_part() const
  {
    dealii::Vector<Complex> result(field->smooth_part.size());
    std::copy(field->smooth_part.begin(), field->smooth_part.end(), result.begin());
    return result;
  }

  void
  BodySolution::write_vtu(std::ostream &out, const unsigned int n_subdivisions) const
  {
    write_picture(*field, n_subdivisions > 0 ? n_subdivisions : field->model->mesh.n() - 1, out);
  }
} // namespace arcwave
