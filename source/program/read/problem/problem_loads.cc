#include "program/limits.h"
#include "program/read/problem/problem.h"
#include "program/read/signals/signal_file.h"

namespace arcwave::io
{
  namespace
  {
    void
    read_frequencies(const Entries &entries, Problem &problem)
    {
      const Entry angular = entries("Excitation", "Angular frequencies");
      const Entry cycles  = entries("Excitation", "Frequencies");
      if (!angular.empty() && !cycles.empty())
        cycles.reject("set either this or Angular frequencies");
      const Entry &given = cycles.empty() ? angular : cycles;
      for (const double value : given.numbers())
        {
          if (value < 0)
            given.reject("the frequency ", value, " is negative");
          problem.omegas.push_back((cycles.empty() ? value : 2 * pi * value) + 0.);
          problem.frequencies.push_back(cycles.empty() ? value / (2 * pi) : value);
        }
      if (problem.omegas.size() > limits::frequencies)
        given.reject("there are more frequencies than the limit of ", limits::frequencies);
      if (!given.empty() && !entries("Pulse", "Shape").empty())
        given.reject("a Pulse chooses its own frequencies, so leave this out");
    }

    void
    read_waves(const Entries &entries, Problem &problem)
    {
      const Entry waves = entries("Excitation", "Waves"), angles = entries("Excitation", "Angles");
      if (waves.empty() != angles.empty())
        (waves.empty() ? angles : waves)
          .reject(waves.empty() ? "Waves" : "Angles", " must be set too");
      const std::vector<double> directions = angles.numbers();
      for (const Entry &wave : waves.items(','))
        {
          const auto type = static_cast<LoadCase::Type>(waves.blame([&] {
            return choose(wave.value, {"P", "S", "SH", "R"}, "wave");
          }));
          for (const double angle : directions)
            problem.loads.push_back({type, angle});
          if (problem.loads.size() > limits::loads)
            angles.reject("there are more loads than the limit of ", limits::loads);
        }
    }

    void
    add_load(const Entry &entry, const LoadCase &load, Problem &problem)
    {
      entry.blame([&] { make_load(load); });
      if (problem.loads.size() == limits::loads)
        entry.reject("there are more loads than the limit of ", limits::loads);
      problem.loads.push_back(load);
    }

    void
    read_forces(const Entry &entry, const LoadCase::Type type, const char *form, Problem &problem)
    {
      std::vector<XY> positions;
      for (const Entry &item : entry.items(';'))
        {
          const std::vector<double> numbers = item.tuple(form);
          positions.push_back(entry.blame([&] {
            return problem.to_plane({{numbers[0], numbers[1]}});
          }));
          add_load(entry, {type, 0, positions.back(), {numbers.begin() + 2, numbers.end()}},
                   problem);
        }
      require_off_arcs(positions, "force", entry, problem);
    }

    void
    read_stresses(const Entries &entries, Problem &problem)
    {
      const Entry stress   = entries("Excitation", "Remote stress");
      const Entry pressure = entries("Excitation", "Face pressure");
      const Entry shear    = entries("Excitation", "Remote anti-plane stress");
      if (!pressure.empty() &&
          std::none_of(problem.labels.begin(), problem.labels.end(),
                       [](const ArcLabel &arc) { return arc.type != ArcLabel::rigid; }))
        pressure.reject("it acts on cracks, and ",
                        problem.arcs.empty() ? "there is none" : "all arcs are rigid");
      const double p = pressure.empty() ? 0 : pressure.number();
      if (!stress.empty())
        add_load(stress, {LoadCase::remote_stress, 0, {}, stress.tuple("sxx, syy, sxy"), p},
                 problem);
      else if (!pressure.empty())
        add_load(pressure, {LoadCase::face_pressure, 0, {}, {}, p}, problem);
      if (!stress.empty() && p != 0 &&
          std::any_of(problem.omegas.begin(), problem.omegas.end(),
                      [](const double omega) { return omega > 0; }))
        problem.warnings.push_back(pressure.where() +
                                   ": with Remote stress it makes one static load, and is left out "
                                   "at the other frequencies");
      if (!shear.empty())
        add_load(shear, {LoadCase::anti_plane_stress, 0, {}, shear.tuple("sxz, syz")}, problem);
    }

