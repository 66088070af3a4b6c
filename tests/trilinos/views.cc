// Every view of an operator, held against its matrix, which is found column by column.

#include <deal.II/lac/block_linear_operator.h>
#include <deal.II/lac/block_vector.h>
#include <deal.II/lac/packaged_operation.h>
#include <deal.II/lac/schur_complement.h>
#include <deal.II/lac/solver_gmres.h>

#include "fe/mixed_problem.h"

#include <arcwave/galerkin_system.h>
#include <arcwave/space.h>
#include <arcwave/tpetra.h>

#include <BelosPseudoBlockGmresSolMgr.hpp>
#include <BelosTpetraAdapter.hpp>

#ifdef ARCWAVE_WITH_EPETRA
#  include <deal.II/lac/trilinos_solver.h>

#  include <arcwave/epetra.h>
#endif

namespace
{
  using namespace dealii;
  using namespace arcwave;
  using namespace arcwave::testing;
  using MultiVector = Tpetra::MultiVector<double>;

  ScatteringProblem
  shared_problem(const std::vector<unsigned int> &degrees)
  {
    auto data             = at_degrees(degrees);
    data.mpi_communicator = MPI_COMM_WORLD;
    return {mixed_arcs(), mixed_material(), 12, data};
  }

  /// It outlives its problem, as each test shows.
  GalerkinSystem
  small_system()
  {
    ScatteringProblem problem = shared_problem({9, 4, 6});
    return GalerkinSystem(problem);
  }

  std::vector<Operator>
  all_operators()
  {
    const GalerkinSystem system = small_system();
    return {system.matrix(), system.preconditioner(), system.matrix(ArcKind::rigid, ArcKind::rigid),
            system.matrix(ArcKind::crack, ArcKind::crack),
            system.matrix(ArcKind::crack, ArcKind::rigid)};
  }

  ComplexVector
  random_vector(const std::size_t n, const Index seed)
  {
    Random        random(seed);
    ComplexVector vector(n);
    for (Complex &entry : vector)
      entry = std::polar(1., random.uniform(0, 7));
    return vector;
  }

  enum class Mode
  {
    plain,
    transpose,
    adjoint
  };

  ComplexVector
  by_columns(const Operator &op, const Mode mode, const ComplexVector &x)
  {
    ComplexVector result(mode == Mode::plain ? op.m() : op.n()), column(op.m());
    for (std::size_t j = 0; j < op.n(); ++j)
      {
        ComplexVector unit(op.n());
        unit[j] = 1;
        op.vmult(column, unit);
        for (std::size_t i = 0; i < op.m(); ++i)
          if (mode == Mode::plain)
            result[i] += column[i] * x[j];
          else
            result[j] += (mode == Mode::adjoint ? std::conj(column[i]) : column[i]) * x[i];
      }
    return result;
  }

  TEST(LinearOperator, HasProductsTransposesAndAliasing)
  {
    for (const Operator &op : all_operators())
      {
        const ComplexVector x = random_vector(op.n(), 1), y = random_vector(op.m(), 2);
        const auto          complex = op.complex_operator();
        const auto          real    = op.real_operator();
        const ComplexVector product = by_columns(op, Mode::plain, x);
        EXPECT_LT(relative_distance<ComplexVector>(complex * x, product), 1e-13);
        EXPECT_LT(relative_distance<ComplexVector>(transpose_operator(complex) * y,
                                                   by_columns(op, Mode::transpose, y)),
                  1e-13);
        EXPECT_LT(relative_distance(complex_form(transpose_operator(real) * real_form(y)),
                                    by_columns(op, Mode::adjoint, y)),
                  1e-13);
        EXPECT_LT(relative_distance(complex_form((3. * real - 2. * real) * real_form(x)), product),
                  1e-13);
        if (op.m() != op.n())
          continue;
        ComplexVector both = x;
        op.vmult_add(both, both);
        both -= x;
        EXPECT_LT(relative_distance(both, product), 1e-13);
      }
  }

