// The figures of doc/performance.md. The arguments choose among the parts, and the default is all.
// An argument may also be a problem file, which is then timed. The parts "updates" and "map-ranks"
// take such files in place of their generated map.

#include "kernels/kernel.h"
#include "performance/program_run.h"
#include "performance/yardstick.h"
#include "program/read/problem/problem.h"
#include "program/write/output_folder.h"
#include "solver/access.h"
#include "solver/solver.h"
#include "support/maps.h"
#include "support/problems.h"

#include <arcwave/array_scan.h>
#include <arcwave/scattering_matrix.h>
#include <arcwave/shape_jacobian.h>

#include <sys/times.h>
#include <unistd.h>

#include <cstring>
#include <iomanip>
#include <iostream>

namespace
{
  using namespace arcwave;
  using namespace arcwave::testing;

  void
  long_arcs()
  {
    std::string text = io::read_file(case_file("wavy40-rigid"));
    for (std::size_t at = 0; (at = text.find("rigid:", at)) != std::string::npos;)
      text.replace(at, std::strlen("rigid"), "crack");
    for (const std::filesystem::path &file :
         {case_file("wavy40-rigid"), scratch_file("wavy40-crack.prm", text)})
      for (const bool without_avx512 : {false, true})
        {
          const ProgramRun  run(file, {4, 0, 0, without_avx512});
          const std::string name = file.stem().string() + (without_avx512 ? ", AVX2 alone" : "");
          report_at_least(name + ": speed-up", run.speed_up(), 55);
          report_at_most(name + ": GiB", run.peak_gibibytes(), 1);
          std::cout << "  " << run.phases() << '\n';
        }
    for (const std::string name : {"wavy28-rigid", "wavy28-crack"})
      report_at_least(name + ": speed-up", ProgramRun(case_file(name), {}).speed_up(), 40);
  }

  void
  sweeps()
  {
    const ProgramRun pulse(std::filesystem::path(ARCWAVE_EXAMPLES) / "ultrasonic-steel.prm", {4});
    report_at_most("ultrasonic-steel: time over LU(4,000)", pulse.seconds / lu_seconds(4000), 1);
    const ProgramRun sweep(
      changed_case("paper-mixed", {{"Excitation/Angular frequencies", "0.04:0.04:20"},
                                   {"Excitation/Waves", "P"},
                                   {"Excitation/Angles", "40"},
                                   {"Excitation/Point forces", ""},
                                   {"Discretization/Degree", "auto"},
                                   {"Discretization/Tolerance", "1e-6"}}),
      {4});
    report_at_most("500 frequencies on three arcs: time over LU(4,000)",
                   sweep.seconds / lu_seconds(4000), 0.8);
  }

  void
  threads()
  {
    // They take turns, so that a busy moment of the machine hits both.
    std::array<double, 2> whole{{HUGE_VAL, HUGE_VAL}}, after_start = whole;
    for (int round = 0; round < 4; ++round)
      for (const int k : {0, 1})
        {
          const ProgramRun run(case_file("wavy40-rigid"), {1, 0, k + 1});
          whole[k]       = std::min(whole[k], run.seconds);
          after_start[k] = std::min<double>(after_start[k], run.statistics["seconds"]);
        }
    report_at_least("wavy40-rigid: 2 threads against 1", whole[0] / whole[1], 1.7);
    std::cout << "  without the loading of libraries: " << after_start[0] / after_start[1] << '\n';
  }

  void
  variations()
  {
    const std::string name = "wavy10-rigid-50";
    const double      one  = ProgramRun(case_file(name), {}).seconds;
    const ProgramRun  many(changed_case(name, {{"Excitation/Angles", "0:1:359"}}), {});
    report_at_most(name + ": 360 angles against one", many.seconds / one, 8);
    std::cout << "  " << many.phases() << '\n';

    // Inside one process, so that its start does not flatter the ratios.
    const io::Problem problem(case_file(name));
    auto              data  = settings(problem.tolerance);
    const auto        solve = [&](const Material &material) {
      return ScatteringProblem(problem.arcs, material, 50, data)
        .solve(Load::plane_wave(Wave::P, 0));
    };
    const auto time = [&](const Material &material) {
      return best_seconds(3, [&] { solve(material); });
    };
    const double automatic = time(problem.material);
    data.degrees           = solve(problem.material).degrees();
    report_at_most(name + ": automatic degrees against those they end with",
                   automatic / time(problem.material), 3);
    data.degrees = problem.degrees;
    for (const double loss : {0.01, 0.08})
      report_at_most(io::concatenate(name, ": loss factor ", loss, " against none"),
                     time(Material(2, 1, 1, loss)) / time(problem.material), 1.5);
  }