    Signal
    read_signal(const Entries &entries, Problem &problem)
    {
      enum Shape
      {
        ricker,
        tone_burst,
        sampled
      };

      const Entry name = entries("Pulse", "Shape"), file = entries("Pulse", "Signal file");
      const Entry centre = entries("Pulse", "Frequency");
      const auto  shape  = static_cast<Shape>(name.blame([&] {
        return choose(name.value, {"ricker", "tone burst", "sampled"}, "shape");
      }));
      if (file.empty() == (shape == sampled))
        file.reject("this goes with 'Shape = sampled', which needs it");
      if (shape == sampled && !centre.empty())
        centre.reject("a sampled signal has its own frequencies, so leave this out");
      if (shape == sampled)
        return read_signal_file(entries, problem);
      for (const char *other : {"Signal column", "Time scale", "Highest frequency"})
        if (const Entry entry = entries("Pulse", other); !entry.is_automatic())
          entry.reject("this goes with 'Shape = sampled'");

      const double frequency   = centre.positive_number();
      const double delay       = entries("Pulse", "Delay").number();
      const double n_cycles    = entries("Pulse", "Cycles").positive_number();
      problem.centre_frequency = frequency;
      problem.peak_time        = delay;
      return centre.blame([&] {
        return shape == ricker ? Signal::ricker(frequency, delay) :
                                 Signal::tone_burst(frequency, n_cycles, delay);
      });
    }

    /// Of a sampled signal, as far as the times of the traces resolve them.
    void
    find_peaks(Problem &problem)
    {
      constexpr int n_frequencies = 2000;
      const Signal &signal        = *problem.signal;
      double        largest       = 0;
      for (const double time : problem.times)
        if (const double size = std::abs(signal.value(time)); size > largest)
          std::tie(largest, problem.peak_time) = std::tie(size, time);
      largest = 0;
      for (int k = 1; k <= n_frequencies; ++k)
        {
          const double frequency = k / (2 * n_frequencies * problem.times[1]);
          if (const double size = std::abs(signal.spectrum(2 * pi * frequency)); size > largest)
            std::tie(largest, problem.centre_frequency) = std::tie(size, frequency);
        }
    }
  } // namespace

  void
  read_excitation(const Entries &entries, Problem &problem)
  {
    read_frequencies(entries, problem);
    read_waves(entries, problem);
    read_forces(entries("Excitation", "Point forces"), LoadCase::point_force, "x, y, fx, fy",
                problem);
    read_forces(entries("Excitation", "Anti-plane forces"), LoadCase::anti_plane_force, "x, y, fz",
                problem);
    read_stresses(entries, problem);
  }

  void
  read_pulse(const Entries &entries, Problem &problem)
  {
    if (entries("Pulse", "Shape").empty())
      {
        if (const auto entry = entries.first_in_use("Pulse"))
          entry->reject("a Pulse needs a Shape: ricker, tone burst or sampled");
        return;
      }
    for (const char *name : {"Remote stress", "Remote anti-plane stress"})
      if (const Entry entry = entries("Excitation", name); !entry.empty())
        entry.reject("this is static, and cannot follow a Pulse");
    if (const Entry density = entries("Material", "Density"); density.empty())
      density.reject("waves need a density; set it in subsection Material");
    problem.signal = read_signal(entries, problem);

    const Entry  time_step = entries("Pulse", "Time step");
    const double step      = time_step.positive_number(),
                 end       = entries("Pulse", "End time").positive_number();
    const double n_steps   = std::floor(end / step * (1 + 1e-9));
    if (n_steps < 1 || n_steps > limits::list_length)
      time_step.reject("End time must be from 1 to the limit of ", limits::list_length,
                       " steps away");
    for (int k = 0; k <= static_cast<int>(n_steps); ++k)
      problem.times.push_back(std::min(k * step, end));
    if (problem.array && problem.centre_frequency == 0)
      find_peaks(problem);

    const unsigned int n_frames = entries("Pulse", "Film frames").count(0, limits::film_frames);
    for (unsigned int k = 0; k < n_frames; ++k)
      problem.frame_times.push_back(problem.times.back() *
                                    (n_frames == 1 ? 1 : k / (n_frames - 1.)));
  }

  Load
  make_load(const LoadCase &load)
  {
    const std::vector<double> &values = load.values;
    const dealii::Point<2>     position(load.position[0], load.position[1]);
    const double               angle = std::fmod(load.angle, 360) * degree;
    switch (load.type)
      {
        case LoadCase::P:
          return Load::plane_wave(Wave::P, angle);
        case LoadCase::S:
          return Load::plane_wave(Wave::S, angle);
        case LoadCase::SH:
          return Load::plane_wave(Wave::SH, angle);
        case LoadCase::R:
          return Load::rayleigh_wave(angle);
        case LoadCase::point_force:
          return Load::point_force(position, dealii::Point<2>(values[0], values[1]));
        case LoadCase::anti_plane_force:
          return Load::anti_plane_force(position, values[0]);
        case LoadCase::remote_stress:
          return Load::remote_stress(
            dealii::SymmetricTensor<2, 2>({values[0], values[1], values[2]}), load.pressure);
        case LoadCase::face_pressure:
          return Load::face_pressure(load.pressure);
        case LoadCase::anti_plane_stress:
          return Load::anti_plane_stress(dealii::Point<2>(values[0], values[1]));
        default:
          throw std::logic_error("the load of a body is not a Load");
      }
  }
} // namespace arcwave::io
