"""The manual lists what the program writes, and its links lead somewhere."""

import csv
import json
import re
import unittest

from harness import CASES, PULSE, ROOT, ProgramTest


def listed(heading):
    """For each row of the tables under a heading of the page on results, its first two cells."""
    page = (ROOT / "doc" / "results.md").read_text()
    section = page.split(f"\n## {heading}\n")[1].split("\n## ")[0]
    return [[re.findall("`(.*?)`", cell) for cell in line.split("|")[1:3]]
            for line in section.splitlines() if line.startswith("| `")]


def anchors(page):
    return [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-")
            for heading in re.findall("^#+ (.*)", page.read_text(), re.MULTILINE)]


class Manual(ProgramTest):
    def test_the_links(self):
        for page in [ROOT / "README.md", *ROOT.glob("doc/*.md"), *ROOT.glob("examples/*/*.md")]:
            links = re.findall(r"\]\((?!https?:)([^)# ]*)#?([^) ]*)\)", page.read_text())
            for path, anchor in links:
                with self.subTest(page=str(page), link=f"{path}#{anchor}"):
                    target = page.parent / path if path else page
                    self.assertTrue(target.exists())
                    if anchor:
                        self.assertIn(anchor, anchors(target))

    def test_the_columns_of_the_tables(self):
        written = {}
        for changes in (PULSE, {"Excitation/Angular frequencies": "0, 3",
                                "Excitation/Remote stress": "0, 1, 0", "Arcs/Junctions": "true",
                                "Output/Compliance area": 10, "Output/Far field angles": 0},
                        {"Surface/Level": 1, "Array/Elements": 1, "Array/Width": 1},
                        {"Arcs/Parameters": "a = 1", "Arcs/Curves": "crack: a*t, 0",
                         "Fit/Unknowns": "a", "Fit/Data file": CASES / "fit-curve.csv"}):
            self.solve(self.problem(changes))
            for table in self.output.glob("*.csv"):
                written[table.name] = next(csv.reader(table.read_text().splitlines()))

        tables = {first[0]: columns for first, columns in listed("Tables")
                  if first[0].endswith(".csv")}
        for name, columns in tables.items():
            self.assertEqual(written.pop(name), [
                column.replace("_*", part) for column in columns
                for part in (("_re", "_im") if "_*" in column else ("",))], name)
        pages = [page.read_text() for page in (ROOT / "doc").glob("*.md")
                 if page.name != "results.md"]
        for name, columns in written.items():
            self.assertTrue(any(name in page and all(column in page for column in columns)
                                for page in pages), f"no page has the columns of {name}")

    def test_the_members_of_the_statistics(self):
        self.solve(self.problem())
        statistics = json.loads((self.output / "statistics.json").read_text())
        self.assertCountEqual([name for names, _ in listed("statistics.json, format 1")
                               for name in names],
                              [*statistics, *statistics["problems"][0]])


unittest.main()
