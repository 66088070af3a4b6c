#include <deal.II/base/quadrature_lib.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/hp/fe_values.h>

#include "base/spectral/basis.h"
#include "solver/access.h"
#include "solver/solver.h"
#include "spaces/dealii/cells.h"
#include "spaces/dealii/numbering.h"

#include <arcwave/space.h>

namespace arcwave
{
  using namespace dealii;
  using internal::ArcDofs;
  using internal::check_size;
  using internal::Complex;
  using internal::dofs_by_arc;
  using internal::Index;
  using internal::reject;

  namespace
  {
    std::vector<Arc>
    cells_of(const internal::Discretization &space)
    {
      std::vector<Arc> cells;
      for (Index element = 0; element < space.n_elements(); ++element)
        {
          const internal::Element::Placement &place = space.element(element).placement();
          cells.push_back(internal::Access::make_arc(
            {place.curve, space.domain().arcs[place.arc].condition.kind()}));
        }
      return cells;
    }

    /// Gauss's rule in the root of the distance from the tip.
    Quadrature<1>
    panel_rule(const unsigned int n_points, const int tip)
    {
      const QGauss<1>       gauss(n_points);
      std::vector<Point<1>> points  = gauss.get_points();
      std::vector<double>   weights = gauss.get_weights();
      for (unsigned int q = 0; tip != 0 && q < n_points; ++q)
        {
          const double v = points[q][0];
          weights[q] *= 2 * v;
          points[q][0] = tip < 0 ? v * v : 1 - v * v;
        }
      return {points, weights};
    }
  } // namespace

  ArcSpace::ArcSpace(const std::vector<Arc>          &arcs,
                     const std::vector<unsigned int> &degrees,
                     const unsigned int               n_components)
    : geometry(arcs)
  {
    if (degrees.size() != 1 && degrees.size() != arcs.size())
      reject("there are ", degrees.size(), " degrees for ", arcs.size(), " arcs");
    if (n_components == 0)
      reject("a space needs at least one component");
    distribute(arcs, degrees.size() == 1 ? std::vector(arcs.size(), degrees[0]) : degrees,
               std::vector<std::optional<int>>(arcs.size()), n_components);
    joints.close();
  }

  ArcSpace::ArcSpace(const internal::Discretization &space)
    : geometry(cells_of(space))
  {
    std::vector<unsigned int>       degrees;
    std::vector<std::optional<int>> tips;
    for (Index element = 0; element < space.n_elements(); ++element)
      {
        degrees.push_back(internal::degree_of(space.element(element)));
        tips.push_back(internal::panel_tip(space.element(element)));
      }
    distribute(cells_of(space), degrees, tips, space.domain().n_components());
    for (const auto &cell : triangulation.active_cell_iterators())
      cell->set_material_id(space.element(cell->index()).placement().arc);
    internal::make_constraints(internal::dofs_by_element(dofs, space), space, joints);
    joints.close();
  }

  ArcSpace::ArcSpace(const ScatteringProblem &problem)
    : ArcSpace(*internal::Access::solver(problem).discretization())
  {}

  ArcSpace::ArcSpace(const Solution &solution)
    : ArcSpace(*internal::Access::set(solution).discretization)
  {}

  void
  ArcSpace::distribute(const std::vector<Arc>                &cells,
                       const std::vector<unsigned int>       &degrees,
                       const std::vector<std::optional<int>> &tips,
                       const unsigned int                     n_components)
  {
    make_triangulation(cells, triangulation);
    dofs.reinit(triangulation);

    hp::FECollection<1, 2>                                                        elements;
    std::map<std::tuple<ArcKind, unsigned int, std::optional<int>>, unsigned int> fe_indices;
    for (const auto &cell : dofs.active_cell_iterators())
      {
        const ArcKind            kind   = cells[cell->index()].kind();
        const unsigned int       degree = degrees[cell->index()];
        const std::optional<int> tip    = tips[cell->index()];
        const auto [entry, is_new] =
          fe_indices.emplace(std::tuple(kind, degree, tip), elements.size());
        // The margin resolves the curve itself when the degree is low.
        if (const unsigned int n_points = 2 * degree + 32; is_new && tip)
          {
            elements.push_back(FESystem<1, 2>(FE_Panel(kind, degree, *tip), n_components));
            rules.push_back(panel_rule(n_points, *tip));
          }
        else if (is_new)
          {
            elements.push_back(FESystem<1, 2>(FE_WeightedChebyshev(kind, degree), n_components));
            if (kind == ArcKind::rigid)
              rules.push_back(QChebyshevFirstKind(n_points));
            else
              rules.push_back(QChebyshevSecondKind(n_points));
          }
        cell->set_active_fe_index(entry->second);
      }
    dofs.distribute_dofs(elements);
  }

