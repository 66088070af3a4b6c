#include "kernels/radial_table.h"

#include "spectral/chebyshev.h"
#include "spectral/transform.h"

#include <cstring>

namespace arcwave::internal
{
  namespace
  {
    constexpr Index n_terms = RadialTable::n_terms;

    /// Row m holds the monomial coefficients of T_m.
    constexpr auto monomials = [] {
      std::array<std::array<double, n_terms>, n_terms> table{};
      table[0][0] = table[1][1] = 1;
      for (Index m = 2; m < n_terms; ++m)
        for (Index k = 0; k <= m; ++k)
          table[m][k] = (k > 0 ? 2 * table[m - 1][k - 1] : 0) - table[m - 2][k];
      return table;
    }();

    RadialTable::StaticLaw
    static_law_of(const Medium &medium, const RadialSet set)
    {
      const int    power = set == RadialSet::force_stress || set == RadialSet::force_stress_slopes ?
                             1 :
                           set == RadialSet::dipole_stress ? 2 :
                                                             0;
      const Radial at_unit  = radial_functions(medium, set, medium.reference_length),
                   constant = power == 0 ? at_unit : Radial(),
                   factor   = power > 0                    ? at_unit :
                              set == RadialSet::potentials ? radial_limit(medium).log_factors :
                                                             Radial();
      RadialTable::StaticLaw law{{}, {}, power};
      std::memcpy(law.constant.data(), constant.data(), sizeof(Radial));
      std::memcpy(law.factor.data(), factor.data(), sizeof(Radial));
      return law;
    }
  } // namespace

  // Ten terms reach rounding over half a radian of phase, hence 8 radians to a chapter.
  RadialTable::RadialTable(const Medium &medium, const RadialSet set)
    : medium(medium)
    , set(set)
    , u_per_length(medium.is_static() ? 1 / medium.reference_length : medium.wavenumber() / 8)
    , law(medium.is_static() ? std::optional(static_law_of(medium, set)) : std::nullopt)
    , chapters(law ? 0 : n_chapters)
  {}

  RadialTable::~RadialTable()
  {
    for (const auto &chapter : chapters)
      delete chapter.load();
  }

  const RadialTable::Chapter &
  RadialTable::compute_chapter(const Index number) const
  {
    const bool   octave = number < n_octaves;
    const double begin  = octave ? std::ldexp(1., -static_cast<int>(n_octaves - number)) :
                                   static_cast<double>(number - n_octaves + 1);
    const double width  = (octave ? begin : 1) / intervals_per_chapter;
    const std::vector<double> &nodes = ChebyshevNodes::of_size(n_terms).t;
    ChebyshevTransform         transform(n_terms);

    auto chapter = std::make_unique<Chapter>();
    for (Index i = 0; i < intervals_per_chapter; ++i)
      {
        std::array<std::array<Complex, n_terms>, 4> samples;
        for (Index j = 0; j < n_terms; ++j)
          {
            const Radial values = direct(
              (begin + width * (static_cast<double>(i) + 0.5 * (1 + nodes[j]))) / u_per_length);
            for (Index f = 0; f < values.size(); ++f)
              samples[f][j] = values[f];
          }
        for (Index f = 0; f < samples.size(); ++f)
          {
            const Series series = transform.interpolate(samples[f].data());
            for (Index k = 0; k < n_terms; ++k)
              {
                Complex sum;
                for (Index m = n_terms; m-- > k;)
                  sum += monomials[m][k] * series[m];
                (*chapter)[i].coefficients[k][2 * f]     = sum.real();
                (*chapter)[i].coefficients[k][2 * f + 1] = sum.imag();
              }
          }
      }
    // Two threads may have computed the same chapter. The first to finish is kept.
    const Chapter *winner = nullptr;
    return chapters[number].compare_exchange_strong(winner, chapter.get()) ? *chapter.release() :
                                                                             *winner;
  }
} // namespace arcwave::internal
