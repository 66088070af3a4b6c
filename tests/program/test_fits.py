"""Derivatives and fits in problem files. The data are the program's own, at other parameters."""

import csv
import shutil
import signal
import subprocess
import unittest

import h5py
import numpy
import scipy.io

from harness import CASES, NO_WAVES, PROGRAM, PULSE, ProgramTest, errors_by_kind

CURVE = {"Arcs/Curves": "crack: a*t, b*sin(2*t)", "Arcs/Parameters": "a = 1, b = 0.3"}
FIT = {"Arcs/Parameters": "a = 0.85, b = 0.2", "Fit/Unknowns": "a, b", "Fit/Data file": "data.csv"}
ARRAY = {**NO_WAVES, "Output/Probe points": "", "Surface/Level": 0, "Array/Elements": 4,
         "Array/Pitch": 1.5, "Array/Width": 1, "Arcs/Curves": "crack: 0.5 + a*t, -8*b + 0.2*t",
         "Arcs/Parameters": "a = 1, b = 0.3", "Discretization/Tolerance": 1e-3}
TRACES = {**ARRAY, **PULSE, "Pulse/End time": 12}
ARRAY_FIT = {**ARRAY, **FIT, "Excitation/Angular frequencies": "",
             "Arcs/Parameters": "a = 0.85, b = 0.27", "Fit/Data file": "data.mat"}


def combined(nodes, weights):
    """The sum of like parts of results, each times its weight."""
    if isinstance(nodes[0], dict):
        return {key: combined([node[key] for node in nodes], weights) for key in nodes[0]}
    if isinstance(nodes[0], list):
        return [combined(items, weights) for items in zip(*nodes)]
    return numpy.dot(nodes, weights)


class Derivatives(ProgramTest):
    def test_they_are_the_rates_of_the_results(self):
        step = 1e-4
        for changes, part, keys, tables in (
                ({**CURVE, "Output/Far field angles": "0, 100"}, "solutions",
                 ["far_field", "probes", "tips"], ["far_field", "probes", "tips"]),
                ({**ARRAY, "Discretization/Tolerance": 1e-8}, "arrays", ["scattered"], [])):
            with self.subTest(part):
                moved = [self.solve(self.problem({
                    **changes, "Arcs/Parameters": f"a = 1, b = 0.3 + {shift}"}))[part][0]
                    for shift in (step, -step)]
                expected = combined([{key: one[key] for key in keys} for one in moved],
                                    [0.5 / step, -0.5 / step])
                found = self.solve(self.problem({**changes, "Output/Derivatives": "b, a"}))
                errors = errors_by_kind(found[part][0]["derivatives"]["b"], expected)
                self.assertLess(max(errors.values()), 1e-5, errors)
                for name in tables:
                    with open(self.output / f"{name}_derivatives.csv", newline="") as file:
                        self.assertEqual({row["parameter"] for row in csv.DictReader(file)},
                                         {"a", "b"})

    def test_bad_entries_are_named(self):
        for changes, words in (({"Output/Derivatives": "c"}, "unknown parameter 'c'"),
                               ({"Output/Derivatives": "a, a"}, "named twice"),
                               ({"Arcs/Parameters": "a = 1, b = 0,3"}, "decimal mark"),
                               ({"Arcs/Parameters": "a = 1, b = 0, t = 2"}, "cannot be a name"),
                               ({"Arcs/Parameters": "a = 1, b = 0, a = 2"}, "given twice"),
                               ({"Output/Derivatives": "a", **PULSE}, "a Pulse has none"),
                               ({"Output/Derivatives": "b", "Arcs/Parameters": "a = 1, b = 0",
                                 "Arcs/Curves": "crack: a*t, abs(b)"}, "parameter 'b'")):
            with self.subTest(words):
                run = self.run_program(self.problem({**CURVE, **changes}), status=2)
                self.assertIn(words, run.stderr)


class FitTest(ProgramTest):
    def measure(self, changes, name):
        self.solve(self.problem(changes))
        return shutil.copy(self.output / name, self.folder / ("data" + name[name.index("."):]))

    def assert_found(self, fit, limit, n_deviations=0):
        self.assertTrue(fit["converged"])
        for name, truth in (("a", 1), ("b", 0.3)):
            one = fit["parameters"][name]
            self.assertAlmostEqual(one["value"], truth,
                                   delta=limit + n_deviations * one["standard_deviation"])