  TEST(Tpetra, HonoursModesFactorsColumnsAndAliasing)
  {
    for (const Operator &op : all_operators())
      for (const auto mode : {Teuchos::NO_TRANS, Teuchos::TRANS, Teuchos::CONJ_TRANS})
        for (const double beta : {0., -0.5})
          {
            const auto  view  = make_tpetra_operator(op);
            const bool  plain = mode == Teuchos::NO_TRANS;
            MultiVector x(plain ? view->getDomainMap() : view->getRangeMap(), 3);
            MultiVector y(plain ? view->getRangeMap() : view->getDomainMap(), 3);
            for (std::size_t j = 0; j < 3; ++j)
              copy_to_tpetra(random_vector(x.getGlobalLength() / 2, j), x, j);
            // With beta = 0, what y holds must not matter.
            y.putScalar(beta == 0 ? std::nan("") : 4);
            view->apply(x, y, mode, 2, beta);

            ComplexVector expected =
              by_columns(op, plain ? Mode::plain : Mode::adjoint, copy_from_tpetra(x, 2));
            for (Complex &entry : expected)
              entry = 2. * entry + beta * Complex(4, 4);
            EXPECT_LT(relative_distance(copy_from_tpetra(y, 2), expected), 1e-13);
            if (op.m() != op.n() || beta != 0)
              continue;
            view->apply(x, x, mode, 2, 0);
            EXPECT_LT(relative_distance(copy_from_tpetra(x, 2), expected), 1e-13);
          }
  }

#ifdef ARCWAVE_WITH_EPETRA
  TrilinosWrappers::MPI::Vector
  to_epetra(const ComplexVector &vector, const Epetra_Map &map)
  {
    TrilinosWrappers::MPI::Vector result(IndexSet(map), MPI_COMM_WORLD);
    result = real_form(vector);
    return result;
  }

  ComplexVector
  from_epetra(const TrilinosWrappers::MPI::Vector &vector)
  {
    return complex_form(Vector<double>(vector));
  }

  TEST(Epetra, HonoursTransposesAndAliasing)
  {
    for (const Operator &op : all_operators())
      {
        const auto          view = make_epetra_operator(op);
        const ComplexVector x = random_vector(op.n(), 1), y = random_vector(op.m(), 2);
        auto                from = to_epetra(x, view->OperatorDomainMap()),
             to                  = to_epetra(y, view->OperatorRangeMap());
        const auto sum =
          3. * make_epetra_linear_operator(op) - 2. * make_epetra_linear_operator(op);
        EXPECT_LT(relative_distance(from_epetra(sum * from), by_columns(op, Mode::plain, x)),
                  1e-13);

        EXPECT_EQ(view->SetUseTranspose(true), 0);
        auto &target = op.m() == op.n() ? to : from;
        EXPECT_EQ(view->Apply(to.trilinos_vector(), target.trilinos_vector()), 0);
        EXPECT_LT(relative_distance(from_epetra(target), by_columns(op, Mode::adjoint, y)), 1e-13);
        EXPECT_NE(view->ApplyInverse(to.trilinos_vector(), target.trilinos_vector()), 0);
      }
  }
#endif

  /// The product of an operator with `x`, by each of its views.
  std::map<std::string, ComplexVector>
  products_by_view(const Operator &op, const ComplexVector &x)
  {
    std::map<std::string, ComplexVector> products;
    products["deal.II, complex"] = op.complex_operator() * x;
    products["deal.II, real"]    = complex_form(op.real_operator() * real_form(x));

    const auto tpetra = make_tpetra_operator(op);
    EXPECT_EQ(tpetra->getDomainMap()->getGlobalNumElements(), 2 * x.size());
    MultiVector from(tpetra->getDomainMap(), 1), to(tpetra->getRangeMap(), 1);
    copy_to_tpetra(x, from);
    tpetra->apply(from, to);
    products["Tpetra"] = copy_from_tpetra(to);

#ifdef ARCWAVE_WITH_EPETRA
    const auto epetra = make_epetra_operator(op);
    EXPECT_EQ(epetra->OperatorDomainMap().NumGlobalElements64(), 2 * x.size());
    products["Epetra"] =
      from_epetra(make_epetra_linear_operator(op) * to_epetra(x, epetra->OperatorDomainMap()));
#endif
    return products;
  }

