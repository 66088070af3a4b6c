#include "program/run/report/records.h"
#include "python/bindings.h"

#include <arcwave/fracture.h>
#include <arcwave/scattering_matrix.h>

namespace arcwave::python
{
  namespace
  {
    std::unique_ptr<Problem>
    make_problem(const std::vector<Arc>          &arcs,
                 const Material                  &material,
                 const double                     omega,
                 const double                     tolerance,
                 const std::optional<Surface>    &surface,
                 const bool                       anti_plane,
                 const std::optional<bool>        junctions,
                 const std::optional<Reals>      &probe_points,
                 const std::vector<unsigned int> &degrees)
    {
      auto data         = make_settings(tolerance, surface, junctions);
      data.polarization = anti_plane ? Polarization::anti_plane : Polarization::in_plane;
      data.degrees      = degrees;
      if (probe_points)
        data.probe_points = to_points(*probe_points);
      return std::make_unique<Problem>(arcs, material, omega, data);
    }

    void
    warn_of(const std::vector<Solution> &solutions)
    {
      const auto worst = std::max_element(solutions.begin(), solutions.end(),
                                          [](const Solution &a, const Solution &b) {
                                            return std::pair(!a.converged(), a.error_estimate()) <
                                                   std::pair(!b.converged(), b.error_estimate());
                                          });
      if (worst != solutions.end())
        warn_unless(worst->converged(), worst->error_estimate(), worst->worst_arc(),
                    worst->obstacle());
    }

    std::vector<Solution>
    solve_all(Problem &problem, const std::vector<Load> &loads)
    {
      std::vector<Solution> solutions =
        problem.with([&](ScatteringProblem &own) { return own.solve(loads); });
      warn_of(solutions);
      return solutions;
    }

    py::dict
    array_matrices_of(Problem &problem, const TransducerArray &array)
    {
      const ArrayMatrices matrices =
        problem.with([&](ScatteringProblem &own) { return array_matrices(own, array); });
      warn_unless(matrices.converged, matrices.error_estimate, matrices.worst_arc,
                  matrices.obstacle);
      return py::dict("scattered"_a = to_array(matrices.scattered),
                      "total"_a     = to_array(matrices.total));
    }

    py::dict
    scattering_matrices_of(Problem &problem, const unsigned int n_angles)
    {
      const ScatteringMatrix matrix =
        problem.with([&](ScatteringProblem &own) { return scattering_matrix(own, n_angles); });
      warn_unless(matrix.converged, matrix.error_estimate, matrix.worst_arc, matrix.obstacle);
      const auto entries = [&](const ScatteringMatrix::Kind kind) {
        return to_array(matrix.entries[kind], {n_angles, n_angles});
      };
      return py::dict(
        "LL"_a = entries(ScatteringMatrix::LL), "LT"_a = entries(ScatteringMatrix::LT),
        "TL"_a = entries(ScatteringMatrix::TL), "TT"_a = entries(ScatteringMatrix::TT));
    }

    py::dict
    compliance_of(Problem &problem, const double area)
    {
      const EffectiveCompliance compliance =
        problem.with([&](ScatteringProblem &own) { return effective_compliance(own, area); });
      warn_of(compliance.solutions);
      const auto matrix = [](const dealii::SymmetricTensor<4, 2> &tensor) {
        return to_array(app::describe_compliance(tensor).get<std::vector<std::vector<double>>>());
      };
      return py::dict("total"_a     = matrix(compliance.total),
                      "of_cracks"_a = matrix(compliance.of_cracks));
    }
  } // namespace

  void
  bind_problems(py::module_ &module)
  {
    py::class_<Problem>(module, "Problem",
                        "Arcs in a solid at one angular frequency, which is 0 in statics. It is "
                        "assembled once, and solves for many loads.")
      .def(py::init(&make_problem), "arcs"_a, "material"_a, "omega"_a, py::kw_only(),
           "tolerance"_a = 1e-8, "surface"_a = py::none(), "anti_plane"_a = false,
           "junctions"_a = py::none(), "probe_points"_a = py::none(),
           "degrees"_a = std::vector<unsigned int>(),
           "SH waves need anti_plane. Arcs may meet unless junctions is false. Beside corners, the "
           "tolerance covers the openings, and the field at "
           "the probe_points only. Without degrees, they are automatic.")
      .def(
        "solve", [](Problem &problem, const Load &load) { return solve_all(problem, {load})[0]; },
        "load"_a, "The solution for a load.")
      .def("solve", solve_all, "load"_a,
           "The solutions for a list of loads, which is much quicker than one at a time.")
      .def("array_matrices", array_matrices_of, "array"_a,
           "What each element receives of each: the matrices 'scattered' and 'total'.")
      .def("scattering_matrices", scattering_matrices_of, "n_angles"_a,
           "'LL', 'LT', 'TL' and 'TT' as arim has them, in its axes and for angles from -pi on, "
           "indexed [scattered, incident].")
      .def("effective_compliance", compliance_of, "area"_a,
           "In statics, of the area that holds the cracks: 'total' and 'of_cracks', which take "
           "(sxx, syy, sxy) to (exx, eyy, 2 exy).");
  }
} // namespace arcwave::python
