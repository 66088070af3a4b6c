#include "networks/random_network.h"

#include <arcwave/exceptions.h>

namespace arcwave::testing
{
  namespace
  {
    /// Where a needless vertex cuts a curve.
    constexpr double cut = 0.3;

    Planar
    as_planar(const dealii::Tensor<1, 2> &vector)
    {
      return {vector[0], vector[1]};
    }

    std::vector<dealii::Point<2>>
    turned(const std::vector<Planar> &points, const Description &description)
    {
      std::vector<dealii::Point<2>> result;
      result.reserve(points.size());
      for (const Planar point : points)
        result.push_back(as_point(point * std::polar(1., description.rotation)));
      return result;
    }
  } // namespace

  RandomNetwork::RandomNetwork(const Index seed, const bool has_surface)
    : random(seed)
    , unit(random.log_uniform(1e-4, 1e4))
    , material(random_material(random))
    , polarization(random.chance(0.25) ? Polarization::anti_plane : Polarization::in_plane)
    , kind(random.chance(0.15) ? ArcKind::rigid : ArcKind::crack)
  {
    const double phase = random.chance(0.35) ? 0 :
                         random.chance(0.2)  ? random.log_uniform(1e-3, 1) :
                                               random.log_uniform(1, 15);
    omega              = phase / unit / std::abs(material.shear_wavenumber(1));
    if (has_surface)
      add_surface();
    if (kind == ArcKind::crack && random.chance(0.25))
      add_hole();
    for (const auto n = static_cast<Index>(random.uniform(2, 6)); paths.size() < n;)
      try_path();

    probes = {beside_an_arc(1e-4, 0.01), beside_an_arc(0.01, 0.3)};
    for (Index k = 0; k < 3; ++k)
      distant_points.push_back(unit * random.uniform(6, 12) * direction());
    angle = random.uniform(0, 2 * pi);
    if (polarization == Polarization::in_plane)
      wave = random.chance(0.5) ? Wave::P : Wave::S;
    if (omega > 0 && random.chance(0.3))
      source = beside_an_arc(1e-6, 1);
    if (!surface)
      return;

    const double depth = surface->thickness.value_or(HUGE_VAL);
    for (Planar &point : distant_points)
      point.imag(surface->level - std::fmod(std::abs(point.imag()), depth));
    distant_points[1].imag(surface->level);
    const auto on_the_surface = [&] {
      for (;;)
        if (const Planar point(unit * random.uniform(-2, 2), surface->level);
            !arrangement().hole_at(as_point(point)))
          return point;
    };
    probes.push_back(on_the_surface());
    angle /= 2;
    is_rayleigh_wave = wave != Wave::SH && random.chance(0.4);
    if (omega > 0 && (surface->thickness ? !source : random.chance(0.15)))
      source = on_the_surface();
  }

  void
  RandomNetwork::add_surface()
  {
    // The first arc begins at the origin.
    surface.emplace().level = unit * (kind == ArcKind::crack && random.chance(0.5) ? 0 :
                                      random.chance(0.5) ? random.log_uniform(1e-5, 0.1) :
                                                           random.uniform(0.1, 2));
    if (omega == 0 || !random.chance(0.35))
      return;
    surface->thickness = surface->level + unit * random.uniform(0.8, 3);
    material = Material(material.lambda().real(), material.mu().real(), material.density(),
                        random.log_uniform(1e-3, 0.3));
  }

  Arrangement
  RandomNetwork::arrangement() const
  {
    return surface ? Arrangement(arcs({}), *surface) : Arrangement(arcs({}));
  }

  Planar
  RandomNetwork::direction()
  {
    return std::polar(1., random.uniform(0, 2 * pi));
  }

  void
  RandomNetwork::add_hole()
  {
    Path &path          = paths.emplace_back();
    path.is_hole        = true;
    const double radius = unit * random.uniform(0.15, 0.5);
    const Planar axis   = radius * direction();
    const double oval   = random.uniform(0, 0.4);
    path.curve          = [=](const double t) {
      return axis * (std::polar(1., pi * t) + std::polar(oval, -pi * t));
    };
    const double n = random.chance(0.5) ? std::floor(random.uniform(3, 7)) : 0;
    for (Index k = 0; k < static_cast<Index>(n); ++k)
      path.corners.push_back(path.curve(2 * (static_cast<double>(k) + random.uniform(0, 0.4)) / n));
  }

