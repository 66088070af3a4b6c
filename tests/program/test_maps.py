"""Fracture maps, from their files to the tables that a GIS reads."""

import csv
import json
import subprocess
import unittest

from harness import NO_WAVES, PROGRAM, ProgramTest

CLEAN = ("crack: 0, 0, 1, 0.1, 2, 0; crack: 0.5, -0.6, 0.7, 0.9; "
         "crack: 1.5, 0.05, 1.8, 0.8, 2.4, 1")
SHORT = "0 0 1 0.1 2 0\n0.5 -0.6 0.7 0.9\n1.50008 0.0502 1.8 0.8 2.4 1\n"
STATIC = {**NO_WAVES, "Arcs/Curves": "", "Excitation/Angular frequencies": 0,
          "Excitation/Remote stress": "0.3, 1, 0.2", "Output/Probe points": "",
          "Discretization/Tolerance": 1e-5}


class Maps(ProgramTest):
    def run_map(self, text, entries=None, status=0):
        (self.folder / "map.txt").write_text(text)
        return self.run_program(
            self.problem({**STATIC, "Arcs/Traces file": "map.txt", **(entries or {})}),
            status=status)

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

    def test_a_gap_is_refused_until_a_snap_distance_says_that_it_is_meant(self):
        run = self.run_map(SHORT, status=2)
        self.assertIn("a gap of 0.00021 at (1.50008, 0.0502)", run.stderr)
        self.assertIn("Snap distance in subsection Arcs, to 0.0005", run.stderr)
        self.assertIn("solved as drawn", self.run_map(SHORT, {"Arcs/Snap distance": 0}).stdout)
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


