// The convergence curves and both tables of Jerez-Hanckes, Pinto and Yin. The curves go to
// convergence.txt, which doc/plot.py draws.

#include "performance/program_run.h"
#include "performance/yardstick.h"
#include "program/read/problem/problem.h"
#include "support/problems.h"

#include <fstream>

namespace
{
  using namespace arcwave;
  using namespace arcwave::testing;

  Solution
  solve(const io::Problem &problem, const unsigned int degree, const double tolerance)
  {
    return ScatteringProblem(problem.arcs, problem.material, problem.omegas[0],
                             settings(tolerance, Polarization::in_plane, {degree}))
      .solve(io::make_load(problem.loads[0]));
  }

  double
  energy_error(const Solution &solution, const Solution &overkill)
  {
    return solution.energy_distance(overkill) / overkill.energy_norm();
  }

  void
  trace_curve(const std::string &name,
              const unsigned int first,
              const unsigned int step,
              const unsigned int last,
              const double       tolerance,
              std::ostream      &out)
  {
    const io::Problem problem(case_file(name));
    const Solution    overkill = solve(problem, last + 3 * step, tolerance);
    double            least    = 1;
    for (unsigned int degree = first; degree <= last; degree += step)
      {
        const double error = energy_error(solve(problem, degree, tolerance), overkill);
        out << name << ' ' << degree << ' ' << error << '\n';
        least = std::min(least, error);
      }
    report_at_most(name + ": least error in the energy norm", least, 1e-10);
  }

  void
  print_row(const std::size_t n_arcs, const double omega, const unsigned int degree)
  {
    const auto  all = io::Entries(case_file("wavy40-rigid"))("Arcs", "Curves").items(';');
    std::string curves;
    for (std::size_t arc = 0; arc < n_arcs; ++arc)
      curves += all[arc].value + ";";
    const auto file =
      changed_case("wavy40-rigid", {{"Arcs/Curves", curves},
                                    {"Excitation/Angular frequencies", io::to_text(omega)},
                                    {"Discretization/Degree", std::to_string(degree)}});
    const ProgramRun  run(file, {2});
    const io::Problem problem(file);
    const io::Json   &sizes = run.statistics["problems"][0];
    const double      dense = 16 * std::pow(sizes["unknowns"].get<double>(), 2);
    std::printf("%5zu %6g %6u %8.0e %8.0f%% %7.1f%% %8.2f %9.1f %6.2f\n", n_arcs, omega, degree,
                energy_error(solve(problem, degree, 1e-10), solve(problem, degree + 60, 1e-12)),
                100 * sizes["nonzero_share"].get<double>(),
                100 * sizes["operator_bytes"].get<double>() / dense, run.seconds, run.speed_up(),
                run.peak_gibibytes());
    std::fflush(stdout);
  }
} // namespace

int
main()
{
  std::ofstream curves("convergence.txt");
  for (const std::string kind : {"rigid", "crack"})
    {
      trace_curve("paper-segment-" + kind, 40, 5, 105, 1e-13, curves);
      trace_curve("paper-semicircle-" + kind, 60, 10, 170, 1e-13, curves);
      trace_curve("paper-spiral-" + kind, 350, 25, 650, 1e-13, curves);
      trace_curve("wavy28-" + kind, 80, 40, 320, 1e-11, curves);
    }

  lu_seconds(1);
  std::puts(" arcs  omega degree    error non-zeros   stored  seconds  speed-up    GiB");
  for (const auto &[omega, degree] :
       {std::pair(10, 170), {50, 240}, {100, 310}, {150, 400}, {208, 520}, {250, 610}})
    print_row(10, omega, degree);
  std::puts("");
  for (const std::size_t n_arcs : {5, 10, 15, 20, 30, 40})
    print_row(n_arcs, 50, 200);
}
