#pragma once

#include "boundaries/layered/collar_plan.h"
#include "boundaries/layered/collars.h"
#include "geometry/regions.h"

#include <algorithm>

namespace arcwave::internal
{
  /// What an arc radiates with: a crack with its opening, and a rigid arc with its force.
  inline SourceKind
  source_kind(const ArcKind kind)
  {
    return kind == ArcKind::crack ? SourceKind::opening : SourceKind::force;
  }

  /// A solid with free faces, and how exactly its echoes are to be split between collars and modes.
  struct Bounded
  {
    LayeredMedium layered_medium;
    double        accuracy;
  };

  /// Arcs in a medium: all that the operators depend on, short of the bases.
  struct Domain
  {
    /// Rejects what Graph and Regions do.
    Domain(std::vector<ArcDefinition>    given,
           const Medium                 &medium,
           const bool                    free_of_net_force,
           const bool                    arcs_may_meet = false,
           const std::optional<Bounded> &bounded       = {})
      : arcs(std::move(given))
      , n_given_arcs(std::count_if(
          arcs.begin(), arcs.end(), [](const ArcDefinition &arc) { return !arc.is_collar; }))
      , layered_medium(bounded ? std::optional(bounded->layered_medium) : std::nullopt)
      , crossover(bounded ? plan_collars(arcs, *layered_medium, arcs_may_meet, bounded->accuracy) :
                            Crossover())
      , graph(arcs, arcs_may_meet, layered_medium ? layered_medium->faces : FreeFaces())
      , box(box_in_solid(arcs, graph.faces))
      , holes(Regions::holes(graph, arcs))
      , loose(Regions::loose(graph, arcs, medium.polarization))
      , sealed(Regions::loose(graph, arcs, medium.polarization, true))
      , kernel(medium)
      , free_of_net_force(free_of_net_force)
    {}

    const Medium &
    medium() const
    {
      return kernel.medium();
    }

    Index
    n_components() const
    {
      return kernel.n_components();
    }

    /// Whether the operator is real and an energy: in statics, with arcs of one kind.
    bool
    is_definite() const
    {
      return medium().is_static() &&
             std::all_of(arcs.begin(), arcs.end(),
                         [&](const ArcDefinition &arc) { return arc.kind == arcs[0].kind; });
    }

    bool
    has_collars() const
    {
      return arcs.size() > n_given_arcs;
    }

    /// The fastest oscillation of a wave that travels, in the solid or along its faces.
    double
    largest_wavenumber() const
    {
      return layered_medium ? layered_medium->guided_limit() : medium().wavenumber();
    }

    /// The waves that the basis on an arc must resolve.
    double
    wavenumber_on(const Index arc) const
    {
      return arcs[arc].is_collar && layered_medium ? crossover.middle() : medium().wavenumber();
    }

    /// The arc itself, or for a collar the given arc that is nearest to a point of it.
    Index
    given_arc(Index arc, Planar point) const;

    /// The curve of a smooth arc.
    const Curve &
    curve(const Index arc) const
    {
      return arcs[arc].curve();
    }

    Index
    n_networks() const
    {
      return graph.networks.size();
    }

    const Network &
    network(const Index number) const
    {
      return graph.networks[number];
    }

    /// The arc by which messages name a network.
    Index
    first_arc(const Index number) const
    {
      return graph.edges[network(number).edges[0]].arc;
    }

    /// The arc that is the wall of the hole around a point.
    std::optional<Index>
    hole_at(const Planar point) const
    {
      return holes.hole_at(graph, point);
    }

    std::vector<Disc>
    network_discs() const
    {
      std::vector<Disc> discs;
      discs.reserve(n_networks());
      for (const Network &one : graph.networks)
        discs.push_back(one.disc);
      return discs;
    }

    /// The given ones, and then the collars.
    std::vector<ArcDefinition> arcs;
    Index                      n_given_arcs;
    /// None if the solid is unbounded.
    std::optional<LayeredMedium> layered_medium;
    Crossover                    crossover;
    Graph                        graph;
    /// Round the given arcs, as far as they are in the solid.
    Box     box;
    Regions holes;
    /// The holes again, and the blocks that cracks cut loose.
    Regions loose;
    /// Those again, and what rigid arcs enclose: all that no wave enters.
    Regions sealed;
    Kernel  kernel;
    /// Whether rigid arcs translate freely, which is the condition of a static unbounded problem.
    bool free_of_net_force;
  };
} // namespace arcwave::internal
