"""Runs the program as a user does, in a folder that each test has to itself."""

import base64
import json
import os
import struct
import subprocess
import tempfile
import unittest
import zlib
from pathlib import Path
from xml.etree import ElementTree

PROGRAM = os.environ["ARCWAVE"]
ROOT = Path(__file__).resolve().parents[2]
CASES = ROOT / "tests" / "cases"

BASE = {
    "Material/Lambda": 2, "Material/Mu": 1, "Material/Density": 1,
    "Arcs/Curves": "crack: t, 0.3*sin(2*t)",
    "Excitation/Angular frequencies": 3, "Excitation/Waves": "P", "Excitation/Angles": 30,
    "Output/Probe points": "0.3, 0.8",
}
NO_WAVES = {"Excitation/Waves": "", "Excitation/Angles": ""}
PULSE = {"Excitation/Angular frequencies": "", "Pulse/Shape": "ricker", "Pulse/Frequency": 0.5,
         "Pulse/Delay": 3, "Pulse/Time step": 0.1, "Pulse/End time": 8}

KINDS = {"far_field": "far field", "displacement": "displacement", "stress": "stress",
         "K_I": "tips", "K_II": "tips", "K_III": "tips", "of_cracks": "compliance",
         "rayleigh": "Rayleigh waves", "scattered": "echoes"}


def errors_by_kind(found, expected):
    """The largest difference of each kind of quantity, over its largest expected value."""
    gaps, sizes = {}, {}
    pending = [(found, expected, None)]
    while pending:
        one, other, kind = pending.pop()
        if isinstance(other, dict):
            pending += [(one[key], other[key], KINDS.get(key, kind))
                        for key in other if key not in ("angles", "load", "derivatives")]
        elif isinstance(other, list):
            pending += [(a, b, kind) for a, b in zip(one, other, strict=bool(kind))]
        elif kind and other is not None:
            gaps[kind] = max(gaps.get(kind, 0), abs(one - other))
            sizes[kind] = max(sizes.get(kind, 0), abs(other))
    return {kind: gaps[kind] / sizes[kind] for kind in gaps}


def read_matlab(data):
    """The sizes and the values of each uncompressed matrix of doubles."""
    def elements(block):
        while block:
            size = struct.unpack_from("<I", block, 4)[0]
            yield block[8:8 + size]
            block = block[8 + -(-size // 8) * 8:]

    variables = {}
    for matrix in elements(data[128:]):
        _, sizes, name, *parts = elements(matrix)
        values = [complex(*z) for z in zip(*(memoryview(part).cast("d") for part in parts))]
        variables[name.decode()] = list(memoryview(sizes).cast("i")), values
    return variables


def read_vtu_array(file, name):
    """The numbers of an array, which are one compressed block behind a header of 24 letters."""
    array = ElementTree.parse(file).find(f".//DataArray[@Name='{name}']")
    header, block = (base64.b64decode(part, validate=True)
                     for part in (array.text.strip()[:24], array.text.strip()[24:]))
    data = zlib.decompress(block)
    assert struct.unpack("4I", header) == (1, len(data), len(data), len(block))
    codes = {"Float32": "f", "Float64": "d", "Int32": "i", "UInt8": "B"}
    return memoryview(data).cast(codes[array.get("type")])


class ProgramTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.output = self.folder / "results"

    def problem(self, changes=None):
        path = self.folder / "problem.prm"
        entries = {**BASE, **(changes or {})}
        path.write_text("".join("subsection {}\n  set {} = {}\nend\n".format(*key.split("/"), value)
                                for key, value in entries.items()))
        return path

    def run_program(self, *arguments, status=0, ranks=0, **options):
        launcher = [os.environ["MPIEXEC"], "-n", str(ranks)] if ranks else []
        run = subprocess.run([*launcher, PROGRAM, *map(str, arguments)], cwd=self.folder,
                             capture_output=True, text=True, timeout=900, **options)
        self.assertEqual(run.returncode, status, run.stderr)
        return run

    def results(self):
        return json.loads((self.output / "results.json").read_text())

    def solve(self, problem, **options):
        self.run_program(problem, **options)
        return self.results()

    def contents(self):
        return {path.name: path.read_bytes() for path in self.output.iterdir()
                if path.is_file() and path.name != "statistics.json"}

    def assert_agree(self, found, expected, limit):
        if "fit" in expected:
            for name, other in expected["fit"]["parameters"].items():
                one = found["fit"]["parameters"][name]
                self.assertAlmostEqual(one["value"], other["value"], delta=limit)
                self.assertAlmostEqual(one["standard_deviation"] / other["standard_deviation"], 1,
                                       delta=max(limit, 1e-3))
            return
        part = next(part for part in ("traces", "arrays", "solutions") if part in expected)
        pairs = list(zip(found[part], expected[part], strict=True))
        pairs += [(one["derivatives"][name], rates) for one, other in pairs
                  for name, rates in other.get("derivatives", {}).items()]
        for one, other in pairs:
            errors = errors_by_kind(one, other)
            self.assertTrue(errors)
            self.assertLessEqual(max(errors.values()), limit, errors)
        if "compliance" in expected:
            errors = errors_by_kind(found["compliance"], expected["compliance"])
            self.assertLessEqual(errors["compliance"], limit)