class GisFiles(ProgramTest):
    """One map, which GDAL's own program writes in each format and reference system."""

    # On the central meridian of a projection that is true there.
    SYSTEM = "+proj=tmerc +lat_0=60 +lon_0=15 +ellps=WGS84"
    LINES = {"F\u00f6hn": [(0, 0), (120, 20), (210, 0)], "\u0416": [(60, 10), (75, 90)]}

    def convert(self, name, *options, layer="traces", lines=None):
        source = self.folder / "source.csv"
        source.write_text("WKT,name\n" + "".join(
            f'"LINESTRING ({", ".join(f"{x} {y}" for x, y in line)})",{label}\n'
            for label, line in (lines or self.LINES).items()), encoding="utf-8")
        subprocess.run(["ogr2ogr", "-oo", "KEEP_GEOM_COLUMNS=NO", "-nln", layer, *options,
                        self.folder / name, source], check=True, capture_output=True)

    def solve_file(self, name, entries=None):
        return self.solve(self.problem({**STATIC, "Arcs/Traces file": name, **(entries or {})}))

    def factors(self, results):
        return [tip[mode][0] for tip in results["solutions"][0]["tips"] for mode in ("K_I", "K_II")]

    def assert_factors(self, results, expected, tolerance):
        for found, value in zip(self.factors(results), self.factors(expected), strict=True):
            self.assertAlmostEqual(found, value, delta=tolerance * max(self.factors(expected)))

    def test_every_format_gives_the_map(self):
        self.convert("map.csv", "-lco", "GEOMETRY=AS_WKT")
        expected = self.solve_file("map.csv")
        degrees = ["-s_srs", self.SYSTEM, "-t_srs", "EPSG:4326"]
        for name, options in [("map.gpkg", []), ("map.dxf", []), ("map.gmt", []),
                              ("map.shp", ["-lco", "ENCODING=UTF-8"]), ("map.geojson", []),
                              ("map.kml", degrees), ("map.kmz", degrees)]:
            with self.subTest(name):
                self.convert(name, *options)
                found = self.solve_file(name, {"Arcs/Snap distance": 1e-3})
                self.assert_factors(found, expected, 1e-4)
                if name != "map.dxf":
                    self.assertEqual([arc["name"] for arc in found["arcs"]], list(self.LINES))

    def test_a_map_is_solved_in_true_metres_and_its_places_go_back(self):
        probe = {"probe": [(100, 50), (0, 0)]}
        self.convert("map.gpkg")
        expected = self.solve_file("map.gpkg", {"Output/Probe points": "100, 50"})
        # Degrees, World Mercator, Web Mercator, feet, an equal-area grid, and a polar one.
        for k, system in enumerate(["EPSG:4326", "EPSG:3395", "EPSG:3857",
                                    self.SYSTEM + " +units=us-ft", "EPSG:6933",
                                    "+proj=stere +lat_0=90 +lon_0=15 +ellps=WGS84"]):
            with self.subTest(system):
                options = ["-s_srs", self.SYSTEM, "-t_srs", system]
                self.convert(f"{k}.gpkg", *options)
                self.convert(f"{k}.json", "-f", "GeoJSON", *options, lines=probe)
                [feature] = json.loads((self.folder / f"{k}.json").read_text())["features"]
                point, origin = feature["geometry"]["coordinates"]
                found = self.solve_file(f"{k}.gpkg", {
                    "Arcs/Snap distance": 0.01, "Output/Probe points": f"{point[0]}, {point[1]}"})
                self.assert_factors(found, expected, 1e-4)
                solution, wanted = found["solutions"][0], expected["solutions"][0]
                for one, other in zip(solution["probes"][0]["stress"],
                                      wanted["probes"][0]["stress"]):
                    self.assertAlmostEqual(one[0], other[0], delta=1e-3)
                with open(self.output / "tips.csv", encoding="utf-8") as table:
                    tip = next(csv.DictReader(table))
                for place, given in [(solution["probes"][0]["point"], point),
                                     (solution["tips"][0]["point"], origin),
                                     (solution["openings"][0]["points"][0], origin),
                                     ([float(tip["x"]), float(tip["y"])], origin)]:
                    for one, other in zip(place, given):
                        self.assertAlmostEqual(one, other, delta=1e-9 * max(1, abs(other)))

    def test_layers_are_chosen(self):
        self.convert("map.gpkg")
        self.convert("map.gpkg", "-update", layer="roads", lines={"E6": [(0, 200), (90, 210)]})
        run = self.run_program(self.problem({**STATIC, "Arcs/Traces file": "map.gpkg"}), status=2)
        self.assertIn("'traces, roads' all have lines; set Layers", run.stderr)
        for layers, n_arcs in ("Traces", 2), ("roads", 1), ("all", 3):
            found = self.solve_file("map.gpkg", {"Traces file/Layers": layers})
            self.assertEqual(len(found["arcs"]), n_arcs)

    def test_a_drawing_has_layers_and_no_circles(self):
        def entity(kind, layer, *values):
            return f"0\n{kind}\n8\n{layer}\n" + "".join(f"{code}\n{x}\n" for code, x in values)

        (self.folder / "map.dxf").write_text(
            "0\nSECTION\n2\nENTITIES\n"
            + entity("LINE", "cracks", (10, 0), (20, 0), (11, 2), (21, 0))
            + entity("CIRCLE", "holes", (10, 5), (20, 5), (40, 1)) + "0\nENDSEC\n0\nEOF\n")
        for layers, words in ("", "set Layers"), ("all", "circles"):
            self.assertIn(words, self.run_program(self.problem({
                **STATIC, "Arcs/Traces file": "map.dxf", "Traces file/Layers": layers}),
                status=2).stderr)
        found = self.solve_file("map.dxf", {"Traces file/Layers": "cracks"})
        self.assertEqual(len(found["arcs"]), 1)

    def test_only_a_run_that_needs_gdal_loads_it(self):
        libraries = subprocess.run(["ldd", PROGRAM], check=True, capture_output=True, text=True)
        self.assertIn("libarcwave", libraries.stdout)
        self.assertNotIn("gdal", libraries.stdout)


unittest.main()
