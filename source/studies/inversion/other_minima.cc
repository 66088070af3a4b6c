#include "studies/inversion/other_minima.h"

#include "solver/access.h"
#include "studies/derivative/motion/velocity.h"

namespace arcwave::internal
{
  namespace
  {
    /// Other minima are sought at so many places on each side, which are a third of a wavelength
    /// apart, until the sum of squares has risen by this factor.
    constexpr int    usual_places = 5;
    constexpr double place_phase = 2 * pi / 3, highest_barrier = 2;
    /// Another minimum is taken if it is better by so many variances of the noise: three
    /// deviations.
    constexpr double sure_gain = 9;
    /// One that is worse by less than the square of this, in the variance of the weights, is a
    /// rival. It is then kept within so many standard deviations.
    constexpr double rival_deviations = 2.5;
    /// A side is one basin if the sum rises to its end by this share of what its present curvature
    /// predicts. A periodic one would rise by about a twentieth.
    constexpr double basin_share = 0.25;
    /// The places are solved to this share of the residuals, or to the loosest tolerance there is.
    constexpr double scouting_share = 0.5, loosest_tolerance = 0.1;

    /// The places on each side of the present value of a parameter at which minima are sought.
    struct Outlook
    {
      double spacing  = 0;
      int    n_places = 0;
      /// A side ends where the sum of squares has risen by this factor.
      double barrier = infinity;
    };

    /// What one place shows.
    struct Sighting
    {
      bool is_barred = true;
      /// The least sum that it promises within half a spacing, and the parameter's value there.
      double sum = infinity, value = 0;
    };

    /// The sum of squares at the minimum that a search is near to.
    double
    promised_squares(const Search &search)
    {
      return std::max(search.present.comparison.squares - search.present.posterior().outer_gain(),
                      0.);
    }

    /// The change of a parameter that moves the arcs by a radian of a wave.
    double
    radian(const Search &search, const unsigned int varied, const double wavenumber)
    {
      return 1 / (wavenumber * Access::definition(search.present.trial.velocities[varied]).speed());
    }

    /// The sum of the squares of the echoes that see a parameter, or 0 if the noise hides them.
    double
    echo_squares(const Search &search, const unsigned int varied, const double wavenumber)
    {
      const double change = radian(search, varied, wavenumber),
                   seen   = change < infinity ?
                              search.present.comparison.curvature(varied, varied) * square(change) :
                              0;
      return seen > search.present.residual_variance() ? seen : 0;
    }

    Sighting
    sight(Search            &search,
          const Stage       &stage,
          const unsigned int varied,
          const Outlook     &outlook,
          const int          place)
    {
      const FitEstimate  &present    = search.present;
      std::vector<double> parameters = present.trial.parameters;
      parameters[varied] += place * outlook.spacing;
      const auto found = search.try_out(stage, [&] {
        FitEstimate scout           = search.moved_to(parameters, varied);
        scout.trial.rough_tolerance = std::clamp(
          scouting_share * std::sqrt(promised_squares(search) / present.comparison.signal_squares),
          epsilon, loosest_tolerance);
        return scout;
      });
      if (!found)
        return {};
      const Posterior there = found->posterior();
      const double    unit = there.units[0], slope = there.outer.gradient(0, 0) / unit,
                   bend = there.outer.curvature(0, 0) / square(unit),
                   sum  = there.outer.squares - there.inner_gain,
                   step = bend > 0 ?
                            std::clamp(-slope / bend, -outlook.spacing / 2, outlook.spacing / 2) :
                            0;
      return {sum > outlook.barrier * present.posterior().outer.squares,
              sum + step * (2 * slope + step * bend), parameters[varied] + step};
    }

