#include "solver/estimate/adjoints.h"

#include "base/parallel/threads.h"
#include "operators/fields/projection.h"

#include <map>

namespace arcwave::internal
{
  namespace
  {
    /// The sums into which results of one kind are gathered. Fewer make the estimate too high, by
    /// up to the number of results in a sum, and each costs a product with the inverse.
    constexpr Index most_tip_sums = 48, most_point_sums = 8;
    /// With more tips than this, each neighbourhood of so many is judged by the elements in it
    /// alone. What that leaves out of a tip's error is made up for by the other tips of its sum.
    constexpr Index most_tips_in_neighbourhood = 48;
    constexpr Index most_opening_sums          = 8;
    constexpr Index most_near_probes = 512, n_circle_points = 8;
    /// The inverse makes several copies of what it is given, so a map's adjoints go in batches.
    /// Each reads all of its factors.
    constexpr Index most_adjoint_values = 1'000'000, least_batch = 12;
    /// The radius of the circle, over that of the arcs.
    constexpr double circle_ratio = 1.5;

    /// A probe is moved this share of an element's length away from it. An adjoint has its full
    /// tail by then, and the ends of the elements still cancel in the traction of a dipole.
    constexpr double least_standoff      = 1e-3;
    constexpr double functional_accuracy = 1e-7;

    /// The inverse errs in all modes by a share of the whole adjoint. If near-null modes make that
    /// so much larger than its load, the errors would pass for its tails.
    constexpr double most_amplification = 1e4;

    /// With a step of iterative refinement, where that is needed. `adjoints` has one for each load.
    Matrix
    solved(const Iterate           &iterate,
           const LinearMap         &matrix,
           const LinearMap         &inverse,
           const Adjoints::Adjoint *adjoints,
           const ConstView          loads)
    {
      Matrix                    solutions = iterate.response(inverse, loads);
      const std::vector<double> sizes = column_norms(solutions), of_loads = column_norms(loads);
      std::vector<Index>        large;
      for (Index k = 0; k < sizes.size(); ++k)
        // A probe may lie in a shadow, where errors count far more.
        if (sizes[k] > most_amplification * of_loads[k] ||
            adjoints[k].kind == Adjoints::Kind::probe_displacement ||
            adjoints[k].kind == Adjoints::Kind::probe_stress)
          large.push_back(k);
      if (large.empty())
        return solutions;

      Matrix residuals = selected_columns(loads, large);
      add(-1, matrix * selected_columns(solutions.view(), large), residuals);
      const Matrix corrections = iterate.response(inverse, residuals);
      for (Index k = 0; k < large.size(); ++k)
        add(1, corrections.view().columns(k, 1), solutions.view().columns(large[k], 1));
      return solutions;
    }

    std::vector<std::pair<Index, Complex>>
    entries_of(const ConstView column)
    {
      std::vector<std::pair<Index, Complex>> entries(column.n_rows);
      for (Index i = 0; i < column.n_rows; ++i)
        entries[i] = {i, column(i, 0)};
      return entries;
    }

    struct Nearest
    {
      double distance = infinity;
      Index  leaf     = 0;
    };

    /// Looks in a cluster for a member that is nearer to the point than any so far.
    void
    find_nearest(const DiscTree          &tree,
                 const std::vector<Disc> &members,
                 const Index              k,
                 const Planar             point,
                 Nearest                 &nearest)
    {
      const auto distance = [&](const Disc &disc) { return gap(disc, {point, 0}); };
      if (distance(tree[k].disc) >= nearest.distance)
        return;
      if (tree[k].is_leaf())
        {
          for (Index member = tree[k].begin; member < tree[k].end; ++member)
            if (const double own = distance(members[tree.order()[member]]); own < nearest.distance)
              nearest = {own, k};
          return;
        }
      const Index child  = tree[k].first_child,
                  nearer = distance(tree[child].disc) < distance(tree[child + 1].disc) ? 0 : 1;
      find_nearest(tree, members, child + nearer, point, nearest);
      find_nearest(tree, members, child + 1 - nearer, point, nearest);
    }
  } // namespace