class Tables(FitTest):
    def test_each_table_of_results_serves_as_data(self):
        for name, changes in (
                ("far_field.csv", {**CURVE, "Excitation/Waves": "P, SH",
                                   "Output/Far field angles": "0:60:300"}),
                ("probes.csv", {**CURVE, "Excitation/Angular frequencies": "0, 2",
                                "Excitation/Remote stress": "0, 1, 0",
                                "Excitation/Point forces": "0, 1, 0, 1; 0, -1, 0, -1"}),
                ("array.csv", {**ARRAY, "Excitation/Angular frequencies": "1, 3",
                               "Discretization/Tolerance": 1e-6})):
            with self.subTest(name):
                self.measure(changes, name)
                results = self.solve(self.problem({**changes, **FIT}))
                self.assert_found(results["fit"], 1e-5)
                self.assertEqual(results["warnings"], [])
                self.assertGreater((self.output / "fit.png").stat().st_size, 10000)

    def test_the_results_are_those_of_the_fitted_shape_on_any_ranks(self):
        one = self.solve(CASES / "fit-curve.prm")
        values = {name: own["value"] for name, own in one["fit"]["parameters"].items()}
        self.assertAlmostEqual(one["solutions"][0]["tips"][1]["point"][0],
                               values["p"] + values["a"], 12)
        self.assertAlmostEqual(one["fit"]["misfit"], 1, delta=0.1)
        with open(self.output / "fit.csv", newline="") as file:
            self.assertEqual({row["parameter"]: float(row["value"])
                              for row in csv.DictReader(file)}, values)
        self.assert_agree(self.solve(CASES / "fit-curve.prm", ranks=2), one, 1e-7)

    def spoil(self, name, changes, scale, noise, keep):
        """Writes the columns of a table that `keep` names, scaled and with noise."""
        with open(self.measure(changes, name), newline="") as file:
            rows = list(csv.DictReader(file))
        random = numpy.random.default_rng(1)
        with open(self.folder / "data.csv", "w", newline="") as file:
            table = csv.writer(file)
            table.writerow([*keep[:-1], keep[-1] + "_re", keep[-1] + "_im"])
            for row in rows:
                value = complex(float(row[keep[-1] + "_re"]), float(row[keep[-1] + "_im"]))
                value = scale * (value + complex(*random.normal(0, noise, 2)))
                table.writerow([*(row[key] for key in keep[:-1]), value.real, value.imag])

    def test_the_total_of_an_array_may_have_any_scale_and_other_speeds(self):
        changes = {**ARRAY, "Excitation/Angular frequencies": "1, 2, 3",
                   "Discretization/Tolerance": 1e-4}
        self.spoil("array.csv", {**changes, "Material/Density": 1.02}, 3e5j, 1e-4,
                   ["omega", "sender", "receiver", "total"])
        fit = self.solve(self.problem({**changes, **FIT}))["fit"]
        self.assert_found(fit, 0, 3)
        self.assertLess(fit["parameters"]["a"]["standard_deviation"], 0.01)
        self.assertAlmostEqual(fit["nuisances"]["s_wave_speed"]["values"][0], 1.02 ** -0.5, 3)

    def test_a_noise_level_does_not_make_book_speeds_exact(self):
        changes = {**CURVE, "Output/Far field angles": "0:10:350"}
        self.spoil("far_field.csv", {**changes, "Material/Density": 1.02}, 1, 1e-4,
                   ["omega", "load", "load_angle", "angle", "P"])
        self.assert_found(self.solve(self.problem({
            **changes, **FIT, "Material/Lambda": "", "Material/Mu": "", "Fit/Noise level": 1e-4,
            "Material/P wave speed": 2, "Material/S wave speed": 1}))["fit"], 0, 3)

    def test_trouble_is_reported(self):
        changes = {**CURVE, "Output/Far field angles": "0:60:300"}
        self.measure(changes, "far_field.csv")
        changes.update(FIT)
        run = self.run_program(self.problem({**changes, "Fit/Steps": 1}), status=3)
        self.assertIn("the fit did not converge", run.stderr)
        self.assertFalse(self.results()["fit"]["converged"])

        results = self.solve(self.problem({**changes, "Fit/Unknowns": "a",
                                           "Fit/Noise level": 1e-3}))
        self.assertIn("far above it", results["warnings"][0])

        results = self.solve(self.problem({
            **changes, "Arcs/Curves": "crack: a*t, (b + c)*sin(2*t)", "Fit/Unknowns": "a, b, c",
            "Arcs/Parameters": "a = 0.9, b = 0.1, c = 0.1", "Fit/Noise level": 1e-3}))
        self.assertEqual(results["warnings"], ["the data do not determine b, c"])

    def test_bad_rows_are_named(self):
        header = "omega,load,load_angle,angle,P_re,P_im\n"
        rows = "".join(f"3,P,30,{angle},0.1,0.2\n" for angle in (0, 90, 180))
        for row, words in (("3,P,30,45,0.1,", "both P_re and P_im"), ("3,P,30,45,,", "no value"),
                           ("3,P,,45,1,1", "load_angle"), ("3,Q,30,45,1,1", "'Q'"),
                           ("-3,P,30,45,1,1", "negative"), ("3,SH,30,45,1,1", "causes no P"),
                           ("0,P,30,45,1,0", "does not act"), ("3,P,30,45,nan,1", "nan")):
            with self.subTest(row):
                (self.folder / "data.csv").write_text(header + rows + row + "\n")
                run = self.run_program(self.problem({**CURVE, **FIT}), status=2)
                self.assertIn(words, run.stderr)
                self.assertIn("data.csv:5", run.stderr)

    def test_a_row_with_a_spreadsheets_error_is_not_lost_in_silence(self):
        changes = {**CURVE, "Output/Far field angles": "0:60:300"}
        path = self.measure(changes, "far_field.csv")
        lines = [line.split(",", 1)[1] for line in path.read_text().splitlines()]
        lines[1] = "#N/A" + lines[1][1:]
        path.write_text("\n".join(lines))
        run = self.run_program(self.problem({**changes, **FIT}), status=2)
        self.assertIn("data.csv:2: '#N/A' in the column 'omega'", run.stderr)
        results = self.solve(self.problem({**changes, **FIT, "Data file/Skip lines": 2}))
        self.assertIn("data.csv: 5 rows from line 3", results["remarks"][0])


