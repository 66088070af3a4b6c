"""Surfaces and arrays in problem files, and the array's files as other readers see them."""

import csv
import unittest

import h5py
import numpy
import scipy.io

from harness import NO_WAVES, PULSE, ProgramTest

HALF_PLANE = {"Surface/Level": 0, "Arcs/Curves": "", "Arcs/Polylines": "crack: 0, 0, 0.2, -0.6",
              "Output/Probe points": "1, 0", "Discretization/Tolerance": 1e-4}
ARRAY = {**HALF_PLANE, **NO_WAVES, "Output/Probe points": "", "Array/Elements": 3,
         "Array/Pitch": 0.5, "Array/Width": 0.4, "Array/Centre": 1}


def sound_plate(distance, times):
    """The trace between two elements on the plate of the first test, from Lamb's two families."""
    step, width, half = 2 * numpy.pi / 40, 0.4, 2
    omega = step * (numpy.arange(100)[:, None] + 0.5) + 0.3j
    k = 0.05 * (numpy.arange(6000) + 0.5)
    p, s = numpy.sqrt(k ** 2 - omega ** 2 / 4), numpy.sqrt(k ** 2 - omega ** 2)
    ratio = numpy.tanh(s * half) / numpy.tanh(p * half)
    compliance = sum(
        -omega ** 2 * p * numpy.tanh(p * half) ** sign / 2
        / ((2 * k ** 2 - omega ** 2) ** 2 - 4 * k ** 2 * p * s * ratio ** -sign)
        for sign in (1, -1))
    response = compliance @ (numpy.sinc(k * width / 2 / numpy.pi) ** 2
                             * numpy.cos(k * distance)) * 0.05 / numpy.pi
    scaled = omega[:, 0] / numpy.pi
    ricker = 4 / numpy.sqrt(numpy.pi) * scaled ** 2 * numpy.exp(-scaled ** 2)
    return (step / numpy.pi * (ricker * response) @ numpy.exp(-1j * omega * (times - 3))).real


