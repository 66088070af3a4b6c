"""Fracture maps, from their files to the tables that a GIS reads."""

import csv
import json
import unittest

from harness import NO_WAVES, ProgramTest

CLEAN = ("crack: 0, 0, 1, 0.1, 2, 0; crack: 0.5, -0.6, 0.7, 0.9; "
         "crack: 1.5, 0.05, 1.8, 0.8, 2.4, 1")
SHORT = "0 0 1 0.1 2 0\n0.5 -0.6 0.7 0.9\n1.50008 0.0502 1.8 0.8 2.4 1\n"
STATIC = {**NO_WAVES, "Arcs/Curves": "", "Excitation/Angular frequencies": 0,
          "Excitation/Remote stress": "0.3, 1, 0.2", "Output/Probe points": "",
          "Discretization/Tolerance": 1e-5}


class Maps(ProgramTest):
    def run_map(self, text, entries=None):
        (self.folder / "map.txt").write_text(text)
        return self.run_program(
            self.problem({**STATIC, "Arcs/Traces file": "map.txt", **(entries or {})}))

    def table(self, name):
        return list(csv.DictReader((self.output / name).read_text().splitlines()))

    def test_a_gap_is_closed_by_the_snap_distance(self):
        expected = self.solve(self.problem({**STATIC, "Arcs/Polylines": CLEAN}))
        run = self.run_map(SHORT, {"Arcs/Snap distance": 0.001})
        self.assert_agree(self.results(), expected, 2e-3)
        self.assertNotIn("near miss", run.stderr)
        self.assertIn("5 tips, 1 abutment, 1 crossing, 0 enclosed blocks", run.stdout)
        self.assertIn("1 gap closed at (1.50008, 0.0502)", run.stdout)
        self.assertEqual(self.results()["topology"], {
            "tips": 5, "junctions": 2, "abutments": 1, "crossings": 1, "enclosed_blocks": 0})
        [row] = self.table("repairs.csv")
        self.assertEqual([row[key] for key in ("fault", "action", "trace", "other_trace")],
                         ["gap", "closed", "2", "0"])
        self.assertTrue((self.output / "map-0.png").exists())

    def test_a_gap_without_a_snap_distance_stays_and_is_named(self):
        run = self.run_map(SHORT)
        self.assertIn("a gap of 0.00021 at (1.50008, 0.0502)", run.stderr)
        self.assertIn("Snap distance = 0.0005", run.stderr)
        self.assertEqual(len(self.results()["solutions"][0]["tips"]), 6)
        self.assertEqual(self.table("repairs.csv")[0]["action"], "none")

    def test_a_large_map_is_compressed_and_the_same_on_two_ranks(self):
        # Two sets of bent traces, which enclose 256 blocks.
        rows = [[(k + 0.1 * (k % 3), -0.7), (k + 0.3, 8.55), (k - 0.1, 16.9)] for k in range(17)]
        rows += [[(y, x) for x, y in row] for row in rows]
        entries = {"Discretization/Tolerance": 1e-3, "Output/Compliance area": 400}
        self.run_map("\n".join(" ".join(f"{x} {y}" for x, y in row) for row in rows), entries)
        one = self.results()
        self.assertEqual(one["topology"]["enclosed_blocks"], 256)
        [sizes] = json.loads((self.output / "statistics.json").read_text())["problems"]
        self.assertLess(sizes["operator_bytes"], 4 * sizes["unknowns"] ** 2)
        problem = self.problem({**STATIC, "Arcs/Traces file": "map.txt", **entries})
        self.assert_agree(self.solve(problem, ranks=2), one, 1e-6)

    def test_polylines_are_snapped_to_a_hole(self):
        entries = {**STATIC, "Arcs/Curves": "hole: cos(pi*t), sin(pi*t)"}
        expected = self.solve(self.problem(
            {**entries, "Arcs/Polylines": "crack: sqrt(0.5), sqrt(0.5), 2, 2"}))
        entries["Arcs/Polylines"] = "crack: 0.708, 0.708, 2, 2"
        self.assertIn("near miss", self.run_program(self.problem(entries)).stderr)
        self.assert_agree(self.solve(self.problem({**entries, "Arcs/Snap distance": 0.01})),
                          expected, 1e-5)

    def test_tips_keep_the_names_numbers_and_coordinates_of_their_features(self):
        x, y = 466000.123456, 6691582.654321
        parts = [[[x, y], [x + 1, y]], [[x, y + 2], [x + 1, y + 2]]]
        self.run_map(json.dumps({"type": "FeatureCollection", "features": [
            {"type": "Feature", "properties": {"Name": name}, "geometry": geometry}
            for name, geometry in [("well", {"type": "Point", "coordinates": [x, y]}),
                                   ("F 1", {"type": "MultiLineString", "coordinates": parts})]]}))
        self.assertEqual(
            [(row["arc"], row["name"], row["trace"], [float(row["x"]), float(row["y"])])
             for row in self.table("tips.csv")],
            [(str(arc), "F 1", "1", point) for arc, part in enumerate(parts) for point in part])


unittest.main()