class Traces(FitTest):
    def rewrite(self, change):
        data = scipy.io.loadmat(self.folder / "data.mat", simplify_cells=True)["exp_data"]
        change(data)
        scipy.io.savemat(self.folder / "changed.mat", {"exp_data": data}, do_compression=True)
        return {**ARRAY_FIT, "Fit/Data file": "changed.mat"}

    def test_exact_traces_in_both_formats(self):
        self.measure({**TRACES, "Discretization/Tolerance": 1e-5}, "array.mat")
        shutil.copy(self.output / "array.mfmc", self.folder / "data.mfmc")
        from_file = {key: value for key, value in ARRAY_FIT.items() if "Array/" not in key}
        for changes, ranks in ((ARRAY_FIT, 0), ({**from_file, "Fit/Data file": "data.mfmc"}, 2)):
            results = self.solve(self.problem(changes), ranks=ranks)
            self.assert_found(results["fit"], 1e-3)
            self.assertEqual(results["warnings"], [])
            self.assertTrue(results["fit"]["shares_source"])
        for name in ("fit.png", "fit_traces.png", "fit_source.png"):
            self.assertGreater((self.output / name).stat().st_size, 10000)

    def test_a_faint_echo_beside_strong_direct_waves(self):
        small = {"Arcs/Curves": "crack: 0.5 + 0.02*a*t, -8*b"}
        self.measure({**TRACES, **small, "Discretization/Tolerance": 1e-6}, "array.mat")
        results = self.solve(self.problem({**ARRAY_FIT, **small}))
        self.assert_found(results["fit"], 0.01)
        self.assertEqual(results["warnings"], [])

    def test_half_a_matrix_from_an_instrument_on_a_plate(self):
        plate = {"Surface/Thickness": 5}
        self.measure({**TRACES, **plate}, "array.mat")
        gain, delay = -1500, 0.4

        def record(data):
            half = data["tx"] <= data["rx"]
            traces = gain * data["time_data"][:, half]
            noisy = traces + numpy.random.default_rng(1).normal(0, 2, traces.shape)
            data.update(tx=data["tx"][half], rx=data["rx"][half], time=data["time"] + delay,
                        time_data=numpy.clip(noisy.round(), -128, 127).astype(numpy.int8))

        results = self.solve(self.problem({**self.rewrite(record), **plate}))
        fit = results["fit"]
        self.assert_found(fit, 0, n_deviations=3.5)
        self.assertLess(fit["parameters"]["a"]["standard_deviation"], 0.03)
        self.assertEqual(results["warnings"], [])
        self.assertGreater(fit["clipped_samples"], 10)
        self.assertAlmostEqual(fit["noise_level"], 2, delta=0.3)
        source = numpy.array(fit["source"]["values"])
        peak = numpy.abs(source).argmax()
        self.assertAlmostEqual(fit["source"]["start_time"] + 0.1 * peak, 3 + delay, delta=0.06)
        self.assertAlmostEqual(source[peak] / gain, 1, delta=0.25)

    def test_a_gate_leaves_out_an_echo_that_the_model_lacks(self):
        self.measure(TRACES, "array.mat")

        def add_echo(data):
            late = data["time"][:, None] - 10.5 - 0.1 * numpy.arange(16)
            data["time_data"] += (0.05 * numpy.exp(-4 * late ** 2) * numpy.cos(3 * late)
                                  + numpy.random.default_rng(2).normal(0, 3e-4, late.shape))

        changes = self.rewrite(add_echo)
        self.assertIn("far above it", self.solve(self.problem(changes))["warnings"][0])
        results = self.solve(self.problem({**changes, "Fit/Gate": "0, 9", "Fit/Band": "0.3, 1"}))
        self.assert_found(results["fit"], 0, n_deviations=3.5)
        self.assertEqual(results["warnings"], [])

    def test_doubtful_data_are_reported(self):
        self.measure({**TRACES, "Pulse/Delay": 5}, "array.mat")
        shutil.copy(self.output / "array.mfmc", self.folder / "data.mfmc")

        def spoil(data):
            data["time_data"] += numpy.random.default_rng(3).normal(0, 1e-3, (121, 16))
            data["time_data"][:, (data["tx"] == 2) | (data["rx"] == 2)] = 0

        changes = self.rewrite(spoil)
        results = self.solve(self.problem(changes))
        self.assert_found(results["fit"], 0, n_deviations=3.5)
        self.assertEqual(results["warnings"],
                         ["7 traces are left out, as all zero or marked as dead"])
        for gate, words in (("0, 4.5", "the data do not determine a, b"),
                            ("6, 9", "the unknown source takes up over 40%")):
            run = self.run_program(self.problem({**changes, "Fit/Gate": gate, "Fit/Steps": 200}))
            self.assertIn(words, run.stderr)

        exact = self.run_program(self.problem({**ARRAY_FIT, "Fit/Gate": "0, 4.5"}))
        self.assertIn("the data do not determine a, b", exact.stderr)

    def test_the_nuisances_are_reported_and_can_be_fixed(self):
        self.measure({**TRACES, "Material/Mu": 1.02}, "array.mat")

        def weaken(data):
            data["time_data"] *= 0.6 ** (1 * (data["tx"] == 2) + (data["rx"] == 2))

        changes = self.rewrite(weaken)
        run = self.run_program(self.problem(changes))
        fit = self.results()["fit"]
        self.assert_found(fit, 3e-3)
        gains = fit["nuisances"]["sending_gains"]["values"]
        self.assertAlmostEqual(gains[1] / gains[0], 0.6, delta=0.01)
        self.assertAlmostEqual(fit["nuisances"]["s_wave_speed"]["values"][0], 1.01, delta=1e-3)
        self.assertRegex(run.stdout, r"sending_gains from 0\.6.* \(number 2\)")
        self.assertRegex(run.stdout, r"step 1: misfit .*; a = .*, b = ")

        results = self.solve(self.problem({**changes, "Fit/Speed bound": 0, "Fit/Gain bound": 0.1,
                                           "Fit/Delay bound": 0, "Fit/Bow bound": 0}))
        self.assertEqual(set(results["fit"]["nuisances"]), {"sending_gains", "receiving_gains"})
        self.assertIn("sending_gains beyond the bound", str(results["warnings"]))

    def test_an_interrupt_leaves_the_best_shape(self):
        self.measure(TRACES, "array.mat")
        slow = self.problem({**ARRAY_FIT, "Discretization/Tolerance": 1e-10})
        with subprocess.Popen([PROGRAM, slow], cwd=self.folder, stdout=subprocess.PIPE,
                              text=True) as run:
            next(line for line in run.stdout if "step 1:" in line)
            run.send_signal(signal.SIGINT)
        saved = self.output / "unfinished-fit.prm"
        self.assertNotIn("a = 0.85,", saved.read_text())
        resumed = self.problem({key: value for key, value in ARRAY_FIT.items()
                                if key != "Arcs/Parameters"})
        resumed.write_text(resumed.read_text() + saved.read_text())
        self.assert_found(self.solve(resumed)["fit"], 3e-3)
        self.assertFalse(saved.exists())

    def test_bad_files_are_named(self):
        path = self.measure({**TRACES, "Discretization/Tolerance": 0.1}, "array.mat")

        def refused(changes, words):
            with self.subTest(words):
                self.assertIn(words, self.run_program(self.problem(changes), status=2).stderr)

        refused(self.rewrite(lambda data: data.pop("tx")), "lacks the field tx")
        refused(self.rewrite(lambda data: data.update(rx=data["rx"] - 1)), "count from 1")
        refused(self.rewrite(lambda data: data.update(time=data["time"][1:])), "121 by 16")
        refused(self.rewrite(lambda data: data.update(time=data["time"] ** 2)), "even steps")
        refused(self.rewrite(lambda data: data["time_data"].fill(numpy.nan)), "not finite")
        refused(self.rewrite(lambda data: data["array"].update(el_xc=[0, 1, 2, 4])), "evenly")
        refused(self.rewrite(lambda data: data.update(time=data["time"] * 1e6)), "check the units")
        refused({**ARRAY_FIT, "Arcs/Parameters": "a = 1, b = 300"}, "check the units")
        refused(self.rewrite(lambda data: data.update(location={"standoff": 2.})), "standoff")
        refused({**ARRAY_FIT, "Fit/Frame": 1}, "goes with an MFMC file")
        refused({**ARRAY_FIT, "Fit/Gain bound": -1}, "cannot be negative")
        refused({**ARRAY_FIT, "Array/Elements": 5}, "it has 4 elements")
        refused({**ARRAY_FIT, "Fit/Gate": "20, 30"}, "the gate leaves 0")
        refused({**ARRAY_FIT, "Fit/Band": "50, 60"}, "widen the band")
        path.write_bytes(path.read_bytes()[:3000])
        refused(ARRAY_FIT, "cut short")

        shutil.copy(self.output / "array.mfmc", path)
        with h5py.File(path, "r+") as file:
            del file["SEQUENCE_1/MFMC_DATA"]
        refused(ARRAY_FIT, "lacks MFMC_DATA")
        path.write_bytes(path.read_bytes()[:3000])
        refused(ARRAY_FIT, "cut short")