  /// The views must have the unknowns that were solved for, and the solution must satisfy them.
  void
  expect_views_of_solved_system(const std::vector<Arc>           &arcs,
                                const Load                       &load,
                                const bool                        has_panels,
                                ScatteringProblem::AdditionalData data = settings(1e-6))
  {
    data.mpi_communicator = MPI_COMM_WORLD;
    ScatteringProblem problem(arcs, mixed_material(), 2, data);
    const Solution    solution = problem.solve(load);
    ASSERT_TRUE(solution.converged());
    const std::size_t n_unknowns = problem.statistics().n_unknowns;

    const ArcSpace       space(solution);
    const auto          &dof_handler = space.dof_handler();
    const GalerkinSystem system(problem, dof_handler, Scaling::balanced);
    EXPECT_EQ(dof_handler.get_triangulation().n_cells() > arcs.size(), has_panels);
    EXPECT_EQ(dof_handler.n_dofs() - space.constraints().n_constraints(), n_unknowns);
    EXPECT_EQ(system.matrix().n() - system.constrained_dofs().n_elements(), n_unknowns);
    EXPECT_EQ(GalerkinSystem(problem).matrix().n(), dof_handler.n_dofs());

    ComplexVector        x      = coefficients(solution, dof_handler);
    const Vector<double> scales = system.scales();
    for (std::size_t i = 0; i < x.size(); ++i)
      x[i] = space.constraints().is_constrained(i) ? 0 : x[i] / scales[i];
    const ComplexVector b = system.right_hand_side(load);
    for (const auto &[view, product] : products_by_view(system.matrix(), x))
      EXPECT_LT(relative_distance(product, b), data.tolerance) << view;
    EXPECT_LT(system.make_solution(load, x).energy_distance(solution),
              1e-13 * solution.energy_norm());
  }

  Arc
  straight_crack(const Point<2> &from, const Point<2> &to)
  {
    return Arc::segment(ArcKind::crack, from, to);
  }

  std::vector<Arc>
  nearly_touching_cracks()
  {
    return {straight_crack({-1, 0}, {1, 0}), straight_crack({0.2, 1e-3}, {0.4, 1})};
  }

  TEST(SolvedSystem, OfSeparateArcs)
  {
    expect_views_of_solved_system(mixed_arcs(), mixed_load(), false);
  }

  TEST(SolvedSystem, OfNearlyTouchingArcs)
  {
    expect_views_of_solved_system(nearly_touching_cracks(), mixed_load(), true);
  }

  TEST(SolvedSystem, OfAForceNearAnArc)
  {
    expect_views_of_solved_system({straight_crack({-1, 0}, {1, 0})},
                                  Load::point_force({0.2, 1e-3}, Point<2>(1, 0.5)), true);
  }

  TEST(SolvedSystem, OfANetwork)
  {
    expect_views_of_solved_system({Arc::polyline(ArcKind::crack, {{-1, 0}, {0, 0}, {0.6, 0.5}}),
                                   straight_crack({0, 0}, {0.7, -0.3})},
                                  mixed_load(), true);
  }

  TEST(SolvedSystem, OfAHole)
  {
    expect_views_of_solved_system({round_hole(0, 0.5)}, mixed_load(), true);
  }

  TEST(SolvedSystem, OfAHalfPlane)
  {
    auto data    = settings(1e-6);
    data.surface = Surface{};
    expect_views_of_solved_system({straight_crack({0, 0}, {0.3, -1})}, Load::rayleigh_wave(0), true,
                                  data);
    expect_views_of_solved_system({straight_crack({0, -2}, {0.3, -3})}, Load::rayleigh_wave(0),
                                  false, data);
  }

