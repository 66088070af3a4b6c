"""Runs under `ulimit -v` and `ulimit -d`."""

import json
import resource
import signal
import subprocess
import time
import unittest

from harness import NO_WAVES, PROGRAM, PULSE, ProgramTest

MIB = 1 << 20
CAPS = {"ulimit -v": resource.RLIMIT_AS, "ulimit -d": resource.RLIMIT_DATA}
# `ulimit -v 4000000`
USUAL_CAP = 4_000_000 << 10
# The exit code of the system's loader, if it cannot map the libraries.
NOT_LOADED = 127


class Caps(ProgramTest):
    def run_capped(self, name, cap, *arguments):
        """A hang ends the test with an exception."""
        return subprocess.run([PROGRAM, *map(str, arguments)], cwd=self.folder, text=True,
                              capture_output=True, timeout=300,
                              preexec_fn=lambda: resource.setrlimit(CAPS[name], (cap, cap)))

    def cracks(self, count, degree):
        rows = "".join(f"0,{k},1,{k}\n" for k in range(1, count))
        (self.folder / "s.csv").write_text("x0,y0,x1,y1\n" + rows)
        return {"Arcs/Segments file": "s.csv", "Discretization/Degree": degree}

    def test_a_ladder_of_caps(self):
        problem = self.problem({**self.cracks(8, 100), "Output/Field resolution": 20})
        expected = self.solve(problem)
        ladder = [cap * MIB for cap in (*range(96, 1100, 64), 1400, 1800, 2400, 3000)]
        for name in CAPS:
            for n_threads in (1, 2):
                codes = []
                for cap in (*ladder, USUAL_CAP):
                    run = self.run_capped(name, cap, problem, "--threads", n_threads)
                    codes.append(run.returncode)
                    if run.returncode == 0:
                        self.assert_agree(self.results(), expected, 1e-8)
                    elif run.returncode != NOT_LOADED:
                        self.assertIn(run.returncode, (1, 2), (name, cap, run.stderr))
                        self.assertIn("memory", run.stderr)
                        self.assertTrue(run.returncode == 2 or name in run.stderr, run.stderr)
                self.assertIn(1, codes)
                self.assertEqual(codes[-5:], [0] * 5)

    def test_threads_give_way_to_the_problem(self):
        def threads():
            return json.loads((self.output / "statistics.json").read_text())["threads"]

        arguments = self.problem(), "--threads", 2
        self.run_program(*arguments)
        for cap, expected in ((USUAL_CAP, threads()), (500 * MIB, 1)):
            self.assertEqual(self.run_capped("ulimit -d", cap, *arguments).returncode, 0)
            self.assertEqual(threads(), expected)

    def test_a_crash_is_blamed_on_a_cap_only_if_that_is_reached(self):
        problem = self.problem({"Excitation/Angular frequencies": "200:1:400"})
        for cap, code in ((USUAL_CAP, -signal.SIGABRT), (MIB, 1)):
            output = self.folder / str(cap)
            with subprocess.Popen(
                    [PROGRAM, problem, "--output", output], stderr=subprocess.PIPE, text=True,
                    cwd=self.folder,
                    preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (USUAL_CAP,) * 2)
                    ) as process:
                while not output.exists() and process.poll() is None:
                    time.sleep(0.01)
                process.send_signal(signal.SIGSTOP)
                resource.prlimit(process.pid, resource.RLIMIT_CORE, (0, 0))
                resource.prlimit(process.pid, resource.RLIMIT_AS, (cap, cap))
                process.send_signal(signal.SIGABRT)
                process.send_signal(signal.SIGCONT)
                self.assertEqual("ulimit -v" in process.communicate()[1], code == 1)
            self.assertEqual(process.returncode, code)

    def test_what_exceeds_a_cap_is_refused(self):
        body = {**NO_WAVES, "Body/Grid": "hyper_cube: -2 : 2 : false", "Body/Refinements": 8,
                "Body/Tractions": "0: nx, ny"}
        for name in CAPS:
            for changes, words in ((self.cracks(50, 1000), "GiB of memory"), (body, name)):
                run = self.run_capped(name, USUAL_CAP, self.problem(changes))
                self.assertEqual(run.returncode, 2, run.stderr)
                self.assertIn(words, run.stderr)

    def test_fields_that_cannot_fit_fail_before_the_work(self):
        window = {"Output/Field window": "-2, -2, 2, 2"}
        for changes in ({"Output/Field resolution": 2400},
                        {**PULSE, "Output/Field resolution": 200, "Pulse/Film frames": 1200}):
            run = self.run_capped("ulimit -v", USUAL_CAP, self.problem({**window, **changes}))
            self.assertEqual(run.returncode, 1)
            self.assertRegex(run.stderr, "ulimit -v .* Field resolution")
            self.assertFalse(self.output.exists())


unittest.main()
