#include "studies/inversion/trial.h"

#include "base/dense/blas.h"
#include "boundaries/layered/collars.h"
#include "solver/access.h"
#include "studies/derivative/motion/velocity.h"

namespace arcwave::internal
{
  namespace
  {
    /// Over the length of an arc, as for a mouth.
    constexpr double touching_share = 1e-9;

    Box
    touching_box(const Arc &arc, const Surface &surface)
    {
      const ArcDefinition &own = Access::definition(arc);
      return box_in_solid({own}, faces_of(surface)).widened(touching_share * own.length());
    }

    /// The arcs that reach the back wall of a plate, and those that may be joined to them.
    std::vector<Index>
    arcs_on_back_wall(const std::vector<Arc> &arcs, const Surface &surface)
    {
      std::vector<Box> boxes;
      boxes.reserve(arcs.size());
      for (const Arc &arc : arcs)
        boxes.push_back(touching_box(arc, surface));
      std::vector<Index> found;
      std::vector<bool>  is_found(arcs.size());
      const auto         add_those_at = [&](const Box &box) {
        for (Index arc = 0; arc < arcs.size(); ++arc)
          if (!is_found[arc] && box.meets(boxes[arc]))
            {
              is_found[arc] = true;
              found.push_back(arc);
            }
      };
      add_those_at({{-infinity, -infinity}, {infinity, surface.level - *surface.thickness}});
      for (Index next = 0; next < found.size();)
        add_those_at(boxes[found[next++]]);
      return found;
    }

    Arc
    shifted(const Arc &arc, const Planar shift)
    {
      ArcDefinition moved = Access::definition(arc);
      for (auto &piece : moved.pieces)
        piece = std::make_shared<const Curve>(piece->origin() + shift, piece->series(),
                                              piece->uncertainty());
      return Access::make_arc(std::move(moved));
    }

    void
    append_columns(const Matrix &more, Matrix &matrix)
    {
      if (matrix.n_columns() == 0)
        matrix = Matrix(more.n_rows(), 0);
      const Index first = matrix.n_columns();
      matrix.resize_columns(first + more.n_columns());
      copy(more.view(), matrix.view().columns(first, more.n_columns()));
    }
  } // namespace

  Specimen
  Specimen::changed_by(const Nuisances &nuisances) const
  {
    const auto offset = [&](const Nuisances::Kind kind) {
      return nuisances.place(kind).value_or(0) < nuisances.n_of_solid ? nuisances(kind) : 0;
    };
    Specimen result = *this;
    if (const double both = offset(Nuisances::speed), ratio = offset(Nuisances::speed_ratio);
        both != 0 || ratio != 0)
      {
        const double p_modulus = (material.lambda() + 2. * material.mu()).real() * square(1 + both),
                     mu        = material.mu().real() * square((1 + both) * (1 + ratio));
        result.material = {p_modulus - 2 * mu, mu, material.density(), material.loss_factor()};
      }
    if (const double share = offset(Nuisances::thickness); share != 0)
      {
        const double change = share * *data.surface->thickness;
        *result.data.surface->thickness += change;
        for (const Index arc : arcs_on_back_wall(arcs, *data.surface))
          result.arcs[arc] = shifted(arcs[arc], {0, -change});
      }
    return result;
  }

  bool
  Specimen::may_change_thickness() const
  {
    if (!data.surface || !data.surface->thickness)
      return false;
    data.surface->check();
    const std::vector<Index> moved = arcs_on_back_wall(arcs, *data.surface);
    return std::none_of(moved.begin(), moved.end(), [&](const Index arc) {
      return touching_box(arcs[arc], *data.surface).high.imag() >= data.surface->level;
    });
  }

  double
  difference_phase(const double tolerance)
  {
    // Solutions err by about a tenth of their tolerance, and the best step is the root of that.
    return std::sqrt(tolerance / 10);
  }

  void
  complete(Response        &response,
           const Trial     &trial,
           const Specimen  &nominal,
           const bool       with_solid,
           const double     longest_phase,
           const Responder &respond)
  {
    if (const Index known = response.derivatives.n_columns(); known < trial.velocities.size())
      {
        Specimen specimen       = nominal.changed_by(trial.nuisances);
        specimen.data.tolerance = std::max(specimen.data.tolerance, trial.rough_tolerance);
        Response fresh          = respond(specimen, {trial.velocities.data() + known,
                                                     trial.velocities.data() + trial.velocities.size()});
        response.values         = std::move(fresh.values);
        response.report         = fresh.report;
        append_columns(fresh.derivatives, response.derivatives);
      }
    if (!with_solid || response.solid_derivatives.n_columns() > 0)
      return;
    const double size = difference_phase(nominal.data.tolerance) / std::max(longest_phase, 1.);
    for (Index place = 0; place < trial.nuisances.n_of_solid; ++place)
      {
        // A thicker plate and slower waves are valid wherever the present ones are.
        const double step  = trial.nuisances.place(Nuisances::thickness) == place ? size : -size;
        Nuisances    moved = trial.nuisances;
        moved.offsets[place] += step;
        Matrix difference(response.values.n_rows(), response.values.n_columns());
        add(1 / step, respond(nominal.changed_by(moved), {}).values, difference);
        add(-1 / step, response.values, difference);
        append_columns(difference, response.solid_derivatives);
      }
  }

  std::vector<Velocity>
  bowing_velocities(const Trial &trial)
  {
    constexpr Index       straight_modes = 2;
    std::vector<Velocity> bows;
    for (Index arc = 0; arc < trial.arcs.size(); ++arc)
      {
        const ArcDefinition &own = Access::definition(trial.arcs[arc]);
        for (Index piece = 0; piece < own.pieces.size() && !own.condition.is_wall(); ++piece)
          {
            Index n_moved = 0;
            for (const Velocity &velocity : trial.velocities)
              n_moved = std::max(n_moved, Access::definition(velocity).pieces[arc][piece].size());
            const Curve &curve = *own.pieces[piece];
            if (n_moved == 0 || std::max(n_moved, curve.series().size()) > straight_modes)
              continue;
            const Planar height = imaginary_unit * (curve.point(1) - curve.point(-1));
            bows.emplace_back(trial.arcs, [&](const unsigned int other, const double t) {
              const ArcDefinition::Place at = own.locate(t);
              return to_point(other == arc && at.piece == piece ? (1 - square(at.s)) * height : 0.);
            });
          }
      }
    return bows;
  }
} // namespace arcwave::internal
