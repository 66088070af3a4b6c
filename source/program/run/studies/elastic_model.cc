#include "program/run/studies/elastic_model.h"

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>

#include <optional>

namespace arcwave::app
{
  using namespace dealii;

  namespace
  {
    template <typename Number>
    Number
    to_number(const std::complex<double> z)
    {
      if constexpr (std::is_same_v<Number, double>)
        return z.real();
      else
        return z;
    }

    /// A face is checked on so many parts, which finds a patch of a hundredth of its length.
    constexpr unsigned int n_checked_parts = 16;
    /// Of the load on a face. No shorter part is halved.
    constexpr double face_accuracy = 1e-10;

    /// On n parts of an interval. It all but reaches their ends, so that no jump can hide there.
    Quadrature<1>
    closed_rule(const unsigned int degree,
                const double       begin,
                const double       width,
                const unsigned int n)
    {
      const QGaussLobatto<1> rule(degree + 5);
      std::vector<Point<1>>  points;
      std::vector<double>    weights;
      for (unsigned int k = 0; k < n; ++k)
        for (unsigned int q = 0; q < rule.size(); ++q)
          {
            points.emplace_back(std::clamp(begin + width * (k + rule.point(q)[0]) / n,
                                           face_accuracy, 1 - face_accuracy));
            weights.push_back(width * rule.weight(q) / n);
          }
      return {points, weights};
    }

  } // namespace

  template <typename Number>
  ElasticModel<Number>::ElasticModel(const unsigned int degree,
                                     const Material    &material,
                                     const double       omega)
    : material(material)
    , omega(omega)
    , mapping(degree)
    , fe(FE_Q<2>(degree), 2)
    , dof_handler(mesh)
  {
    for (unsigned int i = 0; i < fe.base_element(0).n_dofs_per_cell(); ++i)
      local.push_back({{fe.component_to_system_index(0, i), fe.component_to_system_index(1, i)}});
  }

  template <typename Number>
  void
  ElasticModel<Number>::assemble()
  {
    dof_handler.distribute_dofs(fe);
    constrain();
    DynamicSparsityPattern entries(dof_handler.n_dofs());
    DoFTools::make_sparsity_pattern(dof_handler, entries, constraints, false);
    matrix.clear();
    pattern.copy_from(entries);
    matrix.reinit(pattern);
    rhs.reinit(dof_handler.n_dofs());

    // The components share their shape functions, so those of the scalar element serve.
    const FiniteElement<2> &scalar  = fe.base_element(0);
    const bool      has_volume_load = inner_loads.volume_force || inner_loads.thermal_strain;
    FEValues<2>     values(mapping, scalar, QGauss<2>(fe.degree + 1),
                           update_values | update_gradients | update_JxW_values |
                             (has_volume_load ? update_quadrature_points : update_default));
    FEFaceValues<2> face_values(mapping, scalar, QGauss<1>(fe.degree + 3),
                                update_values | update_quadrature_points | update_normal_vectors |
                                  update_JxW_values);

    std::optional<FEFaceValues<2>> check_values;
    if (has_rough_tractions)
      check_values.emplace(mapping, scalar, closed_rule(fe.degree, 0, 1, n_checked_parts),
                           face_values.get_update_flags());

    FullMatrix<Number>                   cell_matrix(fe.n_dofs_per_cell());
    Vector<Number>                       cell_rhs(fe.n_dofs_per_cell()), own(cell_rhs);
    std::vector<types::global_dof_index> dofs(fe.n_dofs_per_cell());
    for (const auto &cell : dof_handler.active_cell_iterators())
      {
        const Triangulation<2>::cell_iterator geometry = cell;
        values.reinit(geometry);
        integrate_cell(values, cell_matrix);
        cell_rhs = 0;
        if (has_volume_load)
          integrate_inner_loads(values, cell_rhs);
        for (const unsigned int f : cell->face_indices())
          if (cell->at_boundary(f) && tractions.count(cell->face(f)->boundary_id()) > 0)
            {
              const Traction &traction = tractions.at(cell->face(f)->boundary_id());
              face_values.reinit(geometry, f);
              own = 0;
              integrate_face(face_values, traction, own);
              if (check_values)
                correct_face(geometry, f, *check_values, own);
              cell_rhs += own;
            }
        cell->get_dof_indices(dofs);
        constraints.distribute_local_to_global(cell_matrix, cell_rhs, dofs, matrix, rhs);
      }
  }

  template <typename Number>
  Body<Number>
  ElasticModel<Number>::body() const
  {
    return {mapping, dof_handler, constraints, matrix, material, omega};
  }

  template <typename Number>
  void
  ElasticModel<Number>::constrain()
  {
    constraints.clear();
    DoFTools::make_hanging_node_constraints(dof_handler, constraints);
    std::vector<types::global_dof_index> dofs(fe.n_dofs_per_cell());
    FEValues<2> nodes(mapping, fe.base_element(0), Quadrature<2>(fe.get_unit_support_points()),
                      update_quadrature_points);
    for (const auto &cell : dof_handler.active_cell_iterators())
      for (const unsigned int f : cell->face_indices())
        if (cell->at_boundary(f) && supports.count(cell->face(f)->boundary_id()) > 0)
          {
            const Support &support = supports.at(cell->face(f)->boundary_id());
            nodes.reinit(Triangulation<2>::cell_iterator(cell));
            cell->get_dof_indices(dofs);
            for (unsigned int j = 0; j < fe.n_dofs_per_face(); ++j)
              {
                const unsigned int i = fe.face_to_cell_index(j, f);
                const unsigned int a = fe.system_to_component_index(i).first;
                if (!support.components[a] || constraints.is_constrained(dofs[i]))
                  continue;
                constraints.add_line(dofs[i]);
                constraints.set_inhomogeneity(dofs[i],
                                              support.displacement(nodes.quadrature_point(i))[a]);
              }
          }
    constraints.close();
  }

