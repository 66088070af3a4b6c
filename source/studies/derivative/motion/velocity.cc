#include "studies/derivative/motion/velocity.h"

#include "base/errors.h"
#include "base/spectral/resolution.h"
#include "base/spectral/transform.h"

#include <algorithm>

namespace arcwave::internal
{
  namespace
  {
    constexpr Index fewest_samples = 16, most_samples = 4096;

    /// Over the largest speed. A function of t on a short piece magnifies the rounding of t.
    constexpr double least_speed = 16 * epsilon, most_noise = 1e-9;

    /// So many points between the samples must confirm a series.
    constexpr Index n_checks = 64;

    /// The first step and the longest, over the size of the parameter or 1.
    constexpr double first_step = 1e-6, longest_step = 1e-3;
    /// A step that moves the arcs by less of the best way is lengthened, if it can be.
    constexpr double shortest_way = 0.03;
    /// A step is changed by at most this factor at a time, and at most so often.
    constexpr double largest_change = 1e4;
    constexpr int    most_attempts  = 12;

    /// The error of a central difference is about the square of the second difference over the
    /// first. Above this share, half of the step takes it away.
    constexpr double negligible_bend = 3e-5;

    /// Most parameters move arcs in straight lines, and then a step this much longer has more
    /// digits. An intensity factor needs them, since it magnifies the last modes of a curve.
    constexpr double straight_step_ratio = 300;

    /// Two steps must agree to this share, beyond what their bend explains. Their ratio is no
    /// simple fraction, so that coordinates which are rounded cannot err alike in both.
    constexpr double agreed_within = 3e-4, checking_step_ratio = 0.618;

    using Arcs = std::vector<ArcDefinition>;

    void
    drop_noise(Series &series, const double noise)
    {
      while (!series.empty() && magnitude(series.back()) <= noise)
        series.pop_back();
    }

    Series
    sample_piece(const std::function<Planar(double)> &field, const double speed)
    {
      for (Index n = fewest_samples; n <= most_samples; n *= 2)
        {
          std::vector<Complex> values(n);
          std::transform(ChebyshevNodes::of_size(n).t.begin(), ChebyshevNodes::of_size(n).t.end(),
                         values.begin(), field);
          Series              series = ChebyshevTransform(n).interpolate(values.data());
          std::vector<double> sizes(n);
          std::transform(series.begin(), series.end(), sizes.begin(), magnitude);
          const double largest = std::max(speed, envelope(sizes, 0, n));
          if (const auto resolution = resolve(sizes, least_speed * largest, most_noise * largest))
            {
              series.resize(resolution->n_modes);
              Index k = 0;
              for (double s = -1; k <= n_checks && magnitude(field(s) - evaluate(series, s)) <=
                                                     10 * most_noise * largest;
                   s += 2. / n_checks)
                ++k;
              if (k > n_checks)
                return series;
            }
        }
      reject("is not smooth between the corners, or too wavy for ", most_samples,
             " Chebyshev modes");
    }

    bool
    are_alike(const Arcs &a, const Arcs &b)
    {
      return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                        [](const auto &one, const auto &other) {
                          return one.pieces.size() == other.pieces.size() &&
                                 one.condition.type == other.condition.type;
                        });
    }

    struct Term
    {
      double      factor;
      const Arcs *arcs;
    };

