#include "boundaries/body/loads/body_load.h"

namespace arcwave::internal
{
  namespace
  {
    /// Quadrature on a coarse mesh explains defects and imbalances up to these sizes. They are
    /// accepted, and go into the error estimate.
    constexpr double largest_defect    = 0.05;
    constexpr double largest_imbalance = 1e-3;

    /// Over the sum of the right-hand side. Less is rounding.
    constexpr double least_volume_load = 1e-12;
    /// Keeps rounding small where the load moves the body without straining it.
    constexpr double least_strained_share = 1e-4;

    void
    reject_volume_load(const BodyModel           &model,
                       const BodyModel::Solution &solution,
                       const double               size)
    {
      for (Index i = 0; i < model.mesh.n_dofs; ++i)
        if (!model.is_on_boundary(i) && !solution.is_beside_support[i] &&
            magnitude(solution.applied[i]) > least_volume_load * size)
          reject("the right-hand side holds a volume load; solve() must be told of it, as a volume "
                 "force or a thermal strain");
    }
  } // namespace

  BodyLoad::BodyLoad(const BodyModel &model,
                     const Field     &rhs,
                     InnerLoads       loads,
                     const bool       held_by_arcs,
                     const double     accuracy)
    : inner(std::move(loads))
    , volume(std::make_shared<const VolumeLoad>(model.mesh, inner, accuracy))
    , solution(model.solve(rhs))
  {
    if (!is_finite(inner.face_pressure))
      reject("the pressure on the faces is not finite");
    // A stiff spring has a load to match.
    double rhs_size = 0;
    for (Index i = 0; i < rhs.size(); ++i)
      rhs_size += model.is_on_spring(i) ? 0 : magnitude(solution->applied[i]);
    if (!volume->is_given())
      reject_volume_load(model, *solution, rhs_size);
    // Supports may take all of a thermal stress, and leave nothing in the right-hand side.
    for (Index f = 0; volume->is_thermal() && f < model.mesh.boundary_faces.size(); ++f)
      rhs_size += std::sqrt(volume->thermal_tractions(f, {0.5})[0].norm_square());
    const double size = sum_of_magnitudes(solution->forces) + least_strained_share * rhs_size;
    if (size == 0 && !volume->is_given())
      return;

    for (const Complex work : solution->response.imbalance)
      defect += held_by_arcs || work == 0. ? 0 : magnitude(work) / size;
    if (defect > largest_imbalance)
      reject("the static body is free to move, and its load is out of balance: the net force or ",
             "moment is ", defect, " of the load's size");

    Field forces = solution->forces, applied = solution->applied;
    model.constraints.condense(forces);
    model.rigid_motions.balance(applied);
    const Field &of_volume = volume->nodal_forces();
    double       miss      = 0;
    for (Index i = 0; i < forces.size(); ++i)
      if (!model.is_on_boundary(i))
        miss += magnitude(forces[i] - (volume->is_given() ? of_volume[i] : 0));
      else if (!model.is_on_spring(i) && !solution->is_beside_support[i])
        miss += magnitude(forces[i] - applied[i]);
    defect += miss == 0 ? 0 : miss / size;
    if (defect > largest_defect)
      reject("the body's solution misses the equations of its material and frequency by ", defect,
             " of the load: ",
             volume->is_given() ? "the volume force or thermal strain jumps, or the right-hand "
                                  "side lacks the volume load, or " :
                                  "",
             "the matrix is singular, is solved inexactly or belongs to another material",
             model.knows_matrix() ? "" :
                                    "; springs and apply_boundary_values() need a Body that is "
                                    "given the matrix");
  }
} // namespace arcwave::internal