def replace(group, name, values):
    group.pop(name, None)
    group[name] = values


class Mfmc(FitTest):
    """Each change is a function of the file, its probe and its sequence."""

    def setUp(self):
        super().setUp()
        self.clean = self.measure(TRACES, "array.mfmc")

    def changed(self, change, entries=None):
        with h5py.File(shutil.copy(self.clean, self.folder / "changed.mfmc"), "r+") as file:
            change(file, file["PROBE_1"], file["SEQUENCE_1"])
        return self.problem({**{key: one for key, one in ARRAY_FIT.items() if "Array/" not in key},
                             "Fit/Data file": "changed.mfmc", "Fit/Band": "0.3, 0.7",
                             "Discretization/Tolerance": 1e-2, **(entries or {})})

    def test_other_layouts_give_the_same_fit(self):
        def nest(file, probe, sequence):
            del file.attrs["TYPE"]
            file.create_group("site/scans")
            file.move("SEQUENCE_1", "site/scans/first")
            file.create_group("site/second").attrs["TYPE"] = "SEQUENCE"

        def weigh(file, probe, sequence):
            weights = numpy.array([1, 0.5, -2, 1])
            for k in range(4):
                law = sequence[f"LAW_{k + 1}"]
                replace(law, "ELEMENT", [1, 2, 3, 4])
                replace(law, "PROBE", numpy.array([probe.ref] * 4, dtype=h5py.ref_dtype))
                law["WEIGHTING"] = weights * (numpy.arange(4) == k)
                law["DELAY"] = 1. * (numpy.arange(4) != k)
            sequence["MFMC_DATA"][0] *= numpy.outer(weights, weights).reshape(16, 1)

        def flatten(file, probe, sequence):
            for name in ("ELEMENT_MAJOR", "ELEMENT_MINOR"):
                replace(probe, name, probe[name][()].T.reshape(1, -1))
            replace(sequence, "MFMC_DATA", sequence["MFMC_DATA"][0])
            probe.attrs.update(WEDGE_SURFACE_POINT=[5., 0, 0], WEDGE_SURFACE_NORMAL=[0, 0, -1.])

        def add_frame(file, probe, sequence):
            data = sequence["MFMC_DATA"][0]
            replace(sequence, "MFMC_DATA", [data[:, ::-1], data])
            replace(sequence, "PROBE_PLACEMENT_INDEX", [[2] * 16, [1] * 16])
            replace(sequence, "PROBE_POSITION", [[[0., 0, 0]], [[7, 0, 3]]])

        expected = self.solve(self.changed(lambda *groups: None))["fit"]["parameters"]
        for change, entries in ((nest, {"Fit/Sequence": "first"}), (weigh, {}), (flatten, {}),
                                (add_frame, {"Fit/Frame": 2})):
            with self.subTest(change.__name__):
                found = self.solve(self.changed(change, entries))["fit"]["parameters"]
                self.assertEqual(found, expected)
        for change, words in ((nest, "set Sequence"), (add_frame, "2 frames; set Frame")):
            self.assertIn(words, self.run_program(self.changed(change), status=2).stderr)

    def test_dead_elements_are_left_out(self):
        def kill(file, probe, sequence):
            probe["DEAD_ELEMENT"] = numpy.array([False, False, True, False])
            sequence["MFMC_DATA"][0, 8:12] = sequence["MFMC_DATA"][0, :4]

        fit = self.solve(self.changed(kill, {"Fit/Band": "auto"}))["fit"]
        self.assertEqual(fit["dead_traces"], 7)
        self.assert_found(fit, 0.01)

    def test_what_the_model_lacks_is_refused(self):
        for name, values, words in (
                ("PROBE_1/WEDGE_SURFACE_POINT", [0, 0, 3.], "wedge of the height 3"),
                ("PROBE_1/WEDGE_SURFACE_NORMAL", [1., 0, 1], "tilt of 45 degrees"),
                ("SEQUENCE_1/WEDGE_VELOCITY", [0, 0.5], "stands on a wedge"),
                ("SEQUENCE_1/PROBE_POSITION", [[[0, 0, -5.]]], "standoff of 5"),
                ("SEQUENCE_1/PROBE_X_DIRECTION", [[[1, 0, 0.01]]], "tilt of 0.573 degrees"),
                ("SEQUENCE_1/PROBE_Y_DIRECTION", [[[0, 1, 0.01]]], "tilt of 0.573 degrees"),
                ("SEQUENCE_1/PROBE_PLACEMENT_INDEX", [[1, 2] * 8], "the probe moves"),
                ("SEQUENCE_1/LAW_2/DELAY", [0.1], "a delay"),
                ("SEQUENCE_1/LAW_2/ELEMENT", [2, 3], "several elements"),
                ("SEQUENCE_1/DAC_CURVE", numpy.linspace(1, 2, 121), "DAC_CURVE")):
            with self.subTest(name):
                problem = self.changed(lambda file, *groups: replace(file, name, values))
                self.assertIn(words, self.run_program(problem, status=2).stderr)


unittest.main()