    /// The sum of the factors times the chords from `arcs` to each of the others.
    VelocityDefinition
    combined(const Arcs &arcs, const std::vector<Term> &terms)
    {
      VelocityDefinition sum;
      for (Index arc = 0; arc < arcs.size(); ++arc)
        {
          std::vector<Series> &pieces = sum.pieces.emplace_back(arcs[arc].pieces.size());
          for (Index piece = 0; piece < pieces.size(); ++piece)
            {
              const Curve &from   = *arcs[arc].pieces[piece];
              Series      &series = pieces[piece];
              double       noise  = 0;
              for (const auto &[factor, others] : terms)
                {
                  const Curve &to    = *(*others)[arc].pieces[piece];
                  Series       chord = to.series();
                  chord.resize(std::max(chord.size(), from.series().size()));
                  std::transform(from.series().begin(), from.series().end(), chord.begin(),
                                 chord.begin(),
                                 [](const Planar a, const Planar b) { return b - a; });
                  chord[0] += to.origin() - from.origin();
                  series.resize(std::max(series.size(), chord.size()));
                  for (Index m = 0; m < chord.size(); ++m)
                    series[m] += factor * chord[m];
                  noise += 2 * std::abs(factor) * to.uncertainty();
                }
              drop_noise(series, noise);
              sum.noise = std::max(sum.noise, series.empty() ? 0 : noise);
            }
        }
      return sum;
    }

    /// The arcs at both ends of a step.
    struct Step
    {
      Step(const std::function<Arcs(double)> &arcs_at,
           const Arcs                        &arcs,
           const double                       value,
           const double                       wanted)
        : size(value + wanted - value)
        , before(arcs_at(value - size))
        , after(arcs_at(value + size))
      {
        if (!are_alike(arcs, before) || !are_alike(arcs, after))
          reject("the number of arcs or of their corners changes there");
        for (Index arc = 0; arc < arcs.size(); ++arc)
          if (const FaceStiffness &a = before[arc].condition.stiffness,
              &b                     = after[arc].condition.stiffness;
              a.normal != b.normal || a.shear != b.shear)
            reject("a parameter may move arcs, but this changes the stiffness of arc ", arc);
      }

      /// The largest way of an arc, over the one at which rounding and the bend of its way cost
      /// equally many digits.
      double
      way(const Arcs &arcs) const
      {
        double largest = 0;
        for (const Arcs *moved : {&before, &after})
          {
            const VelocityDefinition chords = combined(arcs, {{1, moved}});
            for (Index arc = 0; arc < arcs.size(); ++arc)
              largest = std::max(largest,
                                 chords.speed(arc) /
                                   std::cbrt(square(arcs[arc].length()) *
                                             std::max(chords.noise, epsilon * arcs[arc].length())));
          }
        return largest;
      }

      double
      bend(const Arcs &arcs) const
      {
        return combined(arcs, {{1, &after}, {1, &before}}).speed();
      }

      VelocityDefinition
      central(const Arcs &arcs) const
      {
        return combined(arcs, {{0.5 / size, &after}, {-0.5 / size, &before}});
      }

      /// The speed by which the central differences of two steps differ, beyond their noise.
      double
      discord(const Arcs &arcs, const Step &other) const
      {
        return combined(arcs, {{0.5 / size, &after},
                               {-0.5 / size, &before},
                               {-0.5 / other.size, &other.after},
                               {0.5 / other.size, &other.before}})
          .speed();
      }

      double size;
      Arcs   before, after;
    };

    Step
    suitable_step(const std::function<Arcs(double)> &arcs_at, const Arcs &arcs, const double value)
    {
      const double longest = longest_step * std::max(std::abs(value), 1.);
      double       size =
        first_step *
        std::max(std::abs(value), arcs.empty() ? 1 : std::min(enclosing_disc(arcs).radius, 1.));
      std::string obstacle = "they jump there";
      for (int attempt = 0; attempt < most_attempts && value + size > value; ++attempt)
        try
          {
            Step         step(arcs_at, arcs, value, size);
            const double way = step.way(arcs);
            if (way < 10 && (way > shortest_way || size >= longest))
              return step;
            size = std::min(size / std::clamp(way, 1 / largest_change, largest_change), longest);
          }
        catch (...)
          {
            obstacle = common::current_input_error();
            if (obstacle.empty())
              throw;
            size /= largest_change;
          }
      reject("the arcs have no derivative at its value ", value, ": ", obstacle);
    }

