"""The rooms of the source include each other only as the diagram in doc/development.md says."""

import re
import unittest

from harness import ROOT

SOURCE = ROOT / "source"


def arrows():
    """For each room, those that the diagram points to with a solid line."""
    diagram = (ROOT / "doc" / "development.md").read_text()
    return {room: set(targets.split(" & "))
            for room, targets in re.findall(r"^  (\w+) --> (.*)$", diagram, re.MULTILINE)}


def reachable(room):
    return {room}.union(*(reachable(target) for target in arrows().get(room, ())))


class Rooms(unittest.TestCase):
    def test_each_includes_only_what_it_points_to(self):
        self.assertIn("hmatrix", reachable("api"))
        for room in (folder.name for folder in SOURCE.iterdir() if folder.is_dir()):
            allowed = tuple(f"{other}/" for other in reachable(room)) + ("base/common/",)
            for file in (SOURCE / room).rglob("*"):
                if file.suffix in (".cc", ".h"):
                    for name in re.findall(r'^#\s*include "(.*/.*)"', file.read_text(), re.M):
                        with self.subTest(file=str(file.relative_to(SOURCE))):
                            self.assertTrue(name.startswith(allowed), name)


if __name__ == "__main__":
    unittest.main()
