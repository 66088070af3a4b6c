#include "boundaries/body/coupled_field.h"

#include "base/dense/blas.h"
#include "boundaries/body/coupled_system.h"
#include "boundaries/body/embedded_arcs.h"
#include "solver/solver.h"

#include <utility>

namespace arcwave::internal
{
  namespace
  {
    constexpr Index most_passes = 4;

    /// The solver of the arcs keeps this factor in hand against the errors of its blocks.
    constexpr double harmless_magnification = 30;

    /// Of the tolerance: what quadratures may miss, what GMRES may leave, and the stiffness that
    /// collars keep. The last must outweigh the first.
    constexpr double share_of_quadrature = 1e-3, share_of_iteration = 0.03, share_of_gauge = 0.03;

    /// Of the noise at mouths, what GMRES leaves alone.
    constexpr double share_of_noise = 0.02;

    /// The gauge must also outweigh rounding: that of the shortest panels, and that of the points
    /// beside each mouth.
    double
    gauge_for(const std::vector<Mouth> &mouths, const double tolerance)
    {
      constexpr double of_panels = 3e-11;
      double           gauge     = std::max(share_of_gauge * tolerance, of_panels);
      for (const Mouth &mouth : mouths)
        gauge = std::max(gauge, BoundaryRule::blind_radius(mouth, 0) / mouth.length);
      return gauge;
    }

    bool
    has_rigid_arcs(const std::vector<Arc> &arcs)
    {
      return std::any_of(arcs.begin(), arcs.end(),
                         [](const Arc &arc) { return arc.kind() == ArcKind::rigid; });
    }

    /// Solves the CoupledSystem for each set of bases that the solver of the arcs asks for.
    class Coupling : private Equations
    {
    public:
      Coupling(const BodyModel                         &model,
               const std::vector<Arc>                  &given,
               const BodyLoad                          &load,
               const ScatteringProblem::AdditionalData &data)
        : Equations({{Excitation()}, {}, Openings::unread})
        , model(model)
        , load(load)
        , tolerance(data.tolerance)
        , arcs(model, given, data)
        , reflector(model,
                    *arcs.problem->domain,
                    arcs.mouths,
                    std::max(share_of_quadrature * tolerance, epsilon))
        , arc_load(arcs, reflector, load, std::max(share_of_iteration * tolerance, 1e-13))
        , n_motions(has_rigid_arcs(given) ? model.rigid_motions.size() : 0)
        , solver(arcs.problem, data)
      {
        iterate.probes       = solver.probes();
        iterate.least_strain = least_strain();
        report               = solver.converge(*this).reports[0];
      }

      /// The ratio of d to the right-hand side.
      double
      magnification() const
      {
        return relative(size, first_size);
      }

      /// How far the answer lies below the strain to which the tolerance of the arcs referred.
      /// Nothing is gained by a relative error of `goal` once that is below the noise.
      double
      shortfall(const double goal) const
      {
        return std::max(
          relative(arc_load.resolved_strain(), std::max(size, arc_load.noise() / goal)), 1.);
      }

      CoupledField
      finish(const std::shared_ptr<const BodyModel> &shared_model, double goal);

    private:
      double
      least_strain() const
      {
        return std::max(arc_load.resolved_strain(), arc_load.noise() / tolerance);
      }

      void
      solve(Solver &of_arcs, double /*target*/) override
      {
        iterate.forget_solution();
        iterate.x     = densities(of_arcs.system());
        iterate.b     = Matrix(iterate.x.n_rows(), 1);
        iterate.space = of_arcs.discretization();
        iterate.measure(iterate.b);
      }

      /// Corrects d until its true residual is small or no longer falls, and returns the densities
      /// in the solid.
      Matrix
      densities(const System &system);

      /// Its product with the error of the smooth field is the relative error at the tips.
      CoupledSystem::State
      solve_adjoint();

      const BodyModel   &model;
      const BodyLoad    &load;
      const double       tolerance;
      const EmbeddedArcs arcs;
      const Reflector    reflector;
      const ArcLoad      arc_load;
      const Index        n_motions;
      Solver             solver;

      /// All as of the last bases.
      std::optional<CoupledSystem> coupled;
      Matrix                       d;
      CoupledSystem::State         state;
      /// Norms of d and of the right-hand side. Neither is below the strain that is negligible.
      double      size = 0, first_size = 0;
      double      error = infinity;
      ErrorReport report;
      Index       n_iterations = 0;
    };

