"""Runs clang-tidy on the given sources that build/ compiles, many to a run.

Nearly all of clang-tidy's time goes into the headers of deal.II, Trilinos and GoogleTest, so files
with the same flags are included in one. A file whose private names clash with another's waits for
a later run.
"""

import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
# Fewer runs would leave a core idle at the end.
MOST_FILES = 24
UNKNOWN_TO_CLANG = {"-fcx-limited-range"}
FINDING = re.compile(r"^(\S+?):\d+:\d+: (?:error|warning): ", re.MULTILINE)

Flags = tuple[str, ...]


def flags_of(entry: dict[str, str]) -> Flags:
    words = shlex.split(entry["command"])
    return tuple(word for word in words[1:words.index("-o")] if word not in UNKNOWN_TO_CLANG)


def sources_of(entry: dict[str, str]) -> list[Path]:
    """Several, if it is a bundle."""
    file = Path(entry["file"])
    names = re.findall('#include "(.*)"', file.read_text()) if file.parent.name == "bundles" else []
    return [(file.parent / name).resolve() for name in names or [file.name]]


def batches(files: set[Path]) -> list[tuple[Flags, list[Path]]]:
    groups: dict[tuple[Flags, str], list[Path]] = defaultdict(list)
    for entry in json.loads((ROOT / "build" / "compile_commands.json").read_text()):
        for file in files.intersection(sources_of(entry)):
            files.remove(file)
            # A file for Highway includes itself once for each instruction set.
            alone = re.search(r"HWY_TARGET_INCLUDE|^main\(", file.read_text(), re.MULTILINE)
            groups[flags_of(entry), str(file) if alone else ""].append(file)
    return sorted(((flags, sorted(group)[first:first + MOST_FILES])
                   for (flags, _), group in groups.items()
                   for first in range(0, len(group), MOST_FILES)), key=lambda batch: -len(batch[1]))


def run(flags: Flags, files: list[Path]) -> list[tuple[Path, str]]:
    """Each finding with its file."""
    with tempfile.NamedTemporaryFile("w", suffix=".cc") as unit:
        unit.writelines(f'#include "{file}" // NOLINT\n' for file in files)
        unit.flush()
        result = subprocess.run(
            ["clang-tidy", "--quiet", f"--config-file={ROOT / '.clang-tidy'}",
             unit.name if len(files) > 1 else str(files[0]), "--", *flags, "-ferror-limit=0"],
            capture_output=True, text=True, check=False)
    starts = list(FINDING.finditer(result.stdout))
    if result.returncode != 0 and not starts:
        return [(files[0], f"clang-tidy failed on {files}:\n{result.stdout}{result.stderr}")]
    ends = [start.start() for start in starts[1:]] + [len(result.stdout)]
    return [(Path(start[1]), result.stdout[start.start():end]) for start, end in zip(starts, ends)]


def check(flags: Flags, files: list[Path]) -> list[str]:
    findings = run(flags, files)
    clashing = {file for file, text in findings if "[clang-diagnostic-" in text}
    if len(files) == 1 or not clashing:
        return [text for _, text in findings]
    if not clashing.issubset(files[1:]):
        half = len(files) // 2
        return check(flags, files[:half]) + check(flags, files[half:])
    return ([text for file, text in findings if file not in clashing]
            + check(flags, sorted(clashing)))


def main() -> int:
    work = batches({Path(name).resolve() for name in sys.argv[1:]})
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        findings = {text for texts in pool.map(lambda batch: check(*batch), work) for text in texts}
    print(*sorted(findings), sep="", end="")
    return 1 if findings else 0


if __name__ == "__main__":
    sys.exit(main())
