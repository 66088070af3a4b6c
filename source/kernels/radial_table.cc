#include "kernels/radial_table.h"

#include "base/dense/blas.h"
#include "base/parallel/cache.h"
#include "base/spectral/chebyshev.h"
#include "base/spectral/transform.h"

#include <cstring>
#include <map>
#include <mutex>

namespace arcwave::internal
{
  namespace
  {
    constexpr Index n_terms = RadialTable::n_terms;
    /// The real and imaginary parts of a set.
    constexpr Index n_parts = sizeof(Radial) / sizeof(double);

    /// Ten terms reach rounding over half a radian of phase, which makes so many to a chapter.
    constexpr double chapter_radians = 8;

    /// Row m holds the monomial coefficients of T_m.
    constexpr auto monomials = [] {
      std::array<std::array<double, n_terms>, n_terms> table{};
      table[0][0] = table[1][1] = 1;
      for (Index m = 2; m < n_terms; ++m)
        for (Index k = 0; k <= m; ++k)
          table[m][k] = (k > 0 ? 2 * table[m - 1][k - 1] : 0) - table[m - 2][k];
      return table;
    }();

    /// Hankel functions are dear, so the intervals of a span are cut from one series. So many terms
    /// reach rounding over a chapter: 8 radians, or an octave beside the singularity.
    constexpr Index n_span_terms = 24;

    /// With a larger imaginary share in the wavenumber, the functions and the window of the log
    /// factors fall too steeply for that, and a chapter is cut into several spans.
    constexpr double slight_loss   = 0.1;
    constexpr Index  n_lossy_spans = 4;

    /// Turns a span's Chebyshev coefficients (rows) into the monomial ones of its intervals.
    const RealMatrix &
    cutting_matrix(const Index n_intervals)
    {
      static const Cache<Index, RealMatrix> cache;
      return cache.get(n_intervals, [n_intervals] {
        RealMatrix         result(n_span_terms, n_intervals * n_terms);
        ChebyshevTransform transform(n_terms);
        for (Index degree = 0; degree < n_span_terms; ++degree)
          for (Index i = 0; i < n_intervals; ++i)
            {
              Series member(degree + 1), values;
              member.back() = 1;
              for (const double x : ChebyshevNodes::of_size(n_terms).t)
                values.push_back(evaluate(
                  member,
                  (static_cast<double>(2 * i + 1) + x) / static_cast<double>(n_intervals) - 1));
              const Series series = transform.interpolate(values.data());
              for (Index k = 0; k < n_terms; ++k)
                for (Index m = std::min(n_terms, degree + 1); m-- > k;)
                  result(degree, i * n_terms + k) += monomials[m][k] * series[m].real();
            }
        return result;
      });
    }

    /// Whether its functions are those of the wavenumbers times r alone.
    bool
    is_free_of_scale(const RadialSet set)
    {
      return set == RadialSet::potentials || set == RadialSet::log_factors ||
             set == RadialSet::potential_slopes || set == RadialSet::log_factor_slopes;
    }

    /// The same moduli at the frequency at which u is r. Not even its rounding recalls the given
    /// one.
    Medium
    with_unit_scale(Medium medium)
    {
      medium.inertia             = square(chapter_radians) * std::abs(medium.mu);
      medium.shear_wavenumber    = std::sqrt(medium.inertia / medium.mu);
      medium.pressure_wavenumber = std::sqrt(medium.inertia / medium.p_modulus());
      return medium;
    }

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

  RadialTable::RadialTable(const Medium &medium, const RadialSet set)
    : medium(medium)
    , set(set)
    , u_per_length(medium.is_static() ? 1 / medium.reference_length :
                                        medium.wavenumber() / chapter_radians)
    , law(medium.is_static() ? std::optional(static_law_of(medium, set)) : std::nullopt)
    , chapters(law ? nullptr : chapters_for(medium, set))
  {}

  std::shared_ptr<RadialTable::TableSegments>
  RadialTable::chapters_for(const Medium &medium, const RadialSet set)
  {
    if (!is_free_of_scale(set))
      return std::make_shared<TableSegments>(medium, set);
    static std::mutex                                                                   mutex;
    static std::map<std::pair<RadialSet, Polarization>, std::shared_ptr<TableSegments>> latest;
    const std::lock_guard                                                               lock(mutex);
    std::shared_ptr<TableSegments> &chapters = latest[{set, medium.polarization}];
    if (!chapters || chapters->medium.lambda != medium.lambda || chapters->medium.mu != medium.mu)
      chapters = std::make_shared<TableSegments>(with_unit_scale(medium), set);
    return chapters;
  }

  RadialTable::TableSegments::TableSegments(const Medium &medium, const RadialSet set)
    : medium(medium)
    , set(set)
  {}

  RadialTable::TableSegments::~TableSegments()
  {
    for (const auto &chapter : known)
      delete chapter.load();
  }

  const RadialTable::TableSegment &
  RadialTable::TableSegments::compute(const Index number)
  {
    const bool   octave = number < n_octaves;
    const double begin  = octave ? std::ldexp(1., -static_cast<int>(n_octaves - number)) :
                                   static_cast<double>(number - n_octaves + 1);
    const Index  n_spans =
      medium.shear_wavenumber.imag() > slight_loss * medium.wavenumber() ? n_lossy_spans : 1;
    const double               width   = (octave ? begin : 1) / static_cast<double>(n_spans);
    const RealMatrix          &cutting = cutting_matrix(intervals_per_chapter / n_spans);
    const std::vector<double> &nodes   = ChebyshevNodes::of_size(n_span_terms).t;
    ChebyshevTransform         transform(n_span_terms);

    auto                    chapter = std::make_unique<TableSegment>();
    const BasicView<double> coefficients{reinterpret_cast<double *>(chapter->data()), n_parts,
                                         intervals_per_chapter * n_terms, n_parts};
    static_assert(sizeof(TableSegment) ==
                  sizeof(double) * n_parts * intervals_per_chapter * n_terms);
    for (Index span = 0; span < n_spans; ++span)
      {
        std::array<std::array<Complex, n_span_terms>, n_parts / 2> samples;
        for (Index j = 0; j < n_span_terms; ++j)
          {
            const double u = begin + width * (static_cast<double>(span) + 0.5 * (1 + nodes[j]));
            const Radial values =
              radial_functions(medium, set, u / (medium.wavenumber() / chapter_radians));
            for (Index f = 0; f < values.size(); ++f)
              samples[f][j] = values[f];
          }
        RealMatrix parts(n_parts, n_span_terms);
        for (Index f = 0; f < samples.size(); ++f)
          {
            const Series series = transform.interpolate(samples[f].data());
            for (Index m = 0; m < n_span_terms; ++m)
              {
                parts(2 * f, m)     = series[m].real();
                parts(2 * f + 1, m) = series[m].imag();
              }
          }
        multiply(1., parts, Op::none, cutting, Op::none, 0.,
                 coefficients.columns(span * cutting.n_columns(), cutting.n_columns()));
      }
    // Two threads may have computed the same chapter. The first to finish is kept.
    const TableSegment *winner = nullptr;
    return known[number].compare_exchange_strong(winner, chapter.get()) ? *chapter.release() :
                                                                          *winner;
  }
} // namespace arcwave::internal
