"""The Python package. Its numbers are the library's, so these tests are about their way across."""

import ast
import copy
import ctypes
import fractions
import inspect
import json
import pickle
import re
import signal
import subprocess
import sys
import tempfile
import threading
import unittest
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
from matplotlib import pyplot
from numpy.testing import assert_allclose

import arcwave as aw

ROOT = Path(__file__).resolve().parents[2]
CASES = ROOT / "tests" / "cases"
SOLID = aw.Material(2, 1, 1)
WAVE = aw.Load.plane_wave("P", np.radians(30))
CURVE = aw.Arc.from_formulas("t", "0.3 * sin(2 * t)")
PROBLEM = """
subsection Material
  set Lambda = 2
  set Mu = 1
  set Density = 1
end
subsection Arcs
  set Parameters = b = 0.3
  set Curves = crack: t, b * sin(2 * t)
end
subsection Excitation
  set Angular frequencies = 3
  set Waves = P
  set Angles = 30
end
subsection Output
  set Probe points = 0.3, 0.8
  set Far field angles = 0, 90
  set Derivatives = b
end
"""
UNDER_AN_ARRAY = PROBLEM[:PROBLEM.index("subsection Excitation")].replace("2 * t)", "t) - 2") + """
subsection Surface
  set Level = 0
end
subsection Array
  set Elements = 3
  set Pitch = 1.5
  set Width = 1
end
subsection Discretization
  set Tolerance = 1e-2
end
"""
CAPTURE = UNDER_AN_ARRAY + """
subsection Output
  set Pictured solutions = 0
end
subsection Pulse
  set Shape = ricker
  set Frequency = 0.4
  set Delay = 3
  set Time step = 0.2
  set End time = 10
end
"""
FIT = UNDER_AN_ARRAY + """
subsection Fit
  set Unknowns = b
  set Data file = first/array.mfmc
  set Steps = 1
end
"""


def curve(parameters):
    return [aw.Arc.curve(lambda t: (t, parameters[0] * np.sin(2 * t)))]


def line(parameters):
    return [aw.Arc.segment((0.2 - parameters[0], -2.5), (0.2 + parameters[0], -2.2))]