class Surfaces(ProgramTest):
    def test_the_traces_open_in_scipy_and_h5py(self):
        results = self.solve(self.problem({
            **ARRAY, **PULSE, "Surface/Level": 1, "Surface/Thickness": 4, "Pulse/End time": 9,
            "Arcs/Polylines": "crack: 8, 0, 8.2, -0.3", "Discretization/Tolerance": 1e-3}))
        self.assertTrue(results["array_traces"]["converged"])
        self.assertLess((self.output / "results.json").stat().st_size, 2000)
        for name in ("array_traces.png", "array_image.png"):
            self.assertGreater((self.output / name).stat().st_size, 10000)

        data = scipy.io.loadmat(self.output / "array.mat")["exp_data"][0, 0]
        array, traces, times = data["array"][0, 0], data["time_data"], data["time"]
        self.assertEqual(traces.shape, (91, 9))
        numpy.testing.assert_allclose(times, 0.1 * numpy.arange(91)[:, None])
        self.assertEqual(data["tx"].tolist(), [[1, 1, 1, 2, 2, 2, 3, 3, 3]])
        self.assertEqual(data["rx"].tolist(), [[1, 2, 3] * 3])
        self.assertEqual(data["ph_velocity"], 2)
        self.assertEqual(data["material"][0, 0]["vel_spherical_harmonic_coeffs"], 2)
        self.assertEqual(array["centre_freq"], 0.5)
        numpy.testing.assert_allclose(array["el_xc"], [[0.5, 1, 1.5]])
        numpy.testing.assert_allclose(array["el_x1"], array["el_xc"] + 0.2)
        numpy.testing.assert_allclose(array["el_x2"], array["el_xc"])
        self.assertTrue((array["el_y2"] > 0).all())
        for name in ("el_yc", "el_y1", "el_zc", "el_z1", "el_z2"):
            self.assertEqual(array[name].tolist(), [[0, 0, 0]])

        # The crack is too far away to be heard.
        for receiver in range(3):
            expected = sound_plate(0.5 * receiver, times[:, 0])
            self.assertLess(abs(traces[:, receiver] - expected).max(), 1e-3 * abs(traces).max())
        numpy.testing.assert_allclose(traces[:, 1], traces[:, 3], rtol=0, atol=1e-14)

        with h5py.File(self.output / "array.mfmc") as file:
            self.assertEqual((file.attrs["TYPE"], file.attrs["VERSION"]), (b"MFMC", b"2.0.0"))
            groups = {group.attrs["TYPE"]: group for group in file.values()}
            probe, sequence = groups[b"PROBE"], groups[b"SEQUENCE"]
            numpy.testing.assert_array_equal(sequence["MFMC_DATA"], traces.T[None])
            self.assertEqual(probe.attrs["CENTRE_FREQUENCY"], 0.5)
            numpy.testing.assert_array_equal(probe["ELEMENT_POSITION"][:, 0], array["el_xc"][0])
            self.assertTrue((numpy.cross(probe["ELEMENT_MAJOR"],
                                         probe["ELEMENT_MINOR"])[:, 2] > 0).all())
            self.assertEqual(list(probe["ELEMENT_SHAPE"]), [1, 1, 1])
            self.assertEqual((sequence.attrs["START_TIME"], sequence.attrs["TIME_STEP"]), (0, 0.1))
            self.assertEqual(list(sequence.attrs["SPECIMEN_VELOCITY"]), [1, 2])
            self.assertEqual(sequence["PROBE_PLACEMENT_INDEX"][:].tolist(), [[1] * 9])
            self.assertEqual(sequence["PROBE_X_DIRECTION"][:].tolist(), [[[1, 0, 0]]])
            self.assertEqual(file[sequence["PROBE_LIST"][0]], probe)
            for laws, numbers in (("TRANSMIT_LAW", "tx"), ("RECEIVE_LAW", "rx")):
                found = [file[reference] for reference in sequence[laws]]
                self.assertEqual([law["ELEMENT"][0] for law in found], list(data[numbers][0]))
                for law in found:
                    self.assertEqual((law.attrs["TYPE"], file[law["PROBE"][0]]), (b"LAW", probe))

    def test_a_sound_plate_needs_no_arcs(self):
        results = self.solve(self.problem({
            **ARRAY, **PULSE, "Surface/Level": 1, "Surface/Thickness": 4, "Pulse/End time": 9,
            "Arcs/Polylines": "", "Discretization/Tolerance": 1e-3}))
        self.assertIn("there are no arcs", results["remarks"][0])
        data = scipy.io.loadmat(self.output / "array.mat")["exp_data"][0, 0]
        exact = sound_plate(1, data["time"][:, 0])
        self.assertLess(abs(data["time_data"][:, 2] - exact).max(), 1e-3 * abs(exact).max())

    def test_an_array_goes_with_other_loads_and_on_two_ranks(self):
        problem = self.problem({**ARRAY, "Excitation/Waves": "R", "Excitation/Angles": 180,
                                "Arcs/Curves": "hole: 2 + 0.2*cos(pi*t), -1 + 0.2*sin(pi*t)",
                                "Output/Field resolution": 40})
        results = self.solve(problem)
        solution, = results["solutions"]
        waves, sections = solution["rayleigh"], solution["cross_sections"]
        self.assertEqual(waves["reflected"], waves["right"])
        self.assertAlmostEqual(abs(complex(*waves["reflected"])) ** 2 + sections["P"] +
                               abs(complex(*waves["transmitted"])) ** 2 + sections["S"], 1, 4)
        rows = list(csv.DictReader((self.output / "array.csv").read_text().splitlines()))
        self.assertEqual(float(rows[5]["total_im"]), results["arrays"][0]["total"][2][1][1])
        self.assert_agree(self.solve(problem, ranks=2), {"arrays": results["arrays"]}, 1e-4)

    def test_an_end_near_the_surface_is_warned_of_or_snapped(self):
        for height in (-1e-4, 1e-4):
            changes = {**HALF_PLANE, "Arcs/Polylines": f"crack: 0, {height}, 0, -1"}
            if height < 0:
                results = self.solve(self.problem(changes))
                self.assertEqual(results["topology"]["mouths"], 0)
                self.assertIn("the surface", results["warnings"][0])
            results = self.solve(self.problem({**changes, "Arcs/Snap distance": 1e-3}))
            self.assertEqual((results["topology"]["mouths"], results["topology"]["tips"]), (1, 1))

    def test_a_crack_beside_the_surface_is_not_snapped(self):
        results = self.solve(self.problem({
            **HALF_PLANE, "Arcs/Polylines": "crack: -0.3, -0.01, 0.3, -0.01",
            "Arcs/Snap distance": 0.02, "Discretization/Tolerance": 1e-2}))
        self.assertEqual((results["topology"]["tips"], results["warnings"]), (2, []))

    def test_curves_and_measured_cracks_reach_the_surface(self):
        depths = numpy.linspace(0, 1, 30)
        points = numpy.column_stack([0.3 * depths ** 2, -depths])
        numpy.savetxt(self.folder / "points.csv", header="x,y", delimiter=",", comments="",
                      X=points + numpy.random.default_rng(1).normal(0, 1e-3, points.shape))
        factors = []
        for changes in ({"Arcs/Points file": "points.csv"},
                        {"Arcs/Curves": "crack: 0.075*(t + 1)^2, 0.0005 - 0.50025*(t + 1)",
                         "Arcs/Snap distance": 1e-3}):
            results = self.solve(self.problem({**HALF_PLANE, "Arcs/Polylines": "", **changes}))
            self.assertIn("moved onto the surface", " ".join(results["remarks"]))
            tip, = results["solutions"][0]["tips"]
            factors.append(complex(*tip["K_I"]))
        self.assertLess(abs(factors[0] / factors[1] - 1), 0.03)

    def test_bad_input_gets_its_cause(self):
        static = {**NO_WAVES, "Excitation/Angular frequencies": 0}
        for changes, cause in (
                ({"Arcs/Polylines": "crack: 0, 0.1, 0, -1"}, "arc 0 passes through (0,0.05)"),
                ({"Output/Probe points": "1, 0.01"}, "probe at (1, 0.01) is in the air"),
                ({"Excitation/Point forces": "1, 1, 0, 1"}, "force at (1, 1) is in the air"),
                ({"Excitation/Angles": -30}, "travels away from the surface"),
                ({"Excitation/Waves": "R"}, "at 0 or 180 degrees"),
                ({"Excitation/Waves": "R", "Surface/Level": ""}, "R needs a surface"),
                ({"Output/Far field angles": "0:90:270"}, "90 points into the air"),
                ({"Output/Scattering matrix angles": 8}, "there is a Surface"),
                ({**static, "Excitation/Remote stress": "1, 1, 0"}, "cannot bear syy"),
                ({"Surface/Level": "", "Surface/Thickness": 1}, "Level must be set too"),
                ({"Surface/Thickness": 1}, "a plate takes Point forces or an Array"),
                ({**ARRAY, "Surface/Thickness": 1}, "a plate without loss"),
                ({**ARRAY, "Array/Width": 0.6}, "the elements overlap"),
                ({**ARRAY, "Array/Pitch": ""}, "needs Pitch"),
                ({**ARRAY, "Surface/Level": ""}, "an Array stands on a surface"),
                ({**ARRAY, "Arcs/Curves": "hole: 1 + 0.1*cos(pi*t), 0.1*sin(pi*t)"},
                 "lies over the notch")):
            with self.subTest(cause):
                message = self.run_program(self.problem({**HALF_PLANE, **changes}), status=2).stderr
                self.assertIn(cause, message)
                self.assertIn("problem.prm", message)


unittest.main()