  void
  one_crack()
  {
    const double lu        = lu_seconds(800);
    const double far_field = best_seconds(20, [] {
      ScatteringProblem({arc_of(ArcKind::crack, segment)}, Material(2, 1, 1), 50, settings(1e-10))
        .solve(Load::plane_wave(Wave::P, 0.5))
        .far_field(std::vector(360, 0.3));
    });
    report_at_most("one crack at omega = 50, to 1e-10: time over LU(800)", far_field / lu, 1);
    const double matrix = best_seconds(20, [] {
      ScatteringProblem problem({Arc::segment(ArcKind::crack, {-1e-3, 0}, {1e-3, 0})},
                                Material::from_wave_speeds(6300, 3100, 2700), 2 * pi * 5e6);
      scattering_matrix(problem, 128);
    });
    report_at_most("128 by 128 scattering matrices: time over LU(800)", matrix / lu, 1);
  }

  void
  describe(const std::string &name, const ProgramRun &run)
  {
    const io::Json &sizes = run.statistics["problems"][0];
    std::cout << "  " << name << ": " << sizes["unknowns"] << " unknowns, "
              << run.results["solutions"][0]["iterations"] << " iterations, operator "
              << sizes["operator_bytes"].get<double>() / 0x1p20 << " MiB, preconditioner "
              << sizes["preconditioner_bytes"].get<double>() / 0x1p20 << " MiB, " << run.phases()
              << '\n';
  }

  ProgramRun
  run_field(const Index                        n_cracks,
            const ProgramRun::Settings        &settings,
            std::map<std::string, std::string> changes = {})
  {
    std::string table = "x0,y0,x1,y1\n";
    for (const auto &[a, b] : crack_field(n_cracks))
      table += io::concatenate(a.real(), ",", a.imag(), ",", b.real(), ",", b.imag(), "\n");
    changes["Arcs/Segments file"] = scratch_file("cracks.csv", table);
    ProgramRun run(changed_case("micro-1000", changes), settings);
    describe(io::concatenate(n_cracks, " cracks"), run);
    return run;
  }

  void
  many_cracks()
  {
    const double     thousand = run_field(1000, {}).seconds;
    const ProgramRun run      = run_field(10000, {1});
    const ProgramRun drawn(changed_case("micro-1000", {{"Output/Field resolution", "400"}}), {1});
    std::cout << "  micro-1000 with a field of 400 by 400 against without: "
              << drawn.seconds / thousand << '\n';
    report_at_most("10,000 cracks against 1,000", run.seconds / thousand, 25);
    report_at_most("10,000 cracks: time over LU(16,080)", run.seconds / lu_seconds(16080), 1);
    report_at_most("10,000 cracks: GiB", run.peak_gibibytes(), 8);
    report_at_most("10,000 cracks: energy imbalance",
                   run.results["solutions"][0]["cross_sections"]["imbalance"], 1e-5);
  }

  void
  largest_fields()
  {
    const ProgramRun wave = run_field(100000, {1}, {{"Discretization/Tolerance", "1e-4"}});
    report_at_most("100,000 cracks in a wave: time over LU(16,080)",
                   wave.seconds / lu_seconds(16080), 2.5);
    report_at_most("100,000 cracks in a wave: GiB", wave.peak_gibibytes(), 12);
    report_at_most("100,000 cracks in a wave: energy imbalance",
                   wave.results["solutions"][0]["cross_sections"]["imbalance"], 1e-3);
    const ProgramRun statics = run_field(100000, {1},
                                         {{"Discretization/Tolerance", "1e-4"},
                                          {"Excitation/Angular frequencies", "0"},
                                          {"Excitation/Waves", ""},
                                          {"Excitation/Angles", ""},
                                          {"Excitation/Remote stress", "1, 0.5, 0.2"},
                                          {"Output/Far field angles", ""}});
    report_at_most("100,000 cracks in statics: time over LU(16,080)",
                   statics.seconds / lu_seconds(16080), 1);
    report_at_most("100,000 cracks in statics: GiB", statics.peak_gibibytes(), 8);
  }

