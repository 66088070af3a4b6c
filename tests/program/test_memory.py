"""Runs under `ulimit -v`, `ulimit -d` and the limits of a control group."""

import json
import os
import resource
import signal
import subprocess
import time
import unittest
from pathlib import Path

from harness import NO_WAVES, PROGRAM, PULSE, ProgramTest

MIB = 1 << 20
CAPS = {"ulimit -v": resource.RLIMIT_AS, "ulimit -d": resource.RLIMIT_DATA}
# `ulimit -v 4000000`
USUAL_CAP = 4_000_000 << 10
# The exit code of the system's loader, if it cannot map the libraries.
NOT_LOADED = 127
# OpenBLAS would start a thread on each core, and the caps here must suit any machine.
os.environ["OPENBLAS_NUM_THREADS"] = "2"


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

    def test_a_crash_at_a_cap_is_a_crash(self):
        problem = self.problem({"Excitation/Angular frequencies": "200:1:400"})
        for number in (signal.SIGABRT, signal.SIGSEGV):
            output = self.folder / number.name
            with subprocess.Popen(
                    [PROGRAM, problem, "--output", output], stderr=subprocess.PIPE, text=True,
                    cwd=self.folder,
                    preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (USUAL_CAP,) * 2)
                    ) as process:
                while not output.exists() and process.poll() is None:
                    time.sleep(0.01)
                process.send_signal(signal.SIGSTOP)
                # The program has not started itself again with other settings.
                self.assertNotIn(b"OPENBLAS_NUM_THREADS=1",
                                 Path(f"/proc/{process.pid}/environ").read_bytes())
                resource.prlimit(process.pid, resource.RLIMIT_CORE, (0, 0))
                resource.prlimit(process.pid, resource.RLIMIT_AS, (MIB, MIB))
                process.send_signal(number)
                process.send_signal(signal.SIGCONT)
                self.assertNotIn("memory", process.communicate()[1])
            self.assertEqual(process.returncode, -number)
        self.assertNotIn("blas_memory", subprocess.check_output(["nm", "-Du", PROGRAM], text=True))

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


class ControlGroups(ProgramTest):
    def run_limited(self, limits, *arguments, ranks=0, status=0):
        """The program sees these files in the place of the groups, in a namespace of its own."""
        groups = self.folder / "groups"
        groups.mkdir(exist_ok=True)
        for name, contents in limits.items():
            (groups / name).write_text(f"{contents}\n")
        wrapper = ["unshare", "--map-root-user", "--mount", "sh", "-c",
                   'mount --bind "$0" /sys/fs/cgroup && exec "$@"', groups]
        if ("0::" not in Path("/proc/self/cgroup").read_text()
                or subprocess.run([*wrapper, "true"]).returncode != 0):
            self.skipTest("this needs user namespaces, and control groups of version 2")
        launcher = [os.environ["MPIEXEC"], "-n", str(ranks), "--bind-to", "none"] if ranks else []
        run = subprocess.run([*wrapper, *launcher, PROGRAM, *map(str, arguments)], cwd=self.folder,
                             capture_output=True, text=True, timeout=300)
        self.assertEqual(run.returncode, status, run.stderr)
        return run

    def test_threads_keep_to_the_quota(self):
        two = min(2, len(os.sched_getaffinity(0)))
        for quota, ranks, expected in ((100, 0, 1), (150, 0, two), (200, 2, 1)):
            self.run_limited({"cpu.max": f"{quota}000 100000"}, self.problem(), ranks=ranks)
            self.assertEqual(json.loads((self.output / "statistics.json").read_text())["threads"],
                             expected)

    def test_ranks_on_one_machine_divide_its_memory(self):
        # The estimate for one problem is 24 MiB, and for half of a shared one 20 MiB.
        fixed = {"Discretization/Degree": 255}
        sweep = {**fixed, "Excitation/Angular frequencies": "3, 4"}
        limits = {"memory.max": 32 * MIB}
        self.run_limited(limits, self.problem(sweep))
        for changes in (fixed, sweep):
            run = self.run_limited(limits, self.problem(changes), ranks=2, status=2)
            self.assertIn("the control group leaves 0.02 GiB for each of its 2 ranks", run.stderr)
        self.run_limited({"memory.max": 64 * MIB}, self.problem(sweep), ranks=2)

    def test_a_miss_that_the_memory_causes_says_so(self):
        force = {**NO_WAVES, "Excitation/Point forces": "0, 1e-4, 0, 1"}
        pulse = {**force, **PULSE, "Pulse/Frequency": 0.2, "Pulse/Delay": 6,
                 "Discretization/Tolerance": 1e-3}
        for changes, part in ((force, "solutions"), (pulse, "traces")):
            run = self.run_limited({"memory.max": 3 * MIB}, self.problem(changes), status=3)
            self.assertRegex(run.stderr, "because the next refinement needs about .* GiB of "
                                         "memory, and the control group leaves")
            self.assertNotIn("End time", run.stderr)
            self.assertIn(self.results()[part][0]["obstacle"], run.stderr)
        self.assertNotIn("obstacle", self.solve(self.problem(force))["solutions"][0])


unittest.main()
