"""What the program writes, and how it ends."""

import contextlib
import csv
import fcntl
import json
import math
import os
import pty
import resource
import subprocess
import unittest
from xml.etree import ElementTree

from harness import CASES, NO_WAVES, PROGRAM, PULSE, ProgramTest, read_matlab, read_vtu_array


class Endings(ProgramTest):
    def test_bad_input_is_one_line_and_leaves_no_folder(self):
        for arguments in ([], ["absent.prm"], ["--outptu", "x"], ["p.prm", "--threads", "0"],
                          [self.problem({"Arcs/Curves": "crack: t, 0; rigid: 0, t"})]):
            self.assertEqual(self.run_program(*arguments, status=2).stderr.count("\n"), 1)
        self.assertFalse(self.output.exists())

    def test_limits_are_met_before_the_sweep(self):
        problem = self.problem({"Excitation/Angular frequencies": "1, 1e5"})
        self.assertIn("limit is 1000", self.run_program(problem, status=2).stderr)
        self.assertFalse(self.output.exists())

    def test_memory_is_estimated_before_it_is_taken(self):
        rows = "".join(f"0,{k},1,{k}\n" for k in range(1, 20000))
        (self.folder / "s.csv").write_text("x0,y0,x1,y1\n" + rows)
        problem = self.problem({"Arcs/Segments file": "s.csv", "Discretization/Degree": 4000})
        self.assertIn("GiB", self.run_program(problem, status=2).stderr)

    def test_a_low_degree_warns(self):
        run = self.run_program(self.problem({"Discretization/Degree": 8}), "--quiet")
        self.assertEqual(run.stdout, "")
        self.assertRegex(run.stderr, "warning: .* on arc 0, .* times the tolerance")
        self.assertFalse(self.results()["solutions"][0]["converged"])

    def test_a_missed_tolerance_is_marked(self):
        problem = self.problem({"Discretization/Tolerance": 1e-14,
                                "Excitation/Angular frequencies": 150})
        self.assertRegex(self.run_program(problem, status=3).stderr, "on arc 0, .* times")
        self.assertFalse(self.results()["solutions"][0]["converged"])

    def test_an_unwritable_folder_is_found(self):
        self.output.write_text("a file")
        self.assertIn("cannot make the folder", self.run_program(self.problem(), status=1).stderr)

    def test_a_folder_in_use_is_left_alone(self):
        self.output.mkdir()
        lock = os.open(self.output, os.O_RDONLY)
        fcntl.flock(lock, fcntl.LOCK_EX)
        self.assertIn("another run", self.run_program(self.problem(), status=1).stderr)
        os.close(lock)
        self.solve(self.problem())

    def test_a_full_disk_leaves_earlier_results_whole(self):
        self.solve(self.problem())
        before = self.contents()
        for changes in ({"Output/Field resolution": 100},
                        {"Output/Scattering matrix angles": 64, "Output/Pictured solutions": 0}):
            run = self.run_program(
                self.problem(changes), status=1,
                preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20000, 20000)))
            self.assertIn("cannot write", run.stderr)
            self.assertEqual(self.contents(), before)

    def test_the_end_of_memory_is_reported(self):
        limit = 2 << 30
        run = self.run_program(
            self.problem({"Output/Field resolution": 4096, "Output/Field window": "-2, -2, 2, 2"}),
            "--threads", "1", status=1, env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (limit, limit)))
        self.assertIn("not enough memory", run.stderr)

    def test_only_earlier_results_are_replaced(self):
        self.solve(self.problem({"Output/Far field angles": 0}))
        (self.output / "notes.csv").write_text("mine")
        self.solve(self.problem())
        self.assertIn("notes.csv", self.contents())
        self.assertNotIn("far_field.csv", self.contents())
        (self.output / "tips.csv").write_text("x0,y0,x1,y1\n0,2,1,2\n")
        self.run_program(self.problem({"Arcs/Segments file": "results/tips.csv"}), status=2)

    def test_the_progress_bar_needs_a_terminal(self):
        problem = self.problem({"Excitation/Angular frequencies": "100:0.5:140"})
        self.assertEqual(self.run_program(problem).stderr, "")
        ours, theirs = pty.openpty()
        shown = b""
        with subprocess.Popen([PROGRAM, problem], cwd=self.folder, stdout=theirs, stderr=theirs):
            os.close(theirs)
            # Reading fails once the program has ended.
            with contextlib.suppress(OSError):
                while piece := os.read(ours, 4096):
                    shown += piece
        self.assertIn(b"] frequency ", shown)

    def test_the_defaults_are_a_problem_file(self):
        problem = self.problem()
        problem.write_text(self.run_program("--print-defaults").stdout + problem.read_text())
        self.assertEqual(len(self.solve(problem)["solutions"]), 1)

    def test_the_program_uses_only_the_public_interface(self):
        needed = subprocess.check_output(["nm", "-DCu", PROGRAM], text=True)
        self.assertIn("arcwave::ScatteringProblem::solve", needed)
        self.assertNotIn("arcwave::internal", needed)


