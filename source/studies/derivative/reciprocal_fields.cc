// The incident field on which the densities work for each reading.

#include "boundaries/layered/layered_boundary.h"
#include "geometry/distance.h"
#include "operators/fields/far_field.h"
#include "solver/access.h"
#include "studies/derivative/reading.h"

namespace arcwave::internal
{
  namespace
  {
    using Kind = ReadingDefinition::Kind;

    /// The traction_components of so many terms are held at a time.
    constexpr Index terms_in_batch = 256;

    /// Just above the angle that a wave from the depth must have.
    constexpr double grazing = 2e-12;

    /// A stress is the work on a dipole, which is a difference of forces: on one side, since the
    /// point may lie on a surface, and of the fourth order. With this step over the distance from
    /// the arcs it has ten digits, of which it takes three from the forces.
    constexpr std::array<double, 5> stencil{{-25. / 12, 4, -3, 4. / 3, -1. / 4}};
    constexpr double                step_share = 1e-3;

    /// Over the length of the arc. Nearer, the field's derivative has a meaning on neither side.
    constexpr double least_distance = 1e-9;

    class ReciprocalField
    {
    public:
      ReciprocalField(const ProblemDefinition &problem,
                      const Index              number,
                      std::vector<FieldTerm>  &terms)
        : shared(problem.domain)
        , medium(shared->medium())
        , number(number)
        , terms(terms)
      {}

      void
      add(const ReadingDefinition &reading)
      {
        if (reading.kind == Kind::far_field)
          add_far_field(reading.wave, reading.angle - pi);
        else if (reading.kind == Kind::rayleigh_wave)
          add(Load::rayleigh_wave(reading.angle - pi),
              imaginary_unit * layered_boundary(*shared).layers.rayleigh_residue());
        else if (const double length = free_length(reading.point);
                 reading.kind == Kind::displacement)
          add_force(reading.point, reading.axes[0], 1);
        else
          add_stress(reading.point, reading.axes,
                     std::exp2(std::floor(std::log2(step_share * length))));
      }

    private:
      void
      add(const Load &load, const Complex factor)
      {
        terms.push_back({Access::definition(load)->realize(shared), factor, number});
      }

      /// In the plane, the wave that arrives is polarised against the one that leaves.
      void
      add_far_field(const Wave wave, double angle)
      {
        if (shared->boundary)
          angle = std::clamp(std::atan2(std::abs(std::sin(angle)), std::cos(angle)), grazing,
                             pi - grazing);
        add(Load::plane_wave(wave, angle),
            (wave == Wave::SH ? 1. : -1.) * far_field_factor(medium, wave));
      }

      void
      add_force(const Planar point, const unsigned int axis, const Complex factor)
      {
        add(axis == 2 ?
              Load::anti_plane_force(to_point(point), 1) :
              Load::point_force(to_point(point), to_point(axis == 0 ? 1 : imaginary_unit)),
            factor);
      }

      /// The length over which the field of a force at the point varies.
      double
      free_length(const Planar point) const
      {
        double length = shared->boundary ? std::min(1 / shared->largest_wavenumber(),
                                                    layered_boundary(*shared).layers.thickness()) :
                                           1 / medium.wavenumber();
        for (const Edge &edge : shared->graph.edges)
          if (!shared->condition(edge).is_collar() && gap(edge.curve->disc(), {point, 0}) < length)
            {
              length =
                std::min(length, project(*edge.curve, point - edge.curve->origin()).distance);
              if (length < least_distance * edge.curve->length())
                reject("the point ", point, " lies on arc ", edge.arc,
                       ", where the field has no derivative by the shape; move it a little into "
                       "the solid");
            }
        return length;
      }

      void
      add_stress(const Planar point, const std::array<unsigned int, 2> &axes, const double step)
      {
        const FreeFaces &faces = shared->graph.faces;
        const double     inward =
          faces.size() > 1 && faces[1].depth(point) < faces[0].depth(point) ? 1 : -1;
        const auto add_slope = [&](const unsigned int of, const unsigned int along,
                                   const Complex factor) {
          const double way = along == 0 ? step : inward * step;
          for (Index k = 0; k < stencil.size(); ++k)
            add_force(point + static_cast<double>(k) * way * (along == 0 ? 1 : imaginary_unit), of,
                      factor * stencil[k] / way);
        };
        const auto [i, j] = axes;
        add_slope(j, i, i == j ? medium.p_modulus() : medium.mu);
        if (i == j)
          add_slope(1 - i, 1 - i, medium.lambda);
        else if (j < 2)
          add_slope(i, j, medium.mu);
      }

      const std::shared_ptr<const Domain> &shared;
      const Medium                        &medium;
      Index                                number;
      std::vector<FieldTerm>              &terms;
    };
  } // namespace

  Receivers
  receivers_for(const std::vector<Reading> &readings, const ProblemDefinition &problem)
  {
    const double accuracy = problem.budget().for_evaluation();
    Receivers    receivers;
    for (const Reading &reading : readings)
      {
        const ReadingDefinition &own    = Access::definition(reading);
        const Index              number = receivers.n_results++;
        if (own.kind == Kind::intensity_factor)
          {
            receivers.factors.emplace_back(own.factor).result = number;
            continue;
          }
        if (receivers.batches.empty() || receivers.batches.back().terms.size() >= terms_in_batch ||
            receivers.batches.back().first + receivers.batches.back().n_fields != number)
          receivers.batches.push_back({number, 0, {}, accuracy});
        Receivers::Batch &batch = receivers.batches.back();
        ReciprocalField(problem, batch.n_fields++, batch.terms).add(own);
        if (own.kind == Kind::stress)
          batch.accuracy = std::max(step_share * accuracy, epsilon);
      }
    return receivers;
  }
} // namespace arcwave::internal
