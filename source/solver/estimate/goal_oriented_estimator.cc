#include "solver/estimate/goal_oriented_estimator.h"

#include "base/dense/blas.h"
#include "base/parallel/threads.h"
#include "operators/fields/projection.h"

#include <numeric>

namespace arcwave::internal
{
  namespace
  {
    /// The sums into which results of one kind are gathered. Fewer make the estimate too high, by
    /// up to the number of results in a sum, and each costs a product with the inverse.
    constexpr Index most_tip_sums = 48, most_point_sums = 8;
    /// With more tips than this, each neighbourhood of so many is judged by the elements in it
    /// alone. What that leaves out of a tip's error is made up for by the other tips of its sum.
    constexpr Index most_tips_in_tract = 48;
    constexpr Index most_near_probes = 512, n_circle_points = 8;
    /// The inverse makes several copies of what it is given, so a map's adjoints go in batches.
    constexpr Index most_adjoint_values = 3'000'000;
    /// The radius of the circle, over that of the arcs.
    constexpr double circle_ratio = 1.5;

    /// A probe is moved this share of an element's length away from it. An adjoint has its full
    /// tail by then, and the ends of the elements still cancel in the traction of a dipole.
    constexpr double least_standoff      = 1e-3;
    constexpr double functional_accuracy = 1e-7, size_accuracy = 1e-4;

    /// Covers what the tails of a few modes cannot show. It comes from the random problems of
    /// tests/networks/tolerance.cc.
    constexpr double safety = 2;

    /// The level at which parts must be cut off for their sum to be `target`.
    double
    ceiling_for(std::vector<double> parts, double target)
    {
      std::sort(parts.begin(), parts.end());
      for (Index k = 0; k < parts.size(); target -= parts[k++])
        if (const double share = target / static_cast<double>(parts.size() - k); parts[k] > share)
          return share;
      return infinity;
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

  GoalOrientedEstimator::GoalOrientedEstimator(const Discretization            &space,
                                               const LinearMap                 &inverse,
                                               const Probes                    &probes,
                                               const std::optional<Reciprocal> &reciprocal)
    : space(space)
    , probes(probes)
    , functionals(space.size(), 0)
  {
    const std::vector<Complex> zero(space.size());
    for (Index network = 0; network < space.n_networks(); ++network)
      if (const Index n = space.basis(network).tails(zero.data()).size(); n > 0)
        {
          networks.push_back(network);
          for (Index member = 0; member < n; ++member)
            elements.push_back(space.first_element(network) + member);
        }
    if (networks.empty())
      return;

    if (reciprocal)
      add_loads(*reciprocal);
    else
      add_results();
    const Index batch = std::max<Index>(most_adjoint_values / space.size(), 1);
    for (Index first = 0; first < adjoints.size(); first += batch)
      {
        const Matrix solutions =
          inverse * functionals.view().columns(first, std::min(batch, adjoints.size() - first));
        parallel_for(solutions.n_columns(), [&](const Index k) {
          adjoints[first + k].tails = tails_of(&solutions(0, k));
          adjoints[first + k].norm  = frobenius_norm(solutions.view().columns(k, 1));
        });
      }
  }

  void
  GoalOrientedEstimator::add_loads(const Reciprocal &reciprocal)
  {
    const Index  n = reciprocal.loads.n_columns(), n_sums = std::min(n, most_point_sums);
    const Index  first  = add_columns(Kind::reciprocal, n_sums);
    const Matrix phases = random_phases(n, 1, 2);
    for (Index k = 0; k < n; ++k)
      add(phases(k, 0), reciprocal.loads.view().columns(k, 1),
          functionals.view().columns(first + k % n_sums, 1));
    reciprocal_size = reciprocal.size;
  }

  void
  GoalOrientedEstimator::add_results()
  {
    const Disc disc = enclosing_disc(space.domain().network_discs());
    for (Index k = 0; k < n_circle_points; ++k)
      circle.push_back(disc.centre +
                       std::polar(circle_ratio * disc.radius,
                                  2 * pi * (static_cast<double>(k) + 0.3) / n_circle_points));

    add_tips();
    add_points(chosen_probes(), Kind::probe_displacement, Kind::probe_stress);
    add_points(circle, Kind::distant_displacement, Kind::distant_stress);
  }

  Index
  GoalOrientedEstimator::add_columns(const Kind kind, const Index n)
  {
    adjoints.insert(adjoints.end(), n, {kind, 0, {}});
    functionals.resize_columns(adjoints.size());
    return adjoints.size() - n;
  }

  void
  GoalOrientedEstimator::add_tips()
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
      return;

    // In the order of the tree, neighbours go to different sums.
    const DiscTree tree(places, most_tips_in_tract);
    const Index    c      = domain.n_components();
    const Index    n_sums = std::min(c * tips.size(), most_tip_sums);
    const Index    first  = add_columns(Kind::intensity, n_sums);
    const Matrix   phases = random_phases(c * tips.size(), 1, 0);
    for (Index k = 0; k < c * tips.size(); ++k)
      {
        const auto [network, tip] = tips[tree.order()[k / c]];
        for (const auto &[function, amplitude] : tip->amplitudes)
          functionals(space.offset(network) + c * function + k % c, first + k % n_sums) +=
            phases(k, 0) * amplitude * space.basis(network).scales()[function];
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
  GoalOrientedEstimator::chosen_probes() const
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
                  space.domain().holes.solid_side(space.element(element).placement().arc);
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
  GoalOrientedEstimator::add_points(const std::vector<Planar> &points,
                                    const Kind                 displacement,
                                    const Kind                 stress)
  {
    // By reciprocity, a displacement is the load of a point force, and a traction that of an
    // opening.
    const Domain              &domain = space.domain();
    const Index                c      = domain.n_components();
    const Index                n_sums = std::min(c * points.size(), most_point_sums);
    const std::array<Index, 2> first{
      {add_columns(displacement, n_sums), add_columns(stress, n_sums)}};
    const Matrix phases = random_phases(c * points.size(), 3, 1);

    parallel_for(n_sums, [&](const Index sum) {
      for (Index k = sum; k < c * points.size(); k += n_sums)
        for (const Index number : elements)
          {
            const Element &element = space.element(number);
            const Index    network = space.network_of_element(number);
            for_each_rule(
              element, {points[k / c]}, domain.medium().wavenumber(), functional_accuracy,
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
                    add(phases(k, variant) / (variant == 0 ? 1 : domain.medium().mu),
                        planes.view().columns(k % c * c, c), trace);
                    add_integrals(
                      space.basis(network), number - space.first_element(network), rule, trace,
                      &functionals(space.offset(network), first[variant == 0 ? 0 : 1] + sum));
                  }
              });
          }
    });
  }