  void
  networks()
  {
    for (const std::string name : {"network-near-miss", "network-branch"})
      report_at_most(name + ": time over LU(4,000)",
                     ProgramRun(case_file(name), {}).seconds / lu_seconds(4000), 2);
  }

  void
  report_cost(const std::string &name, const ProgramRun &run)
  {
    std::cout << name << ": " << run.seconds / lu_seconds(16080) << " LU(16,080), "
              << run.peak_gibibytes() << " GiB\n";
    // A fit alone, or a pulse, has no solution to describe.
    if (!run.results["solutions"].empty())
      describe(name, run);
  }

  std::filesystem::path
  generated_map(const Index n_traces)
  {
    const std::string problem = io::concatenate(
      "subsection Material\n set Lambda = 2\n set Mu = 1\nend\n",
      "subsection Arcs\n set Snap distance = 0.005\n set Traces file = ",
      scratch_file("traces.txt", as_rows(fracture_map(n_traces))).string(), "\nend\n",
      "subsection Excitation\n set Angular frequencies = 0\n set Remote stress = 1, 0.5, "
      "0.2\nend\n",
      "subsection Discretization\n set Tolerance = 1e-3\nend\n",
      "subsection Output\n set Compliance area = ", n_traces, "\nend\n");
    return scratch_file("map.prm", problem);
  }

  ProgramRun
  run_map(const Index n_traces)
  {
    ProgramRun run(generated_map(n_traces), {1});
    report_cost(io::concatenate(n_traces, " generated traces"), run);
    return run;
  }

  void
  maps()
  {
    const ProgramRun small = run_map(150), large = run_map(1500);
    report_at_most("1,500 traces against 150: time", large.seconds / small.seconds, 20);
    report_at_most("1,500 traces against 150: memory",
                   large.peak_gibibytes() / small.peak_gibibytes(), 12);
  }

  /// The first tip of a map grows by 1% of its arc's last segment.
  void
  time_update(const std::filesystem::path &file)
  {
    const io::Problem given(file);
    std::vector<Arc>  arcs = given.arcs;
    const Load        load = Load::remote_stress(dealii::SymmetricTensor<2, 2>({1, 0.5, 0.2}));
    const auto        make = [&] {
      return std::make_unique<ScatteringProblem>(arcs, given.material, 0,
                                                 io::make_settings(given, false));
    };

    std::unique_ptr<ScatteringProblem> problem;
    CrackTip                           tip;
    const double                       first =
      best_seconds(1, [&] { tip = (problem = make())->solve(load).tips().at(0); });

    std::vector<dealii::Point<2>> points{arcs[tip.arc].point(-1)};
    for (const double t : arcs[tip.arc].corners())
      points.push_back(arcs[tip.arc].point(t));
    points.push_back(arcs[tip.arc].point(1));
    dealii::Point<2> &end = tip.t < 0 ? points.front() : points.back();
    end += 0.01 * (end - points[tip.t < 0 ? 1 : points.size() - 2]);
    arcs[tip.arc] = Arc::polyline(ArcKind::crack, points);

    const double again = best_seconds(1, [&] {
      auto cached = internal::Access::solver(*problem).cached_operator();
      problem     = make();
      internal::Access::solver(*problem).resume(std::move(cached.value()));
      problem->solve(load);
    });
    report_at_most(file.filename().string() + ": again with a longer tip, against the first solve",
                   again / first, 0.2);
    for (const auto &[phase, seconds] : problem->statistics().seconds)
      std::cout << "  " << phase << ' ' << 100 * seconds / again << '%';
    std::cout << '\n';
  }

