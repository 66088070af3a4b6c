#pragma once

#include "kernels/radial_functions.h"

#include <atomic>
#include <memory>
#include <optional>

namespace arcwave::internal
{
  /// One set of radial functions as piecewise polynomials, accurate to rounding.
  ///
  /// With u = r times scale(), each octave below u = 1 is a chapter, which follows the singularity
  /// at 0, and each unit above it is one, which follows the oscillation. A chapter has 16 equal
  /// intervals and is computed when first used, so nobody needs to know the range of r in advance.
  /// A static medium has no chapters, but a static_law(). The potentials depend on the frequency
  /// only through u, so their chapters pass from one problem to the next of the same moduli.
  class RadialTable
  {
  public:
    static constexpr Index n_terms               = 10;
    static constexpr Index intervals_per_chapter = 16;
    static constexpr Index n_octaves             = 256;
    static constexpr Index n_chapters            = n_octaves + 4096;

    /// The monomial coefficients in x, which spans [-1, 1]. The eight real functions lie side by
    /// side, so that one SIMD instruction advances all of them and nothing is gathered.
    struct alignas(64) Interval
    {
      std::array<std::array<double, 8>, n_terms> coefficients;
    };

    /// In statics the functions are constant + factor f(u), where f(u) is 1 / u to the `power`, or
    /// log u if that is 0.
    struct StaticLaw
    {
      std::array<double, 8> constant, factor;
      int                   power;
    };

    RadialTable(const Medium &medium, RadialSet set);

    double
    scale() const
    {
      return u_per_length;
    }

    const std::optional<StaticLaw> &
    static_law() const
    {
      return law;
    }

    /// The index must be below n_chapters * intervals_per_chapter.
    const Interval &
    interval(const Index index) const
    {
      const Index         number  = index / intervals_per_chapter;
      const TableSegment *chapter = chapters->known[number].load(std::memory_order_acquire);
      return (chapter != nullptr ? *chapter :
                                   chapters->compute(number))[index % intervals_per_chapter];
    }

    /// For the rare distances outside the table.
    Radial
    direct(const double r) const
    {
      return radial_functions(medium, set, r);
    }

  private:
    using TableSegment = std::array<Interval, intervals_per_chapter>;

    struct TableSegments
    {
      TableSegments(const Medium &medium, RadialSet set);
      TableSegments(const TableSegments &) = delete;
      TableSegments &
      operator=(const TableSegments &) = delete;
      ~TableSegments();

      const TableSegment &
      compute(Index number);

      Medium                                                    medium;
      RadialSet                                                 set;
      std::array<std::atomic<const TableSegment *>, n_chapters> known{};
    };

    static std::shared_ptr<TableSegments>
    chapters_for(const Medium &medium, RadialSet set);

    Medium                         medium;
    RadialSet                      set;
    double                         u_per_length;
    std::optional<StaticLaw>       law;
    std::shared_ptr<TableSegments> chapters;
  };
} // namespace arcwave::internal