    /// That of a longer step, if it is the same but for the noise of the shorter one.
    std::optional<VelocityDefinition>
    straight_velocity(const std::function<Arcs(double)> &arcs_at,
                      const Arcs                        &arcs,
                      const double                       value,
                      const Step                        &step)
    {
      try
        {
          const Step longer(arcs_at, arcs, value, straight_step_ratio * step.size);
          if (longer.discord(arcs, step) == 0)
            return longer.central(arcs);
        }
      catch (...)
        {
          if (common::current_input_error().empty())
            throw;
        }
      return {};
    }
  } // namespace

  VelocityDefinition
  VelocityDefinition::sampled(const std::vector<ArcDefinition>           &arcs,
                              const std::function<Planar(Index, double)> &field)
  {
    const auto on_piece = [&](const Index arc, const Index piece) {
      return [&, arc, piece](const double s) {
        const double t     = arcs[arc].parameter({piece, s});
        const Planar value = field(arc, t);
        if (!(std::abs(value) <= 1e60))
          reject("is not finite at t = ", t);
        return value;
      };
    };
    VelocityDefinition velocity;
    for (Index arc = 0; arc < arcs.size(); ++arc)
      try
        {
          double speed = 0;
          for (Index piece = 0; piece < arcs[arc].pieces.size(); ++piece)
            speed = std::max(speed, magnitude(on_piece(arc, piece)(0)));
          std::vector<Series> &pieces = velocity.pieces.emplace_back();
          for (Index piece = 0; piece < arcs[arc].pieces.size(); ++piece)
            pieces.push_back(sample_piece(on_piece(arc, piece), speed));
        }
      catch (...)
        {
          if (const std::string cause = common::current_input_error(); !cause.empty())
            reject("the velocity of arc ", arc, " ", cause);
          throw;
        }
    return velocity;
  }

  VelocityDefinition
  VelocityDefinition::differenced(const std::function<std::vector<ArcDefinition>(double)> &arcs_at,
                                  const double                                             value)
  {
    const Arcs         arcs        = arcs_at(value);
    const Step         step        = suitable_step(arcs_at, arcs, value);
    const double       bend        = step.bend(arcs);
    VelocityDefinition central     = step.central(arcs);
    const double       way         = step.size * central.speed();
    const bool         is_straight = bend <= negligible_bend * way + 10 * step.size * central.noise;
    if (const auto exact =
          is_straight ? straight_velocity(arcs_at, arcs, value, step) : std::nullopt)
      return *exact;
    if (way > 0 && step.way(arcs) > shortest_way &&
        step.discord(arcs, Step(arcs_at, arcs, value, checking_step_ratio * step.size)) >
          (agreed_within + square(bend / way)) * central.speed() + 10 * central.noise)
      reject("the arcs have no derivative at its value ", value,
             ": their way is rough, as if they were computed in single precision");
    if (is_straight)
      return central;

    // Half of the step leaves a quarter of the bend, and of the error.
    const Step half(arcs_at, arcs, value, step.size / 2);
    if (half.bend(arcs) > 0.4 * bend && bend > 0.1 * way)
      reject("the arcs have no derivative at its value ", value, ": their way has a corner there");
    const double finer = 2 / (3 * half.size), coarser = 1 / (6 * step.size);
    return combined(arcs, {{finer, &half.after},
                           {-finer, &half.before},
                           {-coarser, &step.after},
                           {coarser, &step.before}});
  }

  double
  VelocityDefinition::speed(const Index arc) const
  {
    double largest = 0;
    for (const Series &series : pieces[arc])
      {
        double sum = 0;
        for (const Complex coefficient : series)
          sum += magnitude(coefficient);
        largest = std::max(largest, sum);
      }
    return largest;
  }

  double
  VelocityDefinition::speed() const
  {
    double largest = 0;
    for (Index arc = 0; arc < pieces.size(); ++arc)
      largest = std::max(largest, speed(arc));
    return largest;
  }
} // namespace arcwave::internal