  TEST(SolvedSystem, InHierarchicalStorage)
  {
    auto data    = settings(1e-4);
    data.storage = ScatteringProblem::Storage::hierarchical;
    expect_views_of_solved_system(small_cracks(40), mixed_load(), false, data);
    expect_views_of_solved_system(crossing_cracks(), mixed_load(), true, data);
  }

  TEST(SolvedSystem, HasACellForEachOfNearlyTouchingArcsOnlyAtGivenDegrees)
  {
    const std::vector<Arc> arcs = nearly_touching_cracks();
    const ArcSpace         by_hand(arcs, {30});
    ScatteringProblem      given(arcs, mixed_material(), 2, at_degrees({30}));
    EXPECT_EQ(GalerkinSystem(given, by_hand.dof_handler()).matrix().n(), 2 * 2 * 31);

    ScatteringProblem automatic(arcs, mixed_material(), 2, settings(1e-6));
    const Solution    solution = automatic.solve(mixed_load());
    EXPECT_REFUSED(GalerkinSystem(automatic, by_hand.dof_handler()), "give the problem degrees");
    const std::vector<unsigned int> degrees = solution.degrees();
    EXPECT_EQ(2 * (degrees.at(0) + 1 + degrees.at(1) + 1), automatic.statistics().n_unknowns);

    // A projection onto the first modes has nearly all of the energy, and never more.
    const double share =
      energy_norm(by_hand.dof_handler(), coefficients(solution, by_hand.dof_handler())) /
      solution.energy_norm();
    EXPECT_GT(share, 0.9);
    EXPECT_LT(share, 1);
  }

  TEST(Solvers, OfTpetraEpetraAndDealIIAgree)
  {
    ScatteringProblem    problem = shared_problem({80});
    const GalerkinSystem system(problem, Scaling::balanced);
    const ArcSpace       space(problem.arcs(), problem.degrees());
    for (const Load &load : {mixed_load(), Load::plane_wave(Wave::S, 200 * pi / 180),
                             Load::point_force({0.2, -1}, Point<2>(1, 0.5))})
      {
        const ComplexVector b        = system.right_hand_side(load);
        const ComplexVector expected = coefficients(problem.solve(load), space.dof_handler());
        const auto          error_of = [&](const ComplexVector &x) {
          return relative_distance(coefficients(system.make_solution(load, x), space.dof_handler()),
                                            expected);
        };

        const auto matrix = make_tpetra_operator(system.matrix());
        const auto x      = Teuchos::rcp(new MultiVector(matrix->getDomainMap(), 1));
        const auto rhs    = Teuchos::rcp(new MultiVector(matrix->getRangeMap(), 1));
        copy_to_tpetra(b, *rhs);
        const auto linear = Teuchos::rcp(
          new Belos::LinearProblem<double, MultiVector, Tpetra::Operator<double>>(matrix, x, rhs));
        linear->setRightPrec(make_tpetra_operator(system.preconditioner()));
        linear->setProblem();
        const auto parameters = Teuchos::parameterList();
        parameters->set("Convergence Tolerance", 1e-12);
        Belos::PseudoBlockGmresSolMgr<double, MultiVector, Tpetra::Operator<double>> belos(
          linear, parameters);
        EXPECT_EQ(belos.solve(), Belos::Converged);
        EXPECT_LT(error_of(copy_from_tpetra(*x)), 1e-10);

        SolverControl  control(50, 1e-12 * b.l2_norm());
        Vector<double> y(2 * b.size());
        SolverGMRES<Vector<double>>(control).solve(system.matrix().real_operator(), y, real_form(b),
                                                   system.preconditioner().real_operator());
        EXPECT_LT(error_of(complex_form(y)), 1e-10);

#ifdef ARCWAVE_WITH_EPETRA
        const auto view = make_epetra_operator(system.matrix());
        auto       z    = to_epetra(ComplexVector(b.size()), view->OperatorDomainMap());
        TrilinosWrappers::SolverGMRES(control).solve(
          *view, z, to_epetra(b, view->OperatorRangeMap()),
          *make_epetra_preconditioner(system.preconditioner()));
        EXPECT_LT(error_of(from_epetra(z)), 1e-10);
#endif
      }
  }