  Complex
  Adjoints::Adjoint::result_of(const Complex *x) const
  {
    Complex result;
    for (const auto &[unknown, weight] : functional)
      result += weight * x[unknown];
    return result;
  }

  Adjoints::Adjoints(const Iterate      &iterate,
                     const LinearMap    &matrix,
                     const LinearMap    &inverse,
                     const Perturbation &perturbation)
    : shared_space(iterate.space)
    , space(*iterate.space)
    , probes(iterate.probes)
    , openings(iterate.openings)
    , has_resting_regions(iterate.resting != nullptr)
    , accuracy(iterate.accuracy_for(functional_accuracy))
  {
    for (Index network = 0; network < space.n_networks(); ++network)
      if (!space.basis(network).series_arc())
        {
          networks.push_back(network);
          for (Index member = 0; member < space.basis(network).members().size(); ++member)
            {
              all_places.push_back(elements.size());
              elements.push_back(space.first_element(network) + member);
            }
        }
    if (networks.empty())
      return;
    // The adjoint of a work is the other solution.
    if (iterate.works)
      {
        add_loads(iterate.b);
        return;
      }

    add_results(perturbation);
    const Index batch =
      std::max<Index>(most_adjoint_values / space.size() / 2, least_batch / 2) * 2;
    for (Index first = 0; first < all.size(); first += batch)
      {
        Matrix loads(space.size(), std::min(batch, all.size() - first));
        for (Index k = 0; k < loads.n_columns(); ++k)
          for (const auto &[unknown, weight] : all[first + k].functional)
            loads(unknown, k) += weight;
        const Matrix solutions = solved(iterate, matrix, inverse, &all[first], loads);
        parallel_for(solutions.n_columns(), [&](const Index k) {
          all[first + k].tails = on_elements(&Basis::tails, &solutions(0, k));
        });
      }
  }

  bool
  Adjoints::serve(const Iterate &iterate) const
  {
    return iterate.space == shared_space && (iterate.resting != nullptr) == has_resting_regions &&
           !iterate.works && !circle.empty() && iterate.probes.all() == probes.all() &&
           (openings == Openings::covered || iterate.openings == Openings::unread);
  }

  Matrix
  Adjoints::random_weights(const Index n_rows, const Index n_columns, const Index seed) const
  {
    Matrix weights = random_phases(n_rows, n_columns, seed);
    // Equal sizes would let the members of a symmetric problem cancel.
    if (space.domain().medium().is_static())
      std::transform(weights.data(), weights.data() + weights.size(), weights.data(),
                     [](const Complex phase) {
                       return std::copysign(0.8 + std::abs(phase.imag()) / 3, phase.real());
                     });
    return weights;
  }

  void
  Adjoints::add_loads(const Matrix &loads)
  {
    const Index  n = loads.n_columns(), n_sums = std::min(n, most_point_sums);
    const Index  first   = add_sums(Kind::reciprocal, n_sums);
    const Matrix weights = random_weights(n, 1, 2);
    Matrix       sums(loads.n_rows(), n_sums);
    for (Index k = 0; k < n; ++k)
      add(weights(k, 0), loads.view().columns(k, 1), sums.view().columns(k % n_sums, 1));
    for (Index sum = 0; sum < n_sums; ++sum)
      all[first + sum].functional = entries_of(sums.view().columns(sum, 1));
  }

  void
  Adjoints::add_results(const Perturbation &perturbation)
  {
    const Disc disc = enclosing_disc(space.domain().network_discs());
    for (Index k = 0; k < n_circle_points; ++k)
      circle.push_back(disc.centre +
                       std::polar(circle_ratio * disc.radius,
                                  2 * pi * (static_cast<double>(k) + 0.3) / n_circle_points));

    add_tips();
    add_points(chosen_probes(), Kind::probe_displacement, Kind::probe_stress);
    add_points(circle, Kind::distant_displacement, Kind::distant_stress);
    if (openings == Openings::covered)
      add_openings(perturbation);
  }

