#include "coupling/coupled_field.h"

#include "base/dense.h"
#include "coupling/arc_data.h"
#include "coupling/krylov.h"
#include "solver/access.h"
#include "solver/gmres.h"
#include "solver/solver.h"
#include "spectral/resolution.h"

#include <utility>

namespace arcwave::internal
{
  namespace
  {
    constexpr Index most_passes     = 12;
    constexpr Index most_iterations = 300;

    /// The solver of the arcs keeps this factor in hand against the errors of its blocks.
    constexpr double harmless_magnification = 30;

    bool
    has_rigid_arcs(const std::vector<Arc> &arcs)
    {
      return std::any_of(arcs.begin(), arcs.end(),
                         [](const Arc &arc) { return arc.kind() == ArcKind::rigid; });
    }

    /// The block system, with the body and the densities eliminated.
    ///
    /// The unknown d is the data of the smooth field on the arcs. The arcs cancel them and radiate,
    /// the body reflects that, and the reflection has the data T d. So d - T d is the data of the
    /// body without arcs. T is compact, and GMRES needs few steps whatever the mesh and the
    /// degrees.
    ///
    /// Where rigid arcs hold a free body, d also has the amplitudes of the rigid motions, and their
    /// equations say that all forces are in balance.
    class Coupling
    {
    public:
      Coupling(const BodyModel                         &model,
               const std::vector<Arc>                  &arcs,
               const BodyModel::Loaded                 &load,
               const ScatteringProblem::AdditionalData &data)
        : model(model)
        , load(load)
        , solver(arcs, model.material, model.medium.omega, data, Solver::Surroundings::body)
        , domain(*solver.definition().domain)
        , tolerance(data.tolerance)
        , accuracy(std::max(1e-2 * tolerance, epsilon))
        , boundary(model, domain, accuracy)
        , space(solver.definition().domain, boundary.arc_clearances(), accuracy)
        , n_motions(has_rigid_arcs(arcs) ? model.rigid_motions.size() : 0)
        , is_real(model.medium.is_static() &&
                  std::all_of(load.response.displacement.begin(),
                              load.response.displacement.end(),
                              [](const Complex z) { return z.imag() == 0; }))
      {
        for (const Arc &arc : arcs)
          motion_length = std::max(motion_length, arc.kind() == ArcKind::rigid ? arc.length() : 0);
      }

      /// Corrects d until its true residual is small or no longer falls.
      void
      solve();

      /// The ratio of d to the data of the body without arcs.
      double
      magnification() const
      {
        return relative(size, first_size);
      }

      CoupledField
      finish(const std::shared_ptr<const BodyModel> &shared_model);

    private:
      /// The scaled densities that cancel the data.
      Matrix
      cancel(const Matrix &data);

      BoundaryRule::Reflection
      reflect(Matrix densities, BodyModel::Extent extent) const;

      /// The reflection of what cancels the data and of further `sources`, with the data's rigid
      /// motion.
      BoundaryRule::Reflection
      echo(const Matrix &data, BodyModel::Extent extent, const Matrix *sources = nullptr);

      /// `floor` receives the strain that is negligible beside the response.
      Matrix
      data_of(const BodyModel::Response &response, double *floor = nullptr) const;

      /// Solves d - T d = rhs.
      Matrix
      invert(const Matrix &rhs, double target);

      /// The smooth part of the adjoint solution, whose product with the error of the smooth field
      /// is the relative error at the tips.
      BoundaryRule::Reflection
      solve_adjoint(const Matrix &densities);

      const BodyModel         &model;
      const BodyModel::Loaded &load;
      Solver                   solver;
      const Domain            &domain;
      const double             tolerance, accuracy;
      const BoundaryRule       boundary;
      ArcDataSpace             space;
      const Index              n_motions;
      /// Turns the amplitudes of the motions into strains.
      double motion_length = 0;
      /// A real problem is kept real, which saves half of the solutions with the body's matrix.
      const bool is_real;