  void
  RandomNetwork::try_path()
  {
    Planar start;
    bool   misses = false;
    if (!paths.empty())
      {
        const std::vector<Arc> earlier = arcs({});
        const Arc             &arc =
          earlier[static_cast<Index>(random.uniform(0, static_cast<double>(earlier.size())))];
        const double t   = random.chance(0.3)                           ? 1 :
                           !arc.corners().empty() && random.chance(0.3) ? arc.corners()[0] :
                                                                          random.uniform(-1, 1);
        misses           = random.chance(0.3);
        const double gap = misses             ? random.log_uniform(1e-6, 1e-2) :
                           random.chance(0.6) ? 0 :
                                                random.uniform(0.05, 0.5);
        start            = as_planar(arc.point(t)) + unit * gap * direction();
        if (surface && random.chance(0.3))
          start = {unit * random.uniform(-1.5, 1.5),
                   surface->level - (random.chance(0.5) ? surface->thickness.value_or(0) : 0)};
      }

    Path         path;
    const double length = unit * random.uniform(0.2, 1.2);
    const Planar axis   = length * direction();
    if (random.chance(0.3))
      {
        const double bend = random.uniform(-1.2, 1.2), swing = random.uniform(0, 0.15);
        path.curve = [=](const double t) {
          const double s = (t + 1) / 2;
          return start + axis * Planar(s, bend * s * s / 2 + swing * std::sin(5 * s));
        };
      }
    else
      {
        const double n    = std::floor(random.uniform(1, 4));
        Planar       step = axis / n;
        for (path.corners = {start}; path.corners.size() <= static_cast<Index>(n);)
          {
            path.corners.push_back(path.corners.back() + step);
            const double turn = random.log_uniform(0.02, 2.4);
            step *= std::polar(1., random.chance(0.5) ? turn : -turn);
          }
      }
    if (kind == ArcKind::crack && random.chance(0.15))
      {
        const double normal = material.mu().real() / unit * random.log_uniform(0.1, 100);
        path.stiffness      = {normal, normal * random.uniform(0.1, 1)};
      }

    paths.push_back(path);
    try
      {
        arrangement();
        has_near_miss |= misses;
      }
    catch (const ExcInvalidInput &)
      {
        paths.pop_back();
      }
  }

  Planar
  RandomNetwork::beside_an_arc(const double least, const double most)
  {
    const std::vector<Arc> all   = arcs({});
    const Arrangement      found = arrangement();
    for (;;)
      {
        const Arc &arc =
          all[static_cast<Index>(random.uniform(0, static_cast<double>(all.size())))];
        const Planar foot     = as_planar(arc.point(random.uniform(-1, 1)));
        const double distance = unit * random.log_uniform(least, most);
        if (const Planar point = foot + distance * direction();
            !found.hole_at(as_point(point)) &&
            (!surface || surface->contains(point.real(), point.imag())))
          return point;
      }
  }

  std::vector<Arc>
  RandomNetwork::arcs(const Description &description) const
  {
    std::vector<Arc> result;
    for (Index k = 0; k < paths.size(); ++k)
      {
        const Path &path      = paths[k];
        const bool  backwards = description.reversed && k % 2 == 0;
        const auto  part      = [&](const double begin, const double end) {
          return [=, &path](const double t) {
            return as_point(std::polar(1., description.rotation) *
                                  path.curve(internal::between(begin, end, backwards ? -t : t)));
          };
        };
        std::vector<dealii::Point<2>> corners = turned(path.corners, description);
        if (description.needless_vertex && !corners.empty())
          corners.insert(corners.begin() + 1, corners[0] + 0.37 * (corners[1] - corners[0]));
        if (backwards)
          std::reverse(corners.begin(), corners.end());

        const auto add = [&](const Arc &arc) {
          result.push_back(arc.with_stiffness(path.stiffness));
        };
        if (!corners.empty())
          add(path.is_hole ? Arc::polygonal_hole(corners) : Arc::polyline(kind, corners));
        else if (path.is_hole)
          add(Arc::hole(description.needless_vertex ? part(-0.6, 1.4) : part(-1, 1)));
        else if (description.needless_vertex)
          for (const auto &half : {part(-1, cut), part(cut, 1)})
            add(Arc(kind, half));
        else
          add(Arc(kind, part(-1, 1)));
      }
    if (description.reordered)
      std::reverse(result.begin(), result.end());
    return result;
  }

  ScatteringProblem
  RandomNetwork::problem(const double tolerance, const Description &description) const
  {
    auto data         = settings(tolerance, polarization);
    data.surface      = surface;
    data.probe_points = turned(probes, description);
    return {arcs(description), material, omega, data};
  }

