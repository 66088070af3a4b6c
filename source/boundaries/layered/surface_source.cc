#include "boundaries/layered/surface_source.h"

#include "base/parallel/threads.h"
#include "base/spectral/legendre.h"
#include "boundaries/layered/mode_sum.h"
#include "kernels/exponentials.h"

namespace arcwave::internal
{
  namespace
  {
    /// The radians of exp(i k x) up to which the shared rule is cheaper than the rays that it
    /// saves.
    constexpr double shared_phase = 300;

    /// On each octave of a ray, this many nodes reach rounding.
    constexpr Index ray_nodes = 14;
    /// The first panel of a ray ends after this many lengths of decay, or this share of the
    /// distance from 0.
    constexpr double first_decay = 6, first_share = 0.25;
    /// At the edge of an element nothing decays, and this many octaves do as well.
    constexpr int most_octaves = 52;

    /// In statics a force's integrand has the pole 1 / k, which stands for an infinite constant
    /// displacement. One more node, next to 0, makes that constant the same for all rules.
    void
    take_finite_part(const Medium &medium, const double end, WavenumberRule &rule)
    {
      Complex excess = -std::log(end * medium.reference_length) / (2 * pi);
      for (Index j = 0; j < rule.size(); ++j)
        excess += rule.weights[j] / rule.modes[j].k;
      const Complex k = square(epsilon) * rule.modes[0].k;
      rule.modes.emplace_back(medium, k);
      rule.weights.push_back(-k * excess);
    }
  } // namespace

  class SurfaceSource::Rays
  {
  public:
    Rays(const SurfaceSource &source,
         const double         start,
         const Index          n_averages,
         const double         accuracy)
      : source(source)
      , start(start)
      , exponent(fading_exponent(accuracy))
      , n_averages(n_averages)
    {}

    /// At the distance x from the source's centre, and at a depth below a face.
    FieldValue
    field(const Index face, const double x, const double depth) const
    {
      const double both_depths =
        depth + source.layered_medium.faces[face].depth({0, source.height});
      FieldValue sum{};
      if (std::sqrt(square(start) - square(source.layered_medium.medium.wavenumber())) *
            both_depths >
          exponent)
        return sum;
      // Each average is a difference between two edges, over 2 i k half_width.
      for (Index edge = 0; edge <= n_averages; ++edge)
        {
          FieldValue part = from_edge(face,
                                      x + source.half_width * (static_cast<double>(n_averages) -
                                                               2. * static_cast<double>(edge)),
                                      depth, both_depths);
          part *= edge != 1 ? 1 : -static_cast<double>(n_averages);
          sum += part;
        }
      return sum;
    }

  private:
    struct Panel
    {
      std::vector<Mode> modes;
      /// By mode and then by `signs`, with the weights.
      std::vector<ModeField> fields;
    };

    /// The ray's stretch up to start 2^octave: all of it, or the last half.
    const Panel &
    panel(const Index face, const bool rises, const int octave, const bool is_first) const
    {
      return panels.get({face, rises, octave, is_first}, [&] {
        const LayeredMedium lone  = source.layered_medium.half_plane(face);
        const GaussRule    &gauss = GaussRule::of_size(ray_nodes);
        const Complex       last  = std::polar(std::ldexp(start, octave), rises ? pi / 4 : -pi / 4),
                      half        = last / (is_first ? 2. : 4.);
        Panel made;
        for (Index j = 0; j < ray_nodes; ++j)
          {
            const Mode &mode =
              made.modes.emplace_back(lone.medium, start + last + half * (gauss.t[j] - 1));
            const Reflection reflection = lone.reflection(mode);
            for (const double sign : signs)
              {
                Complex weight = gauss.weights[j] * half / (2 * pi);
                for (Index k = 0; k < n_averages; ++k)
                  weight /= 2 * sign * source.half_width * imaginary_unit * mode.k;
                const Amplitude amplitude = source.first_amplitudes(mode, reflection, sign)[face];
                made.fields.push_back(mode.field(lone.medium, lone.faces[0], sign,
                                                 AmplitudeMap::scalar(weight)(amplitude)));
              }
          }
        return made;
      });
    }