      Matrix                   d;
      BoundaryRule::Reflection smooth;
      /// Norms of d and of the first data. Neither is below the strain that is negligible.
      double size = 0, first_size = 0, negligible = 0;
      double error        = infinity;
      Index  n_iterations = 0;
    };

    Matrix
    Coupling::cancel(const Matrix &data)
    {
      const System &system   = solver.system();
      Matrix        residual = space.right_hand_side(data, *solver.discretization());
      const double  target   = std::max(accuracy, 20 * epsilon) * frobenius_norm(residual);
      Matrix        x(residual.n_rows(), 1);
      // The preconditioner is exact for one arc, to the precision of its factors.
      const bool exact = domain.arcs.size() == 1;
      for (double before = infinity, norm = frobenius_norm(residual);
           norm > target && norm < 0.5 * before;)
        {
          const Matrix step = exact ?
                                *system.preconditioner * residual :
                                solve_with_gmres(system.matrix, system.preconditioner, residual,
                                                 std::max(0.5 * target / norm, 1e-13), nullptr)
                                  .x;
          add(1, step, x);
          add(-1, *system.matrix * step, residual);
          before = std::exchange(norm, frobenius_norm(residual));
        }
      return x;
    }

    BoundaryRule::Reflection
    Coupling::reflect(Matrix densities, const BodyModel::Extent extent) const
    {
      const std::vector<double> scales = solver.discretization()->scales();
      for (Index i = 0; i < scales.size(); ++i)
        densities(i, 0) = scales[i] * (is_real ? densities(i, 0).real() : densities(i, 0));
      return boundary.reflect(Potential(*solver.discretization(), densities.data(), accuracy),
                              extent);
    }

    BoundaryRule::Reflection
    Coupling::echo(const Matrix &data, const BodyModel::Extent extent, const Matrix *sources)
    {
      Matrix densities = cancel(data);
      if (sources != nullptr)
        add(1, *sources, densities);
      BoundaryRule::Reflection result = reflect(std::move(densities), extent);
      for (Index k = 0; k < n_motions; ++k)
        {
          const Complex amplitude = motion_length * data(space.size() + k, 0);
          model.rigid_motions.add(amplitude, k, result.response.displacement);
        }
      return result;
    }

    Matrix
    Coupling::data_of(const BodyModel::Response &response, double *floor) const
    {
      Matrix       data(space.size() + n_motions, 1);
      const double strain = space.sample(boundary.layers(response.displacement), data);
      if (floor != nullptr)
        *floor = strain;
      for (Index k = 0; k < n_motions; ++k)
        data(space.size() + k, 0) =
          response.imbalance[k] / (magnitude(model.medium.mu) * motion_length);
      return data;
    }

    Matrix
    Coupling::invert(const Matrix &rhs, const double target)
    {
      const auto apply = [&](const Matrix &data) {
        ++n_iterations;
        Matrix result = data;
        set_zero(result.view().rows(space.size(), n_motions));
        add(-1, data_of(echo(data, BodyModel::Extent::near_boundary).response), result);
        return result;
      };
      return minimize_residual(apply, rhs, target, most_iterations);
    }

    void
    Coupling::solve()
    {
      // A small rigid arc resists the rotation of the body but weakly.
      const double leverage =
        n_motions > 0 ? std::min(1., square(motion_length / model.mesh.diameter())) : 1;
      const double aim = std::max(0.03 * tolerance * leverage, 10 * epsilon);

      Matrix residual = data_of(load.response, &negligible);
      size = first_size = std::max(frobenius_norm(residual), negligible);
      d                 = Matrix(residual.n_rows(), 1);
      solver.solve({space.load(residual)});
      // The first echo shows the degrees better than the load does, which may be uniform.
      Matrix with_echo = data_of(echo(residual, BodyModel::Extent::near_boundary).response);
      add(1, residual, with_echo);
      solver.solve({space.load(with_echo)});
      double before = infinity;
      for (Index pass = 0; pass < most_passes; ++pass)
        {
          const Matrix correction = invert(residual, 0.5 * aim * std::min(size, first_size));
          add(1, correction, d);
          const auto discretization = solver.discretization();
          const bool refined =
            space.refine(d, 0.03 * tolerance * std::max(frobenius_norm(d), negligible));
          solver.solve({space.load(d)});

          smooth = echo(d, BodyModel::Extent::whole);
          smooth.response += load.response;
          residual = data_of(smooth.response, &negligible);
          add(-1, d.view().rows(0, space.size()), residual.view().rows(0, space.size()));
          size = std::max(frobenius_norm(d), negligible);

          const double norm = relative(frobenius_norm(residual), std::min(size, first_size));
          error             = norm;
          if (refined || discretization != solver.discretization())
            before = infinity;
          else if (pass > 0)
            error = std::min(norm, relative(frobenius_norm(correction), size));
          if (!refined && (error <= aim || !(norm < 0.3 * before)))
            break;
          before = norm;
        }
      const std::vector<double> tails = space.tails(d);
      error += relative(envelope(tails, 0, tails.size()), size);
    }