    /// What the places along a parameter show, the present one first.
    std::vector<Sighting>
    survey(Search &search, const Stage &stage, const unsigned int varied, const Outlook &outlook)
    {
      const FitEstimate    &present = search.present;
      const Posterior       here    = present.posterior();
      std::vector<Sighting> all{{false, here.outer.squares, present.trial.parameters[varied]}};
      const int             n = outlook.n_places;
      if (n == 0)
        return all;
      // The farthest places show whether a side is one basin, and which side is the more hopeful.
      std::array<std::pair<int, Sighting>, 2> ends{{{-1, sight(search, stage, varied, outlook, -n)},
                                                    {1, sight(search, stage, varied, outlook, n)}}};
      if (ends[1].second.sum < ends[0].second.sum)
        std::swap(ends[0], ends[1]);

      const double predicted_rise =
        here.outer.curvature(varied, varied) * square(n * outlook.spacing / here.units[varied]);
      const unsigned int first   = search.n_steps;
      const auto         look_at = [&](const int place) {
        return search.is_spent(first) ? Sighting() : sight(search, stage, varied, outlook, place);
      };
      double least = all[0].sum - sure_gain * present.residual_variance();
      for (const auto &[side, end] : ends)
        {
          if (const double share = (end.sum - all[0].sum) / predicted_rise;
              n >= usual_places && !end.is_barred && share >= basin_share)
            {
              search.curvature_shares[varied] = std::min(search.curvature_shares[varied], share);
              continue;
            }
          // A side goes on beyond each better place.
          int        last = n, place = 1;
          const auto note = [&](const Sighting &seen, const int where) {
            if (!seen.is_barred)
              all.push_back(seen);
            if (!seen.is_barred && seen.sum < least)
              {
                least = seen.sum;
                last  = std::max(last, where + n);
              }
            return !seen.is_barred;
          };
          while (place < n && note(look_at(side * place), place))
            ++place;
          if (note(end, n))
            {
              for (int inner = n - 1; inner > place && note(look_at(side * inner), inner);)
                --inner;
              for (place = n + 1; place <= last && note(look_at(side * place), place);)
                ++place;
            }
          // The minima of a pulse fall towards the true one, so only one side can have better ones.
          if (least < all[0].sum - square(rival_deviations) * present.weights.variance &&
              last > n + 1)
            break;
        }
      return all;
    }

    /// Descends from another value of a parameter, and stays there if that is surely better.
    void
    try_minimum(Search &search, const Stage &stage, const unsigned int varied, const double value)
    {
      std::vector<double> parameters = search.present.trial.parameters;
      parameters[varied]             = value;
      std::optional<FitEstimate> start =
        search.try_out(stage, [&] { return search.moved_to(parameters); });
      if (!start)
        return;
      Search other  = search.branch();
      other.present = std::move(*start);
      other.settle(stage);
      other.descend(stage, false);
      search.n_steps = other.n_steps;
      if (promised_squares(other) <
          promised_squares(search) - sure_gain * search.present.residual_variance())
        search.adopt(std::move(other));
    }

    /// Returns whether no rival is left.
    bool
    go_to_better_minima(Search                                     &search,
                        const Stage                                &stage,
                        const std::function<Outlook(unsigned int)> &outlook_of)
    {
      const unsigned int first   = search.n_steps;
      bool               is_sure = true;
      search.least_deviations.assign(search.least_deviations.size(), 0);
      search.curvature_shares.assign(search.curvature_shares.size(), 1);
      for (unsigned int varied = 0; varied < search.least_deviations.size() &&
                                    !search.is_blocked() && !search.is_spent(first);
           ++varied)
        {
          const Outlook               outlook  = outlook_of(varied);
          const std::vector<Sighting> all      = survey(search, stage, varied, outlook);
          const auto                  is_rival = [&](const Sighting &seen, const double sum) {
            return std::abs(seen.value - search.present.trial.parameters[varied]) >
                     outlook.spacing &&
                   seen.sum < sum + square(rival_deviations) * search.present.weights.variance;
          };
          // A rival may well win once the other parameters follow.
          Sighting best;
          for (const Sighting &seen : all)
            if (seen.sum < best.sum && is_rival(seen, all[0].sum))
              best = seen;
          if (!best.is_barred)
            try_minimum(search, stage, varied, best.value);
          for (const Sighting &seen : all)
            if (outlook.n_places > 0 && is_rival(seen, std::min(all[0].sum, best.sum)))
              {
                is_sure = false;
                search.least_deviations[varied] =
                  std::max(search.least_deviations[varied],
                           std::abs(seen.value - search.present.trial.parameters[varied]) /
                             rival_deviations);
              }
        }
      return is_sure;
    }
  } // namespace

  bool
  look_around(Search &search, const Stage &stage, const double wavenumber)
  {
    bool       sees_all = true;
    const bool is_sure  = go_to_better_minima(search, stage, [&](const unsigned int varied) {
      // Echoes that would bar the first place outweigh the residuals, and cannot be a period off.
      const double seen = echo_squares(search, varied, wavenumber);
      sees_all &= seen > 0;
      return seen > 0 &&
                 seen * square(place_phase) <= (highest_barrier - 1) * promised_squares(search) ?
                Outlook{place_phase * radian(search, varied, wavenumber), usual_places,
                       highest_barrier} :
                Outlook();
    });
    return is_sure && sees_all && !search.is_blocked();
  }

  void
  look_within(Search                    &search,
              const Stage               &stage,
              const double               wavenumber,
              const std::vector<double> &reaches)
  {
    go_to_better_minima(search, stage, [&](const unsigned int varied) {
      const double spacing = place_phase * radian(search, varied, wavenumber);
      return echo_squares(search, varied, wavenumber) > 0 ?
               Outlook{spacing, static_cast<int>(
                                  std::min<double>(reaches[varied] / spacing, 2 * usual_places))} :
               Outlook();
    });
  }
} // namespace arcwave::internal