  std::vector<Tail>
  GoalOrientedEstimator::tails_of(const Complex *x) const
  {
    std::vector<Tail> tails;
    for (const Index network : networks)
      {
        const std::vector<Tail> own = space.basis(network).tails(x + space.offset(network));
        tails.insert(tails.end(), own.begin(), own.end());
      }
    return tails;
  }

  GoalOrientedEstimator::Sizes
  GoalOrientedEstimator::sizes_of(const Complex      *x,
                                  const Excitation   &excitation,
                                  const ErrorMeasure &measure) const
  {
    if (reciprocal_size)
      {
        Sizes sizes{};
        sizes[static_cast<Index>(Kind::reciprocal)] = *reciprocal_size;
        return sizes;
      }
    const std::vector<Complex> coefficients = space.unscaled(x);
    const Potential            potential(space, coefficients.data(), size_accuracy);
    const Medium              &medium = space.domain().medium();
    const auto [scattered, total] = largest_fields(potential, excitation, medium, probes.sample());
    // The circle may pass through the air, and its functionals are those of the unbounded solid.
    const FieldSize  distant = largest_of(potential.evaluate_unbounded(circle, true), medium);
    constexpr double least   = Probes::deepest_shadow;
    // Sparse arcs send little to the circle, so it has a lower floor.
    return {
      {measure.intensity,
       std::max(std::min(scattered.displacement, total.displacement), least * measure.displacement),
       std::max(std::min(scattered.stress, total.stress), least * measure.stress),
       std::max({distant.displacement, square(least) * measure.displacement,
                 measure.least_field.displacement}),
       std::max({distant.stress, square(least) * measure.stress, measure.least_field.stress})}};
  }