    BoundaryRule::Reflection
    Coupling::solve_adjoint(const Matrix &densities)
    {
      const Matrix functional = tip_functional(*solver.discretization(), densities, negligible);
      const Matrix sources    = *solver.system().preconditioner * functional;
      const Matrix rhs = data_of(reflect(sources, BodyModel::Extent::near_boundary).response);
      const double reduction =
        n_motions > 0 ? 1e-6 : 0.2 * std::min(magnification(), 1 / magnification());
      return echo(invert(rhs, reduction * frobenius_norm(rhs)), BodyModel::Extent::whole, &sources);
    }

    CoupledField
    Coupling::finish(const std::shared_ptr<const BodyModel> &shared_model)
    {
      Matrix densities = cancel(d);
      for (Index i = 0; is_real && i < densities.n_rows(); ++i)
        densities(i, 0).imag(0);
      CoupledField field{shared_model, solver.adopt(space.load(d), densities, n_iterations),
                         {},           Roughness(model, smooth),
                         {},           load.defect * std::max(1., magnification()),
                         error,        tolerance,
                         n_iterations};
      field.smooth_part = std::move(smooth.response.displacement);
      field.arc_error +=
        field.arc_part.error_estimate() * std::max(1., magnification() / harmless_magnification);
      field.indicators =
        error_indicators(model, field.roughness, Roughness(model, solve_adjoint(densities)));
      for (const double indicator : field.indicators)
        field.mesh_error += indicator;
      return field;
    }
  } // namespace

  std::shared_ptr<const CoupledField>
  solve_coupled(const std::shared_ptr<const BodyModel>  &model,
                const std::vector<Arc>                  &arcs,
                const Field                             &rhs,
                const ScatteringProblem::AdditionalData &data)
  {
    if (data.polarization != Polarization::in_plane)
      reject("a body moves in its plane, so the polarization must be in_plane");
    const auto load = model->load(rhs, has_rigid_arcs(arcs));

    std::optional<Coupling> coupling(std::in_place, *model, arcs, *load, data);
    coupling->solve();
    const double magnification    = coupling->magnification();
    const auto   reject_resonance = [&] {
      reject(
          "the angular frequency ", model->medium.omega, " is a resonance of the lossless body ",
          "with its arcs, as far as the mesh can tell; change the frequency slightly or give the ",
          "material a loss factor");
    };
    const bool may_resonate = !model->medium.is_static() && !model->medium.is_lossy();
    if (may_resonate && !(magnification < resonant_magnification))
      reject_resonance();
    if (magnification > harmless_magnification)
      {
        ScatteringProblem::AdditionalData finer = data;
        finer.tolerance                         = std::max(data.tolerance / magnification, 1e-14);
        coupling.emplace(*model, arcs, *load, finer);
        coupling->solve();
      }

    CoupledField field = coupling->finish(model);
    field.tolerance    = data.tolerance;
    if (may_resonate && magnification > 1e3 && field.mesh_error > 1)
      reject_resonance();
    return std::make_shared<const CoupledField>(std::move(field));
  }
} // namespace arcwave::internal