    FieldValue
    from_edge(const Index face, const double x, const double depth, const double both_depths) const
    {
      const double distance =
        std::max(start * std::hypot(x, both_depths), std::ldexp(1., -most_octaves));
      const int first = std::ilogb(std::min(first_decay / distance, first_share)),
                last  = std::ilogb(std::sqrt(2.) * exponent / distance) + 1;
      FieldValue sum{};
      for (const Index s : {0, 1})
        for (int octave = first; octave <= last; ++octave)
          {
            const Panel &nodes = panel(face, signs[s] * x >= 0, octave, octave == first);
            std::array<Profile, ray_nodes> down;
            std::array<Complex, ray_nodes> along;
            profiles(nodes.modes.data(), ray_nodes, depth, down.data());
            for (Index j = 0; j < ray_nodes; ++j)
              along[j] = signs[s] * x * imaginary_unit * nodes.modes[j].k;
            exponentiate(along.data(), ray_nodes);
            for (Index j = 0; j < ray_nodes; ++j)
              sum += nodes.fields[2 * j + s].at(down[j], along[j]);
          }
      return sum;
    }

    const SurfaceSource &source;
    double               start;
    /// Terms are nil once they have faded by its exponential.
    double                                           exponent;
    Index                                            n_averages;
    Cache<std::tuple<Index, bool, int, bool>, Panel> panels;
  };

  SurfaceSource::SurfaceSource(const LayeredMedium &layered_medium,
                               const double         y,
                               const Amplitude     &load,
                               const double         half_width)
    : layered_medium(layered_medium)
    , height(y)
    , load(load)
    , half_width(half_width)
  {}

  std::shared_ptr<const SurfaceSource>
  SurfaceSource::force(const LayeredMedium &layered_medium, const double y, const Amplitude &force)
  {
    return std::make_shared<const SurfaceSource>(layered_medium, y, force, 0);
  }

  std::shared_ptr<const SurfaceSource>
  SurfaceSource::element(const LayeredMedium &layered_medium, const double width)
  {
    return std::make_shared<const SurfaceSource>(layered_medium, layered_medium.faces[0].level,
                                                 Amplitude{{0, -1}}, width / 2);
  }

  std::vector<Planar>
  SurfaceSource::singular_points(const double x) const
  {
    if (half_width == 0)
      return {{x, height}};
    return {{x - half_width, height}, {x + half_width, height}};
  }

  FaceAmplitudes
  SurfaceSource::first_amplitudes(const Mode       &mode,
                                  const Reflection &reflection,
                                  const double      sign) const
  {
    if (half_width > 0)
      return {{reflection.compliance.towards(sign)(load), {}}};
    FaceAmplitudes first{};
    for (Index face = 0; face < layered_medium.faces.size(); ++face)
      {
        const FreeFace &own     = layered_medium.faces[face];
        const Profile   profile = mode.profile(own.depth({0, height}));
        Amplitude       moments{};
        for (Index j = 0; j < layered_medium.medium.n_components(); ++j)
          {
            Amplitude unit{};
            unit[j] = 1;
            const Amplitude u =
              mode.field(layered_medium.medium, own, -sign, unit).at(profile, 1).displacement;
            moments[j] = load[0] * u[0] + load[1] * u[1];
          }
        first[face] = reflection.first_echo.towards(sign)(moments);
      }
    return first;
  }

