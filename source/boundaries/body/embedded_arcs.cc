#include "boundaries/body/embedded_arcs.h"

#include "base/dense/blas.h"
#include "base/parallel/threads.h"
#include "operators/fields/projection.h"
#include "solver/access.h"
#include "solver/limits.h"

namespace arcwave::internal
{
  namespace
  {
    /// Of the stress at the arcs. A motion or a thermal strain counts as this share of itself
    /// again. That is far above what quadrature and rounding leave of them.
    constexpr double negligible_share = 1e-3;
    /// The quadrature at a mouth leaves more.
    constexpr double resolved_share_at_mouths = 0.05;

    /// Of the part of a mouth that the boundary's rule does not resolve.
    constexpr double missed_share = 0.5;

    /// The stress of a volume force is continuous at a mouth, so a rule may stop this far from it.
    constexpr double smooth_within = 0.01;
  } // namespace

  EmbeddedArcs::EmbeddedArcs(const BodyModel                         &model,
                             const std::vector<Arc>                  &arcs,
                             const ScatteringProblem::AdditionalData &data)
  {
    if (data.polarization != Polarization::in_plane)
      reject("a body moves in its plane, so the polarization must be in_plane");
    if (data.surface)
      reject("a body has the boundary of its mesh, and takes no surface");
    if (arcs.empty())
      reject("there are no arcs");
    std::vector<ArcDefinition> definitions = Access::definitions(arcs);
    check_limits(definitions, model.material, model.medium.omega, data.tolerance);
    for (Index arc = 0; arc < arcs.size(); ++arc)
      if (definitions[arc].condition.is_wall() || !definitions[arc].condition.stiffness.is_zero())
        reject("arc ", arc,
               definitions[arc].condition.is_wall() ? " is a hole" : " has a stiffness",
               ", and a body takes no such arc");

    const bool may_meet = data.junctions.value_or(true);
    mouths              = open_mouths(model.mesh, definitions);
    const Medium medium(model.material, model.medium.omega, Polarization::in_plane,
                        reference_length_for(definitions));
    auto         domain = std::make_shared<const Domain>(
      std::make_shared<const Geometry>(std::move(definitions), may_meet), medium, false);
    for (Index network = 0; network < domain->n_networks(); ++network)
      if (domain->network(network).has_loops())
        reject("arc ", domain->first_arc(network),
               " is part of a closed loop, and a body takes no such arc");
    require_one_piece(model.mesh, mouths, domain->graph.network_of_arc);
    problem = std::make_shared<const ProblemDefinition>(
      ProblemDefinition{arcs, model.material, std::move(domain), data.tolerance});
  }

  ArcLoad::ArcLoad(const EmbeddedArcs &arcs,
                   const Reflector    &reflector,
                   const BodyLoad     &load,
                   const double        accuracy)
    : reflector(reflector)
    , load(load)
    , accuracy(accuracy)
    , sources(reflector.sources_of_load(load.solution->response.displacement, *load.volume))
  {
    const Domain &domain = *arcs.problem->domain;
    for (const Planar point : reflector.places.points)
      if (load.volume->is_given() &&
          std::none_of(arcs.mouths.begin(), arcs.mouths.end(), [&](const Mouth &mouth) {
            return magnitude(point - mouth.point) < smooth_within * mouth.length;
          }))
        rough_points.push_back(point);

    const BoundaryRule::Layers layers =
      reflector.rule.layers(load.solution->response.displacement, load.volume->nodal_forces());
    const double modulus = magnitude(domain.medium().mu);
    // The elastic strain holds the thermal one, and that of the stress does not.
    double of_stress = magnitude(load.inner.face_pressure) / modulus, elastic = of_stress,
           motion = 0;
    for (Index e = 0; e < domain.graph.first_edge[domain.geometry->n_given_arcs]; ++e)
      for (const double t : {-0.6, 0.6})
        {
          const Planar point = domain.graph.edges[e].curve->point(t);
          FieldValue   field = radiate(domain.kernel, layers, point, true);
          field += load.volume->radiate(domain.kernel, point, negligible_share);
          double clearance = infinity;
          for (const Planar other : reflector.places.points)
            clearance = std::min(clearance, std::norm(other - point));
          for (const Complex component : field.displacement)
            {
              motion = std::max(motion, magnitude(component));
              of_stress =
                std::max(of_stress, negligible_share * magnitude(component) / std::sqrt(clearance));
            }
          for (const Complex stress : field.stress(domain.medium()))
            elastic = std::max(elastic, magnitude(stress) / modulus);
          field.pressure -= load.inner.thermal_stress ? load.inner.thermal_stress(point) : 0;
          for (const Complex stress : field.stress(domain.medium()))
            of_stress = std::max(of_stress, magnitude(stress) / modulus);
        }
    elastic    = std::max(elastic, of_stress);
    negligible = negligible_share * std::max(of_stress, negligible_share * elastic);
    resolved   = (arcs.mouths.empty() ? negligible_share : resolved_share_at_mouths) * elastic;
    for (const Mouth &mouth : arcs.mouths)
      of_mouths = std::max(of_mouths, missed_share * BoundaryRule::blind_radius(mouth, 0) /
                                        mouth.length * std::max(elastic, motion / mouth.length));
  }

  Matrix
  ArcLoad::right_hand_side(const Discretization &space, const BoundaryTraces &traces) const
  {
    Matrix felt(space.size(), 1), result(space.size(), 1);
    traces.add_moments(sources.sources, felt);
    add(-1, felt, result);
    if (load.volume->is_given() || load.inner.face_pressure != 0.)
      add_inner_loads(space, result);
    return result;
  }

  void
  ArcLoad::add_inner_loads(const Discretization &space, const View moments) const
  {
    // A volume load may vary as fast as the mesh allows.
    const Domain   &domain = space.domain();
    const BodyMesh &mesh   = reflector.model.mesh;
    const double    wavenumber =
      domain.medium().wavenumber() +
      (load.volume->is_given() ?
         static_cast<double>(mesh.n()) * std::sqrt(static_cast<double>(mesh.n_cells())) /
           mesh.diameter() :
         0);
    for (Index number = 0; number < space.n_elements(); ++number)
      {
        const Element &element   = space.element(number);
        const Index    network   = space.network_of_element(number);
        const bool     has_faces = element.kind() == SourceKind::opening &&
                               !domain.condition(element.placement().edge).is_collar();
        for_each_rule(element, rough_points, wavenumber, accuracy, [&](const ElementRule &rule) {
          const auto point = [&](const Index j) {
            return element.curve().origin() + rule.nodes.point(j);
          };
          Matrix trace(rule.t.size(), 2);
          parallel_for(rule.t.size(), [&](const Index j) {
            const auto felt = load.volume->radiate(domain.kernel, point(j), accuracy)
                                .felt_by(element.kind(), domain.medium(), rule.nodes.normal(j));
            trace(j, 0) = -felt[0];
            trace(j, 1) = -felt[1];
          });
          for (Index j = 0; has_faces && j < rule.t.size(); ++j)
            {
              const Complex wanted =
                (load.inner.thermal_stress ? load.inner.thermal_stress(point(j)) : 0) -
                load.inner.face_pressure;
              if (!is_finite(wanted))
                reject("the thermal strain is not finite at ", point(j));
              trace(j, 0) += wanted * rule.nodes.normal_x[j];
              trace(j, 1) += wanted * rule.nodes.normal_y[j];
            }
          add_integrals(space.basis(network), number - space.first_element(network), rule, trace,
                        &moments(space.offset(network), 0));
        });
      }
  }
} // namespace arcwave::internal