  Index
  Adjoints::add_sums(const Kind kind, const Index n)
  {
    all.insert(all.end(), n, {kind, {}});
    return all.size() - n;
  }

  void
  Adjoints::add_tips()
  {
    const Domain                                     &domain = space.domain();
    std::vector<std::pair<Index, const Basis::Tip *>> tips;
    std::vector<Disc>                                 places;
    for (Index network = 0; network < space.n_networks(); ++network)
      for (const Basis::Tip &tip : space.basis(network).crack_tips())
        {
          tips.emplace_back(network, &tip);
          places.push_back({domain.arcs[tip.arc].point(tip.t), 0});
        }
    if (tips.empty())
      return tip_neighbourhoods.push_back(all_places);

    // In the order of the tree, neighbours go to different sums.
    const DiscTree tree(places, most_tips_in_neighbourhood);
    const Index    c       = domain.n_components();
    const Index    n_sums  = std::min(c * tips.size(), most_tip_sums);
    const Index    first   = add_sums(Kind::intensity, n_sums);
    const Matrix   weights = random_weights(c * tips.size(), 1, 0);
    for (Index k = 0; k < c * tips.size(); ++k)
      {
        const auto [network, tip] = tips[tree.order()[k / c]];
        for (const auto &[function, amplitude] : tip->amplitudes)
          all[first + k % n_sums].functional.emplace_back(
            space.offset(network) + c * function + k % c,
            weights(k, 0) * amplitude * space.basis(network).scales()[function]);
      }

    std::vector<std::vector<Index>> by_leaf(tree.clusters().size());
    for (Index k = 0; k < elements.size(); ++k)
      {
        Nearest nearest;
        find_nearest(tree, places, 0, space.element(elements[k]).curve().point(0), nearest);
        by_leaf[nearest.leaf].push_back(k);
      }
    std::copy_if(by_leaf.begin(), by_leaf.end(), std::back_inserter(tip_neighbourhoods),
                 [](const auto &neighbourhood) { return !neighbourhood.empty(); });
  }

  std::vector<Planar>
  Adjoints::chosen_probes() const
  {
    // Each with its least distance from an element, over that element's length.
    std::vector<std::pair<double, Planar>> ranked(probes.all().size());
    parallel_for(ranked.size(), [&](const Index k) {
      const Planar point = probes.all()[k];
      ranked[k]          = {infinity, point};
      for (const Index element : elements)
        if (const Curve &curve = space.element(element).curve();
            gap(curve.disc(), {point, 0}) < curve.length())
          if (const Projection foot = project(curve, point - curve.origin());
              foot.distance < ranked[k].first * curve.length())
            {
              const Planar normal =
                normal_of(curve.velocity(foot.t)) / magnitude(curve.velocity(foot.t));
              const double height = dot(normal, point - curve.point(foot.t));
              const double side =
                std::abs(height) > contact_distance(curve) ?
                  std::copysign(1., height) :
                  space.domain().geometry->holes.solid_side(space.element(element).placement().arc);
              const double standoff =
                std::max(least_standoff * curve.length(), Probes::least_distance(curve));
              ranked[k] = {foot.distance / curve.length(),
                           foot.distance < standoff ? point + side * standoff * normal : point};
            }
    });
    std::stable_sort(ranked.begin(), ranked.end(),
                     [](const auto &a, const auto &b) { return a.first < b.first; });

    std::vector<Planar> chosen;
    const Index         stride = ranked.size() / std::max<Index>(probes.sample().size(), 1);
    for (Index k = 0; k < ranked.size(); ++k)
      if ((k < most_near_probes && ranked[k].first < infinity) || k % stride == 0)
        chosen.push_back(ranked[k].second);
    return chosen;
  }