  std::vector<FieldValue>
  SurfaceSource::averaged_fields(const std::vector<double> &positions,
                                 const Planar               origin,
                                 const std::vector<Planar> &points,
                                 const Index                n_averages,
                                 const bool                 with_gradient,
                                 const double               accuracy) const
  {
    if (points.empty())
      return {};
    const Medium &medium     = layered_medium.medium;
    const auto [left, right] = std::minmax_element(positions.begin(), positions.end());
    const double     margin  = static_cast<double>(n_averages) * half_width;
    const Separation separation(layered_medium.faces,
                                {{*left - margin, height}, {*right + margin, height}},
                                Box::around(origin, points));

    // Beyond the rule, all but the first echo must have faded on the way across a plate.
    Separation across  = separation;
    across.least_depth = layered_medium.thickness();
    const double open_end =
      std::max({WavenumberRule::least_open_end(layered_medium, accuracy),
                across.last_wavenumber(medium, accuracy),
                shared_phase / std::max(separation.width + separation.greatest_depth,
                                        epsilon * medium.reference_length)});
    const double   end = std::min(open_end, separation.last_wavenumber(medium, accuracy));
    WavenumberRule rule(
      layered_medium, separation, end, [](double /*k*/) { return 1.; }, accuracy);
    if (medium.is_static())
      take_finite_part(medium, end, rule);

    const double centre = (*left + *right) / 2;
    ModeSum      sum(layered_medium, centre);
    for (Index j = 0; j < rule.size(); ++j)
      {
        const Mode      &mode       = rule.modes[j];
        const Reflection reflection = layered_medium.reflection(mode);
        Complex          weight     = rule.weights[j];
        for (Index k = 0; k < n_averages; ++k)
          weight *= std::sin(mode.k * half_width) / (mode.k * half_width);
        std::array<FaceAmplitudes, 2> amplitudes;
        for (const Index s : {0, 1})
          {
            amplitudes[s] =
              reflection.reverberate(signs[s], first_amplitudes(mode, reflection, signs[s]));
            for (Amplitude &amplitude : amplitudes[s])
              amplitude = AmplitudeMap::scalar(weight)(amplitude);
          }
        sum.add(mode, amplitudes);
      }
    std::vector<double> shifts = positions;
    for (double &shift : shifts)
      shift -= centre;
    std::vector<FieldValue> values = shifts.size() == 1 ?
                                       sum.evaluate(origin, points, with_gradient) :
                                       sum.evaluate(origin, points, shifts, with_gradient);
    if (end < open_end)
      return values;

    const Rays rays(*this, end, n_averages, separation.accuracy_of_terms(medium, accuracy));
    parallel_for_ranges(values.size(), 16, [&](const Index begin, const Index stop) {
      for (Index k = begin; k < stop; ++k)
        for (Index face = 0; face < (half_width > 0 ? 1 : layered_medium.faces.size()); ++face)
          {
            const Planar point = points[k % points.size()];
            values[k] +=
              rays.field(face, origin.real() - positions[k / points.size()] + point.real(),
                         std::max(layered_medium.faces[face].depth(origin, point), 0.));
          }
    });
    return values;
  }

  std::vector<FieldValue>
  SurfaceSource::fields(const std::vector<double> &positions,
                        const Planar               origin,
                        const std::vector<Planar> &points,
                        const bool                 with_gradient,
                        const double               accuracy) const
  {
    return averaged_fields(positions, origin, points, half_width > 0 ? 1 : 0, with_gradient,
                           accuracy);
  }

  std::vector<Complex>
  SurfaceSource::received(const std::vector<double> &distances, const double accuracy) const
  {
    std::vector<Complex> result;
    for (const FieldValue &value : averaged_fields(
           {0}, {0, height}, {distances.begin(), distances.end()}, 2, false, accuracy))
      result.push_back(-value.displacement[1]);
    return result;
  }

  double
  SurfaceSource::rounding(const double x, const Box &targets) const
  {
    const Separation separation(layered_medium.faces,
                                {{x - half_width, height}, {x + half_width, height}}, targets);
    return epsilon * (10 + layered_medium.guided_limit() * separation.width) *
           separation.cancellation(layered_medium.medium, separation.gap);
  }
} // namespace arcwave::internal