  Load
  RandomNetwork::load(const Description &description) const
  {
    const bool                          in_plane = polarization == Polarization::in_plane;
    const std::vector<dealii::Point<2>> vectors =
      turned({std::polar(1., angle), {1, 2}, source.value_or(0)}, description);
    if (omega == 0 && surface)
      return in_plane ? Load::remote_stress(dealii::SymmetricTensor<2, 2>({1, 0, 0})) :
                        Load::anti_plane_stress(as_point(1));
    if (omega == 0)
      return in_plane ? Load::remote_stress(symmetrize(outer_product(vectors[0], vectors[1]))) :
                        Load::anti_plane_stress(vectors[0]);
    if (!source)
      return is_rayleigh_wave ? Load::rayleigh_wave(angle < pi / 2 ? 0 : pi) :
                                Load::plane_wave(wave, angle + description.rotation);
    return in_plane ? Load::point_force(vectors[2], vectors[0]) :
                      Load::anti_plane_force(vectors[2], 1);
  }

  std::vector<Complex>
  RandomNetwork::openings(const Solution &solution, const Description &description) const
  {
    const std::vector<Arc> plain = arcs({});
    const Planar           turn  = std::polar(1., description.rotation);
    std::vector<Complex>   values;
    for (Index k = 0, first = 0; k < paths.size(); ++k)
      {
        const bool is_cut =
          description.needless_vertex && paths[k].corners.empty() && !paths[k].is_hole;
        const double        sign = description.reversed && k % 2 == 0 ? -1 : 1;
        std::vector<double> places{-0.999, -0.7, -0.2, 0.4, 0.9, 0.99999};
        for (const double corner : plain[k].corners())
          places.insert(places.end(), {corner - 1e-7, corner + 1e-3});
        for (Index j = 0; j < places.size() && !paths[k].is_hole; ++j)
          {
            const Index  half = is_cut && places[j] > cut ? 1 : 0, arc = first + half;
            const double t = !is_cut   ? places[j] :
                             half == 0 ? 2 * (places[j] + 1) / (cut + 1) - 1 :
                                         2 * (places[j] - cut) / (1 - cut) - 1;
            const auto   opening =
              sign * solution.density(
                       description.reordered ? solution.arcs().size() - 1 - arc : arc, sign * t);
            values.insert(values.end(),
                          {turn.real() * opening[0] + turn.imag() * opening[1],
                           turn.real() * opening[1] - turn.imag() * opening[0], opening[2]});
          }
        first += is_cut ? 2 : 1;
      }
    return values;
  }

  Quantities
  RandomNetwork::quantities(const Solution &solution, const Description &description) const
  {
    const Planar          turn = std::polar(1., description.rotation);
    std::vector<CrackTip> tips = solution.tips();
    std::sort(tips.begin(), tips.end(), [&](const CrackTip &a, const CrackTip &b) {
      return (as_planar(a.point - b.point) / turn).real() < 0;
    });
    // No wave reaches a tip inside a loose block. If all are there, they have this to go by.
    const FieldSample incident =
      solution.evaluate(turned(distant_points, description), FieldPart::incident)[0];
    Quantities values{
      {"intensity factors", {0.01 * std::sqrt(unit) * incident.von_mises_stress()}}};
    for (const CrackTip &tip : tips)
      for (const Complex factor : {tip.K_I, tip.K_II, tip.K_III})
        values["intensity factors"].push_back(factor);
    if (kind == ArcKind::crack)
      values["openings"] = openings(solution, description);
    if (is_lossless_wave())
      values["far field"] = surface ? far_field_values(solution, pi, pi) :
                                      far_field_values(solution, description.rotation);
    if (is_lossless_wave() && surface && polarization == Polarization::in_plane)
      values["Rayleigh waves"] = {solution.rayleigh_waves().left, solution.rayleigh_waves().right};

    const std::array<dealii::Tensor<1, 3>, 3> axes{{dealii::Point<3>(turn.real(), turn.imag(), 0),
                                                    dealii::Point<3>(-turn.imag(), turn.real(), 0),
                                                    dealii::Point<3>(0, 0, 1)}};
    for (const auto &[place, points] :
         {std::pair("probe ", &probes), {"distant ", &distant_points}})
      for (const FieldSample &sample :
           solution.evaluate(turned(*points, description), FieldPart::scattered))
        for (const dealii::Tensor<1, 3> &axis : axes)
          {
            values[place + std::string("displacement")].push_back(sample.displacement * axis);
            for (const dealii::Tensor<1, 3> &other : axes)
              values[place + std::string("stress")].push_back(
                dealii::Tensor<2, 3, Complex>(sample.stress) * axis * other);
          }
    return values;
  }
} // namespace arcwave::testing