  void
  Adjoints::add_points(const std::vector<Planar> &points,
                       const Kind                 displacement,
                       const Kind                 stress)
  {
    // By reciprocity, a displacement is the load of a point force, and a traction that of an
    // opening.
    const Domain              &domain = space.domain();
    const Index                c      = domain.n_components();
    const Index                n_sums = std::min(c * points.size(), most_point_sums);
    const std::array<Index, 2> first{{add_sums(displacement, n_sums), add_sums(stress, n_sums)}};
    const Matrix               weights = random_weights(c * points.size(), 3, 1);

    parallel_for(n_sums, [&](const Index sum) {
      Matrix functionals(space.size(), first.size());
      for (Index k = sum; k < c * points.size(); k += n_sums)
        for (const Index number : elements)
          {
            const Element &element = space.element(number);
            const Index    network = space.network_of_element(number);
            for_each_rule(
              element, {points[k / c]}, domain.medium().wavenumber(), accuracy,
              [&](const ElementRule &rule) {
                const Index n = rule.t.size();
                Matrix      planes(n, c * c);
                for (Index variant = 0; variant < 3; ++variant)
                  {
                    Nodes target;
                    target.push_back(points[k / c] - element.curve().origin(),
                                     variant == 1 ? 1 : imaginary_unit);
                    domain.kernel.interact(variant == 0 ? SourceKind::force : SourceKind::opening,
                                           target, 0, element.kind(), rule.nodes, planes.data());
                    Matrix trace(n, c);
                    add(weights(k, variant) / (variant == 0 ? 1 : domain.medium().mu),
                        planes.view().columns(k % c * c, c), trace);
                    add_integrals(space.basis(network), number - space.first_element(network), rule,
                                  trace, &functionals(space.offset(network), variant == 0 ? 0 : 1));
                  }
              });
          }
      for (Index kind = 0; kind < first.size(); ++kind)
        all[first[kind] + sum].functional = entries_of(functionals.view().columns(kind, 1));
    });
  }

  void
  Adjoints::add_openings(const Perturbation &perturbation)
  {
    // In each neighbourhood, the edges that a perturbation moves the most go to different sums.
    std::vector<std::vector<std::pair<double, Index>>> chosen;
    Index                                              n_sums = 0;
    for (const std::vector<Index> &neighbourhood : tip_neighbourhoods)
      {
        std::map<Index, std::pair<double, Index>> by_edge;
        for (const Index k : neighbourhood)
          if (const double moved = perturbation.opening(Perturbation::compression, elements[k]);
              moved > 0)
            {
              // Among panels that move alike, the longest has the smoothest adjoint.
              const Element &element         = space.element(elements[k]);
              const auto [begin, end]        = element.placement().span;
              std::pair<double, Index> &best = by_edge[element.placement().edge];
              best = std::max(best, {moved * std::sqrt(end - begin), elements[k]});
            }
        std::vector<std::pair<double, Index>> &ranked = chosen.emplace_back();
        for (const auto &entry : by_edge)
          ranked.push_back(entry.second);
        std::sort(ranked.rbegin(), ranked.rend());
        ranked.resize(std::min(ranked.size(), most_opening_sums));
        n_sums = std::max(n_sums, ranked.size());
      }

    const Index  c = space.domain().n_components(), first = add_sums(Kind::opening, n_sums);
    const Matrix weights = random_weights(c, space.domain().graph.edges.size(), 5);
    for (const std::vector<std::pair<double, Index>> &ranked : chosen)
      for (Index sum = 0; sum < ranked.size(); ++sum)
        {
          const Index        e    = ranked[sum].second;
          const ElementRule &rule = space.element(e).rule(3);
          space.for_each_link(e, [&](const Index shape, const Index unknown, const double factor) {
            for (Index j = 0; shape < rule.values.n_columns() && j < rule.t.size(); ++j)
              for (Index a = 0; a < c; ++a)
                all[first + sum].functional.emplace_back(
                  unknown + a, weights(a, space.edge_of(e)) * factor * rule.values(j, shape) / 2.);
          });
        }
  }
} // namespace arcwave::internal
