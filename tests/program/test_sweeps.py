"""Sweeps and pulses, also those that are killed half way."""

import fcntl
import math
import re
import signal
import subprocess
import time
import unittest

from harness import NO_WAVES, PROGRAM, PULSE, ProgramTest, read_matlab

SWEEP = {"Excitation/Angular frequencies": "70:2:100", "Output/Far field angles": "0, 90",
         "Output/Pictured solutions": 1}


class Sweeps(ProgramTest):
    def interrupt(self, problem, number):
        """Returns the files of the steps that were saved."""
        def saved():
            return sorted(self.output.glob("unfinished-*/*[0-9]"))

        with subprocess.Popen([PROGRAM, problem, "--quiet"], cwd=self.folder) as process:
            while len(saved()) < 3 and process.poll() is None:
                time.sleep(0.001)
            process.send_signal(number)
        self.assertEqual(process.returncode, -number)
        return saved()

    def test_a_resumed_sweep_equals_one_left_alone(self):
        for changes, number in ((SWEEP, signal.SIGKILL), (PULSE, signal.SIGTERM)):
            problem = self.problem(changes)
            self.solve(problem)
            left_alone = self.contents()
            steps = self.interrupt(problem, number)
            self.assertEqual(self.contents(), left_alone)
            (self.output / "results.json").unlink()
            steps[0].write_bytes(steps[0].read_bytes()[:-9])
            self.assertIn(f"Resuming: {len(steps) - 1} of", self.run_program(problem).stdout)
            self.assertEqual(self.contents(), left_alone)
            self.assertFalse(steps[0].parent.exists())

    def test_a_scattering_matrix_has_the_frequencies_as_typed(self):
        # These two are neighbours, and have the same angular frequency.
        typed = [12.000000000000004, 12.000000000000005, 11]
        self.assertEqual(2 * math.pi * typed[0], 2 * math.pi * typed[1])
        problem = self.problem({
            **SWEEP, "Excitation/Angular frequencies": "", "Output/Scattering matrix angles": 4,
            "Excitation/Frequencies": ", ".join(map(repr, typed)) + ", 12.1:0.1:14"})
        self.interrupt(problem, signal.SIGKILL)
        self.assertIn("Resuming", self.run_program(problem).stdout)
        self.assertEqual(read_matlab(self.contents()["scattering_matrix.mat"])["frequencies"][1],
                         typed + [12.1 + 0.1 * k for k in range(20)])

    def test_a_sweep_from_rest_says_what_it_leaves_out_and_writes(self):
        run = self.run_program(self.problem({
            "Excitation/Angular frequencies": "0, 1, 2", "Excitation/Remote stress": "0, 1, 0",
            "Excitation/Face pressure": 1, "Output/Far field angles": "0, 90"}))
        self.assertIn("Face pressure: with Remote stress it makes one static load", run.stderr)
        self.assertIn("far_field-1.png", run.stdout)
        self.assertNotIn("far_field-2.png", run.stdout)

    def test_traces_that_end_too_early_get_advice(self):
        run = self.run_program(self.problem({
            **PULSE, **NO_WAVES, "Excitation/Point forces": "0, -1, 0, 1",
            "Output/Probe points": "0, 60", "Discretization/Tolerance": 1e-3}), status=3)
        self.assertIn("raise End time", run.stderr)

    def test_a_long_run_holds_its_folder_and_shows_progress_in_a_log(self):
        with subprocess.Popen([PROGRAM, self.problem(SWEEP)], cwd=self.folder, text=True,
                              stdout=subprocess.PIPE) as process:
            while not list(self.output.glob("unfinished-*")) and process.poll() is None:
                time.sleep(0.001)
            process.send_signal(signal.SIGSTOP)
            try:
                # NFS shows other hosts only a lock of this kind.
                with open(self.output / ".arcwave-lock", "w") as file, self.assertRaises(OSError):
                    fcntl.lockf(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
                time.sleep(5)
            finally:
                process.send_signal(signal.SIGCONT)
            self.assertRegex(process.communicate()[0], r"^After \d+ s: frequency \d+ of 16, \d+%\n")
        with open(self.output / ".arcwave-lock", "w") as file:
            fcntl.lockf(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            self.assertIn("another run", self.run_program(self.problem(), status=1).stderr)

    def test_a_pulse_that_passes_before_the_time_0_is_remarked(self):
        along_x = {**PULSE, "Excitation/Angles": 0, "Discretization/Tolerance": 1e-3}
        array = {**NO_WAVES, "Output/Probe points": "", "Surface/Level": 3, "Array/Elements": 2,
                 "Array/Pitch": 1, "Array/Width": 1, "Output/Pictured solutions": 0}
        # Ricker's wavelet of the frequency 0.5 has 3% of its peak 1.5 before it.
        for changes, words, lead in (
                ({"Output/Probe points": "0, 2; -20, 2"}, r"probe 1 at \(-20,2\)", 10 - 3 + 1.5),
                ({"Pulse/Delay": 0, "Output/Probe points": "0, 2"}, "probe 0", 1.5),
                ({**array, "Pulse/Delay": 0}, "the elements", 1.5),
                # Only the P wave that the crack makes of the S wave comes early.
                ({"Arcs/Curves": "crack: -12 + 0.3*t, 0.3*t", "Excitation/Waves": "S"},
                 "probe 0", 12 - 6.2 - 3 + 1)):
            with self.subTest(words):
                changes = {**along_x, **changes}
                [warning] = self.solve(self.problem(changes))["warnings"]
                self.assertRegex(warning, f"reaches {words}.* before the time 0")
                advice = float(re.search(r"at least (\S+)$", warning)[1])
                self.assertAlmostEqual(advice, lead, delta=0.6)
                changes["Pulse/Delay"] += advice
                changes["Pulse/End time"] += advice
                self.assertEqual(self.solve(self.problem(changes))["warnings"], [])

    def test_a_static_factor_keeps_its_sign_in_the_summary(self):
        for stress, words in ((-2, "factor: K_I = -3.544908 "), (2, "factor: |K_I| = 3.544908 ")):
            self.assertIn(words, self.run_program(self.problem({
                **NO_WAVES, "Arcs/Curves": "crack: t, 0", "Excitation/Angular frequencies": 0,
                "Excitation/Remote stress": f"0, {stress}, 0"})).stdout)

    def test_a_changed_data_file_is_noticed(self):
        problem = self.problem({**SWEEP, "Arcs/Segments file": "s.csv"})
        (self.folder / "s.csv").write_text("x0,y0,x1,y1\n0,2,0.1,2\n")
        steps = self.interrupt(problem, signal.SIGKILL)
        (self.folder / "s.csv").write_text("x0,y0,x1,y1\n0,2,0.2,2\n")
        run = self.run_program(problem)
        self.assertIn("it is not used", run.stderr)
        self.assertNotIn("Resuming", run.stdout)
        self.assertAlmostEqual(self.results()["solutions"][0]["tips"][3]["point"][0], 0.2)
        self.assertTrue(steps[0].exists())


unittest.main()