  const AffineConstraints<double> &
  ArcSpace::constraints() const
  {
    return joints;
  }

  const MappingArc &
  ArcSpace::mapping() const
  {
    return geometry;
  }

  const hp::QCollection<1> &
  ArcSpace::quadrature() const
  {
    return rules;
  }

  const DoFHandler<1, 2> &
  ArcSpace::dof_handler() const
  {
    return dofs;
  }

  DoFHandler<1, 2> &
  ArcSpace::dof_handler()
  {
    return dofs;
  }

  DiagonalMatrix<Vector<double>>
  mass_matrix(const DoFHandler<1, 2> &dof_handler)
  {
    const std::vector<ArcDofs> arcs = dofs_by_arc(dof_handler);
    Vector<double>             diagonal(dof_handler.n_dofs());
    for (const ArcDofs &arc : arcs)
      for (Index k = 0; k < arc.indices.size(); ++k)
        diagonal[arc.indices[k]] =
          internal::mode_mass(internal::Condition(arc.kind).density(), k / arc.n_components);
    return DiagonalMatrix<Vector<double>>(diagonal);
  }

  FullMatrix<double>
  duality_matrix(const FE_Rigid &rows, const FE_Crack &columns)
  {
    // T_i U_j = (U_{j+i} + U_{j-i}) / 2, and the integral of U_k is 2 / (k + 1) for even k.
    FullMatrix<double> matrix(rows.n_dofs_per_cell(), columns.n_dofs_per_cell());
    for (unsigned int i = 0; i < matrix.m(); ++i)
      for (unsigned int j = i % 2; j < matrix.n(); j += 2)
        matrix(i, j) = 1 / (j + 1. + i) + 1 / (j + 1. - i);
    return matrix;
  }

  template <typename Number>
  Vector<Number>
  project(const MappingArc          &mapping,
          const DoFHandler<1, 2>    &dof_handler,
          const hp::QCollection<1>  &quadrature,
          const Function<2, Number> &function)
  {
    const DiagonalMatrix<Vector<double>> mass     = mass_matrix(dof_handler);
    const hp::FECollection<1, 2>        &elements = dof_handler.get_fe_collection();
    if (function.n_components != elements.n_components())
      reject("the function has ", function.n_components, " components, but the element has ",
             elements.n_components());
    if (quadrature.size() != 1 && quadrature.size() != elements.size())
      reject("there are ", quadrature.size(), " quadrature rules for ", elements.size(),
             " elements");

    const hp::MappingCollection<1, 2> mappings(mapping);
    hp::FEValues<1, 2>                all_values(mappings, elements, quadrature,
                                                 update_values | update_quadrature_points | update_JxW_values);
    Vector<Number>                    result(dof_handler.n_dofs());
    for (const auto &cell : dof_handler.active_cell_iterators())
      {
        all_values.reinit(cell);
        const FEValues<1, 2> &values = all_values.get_present_fe_values();
        const Arc            &arc    = mapping.arc(cell);
        if (values.n_quadrature_points <= cell->get_fe().degree)
          reject("the quadrature rule on arc ", cell->index(), " has fewer points than modes");

        std::vector<Vector<Number>> samples(values.n_quadrature_points,
                                            Vector<Number>(function.n_components));
        function.vector_value_list(values.get_quadrature_points(), samples);
        std::vector<types::global_dof_index> indices(values.dofs_per_cell);
        cell->get_dof_indices(indices);
        for (const unsigned int q : values.quadrature_point_indices())
          {
            const double x = values.get_quadrature().point(q)[0];
            if (x == 0 || x == 1)
              reject("a projection needs a quadrature rule with no point at the tips");
            const double weight = 2 * std::sqrt(x * (1 - x)) * arc.derivative(2 * x - 1).norm();
            const double measure =
              values.JxW(q) * (arc.kind() == ArcKind::rigid ? weight : 1 / weight);
            for (const unsigned int i : values.dof_indices())
              result[indices[i]] +=
                samples[q][cell->get_fe().system_to_component_index(i).first] *
                (values.shape_value(i, q) * measure / mass(indices[i], indices[i]));
          }
      }
    return result;
  }