  void
  time_ranks(const std::filesystem::path &file)
  {
    report_at_least(file.filename().string() + ": 2 ranks against 1",
                    ProgramRun(file, {1, 1, 1}).seconds / ProgramRun(file, {1, 2, 1}).seconds, 1.5);
  }

  void
  surfaces()
  {
    report_at_most("surface-rayleigh: time over LU(4,000)",
                   ProgramRun(case_file("surface-rayleigh"), {}).seconds / lu_seconds(4000), 2);
    const ProgramRun run(case_file("block-array"), {1});
    report_at_most("block-array: time over LU(16,080)", run.seconds / lu_seconds(16080), 0.5);
    report_at_most("block-array: GiB", run.peak_gibibytes(), 4);
  }

  void
  scan()
  {
    const io::Problem problem(case_file("block-array"));
    ArrayScan         scan(problem.arcs, problem.material, *problem.signal, *problem.array,
                           problem.times.back(), io::make_settings(problem, false));
    const auto        time = [&](const Planar shift) {
      return best_seconds(1, [&] { scan.solve(as_point(shift), problem.times); });
    };
    const double first = time(0);
    report_at_most("block-array: another place of the notch against the first",
                   time({0.005, -0.003}) / first, 0.5);
    std::cout << "  the first: " << first / lu_seconds(16080) << " LU(16,080)\n";
  }

  /// The whole way from the parameters to the gradient, against that to the misfit alone.
  void
  time_gradient(const std::string &name, const ParametricArcs &shape, const double omega)
  {
    const std::vector<double> parameters(100, 0.1);
    const std::vector<Load>   loads{Load::plane_wave(Wave::P, 1)};
    std::vector<Reading>      readings;
    readings.reserve(72);
    for (int k = 0; k < 72; ++k)
      readings.push_back(Reading::far_field(k % 2 == 0 ? Wave::P : Wave::S, k * pi / 36));
    const auto problem = [&] {
      return ScatteringProblem(shape(parameters), Material(2, 1, 1), omega);
    };
    const double solve = best_seconds(5, [&] { take_readings(problem().solve(loads), readings); });

    std::vector<Velocity> velocities;
    const double          differences = best_seconds(1, [&] {
      for (unsigned int k = 0; k < parameters.size(); ++k)
        velocities.emplace_back(shape, parameters, k);
    });
    const double          gradient    = best_seconds(5, [&] {
      ScatteringProblem   own = problem();
      const ShapeJacobian jacobian(own, loads, readings, velocities);
      jacobian.Tvmult(jacobian.values());
    });
    report_at_most(name + ": a solve with the gradient by 100 parameters, against one without",
                   gradient / solve, 3);
    std::cout << "  a solve takes " << solve << " s, and finding the velocities by differences "
              << differences / solve << " times that\n";
  }

  void
  gradients()
  {
    const auto rough = [](const double *heights, const int n, const Planar centre) {
      return arc_of(ArcKind::crack, [&](const double t) {
        double y = 0;
        for (int k = 1; k <= n; ++k)
          y += heights[k - 1] / (k * k) * std::cos(k * pi / 2 * (t + 1));
        return centre + Planar(t, y);
      });
    };
    time_gradient(
      "one rough crack", [&](const auto &p) { return std::vector{rough(p.data(), 100, 0)}; }, 20);
    time_gradient(
      "ten cracks",
      [&](const auto &p) {
        std::vector<Arc> arcs;
        arcs.reserve(10);
        for (int k = 0; k < 10; ++k)
          arcs.push_back(rough(p.data() + 10L * k, 10, Planar(2.5 * (k % 2), 0.5 * k)));
        return arcs;
      },
      20);
  }

  void
  run_command(const std::string &command)
  {
    if (std::system(command.c_str()) != 0)
      throw std::runtime_error(command + " failed");
  }

  void
  draws()
  {
#ifdef ARCWAVE_PYTHON
    const std::string command =
      io::concatenate("PYTHONPATH=", std::quoted(ARCWAVE_PYTHON_PATH), " ",
                      std::quoted(ARCWAVE_PYTHON), " -B ", std::quoted(ARCWAVE_DRAWS));
    const double seconds = best_seconds(1, [&] { run_command(command); });
    report_at_most("1,000 draws of a rough crack from Python: time over LU(16,080)",
                   seconds / lu_seconds(16080), 0.2);
#endif
  }

