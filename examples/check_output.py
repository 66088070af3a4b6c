#!/usr/bin/env python3
"""Runs a tutorial and holds what it prints against a file of expected output.

    check_output.py EXPECTED_OUTPUT PROGRAM [ARGUMENT...]

Words must be equal, and so must whole numbers. Other numbers may differ by one unit in the last
digit that the file gives. In the file, <1e-9 stands for any number of smaller magnitude, and lines
that begin with # are comments.
"""

import re
import subprocess
import sys
from decimal import Decimal
from itertools import zip_longest
from pathlib import Path

NUMBER = r"[-+]?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?"


def tokens(line: str) -> list[str]:
    return re.findall(rf"<?{NUMBER}|\S", line)


def agrees(expected: str, actual: str) -> bool:
    if not (re.fullmatch(f"<?{NUMBER}", expected) and re.fullmatch(NUMBER, actual)):
        return expected == actual
    if expected.startswith("<"):
        return abs(Decimal(actual)) < Decimal(expected[1:])
    if expected.lstrip("+-").isdigit():
        return Decimal(expected) == Decimal(actual)
    last_digit = Decimal(10) ** int(Decimal(expected).as_tuple().exponent)
    return abs(Decimal(actual) - Decimal(expected)) <= last_digit


def differences(expected: str, actual: str) -> list[str]:
    wanted = [line for line in expected.splitlines() if line.strip() and not line.startswith("#")]
    printed = [line for line in actual.splitlines() if line.strip()]
    return [
        f"expected: {one}\n but got: {other}"
        for one, other in zip_longest(wanted, printed, fillvalue="")
        if not all(agrees(a, b) for a, b in zip_longest(tokens(one), tokens(other), fillvalue=""))
    ]


def main() -> None:
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    run = subprocess.run(sys.argv[2:], stdout=subprocess.PIPE, text=True, check=False)
    print(run.stdout, end="", flush=True)
    if run.returncode != 0:
        sys.exit(f"{sys.argv[2]} ended with the status {run.returncode}")
    if faults := differences(Path(sys.argv[1]).read_text(), run.stdout):
        sys.exit("\n".join(faults))


if __name__ == "__main__":
    main()
