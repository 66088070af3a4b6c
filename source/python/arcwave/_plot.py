"""Pictures, with Matplotlib."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._core import InvalidInput, Solution

# The eye sees no more.
ACCURACY = 1e-4
# The colours leave out the largest values, which lie at tips and sources.
SHOWN_PERCENT = 99
POINTS_ON_AN_ARC = 129


def window_around(outlines: list[NDArray[np.float64]]) -> Sequence[float]:
    if not outlines:
        raise InvalidInput("a picture without arcs needs a window")
    points = np.concatenate(outlines)
    margin = np.ptp(points, axis=0).max() * (0.5 if len(outlines) < 4 else 0.2)
    return [*(points.min(axis=0) - margin), *(points.max(axis=0) + margin)]


def sample(solution: Solution, points: NDArray[np.float64], quantity: str,
           part: str) -> tuple[NDArray[np.float64], str]:
    """The values, and their name."""
    if quantity == "stress":
        return solution.von_mises_stress(points, part), f"{part} von Mises stress"
    if quantity not in ("magnitude", "x", "y", "z"):
        raise InvalidInput(f"unknown quantity {quantity!r}; the choices are auto, stress, "
                           "magnitude, x, y, z")
    displacement = solution.displacement(points, part, ACCURACY)
    if quantity == "magnitude":
        return np.linalg.norm(displacement, axis=-1), f"{part} |u|"
    return displacement[..., "xyz".index(quantity)].real, f"{part} Re u{quantity}"


def plot(solution: Solution, quantity: str = "auto", part: str = "total", *,
         window: Sequence[float] | None = None, resolution: int = 200, axes: Any = None) -> Any:
    """Draws a field with the arcs, and returns Matplotlib's axes.

    The quantity is 'stress', 'magnitude', or the real part of the displacement along 'x', 'y' or
    'z'. 'auto' is the stress in statics, and otherwise the magnitude. The window is (xmin, ymin,
    xmax, ymax), and the resolution counts the pixels along its longer side. Rigid arcs are dashed.
    """
    from matplotlib import pyplot

    arcs = solution.arcs
    outlines = [arc.point(np.union1d(np.linspace(-1, 1, POINTS_ON_AN_ARC), arc.corners))
                for arc in arcs]
    left, bottom, right, top = window_around(outlines) if window is None else window
    if not (left < right and bottom < top and resolution >= 1):
        raise InvalidInput("a picture needs a window (xmin, ymin, xmax, ymax) and some pixels")
    pixel = max(right - left, top - bottom) / resolution
    # The centres of the pixels.
    x, y = (np.linspace(low, high, 2 * max(round((high - low) / pixel), 1) + 1)[1::2]
            for low, high in ((left, right), (bottom, top)))
    if quantity == "auto":
        quantity = "stress" if solution.omega == 0 else "magnitude"
    values, name = sample(solution, np.stack(np.meshgrid(x, y), axis=-1), quantity, part)

    finite = np.abs(values[np.isfinite(values)])
    largest = np.percentile(finite, SHOWN_PERCENT) if finite.any() else 1
    signed = len(quantity) == 1
    if axes is None:
        axes = pyplot.figure().add_subplot()
    image = axes.imshow(values, origin="lower", extent=(left, right, bottom, top),
                        cmap="RdBu_r" if signed else "viridis",
                        vmin=-largest if signed else 0, vmax=largest)
    clipped = finite.any() and finite.max() > largest
    axes.figure.colorbar(
        image, ax=axes, extend=("both" if signed else "max") if clipped else "neither",
        label=f"{name} (scale clipped: sizes reach {finite.max():.3g})" if clipped else name)
    for arc, outline in zip(arcs, outlines):
        axes.plot(*outline.T, color="black" if signed else "white",
                  linestyle="--" if arc.kind == "rigid" else "-")
    axes.set(xlim=(left, right), ylim=(bottom, top), xlabel="x", ylabel="y")
    return axes