  double
  seconds_of_children()
  {
    tms ticks{};
    times(&ticks);
    return static_cast<double>(ticks.tms_cutime + ticks.tms_cstime) /
           static_cast<double>(sysconf(_SC_CLK_TCK));
  }

  void
  first_picture()
  {
    const std::filesystem::path clone   = scratch_file("clone.log", "").replace_extension();
    const std::string           command = io::concatenate(
                "(git clone ", std::filesystem::path(ARCWAVE_EXAMPLES).parent_path(), " ", clone, " && cd ",
                clone, " && CCACHE_DISABLE=1 ./bootstrap run) >", clone, ".log 2>&1");
    const double before  = seconds_of_children();
    const double seconds = best_seconds(1, [&] { run_command(command); });
    report_at_most("a fresh clone to the first picture: minutes of processor time",
                   (seconds_of_children() - before) / 60, 13);
    std::cout << "  " << seconds / 60 << " minutes by the clock\n";
  }

  std::vector<Complex>
  far_field_of(const ProgramRun &run)
  {
    std::vector<Complex> values;
    for (const char *wave : {"P", "S"})
      for (const io::Json &z : run.results["solutions"][0]["far_field"][wave])
        values.emplace_back(z[0], z[1]);
    return values;
  }

  void
  ranks()
  {
    for (const std::string name : {"wavy10-rigid-250", "wavy40-rigid", "micro-1000"})
      {
        const ProgramRun one(case_file(name), {2, 1, 1}), two(case_file(name), {2, 2, 1});
        report_at_least(name + ": 2 ranks against 1", one.seconds / two.seconds, 1.2);
        report_at_most(name + ": memory of each of 2 ranks against 1",
                       two.peak_gibibytes() / one.peak_gibibytes(), 1);
        report_at_most(name + ": difference of their far fields",
                       relative_error(far_field_of(two), far_field_of(one)),
                       one.results["tolerance"]);
      }

    const ProgramRun one = run_field(10000, {1, 1, 1}), two = run_field(10000, {1, 2, 1}),
                     four = run_field(10000, {1, 4, 1});
    report_at_least("10,000 cracks: 2 ranks against 1", one.seconds / two.seconds, 1.7);
    report_at_most("10,000 cracks: memory of the largest of 4 ranks against 1",
                   four.peak_gibibytes() / one.peak_gibibytes(), 0.35);
  }
} // namespace

int
main(int argc, char **argv)
{
  std::cout << "The kernels use " << arcwave::internal::instruction_set() << '\n';
  for (const auto &[name, part] : {std::pair<std::string, void (*)()>("long-arcs", long_arcs),
                                   {"threads", threads},
                                   {"variations", variations},
                                   {"one-crack", one_crack},
                                   {"many-cracks", many_cracks},
                                   {"sweeps", sweeps},
                                   {"largest-fields", largest_fields},
                                   {"networks", networks},
                                   {"maps", maps},
                                   {"surfaces", surfaces},
                                   {"scan", scan},
                                   {"gradients", gradients},
                                   {"draws", draws},
                                   {"ranks", ranks},
                                   {"first-picture", first_picture}})
    if (argc == 1 || std::count(argv + 1, argv + argc, name) > 0)
      part();

  // Real maps are other people's data, and are not kept here.
  std::vector<std::filesystem::path> files;
  std::copy_if(argv + 1, argv + argc, std::back_inserter(files),
               [](const std::filesystem::path &file) { return file.extension() == ".prm"; });
  for (const std::filesystem::path &file : files)
    report_cost(file, ProgramRun(file, {1}));
  for (const auto &[name, part] :
       {std::pair<std::string, void (*)(const std::filesystem::path &)>("updates", time_update),
        {"map-ranks", time_ranks}})
    if (argc == 1 || std::count(argv + 1, argv + argc, name) > 0)
      for (const std::filesystem::path &file :
           files.empty() ? std::vector{generated_map(500)} : files)
        part(file);
}
