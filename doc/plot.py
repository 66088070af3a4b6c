#!/usr/bin/env python3
"""Draws the pictures of the manual that the program does not draw itself. Needs matplotlib.

    plot.py convergence convergence.txt PICTURE.png     from benchmark_paper
    plot.py table errors.txt PICTURE.png                from step-2
    plot.py vtu FILE.vtu PICTURE.png FIELD [WARP]       WARP times displacement_re moves the mesh
"""

import base64
import sys
import zlib
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.collections import LineCollection, PolyCollection


def decode(array: ElementTree.Element) -> Any:
    """One DataArray as deal.II writes it: a header of 16 bytes and one compressed block."""
    data = zlib.decompress(base64.b64decode((array.text or "").strip()[24:]))
    values = np.frombuffer(data, array.attrib["type"].lower())
    return values.reshape(-1, int(array.get("NumberOfComponents", "1")))


def draw_vtu(file: str, field: str, warp: str = "0") -> None:
    arrays = {array.get("Name", "points"): decode(array)
              for array in ElementTree.parse(file).iter("DataArray")}
    cells = arrays["connectivity"].reshape(len(arrays["offsets"]), -1)
    points = arrays["points"] + float(warp) * arrays.get("displacement_re", 0)
    values = np.linalg.norm(arrays[field], axis=1)[cells].mean(axis=1)
    corners = points[cells][:, :, :2]
    if cells.shape[1] == 2:
        shapes = LineCollection(corners, array=values, linewidths=3)
    else:
        shapes = PolyCollection(corners, array=values, antialiased=False)
    # Cells crowd at the tips, so the scale goes by their size.
    sizes = np.ptp(corners, axis=1).max(axis=1) ** (cells.shape[1] // 2)
    order = np.argsort(values)
    shapes.set_clim(0, values[order][np.searchsorted(sizes[order].cumsum(), 0.995 * sizes.sum())])
    axes = plt.subplots(figsize=(6, 4.5))[1]
    axes.add_collection(shapes)
    axes.autoscale()
    axes.set_aspect("equal")
    plt.colorbar(shapes, label=field)


def draw_table(file: str) -> None:
    table = np.loadtxt(file, skiprows=1)
    axes = plt.subplots(figsize=(5, 3.2))[1]
    axes.semilogy(table[:, 0], table[:, 2], "o-")
    axes.set(xlabel="degree", ylabel="error in the energy norm")


def draw_convergence(file: str) -> None:
    curves: dict[str, dict[str, list[tuple[int, float]]]] = {}
    for line in Path(file).read_text().splitlines():
        name, degree, error = line.split()
        shape, kind = name.removeprefix("paper-").split("-")
        curves.setdefault(shape, {}).setdefault(kind, []).append((int(degree), float(error)))
    panels = plt.subplots(1, len(curves), figsize=(11, 3), sharey=True)[1]
    panels[0].set_ylabel("error in the energy norm")
    for axes, (shape, kinds) in zip(panels, curves.items()):
        for kind, points in kinds.items():
            axes.semilogy(*zip(*points), ".-", label=kind)
        axes.set(title=shape, xlabel="degree")
        axes.grid()
    panels[0].legend()


def main() -> None:
    if len(sys.argv) < 4:
        sys.exit(__doc__)
    kind, source, picture, *options = sys.argv[1:]
    if kind == "vtu":
        draw_vtu(source, *options)
    else:
        {"table": draw_table, "convergence": draw_convergence}[kind](source)
    plt.savefig(picture, dpi=90, bbox_inches="tight")


if __name__ == "__main__":
    main()