  TEST(Composition, BlocksAndTheSchurComplementSolveTheSystem)
  {
    ScatteringProblem    problem = shared_problem({20});
    const GalerkinSystem system(problem, Scaling::balanced);
    constexpr ArcKind    rigid = ArcKind::rigid, crack = ArcKind::crack;
    const auto           block = [&](ArcKind rows, ArcKind columns) {
      return system.matrix(rows, columns).real_operator();
    };
    const auto V = block(rigid, rigid), B = block(rigid, crack), C = block(crack, rigid),
               W     = block(crack, crack);
    const auto split = [&](const ComplexVector &whole) {
      BlockVector<double> parts(2);
      for (const ArcKind kind : {rigid, crack})
        {
          std::vector<Complex> entries;
          for (const auto dof : system.dofs(kind))
            entries.push_back(whole[dof]);
          parts.block(kind == crack ? 1 : 0) =
            real_form(ComplexVector(entries.begin(), entries.end()));
        }
      parts.collect_sizes();
      return parts;
    };

    const ComplexVector x     = random_vector(system.matrix().n(), 1);
    const auto          b     = split(system.matrix().complex_operator() * x);
    const auto          whole = block_operator<2, 2, BlockVector<double>>({{{{V, B}}, {{C, W}}}});
    EXPECT_LT(relative_distance<BlockVector<double>>(whole * split(x), b), 1e-13);

    ReductionControl            inner(200, 0, 1e-13), outer(200, 0, 1e-11);
    SolverGMRES<Vector<double>> inner_solver(inner), outer_solver(outer);
    const auto                  V_inverse =
      inverse_operator(V, inner_solver, system.preconditioner(rigid).real_operator());
    const auto S_inverse     = inverse_operator(schur_complement(V_inverse, B, C, W), outer_solver,
                                                system.preconditioner(crack).real_operator());
    const Vector<double> rhs = condense_schur_rhs(V_inverse, C, b.block(0), b.block(1));
    EXPECT_LT(relative_distance<Vector<double>>(S_inverse * rhs, split(x).block(1)), 1e-9);
  }

  TEST(Misuse, WrongVectorsAndFailedSolversThrow)
  {
    const GalerkinSystem system = small_system();
    const Operator       op     = system.matrix();
    ComplexVector        right(op.n()), wrong(op.n() + 1);
    EXPECT_THROW(op.vmult(right, wrong), ExcInvalidInput);
    EXPECT_THROW(op.vmult(wrong, right), ExcInvalidInput);
    EXPECT_THROW(system.make_solution(mixed_load(), wrong), ExcInvalidInput);

    const auto  view = make_tpetra_operator(op);
    MultiVector fitting(view->getDomainMap(), 1);
    MultiVector other(
      make_tpetra_operator(system.matrix(ArcKind::rigid, ArcKind::rigid))->getDomainMap(), 1);
    EXPECT_THROW(view->apply(other, fitting), ExceptionBase);

    // The preconditioner of a small system is its inverse.
    ScatteringProblem    larger = shared_problem({120, 120, 120});
    const GalerkinSystem iterated(larger);
    SolverControl        impatient(1, 1e-13), patient(30, 1e-13);
    EXPECT_THROW(iterated.solve(mixed_load(), impatient), SolverControl::NoConvergence);
    EXPECT_GT(iterated.solve(mixed_load(), patient).n_iterations(), 1U);

    auto       data       = at_degrees({120});
    const auto parameters = std::make_shared<Teuchos::ParameterList>();
    parameters->set("Maximum Iterations", 1);
    data.belos_parameters = parameters;
    EXPECT_THROW(ScatteringProblem(mixed_arcs(), mixed_material(), 12, data).solve(mixed_load()),
                 SolverControl::NoConvergence);
  }
} // namespace
