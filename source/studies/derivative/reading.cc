#include "studies/derivative/reading.h"

#include "solver/access.h"

#include <map>

namespace arcwave
{
  using namespace internal;

  namespace
  {
    using Kind = ReadingDefinition::Kind;

    ReadingDefinition
    field_reading(const Kind              kind,
                  const dealii::Point<2> &point,
                  const unsigned int      first,
                  const unsigned int      second)
    {
      if (second > 2)
        reject("the axes are 0, 1 and 2, and there is none with the number ", second);
      ReadingDefinition reading{kind,
                                second == 2 ? Polarization::anti_plane : Polarization::in_plane};
      reading.point = to_targets({point})[0];
      reading.axes  = {{first, second}};
      return reading;
    }

    /// The places of values in a list that has each once.
    template <typename Key>
    struct Distinct
    {
      Index
      place(const Key &key)
      {
        const auto [found, is_new] = places.try_emplace(key, keys.size());
        if (is_new)
          keys.push_back(key);
        return found->second;
      }

      std::vector<Key>     keys;
      std::map<Key, Index> places;
    };

    std::pair<double, double>
    key_of(const Planar point)
    {
      return {point.real(), point.imag()};
    }

    Complex
    intensity_factor(const std::vector<CrackTip> &tips, const Receivers::IntensityFactor &wanted)
    {
      const auto tip = std::partition_point(tips.begin(), tips.end(), [&](const CrackTip &one) {
        return std::pair<Index, int>(one.arc, one.t) < std::pair(wanted.arc, wanted.t);
      });
      if (tip == tips.end() || tip->arc != wanted.arc || tip->t != wanted.t)
        reject("no crack has a tip at t = ", wanted.t, " of arc ", wanted.arc);
      return std::array{tip->K_I, tip->K_II, tip->K_III}[wanted.mode];
    }
  } // namespace

  Reading::Reading(const ReadingDefinition &definition)
    : definition(std::make_shared<const ReadingDefinition>(definition))
  {}

  Reading
  Reading::far_field(const Wave wave, const double angle)
  {
    if (!std::isfinite(angle))
      reject("a far field angle is not finite");
    return Reading({Kind::far_field,
                    wave == Wave::SH ? Polarization::anti_plane : Polarization::in_plane, wave,
                    angle});
  }

  Reading
  Reading::rayleigh_wave(const double angle)
  {
    return Reading({Kind::rayleigh_wave, Polarization::in_plane, Wave::P,
                    Access::definition(Load::rayleigh_wave(angle))->rayleigh_sign > 0 ? 0 : pi});
  }

  Reading
  Reading::displacement(const dealii::Point<2> &point, const unsigned int axis)
  {
    return Reading(field_reading(Kind::displacement, point, axis, axis));
  }

  Reading
  Reading::stress(const dealii::Point<2> &point,
                  const unsigned int      first_axis,
                  const unsigned int      second_axis)
  {
    if (first_axis == 2 && second_axis == 2)
      reject("s_zz is no reading; it follows from s_xx and s_yy");
    return Reading(field_reading(Kind::stress, point, std::min(first_axis, second_axis),
                                 std::max(first_axis, second_axis)));
  }

  Reading
  Reading::intensity_factor(const unsigned int arc, const int t, const unsigned int mode)
  {
    if (std::abs(t) != 1 || mode < 1 || mode > 3)
      reject("a tip has t = -1 or 1 and the modes 1, 2 and 3, not t = ", t, " and the mode ", mode);
    ReadingDefinition reading{Kind::intensity_factor,
                              mode == 3 ? Polarization::anti_plane : Polarization::in_plane};
    reading.factor = {0, arc, t, mode - 1};
    return Reading(reading);
  }

  ReadingTable
  internal::to_table(const ConstView results)
  {
    ReadingTable table;
    for (Index load = 0; load < results.n_columns; ++load)
      table.emplace_back(results.column(load), results.column(load) + results.n_rows);
    return table;
  }

  std::vector<Planar>
  internal::points_of(const std::vector<Reading> &readings)
  {
    Distinct<std::pair<double, double>> distinct;
    std::vector<Planar>                 points;
    for (const Reading &reading : readings)
      if (const ReadingDefinition &own = Access::definition(reading);
          own.is_at_point() && distinct.place(key_of(own.point)) == points.size())
        points.push_back(own.point);
    return points;
  }

  ReadingTable
  take_readings(const std::vector<Solution> &solutions, const std::vector<Reading> &readings)
  {
    Distinct<double>                    angles;
    Distinct<std::pair<double, double>> places;
    std::vector<dealii::Point<2>>       points;
    for (const Reading &reading : readings)
      if (const ReadingDefinition &own = Access::definition(reading); own.kind == Kind::far_field)
        angles.place(own.angle);
      else if (own.is_at_point() && places.place(key_of(own.point)) == points.size())
        points.push_back(to_point(own.point));
    const auto patterns =
      far_fields(angles.keys.empty() ? std::vector<Solution>() : solutions, angles.keys);

    ReadingTable table(solutions.size());
    for (Index k = 0; k < solutions.size(); ++k)
      {
        const std::vector<FieldSample> samples = solutions[k].evaluate(points);
        const std::vector<CrackTip>    tips    = solutions[k].tips();
        const auto                     value   = [&](const ReadingDefinition &own) {
          if (own.polarization != solutions[k].polarization())
            reject("reading ", table[k].size(), " is of motion ",
                   own.polarization == Polarization::in_plane ? "in" : "out of",
                                         " the plane, and the solution is not");
          if (own.kind == Kind::far_field)
            {
              const FarField &field = patterns[k][angles.place(own.angle)];
              return own.wave == Wave::P ? field.P : own.wave == Wave::S ? field.S : field.SH;
            }
          if (own.kind == Kind::rayleigh_wave)
            return own.angle == 0 ? solutions[k].rayleigh_waves().right :
                                                          solutions[k].rayleigh_waves().left;
          if (own.kind == Kind::intensity_factor)
            return intensity_factor(tips, own.factor);
          const FieldSample &sample = samples[places.place(key_of(own.point))];
          return own.kind == Kind::stress ? Complex(sample.stress[own.axes[0]][own.axes[1]]) :
                                                                  sample.displacement[own.axes[0]];
        };
        for (const Reading &reading : readings)
          table[k].push_back(value(Access::definition(reading)));
      }
    return table;
  }
} // namespace arcwave