    Matrix
    Coupling::densities(const System &system)
    {
      const BodyModel::Response &unbroken = load.solution->response;
      const auto                 is_real  = [](const Complex *begin, const Index n) {
        return std::all_of(begin, begin + n, [](const Complex z) { return z.imag() == 0; });
      };
      coupled.emplace(system, reflector, n_motions,
                      model.medium.is_static() && load.inner.is_real &&
                        is_real(unbroken.displacement.data(), unbroken.displacement.size()),
                      gauge_for(arcs.mouths, tolerance),
                      std::max(share_of_quadrature * tolerance, epsilon));
      Matrix       moments = arc_load.right_hand_side(coupled->space, coupled->traces);
      const Matrix rhs     = coupled->weighted(moments, unbroken.imbalance, -1);
      first_size           = std::max(frobenius_norm(rhs), arc_load.negligible_strain());
      const double aim =
        std::max(share_of_iteration * tolerance * coupled->leverage(), 10 * epsilon);
      // Collars would grow without bound to answer noise. The mesh's error has it.
      const double noise = share_of_noise * arc_load.noise();

      // The echo of the last bases gives a good start.
      Matrix start(rhs.n_rows(), 1);
      if (!state.sources.empty() && arcs.mouths.empty())
        {
          Matrix echo(moments.n_rows(), 1);
          coupled->traces.add_moments(state.sources, echo);
          add(-1, echo, moments);
          start = coupled->weighted(moments, {}, 1);
          copy(d.view().rows(d.n_rows() - n_motions, n_motions),
               start.view().rows(moments.n_rows(), n_motions));
        }
      d               = std::move(start);
      Matrix residual = rhs;
      error           = infinity;
      for (Index pass = 0; pass <= most_passes; ++pass)
        {
          const bool has_guess = pass > 0 || frobenius_norm(d) > 0;
          if (has_guess)
            {
              state    = coupled->evaluate(d, BodyModel::Extent::near_boundary);
              residual = rhs;
              add(-1, state.image, residual);
            }
          size = std::max(frobenius_norm(coupled->arcs.in_solid(d)), arc_load.negligible_strain());
          const double scale = pass > 0 ? std::min(size, first_size) : first_size;
          const double before =
            std::exchange(error, relative(std::max(frobenius_norm(residual) - noise, 0.), scale));
          if (pass == most_passes || (has_guess && (error <= aim || !(error < 0.3 * before))))
            break;
          n_iterations += coupled->correct(residual, 0.5 * (aim * scale + noise), d);
        }
      return coupled->arcs.in_solid(state.densities);
    }

    CoupledSystem::State
    Coupling::solve_adjoint()
    {
      const Matrix functional =
        coupled->weighted(tip_functional(coupled->space, coupled->arcs.in_solid(state.densities),
                                         arc_load.negligible_strain()),
                          {}, 1);
      // Collars smooth the field only once they are found to half of the digits.
      const double reduction = n_motions > 0 ?
                                 1e-6 :
                                 0.2 * std::min(magnification(), 1 / magnification()) *
                                   (arcs.mouths.empty() ? 1 : std::sqrt(tolerance));
      Matrix       adjoint(functional.n_rows(), 1);
      coupled->correct(functional, reduction * frobenius_norm(functional), adjoint);
      return coupled->evaluate(adjoint, BodyModel::Extent::whole);
    }

    CoupledField
    Coupling::finish(const std::shared_ptr<const BodyModel> &shared_model, const double goal)
    {
      Field smooth = coupled->evaluate(d, BodyModel::Extent::whole).smooth.displacement;
      const std::vector<double> unresolved = reflector.unresolved(state.trace, smooth);
      add_multiple(1, load.solution->response.displacement, smooth);

      report.n_iterations = n_iterations;
      CoupledField field{shared_model,
                         load.volume,
                         solver.make_solution(state.densities, report),
                         {},
                         Roughness(model, smooth, unresolved, load.volume->gauss_densities()),
                         {},
                         (load.defect + relative(arc_load.noise(), first_size)) *
                           std::max(1., magnification()),
                         error + report.error * shortfall(goal) *
                                   std::max(1., magnification() / harmless_magnification),
                         goal,
                         n_iterations};
      field.smooth_part = std::move(smooth);

      const CoupledSystem::State adjoint = solve_adjoint();
      field.indicators =
        error_indicators(model, field.roughness,
                         {model,
                          adjoint.smooth.displacement,
                          reflector.unresolved(adjoint.trace, adjoint.smooth.displacement),
                          {}});
      for (Index f = 0; f < unresolved.size(); ++f)
        if (const double force = arc_load.unplaced_forces()[f]; force > 0)
          field.indicators[model.mesh.boundary_faces[f].side.cell] +=
            force * reflector.largest_gap(f, adjoint.trace);
      for (const double indicator : field.indicators)
        field.mesh_error += indicator;
      return field;
    }
  } // namespace

  std::shared_ptr<const CoupledField>
  solve_coupled(const std::shared_ptr<const BodyModel>  &model,
                const std::vector<Arc>                  &arcs,
                const Field                             &rhs,
                const InnerLoads                        &loads,
                const ScatteringProblem::AdditionalData &data)
  {
    const BodyLoad load(*model, rhs, loads, has_rigid_arcs(arcs),
                        std::clamp(share_of_quadrature * data.tolerance, 1e-13, 1e-2));

    std::optional<Coupling> coupling(std::in_place, *model, arcs, load, data);
    const double            magnification    = coupling->magnification();
    const auto              reject_resonance = [&] {
      reject(
                     "the angular frequency ", model->medium.omega, " is a resonance of the lossless body ",
                     "with its arcs, as far as the mesh can tell; change the frequency slightly or give the ",
                     "material a loss factor");
    };
    const bool may_resonate = !model->medium.is_static() && !model->medium.is_lossy();
    if (may_resonate && !(magnification < resonant_magnification))
      reject_resonance();
    // An answer that is lost in the errors of one pass shows its true size in the next.
    constexpr Index  most_repeats = 3;
    constexpr double margin       = 2;
    double           provided     = 1;
    for (Index repeat = 0; repeat < most_repeats; ++repeat)
      {
        const double needed = coupling->shortfall(data.tolerance) *
                              (magnification > harmless_magnification ? magnification : 1);
        if (!(needed > provided))
          break;
        ScatteringProblem::AdditionalData finer = data;
        provided                                = margin * needed;
        finer.tolerance                         = std::max(data.tolerance / provided, 1e-14);
        coupling.emplace(*model, arcs, load, finer);
      }

    CoupledField field = coupling->finish(model, data.tolerance);
    if (may_resonate && magnification > 1e3 && field.mesh_error > 1)
      reject_resonance();
    return std::make_shared<const CoupledField>(std::move(field));
  }
} // namespace arcwave::internal
