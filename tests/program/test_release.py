"""The problem files, results and saved sweeps of each release still hold."""

import json
import re
import shutil
import unittest

from harness import ROOT, ProgramTest

RELEASES = ROOT / "tests" / "release"


def entries(value, path=()):
    """The path and the type of every entry of a JSON document."""
    if isinstance(value, dict):
        # The keys of "seconds" are data: the names of the phases that a run went through.
        return {entry for key in value
                for entry in entries(value[key], (*path, "*" if "seconds" in path else key))}
    if isinstance(value, list):
        return {entry for item in value for entry in entries(item, (*path, "[]"))}
    return {(path, "number" if type(value) in (int, float) else type(value).__name__)}


def scale_frequency(step, factor):
    """Makes a saved step of a pulse state another frequency."""
    part, *omega = step.name.split("_")
    name = "_".join([part, *(repr(float(number) * factor) for number in omega)])
    record = step.read_bytes().split(b"\n", 1)[1]
    checksum = 0xcbf29ce484222325
    for byte in f"{step.parent.name}/{name}".encode() + record:
        checksum = (checksum ^ byte) * 0x100000001b3 % 2**64
    step.unlink()
    step.with_name(name).write_bytes(f"arcwave sweep 1 {checksum:x}\n".encode() + record)


class Release(ProgramTest):
    def test_problem_files_give_what_they_gave(self):
        files = {file.parent / f"{file.name.split('.')[0]}.prm"
                 for pattern in ("*.prm", "*.json")
                 for file in RELEASES.glob(f"*/problems/{pattern}")}
        self.assertTrue(files)
        for file in sorted(files):
            with self.subTest(file.name):
                problem = file if file.exists() else ROOT / "examples" / file.name
                printed = self.run_program(problem).stdout
                for words in re.findall(r"^# Prints: (.*)$", problem.read_text(), re.MULTILINE):
                    self.assertIn(words, printed)
                for stored in file.parent.glob(f"{file.stem}.*.json"):
                    name = stored.name.split(".", 1)[1]
                    then = json.loads(stored.read_text())
                    now = json.loads((self.output / name).read_text())
                    self.assertEqual(now["format"], then["format"])
                    self.assertLessEqual(entries(then), entries(now))
                    if name == "results.json":
                        self.assert_agree(now, then, 1e-5)

    def test_saved_sweeps_resume(self):
        folders = sorted(RELEASES.glob("*/sweep"))
        self.assertTrue(folders)
        for stored in folders:
            afresh = self.solve(stored / "problem.prm")
            shutil.copytree(stored, self.output, dirs_exist_ok=True)
            self.assertIn("Resuming: 1 of 2", self.run_program(stored / "problem.prm").stdout)
            self.assert_agree(self.results(), afresh, 1e-7)

    def test_saved_pulses_resume_however_their_frequencies_were_rounded(self):
        folders = sorted(RELEASES.glob("*/pulse"))
        self.assertTrue(folders)
        for stored in folders:
            afresh = self.solve(stored / "problem.prm")
            n_saved = len(list(stored.glob("unfinished-*/*")))
            for factor, serves in ((1, True), (1 + 1e-14, True), (1 - 1e-14, True),
                                   (1 + 1e-9, False)):
                with self.subTest(factor=factor):
                    shutil.copytree(stored, self.output, dirs_exist_ok=True)
                    if factor != 1:
                        for step in list(self.output.glob("unfinished-*/*")):
                            scale_frequency(step, factor)
                    printed = self.run_program(stored / "problem.prm").stdout
                    self.assertEqual(re.findall(r"Resuming: (\d+) of", printed),
                                     [str(n_saved)] if serves else [])
                    self.assert_agree(self.results(), afresh, 1e-4)


unittest.main()