  template <typename Number>
  Vector<Number>
  transfer(const DoFHandler<1, 2> &from, const Vector<Number> &vector, const DoFHandler<1, 2> &to)
  {
    const std::vector<ArcDofs> sources = dofs_by_arc(from);
    const std::vector<ArcDofs> targets = dofs_by_arc(to);
    check_size(vector.size(), from.n_dofs());
    if (sources.size() != targets.size() || sources[0].n_components != targets[0].n_components)
      reject("the two spaces differ in their numbers of arcs or of components");

    Vector<Number> result(to.n_dofs());
    for (Index arc = 0; arc < sources.size(); ++arc)
      {
        internal::check_kind(targets[arc].kind, sources[arc].kind, arc);
        const Index n = std::min(sources[arc].indices.size(), targets[arc].indices.size());
        for (Index k = 0; k < n; ++k)
          result[targets[arc].indices[k]] = vector[sources[arc].indices[k]];
      }
    return result;
  }

  template <typename Number>
  double
  energy_norm(const DoFHandler<1, 2> &dof_handler, const Vector<Number> &vector)
  {
    const std::vector<ArcDofs> arcs = dofs_by_arc(dof_handler);
    check_size(vector.size(), dof_handler.n_dofs());
    double sum = 0;
    for (const ArcDofs &arc : arcs)
      for (Index k = 0; k < arc.indices.size(); ++k)
        sum +=
          internal::mode_energy(internal::Condition(arc.kind).density(), k / arc.n_components) *
          std::norm(vector[arc.indices[k]]);
    return std::sqrt(sum);
  }

  Vector<Complex>
  coefficients(const Solution &solution, const DoFHandler<1, 2> &dof_handler)
  {
    const internal::SolutionSet &set = internal::Access::set(solution);
    if (internal::has_panels(dof_handler))
      {
        const internal::Discretization       &space = *set.discretization;
        const std::vector<std::vector<Index>> dofs  = internal::dofs_by_element(dof_handler, space);
        Vector<Complex>                       result(dof_handler.n_dofs());
        for (Index element = 0; element < dofs.size(); ++element)
          {
            const internal::LocalDensity local =
              space.restrict_to(element, &set.coefficients(0, internal::Access::column(solution)));
            for (Index k = 0; k < dofs[element].size(); ++k)
              result[dofs[element][k]] = local.coefficients[k];
          }
        return result;
      }

    const std::vector<ArcDofs> arcs =
      dofs_by_arc(dof_handler, solution.arcs(), internal::n_components_of(solution.polarization()));
    Vector<Complex> result(dof_handler.n_dofs());
    for (Index arc = 0; arc < arcs.size(); ++arc)
      {
        const std::vector<Complex> modes =
          internal::Access::series(solution, arc, arcs[arc].n_modes());
        for (Index k = 0; k < modes.size(); ++k)
          result[arcs[arc].indices[k]] = modes[k];
      }
    return result;
  }

  template Vector<double>
  project(const MappingArc &,
          const DoFHandler<1, 2> &,
          const hp::QCollection<1> &,
          const Function<2, double> &);
  template Vector<Complex>
  project(const MappingArc &,
          const DoFHandler<1, 2> &,
          const hp::QCollection<1> &,
          const Function<2, Complex> &);
  template Vector<double>
  transfer(const DoFHandler<1, 2> &, const Vector<double> &, const DoFHandler<1, 2> &);
  template Vector<Complex>
  transfer(const DoFHandler<1, 2> &, const Vector<Complex> &, const DoFHandler<1, 2> &);
  template double
  energy_norm(const DoFHandler<1, 2> &, const Vector<double> &);
  template double
  energy_norm(const DoFHandler<1, 2> &, const Vector<Complex> &);
} // namespace arcwave