class Test(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.enterContext(warnings.catch_warnings())
        warnings.simplefilter("error", aw.AccuracyWarning)


class Solving(Test):
    def test_every_way_to_an_arc(self):
        t = np.linspace(-1, 1, 60)
        points = np.stack([t, 0.3 * np.sin(2 * t)], axis=1)
        assert_allclose(CURVE.point(t), points, atol=1e-13)
        assert_allclose(curve([0.3])[0].point(t.reshape(6, 10)), points.reshape(6, 10, 2),
                        atol=1e-13)
        self.assertAlmostEqual(aw.Arc.from_points(points).length, CURVE.length, 5)
        kinked = aw.Arc.polyline(np.array([[0, 3, 3], [0, 0, 4]]).T, "rigid")
        self.assertEqual((kinked.kind, len(kinked.corners)), ("rigid", 1))
        self.assertAlmostEqual(kinked.length, 7)
        assert_allclose(kinked.normal(-0.9), [0, -1], atol=1e-14)
        self.assertAlmostEqual(aw.Arc.polygonal_hole([(0, 0), (3, 0), (3, 4)]).length, 12)
        with self.assertWarnsRegex(aw.AccuracyWarning, "1 traces are left out"):
            self.assertEqual(len(aw.arcs_from_traces([points, points[::-1], points + 1])), 2)

    def test_closed_forms_of_statics(self):
        crack = aw.Arc.segment((-2, 0), (2, 0))
        problem = aw.Problem([crack], SOLID, 0)
        solution = problem.solve(aw.Load.remote_stress(syy=3, sxy=1))
        assert_allclose(solution.tips["x"], [-2, 2])
        assert_allclose(solution.tips["K_I"], 3 * np.sqrt(2 * np.pi))
        assert_allclose(solution.tips["K_II"], np.sqrt(2 * np.pi))
        assert_allclose(solution.stress([3, 0])[1, 1], 9 / np.sqrt(5))
        assert_allclose(np.abs(solution.density(0, [0])), [[8 / 3, 8, 0]], atol=1e-9)
        assert_allclose(problem.effective_compliance(100)["of_cracks"][1, 1], 0.08 * np.pi / 3)
        self.assertEqual(problem.solve(aw.Load.remote_stress(syy=-1)).overlapping_cracks(), [0])

        hole = aw.Arc.hole(lambda t: (np.cos(np.pi * t), np.sin(np.pi * t)))
        solution = aw.Problem([hole], SOLID, 0, anti_plane=True).solve(
            aw.Load.anti_plane_stress(syz=1))
        assert_allclose(solution.stress([[2, 0], [0, 0]])[:, 1, 2], [1.25, np.nan])

    def test_a_problem_file_gives_the_same(self):
        (self.folder / "a.prm").write_text(PROBLEM)
        [found] = aw.solve_file(self.folder / "a.prm", self.folder / "out")["solutions"]
        self.assertTrue((self.folder / "out" / "far_field-0.png").exists())
        problem = aw.Problem([CURVE], SOLID, 3)
        solution = problem.solve([WAVE])[0]
        assert_allclose(found["far_field"]["S"], solution.far_field([0, np.pi / 2])["S"])
        assert_allclose(found["probes"][0]["displacement"], solution.displacement((0.3, 0.8))[:2])
        assert_allclose([tip["K_II"] for tip in found["tips"]], solution.tips["K_II"])
        assert_allclose(found["cross_sections"]["P"], solution.cross_sections()["pressure"])

        readings = [aw.Reading.far_field("P", 0), aw.Reading.stress((0.3, 0.8), "xy"),
                    aw.Reading.intensity_factor(0, 1, 1)]
        rates = found["derivatives"]["b"]
        expected = np.array([rates["far_field"]["P"][0], rates["probes"][0]["stress"][2],
                             rates["tips"][1]["K_I"]])
        jacobian = aw.Jacobian(problem, [WAVE], readings, [
            *aw.velocities(curve, [0.3]), aw.Velocity([CURVE], lambda arc, t: (0, np.sin(2 * t)))])
        assert_allclose(jacobian.values, aw.take_readings([solution], readings), 1e-7)
        assert_allclose(jacobian.derivatives(), [[expected]] * 2, 1e-6)
        assert_allclose(jacobian.vmult([1, 2]), [3 * expected], 1e-6)
        assert_allclose(jacobian.Tvmult([expected]), np.vdot(expected, expected).real, 1e-6)

    def test_reference_cases_arrive_whole(self):
        def pairs(node):
            if isinstance(node, dict):
                return {key: pairs(member) for key, member in node.items()}
            if np.iscomplexobj(node):
                return np.stack([np.real(node), np.imag(node)], axis=-1).tolist()
            return [pairs(item) for item in node] if isinstance(node, (list, np.ndarray)) else node

        warnings.simplefilter("ignore", aw.AccuracyWarning)
        for name in ("physics-static", "physics-sh", "surface-array", "surface-rayleigh",
                     "physics-pulse", "body-disc", "fit-curve"):
            with self.subTest(name):
                results = aw.solve_file(CASES / f"{name}.prm", self.folder)
                self.assertEqual(pairs(results),
                                 json.loads((self.folder / "results.json").read_text()))

    def test_arrays_pulses_and_fits(self):
        array, times = aw.Array(3, 1.5, 1), np.arange(0, 11, 0.1)
        pulse = aw.Signal.ricker(0.5, 3)
        traces = aw.array_traces(line([1]), SOLID, pulse, array, times)
        self.assertEqual(traces["total"].shape, (3, 3, 110))
        fit = aw.fit_traces(line, [0.8], SOLID, array, 5 * traces["total"], 0.1, tolerance=1e-3)
        assert_allclose(fit.parameters, [1], 1e-3)
        self.assertEqual(fit.residuals.shape, (9, 110))
        self.assertEqual((fit.n_dead, fit.has_few_data, fit.noise_is_doubtful), (0, False, False))
        assert_allclose(fit.nuisances["sending_gains"].values, np.ones(3), 0.01)

        def interrupt(so_far):
            if so_far.n_steps > 0:
                raise KeyboardInterrupt

        with self.assertRaises(KeyboardInterrupt) as caught:
            aw.fit_traces(line, [0.8], SOLID, array, traces["total"], 0.1, tolerance=1e-3,
                          gain_bound=0, observer=interrupt)
        self.assertNotIn("sending_gains", caught.exception.fit.nuisances)
        self.assertEqual(caught.exception.fit.n_steps, 1)

        problem = aw.Problem(line([1]), SOLID, 2, surface=aw.Surface())
        measured = aw.Measurement(2, array, problem.array_matrices(array)["scattered"])
        fit = aw.fit_readings(line, [0.8], SOLID, [measured], surface=aw.Surface())
        assert_allclose(fit.parameters, [1], 1e-5)

        found = aw.pulse_traces([CURVE], SOLID, pulse, [aw.Load.plane_wave("SH", 0)], [(1, 1)],
                                times, anti_plane=True)
        assert_allclose(found["total"] - found["scattered"], [[[pulse.value(times - 1)]]],
                        atol=1e-5)

    def test_results_are_plain_arrays_with_each_value_in_its_place(self):
        cracks = [aw.Arc.segment((-1, 0), (1, 0)), aw.Arc.segment((-4, 1e4), (4, 1e4))]
        solution = aw.Problem(cracks, SOLID, 0, degrees=[20, 24]).solve(aw.Load.face_pressure(1))
        tips = solution.tips
        self.assertEqual(tips.dtype, [("arc", "i4"), ("t", "i4"), ("x", "f8"), ("y", "f8"),
                                      ("K_I", "c16"), ("K_II", "c16"), ("K_III", "c16")])
        self.assertEqual(tips[["arc", "t"]].tolist(), [(0, -1), (0, 1), (1, -1), (1, 1)])
        assert_allclose(tips["K_I"], np.sqrt(np.pi) * np.array([1, 1, 2, 2]), 1e-6)
        self.assertEqual(solution.degrees.tolist(), [20, 24])

        waves = aw.Problem([CURVE], SOLID, 3).solve(WAVE)
        angles = np.arange(6.).reshape(2, 3)
        self.assertEqual(waves.far_field(angles).shape, (2, 3))
        assert_allclose(waves.far_field(angles)["S"][1, 1], waves.far_field(4)["S"])
        self.assertEqual(waves.far_field([])["P"].shape, (0,))
        a = (np.pi * (angles - 2) / 4)**2
        pulse = aw.Signal.ricker(0.25, 2)
        assert_allclose(pulse.value(angles), (1 - 2 * a) * np.exp(-a), atol=1e-14)
        self.assertIs(type(pulse.value(2)), float)
        for array in (tips, solution.degrees, pulse.value(angles), CURVE.point(angles / 6)):
            self.assertIs(type(array), np.ndarray)
            self.assertTrue(array.flags.c_contiguous and array.flags.writeable)

    def test_arguments_may_have_any_layout_and_type(self):
        t = np.array([[-1, 0, 1], [1, -1, 0]])
        packed = np.zeros(t.shape, [("pad", "i1"), ("t", "f8")])
        packed["t"] = t
        for given in (t, t.tolist(), t.astype("f4"), t.astype(">f8"), t.astype(np.longdouble),
                      np.asfortranarray(t, float), t.repeat(2, 1).astype(float)[:, ::2],
                      packed["t"], memoryview(t), np.ma.masked_equal(t, 9),
                      [[fractions.Fraction(k) for k in row] for row in t.tolist()]):
            assert_allclose(CURVE.point(given), np.stack([t, 0.3 * np.sin(2 * t)], -1), atol=1e-13)
        for given in ([1j], ["0.5"], [[0, 1], [0]], np.array([0], "m8[s]")):
            with warnings.catch_warnings(action="ignore"), self.assertRaises(TypeError):
                CURVE.point(given)

    def test_scattering_matrices_are_indexed_as_they_say(self):
        problem = aw.Problem([CURVE], SOLID, 3)
        angles = np.linspace(-np.pi, np.pi, 4, endpoint=False)
        sent = problem.solve(aw.Load.plane_wave("P", angles[1] - np.pi / 2))
        sent = sent.far_field(angles + np.pi / 2)["S"]
        column = np.abs(problem.scattering_matrices(4)["LT"][:, 1])
        assert_allclose(column / column[0], np.abs(sent / sent[0]), 1e-6)

    def test_a_picture(self):
        solution = aw.Problem([CURVE], SOLID, 3).solve(WAVE)
        axes = aw.plot(solution, "y", "scattered", window=(-2, -1, 2, 1), resolution=20)
        assert_allclose(axes.images[0].get_array()[2, 0],
                        solution.displacement((-1.9, -0.5), "scattered")[1].real, atol=1e-3)
        aw.plot(solution).figure.savefig(self.folder / "a.png")
        near_tip = aw.plot(solution, "stress", resolution=20).images[0]
        self.assertIn(f"scale clipped: sizes reach {near_tip.get_array().max():.3g}",
                      near_tip.colorbar.ax.get_ylabel())
        self.assertGreater((self.folder / "a.png").stat().st_size, 10000)
        pyplot.close("all")


class Manners(Test):
    def test_faults_are_exceptions(self):
        solution = aw.Problem([CURVE], SOLID, 3).solve(WAVE)
        for words, action in (
                ("P, S, SH", lambda: aw.Load.plane_wave("p wave", 0)),
                ("shape", lambda: solution.displacement(np.zeros((2, 3)))),
                ("finite", lambda: solution.stress([np.nan, 0])),
                ("arc", lambda: solution.density(1, 0)),
                ("arcs 0 and 1", lambda: aw.Problem([CURVE, CURVE], SOLID, 3)),
                ("missing.prm", lambda: aw.solve_file(self.folder / "missing.prm")),
                ("quantity", lambda: aw.plot(solution, "u"))):
            with self.subTest(words), self.assertRaisesRegex(aw.InvalidInput, words):
                action()
        with self.assertRaises(TypeError):
            solution.displacement(np.array([1j, 0]))
        with self.assertRaisesRegex(TypeError, "two numbers"):
            aw.Arc.curve(lambda t: t)
        with self.assertRaisesRegex(aw.InvalidInput, "finite"):
            aw.Arc.polyline(np.ma.masked_equal([[0, 0], [1, 9], [2, 0]], 9))
        with self.assertRaises(ZeroDivisionError):
            aw.Arc.curve(lambda t: (t, 1 // 0))
        with self.assertRaises(KeyError):
            aw.fit_readings(lambda p: {}["x"], [1], SOLID, [
                aw.Measurement(1, [WAVE], [aw.Reading.far_field("P", 0)], [[1]])])

    def test_doubtful_results_warn(self):
        with self.assertWarnsRegex(aw.AccuracyWarning, "tolerance was not reached"):
            self.assertFalse(aw.Problem([CURVE], SOLID, 9, degrees=[5]).solve(WAVE).converged)
        readings = [aw.Reading.far_field("P", angle) for angle in range(6)]
        values = aw.take_readings(aw.Problem([CURVE], SOLID, 2).solve([WAVE]), readings)
        with self.assertWarnsRegex(aw.AccuracyWarning, "the model lacks something"):
            aw.fit_readings(curve, [0.2], SOLID, [aw.Measurement(2, [WAVE], readings, 2 * values)],
                            noise_level=1e-3, scale_bound=0)
        values = np.ma.masked_invalid(values)
        values[0, 2] = 99
        values[0, 2] = np.ma.masked
        fit = aw.fit_readings(curve, [0.2], SOLID, [aw.Measurement(2, [WAVE], readings, values)])
        self.assertRegex(repr(fit), r"parameters=\[0\.(3\b|30000|29999)")

    def test_objects_are_copied_but_not_pickled(self):
        self.assertEqual(repr(copy.deepcopy([aw.Surface(1)])),
                         "[<arcwave.Surface level=1.0 thickness=None>]")
        for protocol in range(pickle.HIGHEST_PROTOCOL + 1):
            with self.assertRaisesRegex(TypeError, "pass their numbers"):
                pickle.dumps(SOLID, protocol)

    def test_threads_share_a_problem_and_the_interpreter(self):
        problem = aw.Problem([CURVE], SOLID, 60)
        with ThreadPoolExecutor(4) as pool:
            factors = list(pool.map(lambda _: problem.solve(WAVE).tips["K_I"], range(8)))
        assert_allclose(factors, [factors[0]] * 8, 1e-7)

        # The other thread is never made to yield, so this one goes on only if a call lets it.
        self.addCleanup(sys.setswitchinterval, sys.getswitchinterval())
        sys.setswitchinterval(1000)
        done = []
        thread = threading.Thread(target=lambda: done.append(problem.solve([WAVE] * 500)))
        thread.start()
        self.assertEqual(done, [])
        thread.join()
        self.assertEqual(len(done[0]), 500)

    def test_problem_files_on_a_pool_leave_the_host_as_it_was(self):
        def state():
            """OpenBLAS's threads, and the handlers with their flags as the kernel has them."""
            actions = [ctypes.create_string_buffer(256) for _ in range(3)]
            for number, action in zip((signal.SIGINT, signal.SIGTERM, signal.SIGHUP), actions):
                self.assertEqual(native.sigaction(number, None, action), 0)
            # A struct sigaction has the handler, a mask of 128 bytes, and the flags.
            return native.openblas_get_num_threads(), [(a[:8], a[136:140]) for a in actions]

        def run(name, output):
            return aw.solve_file(self.folder / f"{name}.prm", self.folder / str(output))

        warnings.simplefilter("ignore", aw.AccuracyWarning)
        native = ctypes.CDLL(aw._core.__file__)
        self.addCleanup(native.openblas_set_num_threads, native.openblas_get_num_threads())
        native.openblas_set_num_threads(2)
        before = state()
        (self.folder / "capture.prm").write_text(CAPTURE)
        (self.folder / "fit.prm").write_text(FIT)
        run("capture", "first")
        self.assertEqual(state(), before)
        with ThreadPoolExecutor(8) as pool:
            results = list(pool.map(run, ["capture"] * 14 + ["fit"] * 2, range(16)))
        for k in range(14):
            self.assertEqual((self.folder / f"{k}/array.mfmc").read_bytes(),
                             (self.folder / "first/array.mfmc").read_bytes())
        for result in results[14:]:
            self.assertAlmostEqual(result["fit"]["parameters"]["b"]["value"], 0.3, delta=0.03)
        self.assertEqual(state(), before)

    def test_a_folder_is_free_again_after_a_failure(self):
        (self.folder / "a.prm").write_text(PROBLEM)
        (self.folder / "tips.csv").mkdir()
        with self.assertRaisesRegex(RuntimeError, "folder of that name"):
            aw.solve_file(self.folder / "a.prm", self.folder)
        (self.folder / "tips.csv").rmdir()
        self.assertTrue(aw.solve_file(self.folder / "a.prm", self.folder)["solutions"])

    def test_ctrl_c_ends_a_long_call(self):
        (self.folder / "long.prm").write_text(PROBLEM.replace("= 3\n", "= 100:0.01:150\n"))
        calls = ["aw.solve_file('long.prm')",
                 "aw.array_traces([arc], solid, aw.Signal.ricker(5, 1), aw.Array(64, 1, 1), [200])",
                 "solve().stress(np.random.rand(2000000, 2))"]
        script = f"""
import signal, numpy as np, arcwave as aw
signal.signal(signal.SIGALRM, signal.default_int_handler)
arc, solid = aw.Arc.segment((0, -1), (9, -1)), aw.Material(2, 1, 1)
solve = lambda: aw.Problem([arc], solid, 30).solve(aw.Load.plane_wave('P', 1))
for call in {calls}:
    try:
        signal.alarm(1)
        eval(call)
    except KeyboardInterrupt:
        print(solve().converged, flush=True)
signal.alarm(0)
signal.raise_signal(signal.SIGINT)
"""
        run = subprocess.run([sys.executable, "-c", script], cwd=self.folder, capture_output=True,
                             text=True, timeout=600,
                             preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
        self.assertEqual(run.stdout, "True\n" * 3, run.stderr)
        self.assertEqual(run.returncode, -signal.SIGINT)

    def test_all_has_a_stub_and_a_docstring(self):
        def check(owner, body):
            stubs = {}
            for node in body:
                if isinstance(node, (ast.ClassDef, ast.FunctionDef)) and node.name[0] != "_":
                    stubs.setdefault(node.name, []).append(node)
            self.assertCountEqual(stubs, [name for name in vars(owner) if name[0] != "_"], owner)
            for name, nodes in stubs.items():
                text = inspect.getdoc(getattr(owner, name))
                self.assertTrue(text and text.endswith("."), name)
                if isinstance(nodes[0], ast.ClassDef):
                    check(getattr(owner, name), nodes[0].body)
                elif callable(getattr(owner, name)):
                    self.assertEqual(
                        [[argument.arg for argument in (*node.args.args, *node.args.kwonlyargs)]
                         for node in nodes],
                        [re.findall(r"(\w+): ", signature)
                         for signature in re.findall(rf"\b{name}\((.*) -> ", text)])

        check(aw._core, ast.parse(Path(aw.__file__).with_name("_core.pyi").read_text()).body)
        self.assertLessEqual({name for name in vars(aw._core) if name[0] != "_"}, set(aw.__all__))

    def test_the_manual_runs(self):
        blocks = re.findall(r"```python\n(.*?)```", (ROOT / "doc" / "python.md").read_text(), re.S)
        self.assertTrue(blocks)
        exec("".join(blocks), {})
        pyplot.close("all")

    def test_it_does_not_depend_on_the_layout_of_numpy(self):
        # pybind11's typed arrays and dtypes would fetch this table of NumPy's C interface.
        self.assertFalse(b"_ARRAY_API" in Path(aw._core.__file__).read_bytes())

    def test_it_uses_only_the_public_interface(self):
        needed = subprocess.check_output(["nm", "-DCu", aw._core.__file__], text=True)
        self.assertIn("arcwave::ScatteringProblem::solve", needed)
        self.assertNotIn("arcwave::internal", needed)


unittest.main()