  template <typename Number>
  void
  ElasticModel<Number>::integrate_cell(const FEValues<2> &values, FullMatrix<Number> &result) const
  {
    const Number lambda   = to_number<Number>(material.lambda()),
                 mu       = to_number<Number>(material.mu());
    const double  inertia = material.density() * omega * omega;
    const double *weights = values.get_JxW_values().data();
    for (unsigned int i = 0; i < local.size(); ++i)
      for (unsigned int j = 0; j <= i; ++j)
        {
          const Tensor<1, 2> *u = &values.shape_grad(i, 0), *v = &values.shape_grad(j, 0);
          double              g[2][2] = {}, mass = 0;
          for (unsigned int q = 0; q < values.n_quadrature_points; ++q)
            for (unsigned int a = 0; a < 2; ++a)
              for (unsigned int b = 0; b < 2; ++b)
                g[a][b] += weights[q] * u[q][a] * v[q][b];
          for (unsigned int q = 0; inertia > 0 && q < values.n_quadrature_points; ++q)
            mass += weights[q] * values.shape_value(i, q) * values.shape_value(j, q);
          for (unsigned int a = 0; a < 2; ++a)
            for (unsigned int b = 0; b < 2; ++b)
              result(local[i][a], local[j][b]) = result(local[j][b], local[i][a]) =
                lambda * g[a][b] + mu * g[b][a] +
                (a == b ? mu * (g[0][0] + g[1][1]) - inertia * mass : Number());
        }
  }

  template <typename Number>
  void
  ElasticModel<Number>::integrate_inner_loads(const FEValues<2> &values,
                                              Vector<Number>    &result) const
  {
    const Number modulus = to_number<Number>(
      (material.is_in_plane_stress() ? 2. : 3.) * material.lambda() + 2. * material.mu());
    Vector<Number> force(2);
    for (const unsigned int q : values.quadrature_point_indices())
      {
        const Point<2> &point = values.quadrature_point(q);
        if (inner_loads.volume_force)
          inner_loads.volume_force->vector_value(point, force);
        const Number stress =
          inner_loads.thermal_strain ? modulus * inner_loads.thermal_strain->value(point) : 0;
        for (unsigned int i = 0; i < local.size(); ++i)
          for (unsigned int a = 0; a < 2; ++a)
            result[local[i][a]] +=
              (force[a] * values.shape_value(i, q) + stress * values.shape_grad(i, q)[a]) *
              values.JxW(q);
      }
  }

  template <typename Number>
  void
  ElasticModel<Number>::integrate_face(const FEFaceValues<2> &values,
                                       const Traction        &traction,
                                       Vector<Number>        &result) const
  {
    for (const unsigned int q : values.quadrature_point_indices())
      {
        const Pair force = traction(values.quadrature_point(q), values.normal_vector(q));
        for (unsigned int i = 0; i < local.size(); ++i)
          for (unsigned int a = 0; a < 2; ++a)
            result[local[i][a]] += force[a] * values.shape_value(i, q) * values.JxW(q);
      }
  }

  template <typename Number>
  void
  ElasticModel<Number>::correct_face(const Triangulation<2>::cell_iterator &cell,
                                     const unsigned int                     face,
                                     FEFaceValues<2>                       &finer,
                                     Vector<Number>                        &load) const
  {
    finer.reinit(cell, face);
    Vector<Number> check(load.size());
    integrate_face(finer, tractions.at(cell->face(face)->boundary_id()), check);
    const double tolerance = face_accuracy * std::max(load.l1_norm(), check.l1_norm());
    check -= load;
    if (check.l1_norm() <= tolerance)
      return;
    load = 0;

    // The worst part is halved first. A formula of mere rounding errors would never be done.
    constexpr unsigned int most_halvings = 200;

    struct Part
    {
      double         begin, width;
      Vector<Number> load;
    };

    std::multimap<double, Part, std::greater<>> parts;
    const auto                                  halve = [&](const Part &whole) {
      const double half = whole.width / 2;
      Part         left{whole.begin, half, integrate_part(cell, face, whole.begin, half)},
        right{whole.begin + half, half, integrate_part(cell, face, whole.begin + half, half)};
      Vector<Number> difference = whole.load;
      difference.add(-1, left.load, -1, right.load);
      const double error = half > face_accuracy ? difference.l1_norm() : 0;
      parts.emplace(error, std::move(left));
      parts.emplace(error, std::move(right));
    };
    const double width = 1. / n_checked_parts;
    for (unsigned int k = 0; k < n_checked_parts; ++k)
      halve({k * width, width, integrate_part(cell, face, k * width, width)});
    for (unsigned int k = 0; k < most_halvings && parts.begin()->first > tolerance; ++k)
      halve(parts.extract(parts.begin()).mapped());
    for (const auto &[error, part] : parts)
      load += part.load;
  }

  template <typename Number>
  Vector<Number>
  ElasticModel<Number>::integrate_part(const Triangulation<2>::cell_iterator &cell,
                                       const unsigned int                     face,
                                       const double                           begin,
                                       const double                           width) const
  {
    FEFaceValues<2> values(mapping, fe.base_element(0), closed_rule(fe.degree, begin, width, 1),
                           update_values | update_quadrature_points | update_normal_vectors |
                             update_JxW_values);
    values.reinit(cell, face);
    Vector<Number> result(fe.n_dofs_per_cell());
    integrate_face(values, tractions.at(cell->face(face)->boundary_id()), result);
    return result;
  }

  template class ElasticModel<double>;
  template class ElasticModel<std::complex<double>>;
} // namespace arcwave::app