  std::vector<Index>
  GoalOrientedEstimator::all_places() const
  {
    std::vector<Index> all(elements.size());
    std::iota(all.begin(), all.end(), 0);
    return all;
  }

  template <typename Visit>
  void
  GoalOrientedEstimator::for_each_part(const Visit &visit) const
  {
    const std::vector<Index> all = all_places();
    for (const Adjoint &adjoint : adjoints)
      if (adjoint.kind == Kind::intensity)
        for (const std::vector<Index> &neighbourhood : tip_neighbourhoods)
          visit(adjoint, neighbourhood);
      else
        visit(adjoint, all);
  }

  void
  GoalOrientedEstimator::weigh_noise(const Complex           *x,
                                     const std::vector<Tail> &tails,
                                     const Complex           *error,
                                     const Sizes             &sizes,
                                     Verdict                 &verdict) const
  {
    // In a long wave, a net force outweighs a dipole far more at infinity than on the circle.
    const Medium &medium = space.domain().medium();
    const double  phase =
      medium.is_static() || circle.empty() ?
         1 :
         std::min(medium.wavenumber() * magnitude(circle[0] - circle[n_circle_points / 2]), 1.);
    const double largest = largest_magnitude({x, space.size(), 1, space.size()});
    Matrix       changes(adjoints.size(), 1);
    if (error != nullptr)
      changes = product(functionals, Op::transpose, {error, space.size(), 1, space.size()});
    for (Index k = 0; k < adjoints.size(); ++k)
      {
        const Kind   kind = adjoints[k].kind;
        const double size =
          sizes[static_cast<Index>(kind)] * (kind == Kind::distant_displacement ? phase : 1);
        verdict.sensitivity = std::max(verdict.sensitivity, adjoints[k].norm * largest / size);
        verdict.algebraic_error =
          std::max(verdict.algebraic_error, magnitude(changes(k, 0)) / size);
      }
    for_each_part([&](const Adjoint &adjoint, const std::vector<Index> &part) {
      double sum = 0;
      for (const Index k : part)
        sum += tails[k].head * adjoint.tails[k].head;
      verdict.local_sensitivity =
        std::max(verdict.local_sensitivity, sum / sizes[static_cast<Index>(adjoint.kind)]);
    });
  }

  GoalOrientedEstimator::Verdict
  GoalOrientedEstimator::judge(const Complex                       *x,
                               const Complex                       *algebraic_error,
                               const Excitation                    &excitation,
                               const ErrorMeasure                  &measure,
                               const std::function<double(double)> &target_for) const
  {
    Verdict verdict;
    if (networks.empty() || measure.displacement == 0)
      return verdict;
    const Sizes             sizes = sizes_of(x, excitation, measure);
    const std::vector<Tail> tails = tails_of(x);
    weigh_noise(x, tails, algebraic_error, sizes, verdict);
    const double target = target_for(verdict.sensitivity);

    const auto judge_part = [&](const Adjoint &adjoint, const std::vector<Index> &part) {
      std::vector<double> errors(part.size());
      for (Index k = 0; k < part.size(); ++k)
        errors[k] = safety * tails[part[k]].size * adjoint.tails[part[k]].size /
                    sizes[static_cast<Index>(adjoint.kind)];
      const double error = std::accumulate(errors.begin(), errors.end(), 0.);
      if (!(error <= verdict.error))
        {
          verdict.error = error;
          verdict.worst_element =
            elements[part[std::max_element(errors.begin(), errors.end()) - errors.begin()]];
        }
      if (!(error > target && error < infinity))
        return;

      verdict.excesses.resize(space.n_elements());
      const double ceiling = ceiling_for(errors, target);
      for (Index k = 0; k < part.size(); ++k)
        verdict.excesses[elements[part[k]]].include(
          {errors[k] / ceiling, tails[part[k]].decay + adjoint.tails[part[k]].decay});
    };
    // The adjoint of a product is the other solution, and no pair is worse than one with itself.
    if (reciprocal_size)
      judge_part({Kind::reciprocal, 0, tails}, all_places());
    else
      for_each_part(judge_part);
    return verdict;
  }
} // namespace arcwave::internal