class Results(ProgramTest):
    def table(self, name):
        with open(self.output / name, newline="", encoding="utf-8") as file:
            return list(csv.DictReader(file))

    def test_tables_pictures_and_fields(self):
        name = '=A1, "<b>" \u00e4\uffff'
        with open(self.folder / "s.csv", "w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows([["x0", "y0", "x1", "y1", "name"], [0, 2, 1, 2, name]])
        results = self.solve(self.problem({
            "Arcs/Segments file": "s.csv", "Excitation/Waves": "SH, P",
            "Output/Far field angles": "0:90:270", "Output/Field resolution": 40}))
        shear, pressure = results["solutions"]
        self.assertEqual(results["arcs"][1]["name"], name)
        self.assertLess(pressure["cross_sections"]["imbalance"], 1e-8)

        tips = self.table("tips.csv")
        self.assertEqual(tips[2]["name"], "'" + name)
        self.assertEqual(float(tips[2]["K_III_im"]), shear["tips"][2]["K_III"][1])
        self.assertEqual(float(tips[7]["K_II_re"]), pressure["tips"][3]["K_II"][0])
        self.assertEqual(float(self.table("far_field.csv")[5]["S_im"]),
                         pressure["far_field"]["S"][1][1])
        self.assertEqual(float(self.table("probes.csv")[0]["syz_re"]),
                         shear["probes"][0]["stress"][1][0])
        for picture in ("field-0.png", "field-1.png", "far_field-1.png"):
            self.assertEqual(self.contents()[picture][:4], b"\x89PNG")
        for file, field in (("field-1.vtu", "scattered_im"), ("arcs-1.vtu", "opening_re")):
            self.assertIsNotNone(
                ElementTree.parse(self.output / file).find(f".//DataArray[@Name='{field}']"))

    def test_a_griffith_crack(self):
        run = self.run_program(self.problem({
            **NO_WAVES, "Arcs/Curves": "crack: t, 0", "Excitation/Angular frequencies": 0,
            "Excitation/Remote stress": "0, -1, 0", "Output/Compliance area": 10}))
        self.assertIn("would overlap", run.stderr)
        results = self.results()
        modulus = 3  # E / (1 - nu^2)
        self.assertAlmostEqual(results["solutions"][0]["tips"][0]["G"], math.pi / modulus, 12)
        self.assertAlmostEqual(float(self.table("openings.csv")[10]["normal_re"]), -4 / modulus, 12)
        for k, value in enumerate((0, 1, 1)):
            self.assertAlmostEqual(results["compliance"]["of_cracks"][k][k],
                                   value * 2 * math.pi / modulus / 10, 12)

    def test_scattering_matrices_in_arims_conventions(self):
        self.solve(self.problem({
            **NO_WAVES, "Material/Lambda": "", "Material/Mu": "", "Material/Density": 2700,
            "Material/P wave speed": 6300, "Material/S wave speed": 3100,
            "Arcs/Curves": "crack: 0.001*t, 0", "Excitation/Angular frequencies": "",
            "Excitation/Frequencies": "4e6, 5e6", "Output/Scattering matrix angles": 30}))
        variables = read_matlab(self.contents()["scattering_matrix.mat"])
        self.assertAlmostEqual(variables["frequencies"][1][1], 5e6, 6)
        # From two independent solvers. Angle k is -pi + 2 pi k / 30.
        for kind, incident, scattered, expected in (
                ("LL", 0, 0, -1.122206 + 1.201777j), ("TT", 0, 0, 2.211025 - 2.512503j),
                ("LT", 10, 18, 1.277364 - 0.967395j), ("TL", 10, 24, -0.097551 + 0.015456j)):
            sizes, values = variables["scattering_" + kind]
            self.assertEqual(sizes, [2, 30, 30])
            self.assertLess(abs(values[1 + 2 * (scattered + 30 * incident)] - expected), 2e-6)

    def test_a_body_from_triangles_warns_of_its_mesh(self):
        (self.folder / "plate.msh").write_text(
            "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"
            "$Nodes\n4\n1 -2 -2 0\n2 2 -2 0\n3 2 2 0\n4 -2 2 0\n$EndNodes\n$Elements\n4\n"
            "1 1 2 1 1 1 2\n2 1 2 2 1 3 4\n3 2 2 0 1 1 2 3\n4 2 2 0 1 1 4 3\n$EndElements\n")
        body = {**NO_WAVES, "Excitation/Angular frequencies": 0, "Body/Element degree": 3,
                "Body/Refinements": 3}
        run = self.run_program(self.problem({
            **body, "Body/Mesh file": "plate.msh", "Body/Tractions": "2: 0, 1",
            "Body/Displacements": "1: free, 0"}))
        self.assertIn("the mesh limits the accuracy", run.stderr)
        self.assertIn("body-0.vtu", self.contents())
        from_file = self.results()
        generated = self.solve(self.problem({
            **body, "Body/Grid": "hyper_cube: -2 : 2 : true", "Body/Refinements": 4,
            "Body/Tractions": "3: nx, ny", "Body/Displacements": "2: free, 0"}))
        self.assert_agree(from_file, generated, 1e-5)

    def test_a_body_takes_inner_loads_in_plane_stress(self):
        def tip(changes):
            return self.solve(self.problem({
                **NO_WAVES, "Excitation/Angular frequencies": 0, "Material/Plane stress": "true",
                "Arcs/Curves": "crack: 0.5*t - 0.5, 0.1", "Body/Grid": "hyper_cube: -1 : 1 : true",
                "Body/Element degree": 4, "Body/Refinements": 3, "Discretization/Tolerance": 1e-5,
                "Output/Pictured solutions": 0, **changes}))["solutions"][0]["tips"][0]["K_I"][0]

        # Each of these leaves a stress of 1 on the line of the crack. Young's modulus is 8/3.
        pulled = tip({"Body/Tractions": "2: 0, -1; 3: 0, 1"})
        self.assertGreater(pulled, 4)
        self.assertAlmostEqual(tip({"Excitation/Face pressure": 1}) / pulled, 1, 4)
        self.assertAlmostEqual(
            tip({"Body/Volume force": "0, -1", "Body/Tractions": "2: 0, 0.1; 3: 0, 1.9"}) / pulled,
            1, 4)
        held = {"Body/Displacements": "2: free, 0; 3: free, 0"}
        self.assertAlmostEqual(
            tip({**held, "Body/Thermal strain": -0.375}) /
            tip({**held, "Excitation/Face pressure": 1}), 1, 4)

    def test_a_tip_that_just_misses_a_boundary_is_named(self):
        results = self.solve(self.problem({
            **NO_WAVES, "Excitation/Angular frequencies": 0, "Excitation/Face pressure": 1,
            "Arcs/Curves": "crack: 0.5*t - 0.499, 0.1", "Body/Grid": "hyper_cube: -1 : 1 : true",
            "Discretization/Tolerance": 1e-2, "Output/Pictured solutions": 0}))
        self.assertEqual(results["solutions"][0]["ligaments"], [0])
        self.assertIn("just misses the boundary", " ".join(results["warnings"]))

    def test_curved_meshes_from_gmsh(self):
        expected = json.loads((CASES / "body-disc.expected.json").read_text())
        for mesh, limit in (("triangles-4.0", 1e-3), ("triangles-2.2", 1e-6),
                            ("quadrilaterals-4.1", 1e-6)):
            with self.subTest(mesh):
                found = self.solve(self.problem({
                    **NO_WAVES, "Arcs/Curves": "crack: 0.2+0.7*t, 0.3+0.2*t^2",
                    "Excitation/Angular frequencies": 0, "Output/Pictured solutions": 0,
                    "Output/Probe points": "0.3, 1.2; -1.2, -0.6", "Body/Tractions": "5: x/2, y/2",
                    "Body/Mesh file": CASES / "meshes" / f"{mesh}.msh",
                    "Body/Refinements": 1, "Body/Element degree": 5}))
                self.assert_agree(found, {"solutions": expected["solutions"][:1]}, limit)

    def test_a_film_shows_what_the_probes_record(self):
        traces = self.solve(self.problem({
            **PULSE, "Pulse/Film frames": 5, "Output/Field resolution": 4,
            "Output/Field window": "0.3, 0.8, 2.3, 2.8"}))["traces"][0]
        frames = ElementTree.parse(self.output / "film.pvd").findall(".//DataSet")
        self.assertEqual([float(frame.get("timestep")) for frame in frames], [0, 2, 4, 6, 8])
        for name, part in (("total", "displacement"), ("scattered", "scattered")):
            corner = read_vtu_array(self.output / frames[2].get("file"), name)
            for axis in (0, 1):
                recorded = traces["probes"][0][part][axis][40]
                self.assertGreater(abs(recorded), 0.01)
                self.assertAlmostEqual(corner[axis], recorded, 3)


unittest.main()
