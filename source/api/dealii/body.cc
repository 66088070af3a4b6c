#include <arcwave/body.h>

#include "boundaries/body/coupled_field.h"
#include "boundaries/body/mesh/extraction.h"
#include "boundaries/body/mesh/factorization.h"
#include "solver/access.h"

namespace arcwave
{
  using namespace internal;

  namespace
  {
    /// Lets a solver for vectors of Number solve for a complex field.
    template <typename Number>
    BodyModel::Inverse
    on_fields(const typename Body<Number>::Inverse &whole,
              const typename Body<Number>::Inverse &near_boundary)
    {
      return [whole, near_boundary](Field &field, const BodyModel::Extent extent) {
        const auto            &inverse = extent == BodyModel::Extent::whole ? whole : near_boundary;
        dealii::Vector<Number> src(field.size()), dst(field.size());
        const auto             solve = [&] {
          dst = 0;
          if (!src.all_zero())
            inverse(dst, src);
          if (dst.size() != field.size())
            reject("the inverse of the body's matrix returned ", dst.size(), " entries for ",
                               field.size(), " degrees of freedom");
        };
        if constexpr (std::is_same_v<Number, Complex>)
          {
            std::copy(field.begin(), field.end(), src.begin());
            solve();
            std::copy(dst.begin(), dst.end(), field.begin());
          }
        else
          for (Index part = 0; part < 2; ++part)
            {
              double *numbers = reinterpret_cast<double *>(field.data()) + part;
              for (Index i = 0; i < field.size(); ++i)
                src[i] = numbers[2 * i];
              solve();
              for (Index i = 0; i < field.size(); ++i)
                numbers[2 * i] = dst[i];
            }
      };
    }

    template <typename Number>
    std::shared_ptr<const BodyModel>
    make_model(const dealii::Mapping<2>                &mapping,
               const dealii::DoFHandler<2>             &dof_handler,
               const dealii::AffineConstraints<Number> &constraints,
               const Material                          &material,
               const double                             omega,
               const std::optional<UserMatrix>         &matrix,
               const BodyModel::InverseMaker           &make_inverse)
    {
      if (!(omega >= 0 && omega <= 1e30))
        reject("the angular frequency must lie between 0 and 1e30, and is ", omega);
      if (std::is_same_v<Number, double> && omega > 0 && material.loss_factor() > 0)
        reject("a material with loss needs a complex matrix, and a Body<std::complex<double>>");
      BodyMesh mesh = extract_mesh(mapping, dof_handler);
      return std::make_shared<const BodyModel>(
        std::move(mesh), extract_constraints(constraints, dof_handler.n_dofs()), material, omega,
        matrix, make_inverse);
    }

    template <typename Number>
    UserMatrix
    view_of(const dealii::SparseMatrix<Number> &matrix, const dealii::DoFHandler<2> &dof_handler)
    {
      if (dof_handler.has_active_dofs() &&
          (matrix.empty() || matrix.m() != dof_handler.n_dofs() || matrix.n() != matrix.m()))
        reject("the matrix does not fit the ", dof_handler.n_dofs(),
               " degrees of freedom of the body");
      return {[&matrix](const Field &x) {
                // The model asks for real displacements only.
                dealii::Vector<Number> src(x.size()), dst(x.size());
                std::transform(x.begin(), x.end(), src.begin(), [](const Complex z) {
                  if constexpr (std::is_same_v<Number, double>)
                    return z.real();
                  else
                    return z;
                });
                matrix.vmult(dst, src);
                return Field(dst.begin(), dst.end());
              },
              [&matrix](const Index row) {
                // The diagonal comes first.
                return matrix.diag_element(row) != Number() &&
                       std::all_of(std::next(matrix.begin(row)), matrix.end(row),
                                   [](const auto &entry) { return entry.value() == Number(); });
              }};
    }

    template <typename Number>
    internal::InnerLoads
    to_plain(const typename Body<Number>::InnerLoads &loads,
             const Material                          &material,
             const Medium                            &medium)
    {
      const auto reader = [](const auto &function, const char *name, const unsigned int n) {
        if (function->n_components != n)
          reject("the ", name, " has ", function->n_components, " components, and needs ", n);
        return [function, values = dealii::Vector<Number>(n)](const Planar point) mutable {
          function->vector_value(to_point(point), values);
          return Pair{values[0], values[values.size() - 1]};
        };
      };
      internal::InnerLoads result{{}, {}, loads.face_pressure, std::is_same_v<Number, double>};
      if (loads.volume_force)
        result.volume_force = reader(loads.volume_force, "volume force", 2);
      if (loads.thermal_strain)
        result.thermal_stress =
          [strain  = reader(loads.thermal_strain, "thermal strain", 1),
           modulus = (material.is_in_plane_stress() ? 2. : 3.) * medium.lambda + 2. * medium.mu](
            const Planar point) mutable { return modulus * strain(point).x; };
      return result;
    }
  } // namespace

  template <typename Number>
  Body<Number>::Body(const dealii::Mapping<2>                &mapping,
                     const dealii::DoFHandler<2>             &dof_handler,
                     const dealii::AffineConstraints<Number> &constraints,
                     const dealii::SparseMatrix<Number>      &matrix,
                     const Material                          &material,
                     const double                             omega)
    : model(make_model(
        mapping,
        dof_handler,
        constraints,
        material,
        omega,
        view_of(matrix, dof_handler),
        [&](const std::vector<Index> &supports, const std::vector<Index> &near_boundary) {
          const auto factors = std::make_shared<Factorization<Number>>(matrix, supports);
          const auto whole   = [factors](auto &dst, const auto &src) {
            factors->solve(dst.data(), src.data());
          };
          if (3 * near_boundary.size() > matrix.m())
            return on_fields<Number>(whole, whole);
          factors->restrict_to(near_boundary);
          return on_fields<Number>(whole, [factors](auto &dst, const auto &src) {
            factors->solve_within(dst.data(), src.data());
          });
        }))
  {}

  template <typename Number>
  Body<Number>::Body(const dealii::Mapping<2>                &mapping,
                     const dealii::DoFHandler<2>             &dof_handler,
                     const dealii::AffineConstraints<Number> &constraints,
                     const Inverse                           &inverse,
                     const Material                          &material,
                     const double                             omega)
    : model(make_model(
        mapping,
        dof_handler,
        constraints,
        material,
        omega,
        std::nullopt,
        [&](const std::vector<Index> & /*supports*/, const std::vector<Index> & /*near_boundary*/) {
          if (!inverse)
            reject("the inverse of the body's matrix is an empty function");
          return on_fields<Number>(inverse, inverse);
        }))
  {}

  template <typename Number>
  BodySolution
  Body<Number>::solve(const std::vector<Arc>                  &arcs,
                      const dealii::Vector<Number>            &rhs,
                      const ScatteringProblem::AdditionalData &data,
                      const InnerLoads                        &loads) const
  {
    return BodySolution(solve_coupled(model, arcs, Field(rhs.begin(), rhs.end()),
                                      to_plain<Number>(loads, model->material, model->medium),
                                      data));
  }

  template class Body<double>;
  template class Body<Complex>;
} // namespace arcwave
