"""Problem files and their results."""

from __future__ import annotations

import json
import os
import tempfile
import warnings
from pathlib import Path
from typing import Any

import numpy as np

from ._core import AccuracyWarning, _run_file

# In solutions and arrays, the members whose innermost lists are [re, im].
COMPLEX = {"P", "S", "SH", "displacement", "stress", "K_I", "K_II", "K_III", "left", "right",
           "reflected", "transmitted", "normal", "sliding", "tearing", "scattered", "total"}
# The members that list objects or texts, even when they are empty.
LISTS = {"solutions", "probes", "tips", "openings", "arcs", "corners", "warnings"}


def converted(node: Any, key: str, may_be_complex: bool) -> Any:
    if isinstance(node, dict):
        return {name: converted(member, name, may_be_complex and key != "load")
                for name, member in node.items()}
    if not isinstance(node, list):
        return node
    if any(isinstance(item, (dict, str)) for item in node) or (not node and key in LISTS):
        return [converted(item, key, may_be_complex) for item in node]
    if may_be_complex and key in COMPLEX:
        values = np.array(node, dtype=float).view(complex)
        return complex(values[0]) if values.shape == (1,) else values[..., 0] if node else values
    return np.array(node)


def solve_file(path: str | os.PathLike[str],
               output: str | os.PathLike[str] | None = None) -> dict[str, Any]:
    """Solves a problem file, and returns the contents of its results.json.

    Lists of numbers become NumPy arrays, and [re, im] a complex number. The program's warnings
    become an AccuracyWarning each. With an output folder, all its files and pictures are kept.
    """
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch if output is None else output)
        _run_file(os.fsencode(path), os.fsencode(folder))
        results = json.loads((folder / "results.json").read_text(encoding="utf-8"))
    for message in results["warnings"]:
        warnings.warn(message, AccuracyWarning, stacklevel=2)
    return {key: converted(node, key, key in ("solutions", "arrays"))
            for key, node in results.items()}
