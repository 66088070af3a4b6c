"""Sizes a tilted crack in steel from the traces of an array, in millimetres and microseconds.

The data are made here. Like a real instrument's, they are half a matrix with noise, clipped peaks,
unequal elements, a delay, and speeds that are not the book values. The fit is told none of that.
For your own data, load them with scipy.io.loadmat.
"""

import numpy as np
from matplotlib import pyplot
from numpy.typing import NDArray

import arcwave as aw

STEEL = aw.Material.from_wave_speeds(5.9, 3.2, density=7.85)
ARRAY = aw.Array(n_elements=8, pitch=1.2, width=1.0)
NAMES = "x", "depth", "length", "tilt"


def crack(parameters: NDArray[np.float64]) -> list[aw.Arc]:
    x, depth, length, tilt = parameters
    centre = np.array([x, -depth])
    half = length / 2 * np.array([np.cos(tilt), np.sin(tilt)])
    return [aw.Arc.segment(centre - half, centre + half)]


truth = np.array([0.8, 8.0, 2.5, 0.35])
times = np.arange(0, 8, 0.04)
pulse = aw.Signal.tone_burst(frequency=2, n_cycles=2, delay=1.6)
specimen = aw.Material.from_wave_speeds(5.94, 3.23, density=7.85)
matrix = aw.array_traces(crack(truth), specimen, pulse, ARRAY, times, tolerance=1e-3)
pairs = np.transpose(np.triu_indices(ARRAY.n_elements))
random = np.random.default_rng(1)
gains = random.normal(1, 0.1, ARRAY.n_elements)
traces = matrix["total"][tuple(pairs.T)] / np.abs(matrix["scattered"]).max()
traces *= gains[pairs].prod(axis=1, keepdims=True)
traces = np.clip(traces + random.normal(0, 0.03, traces.shape), -2, 2)

start = np.array([0.0, 7.5, 1.5, 0.0])
fit = aw.fit_traces(crack, start, STEEL, ARRAY, traces, time_step=0.04, pairs=pairs,
                    tolerance=1e-3)
for name, value, deviation, true in zip(NAMES, fit.parameters, fit.standard_deviations, truth):
    print(f"{name:>6} = {value:.3f} +- {deviation:.3f}, and truly {true:.3f}")
speed = fit.nuisances["p_wave_speed"]
print(f"The P wave speed is {speed.values[0]:.3f} +- {speed.standard_deviations[0]:.3f}.")
print(f"The noise level is {fit.noise_level:.3f}, and the misfit {fit.misfit:.2f} times that.")

figure, (shapes, echo) = pyplot.subplots(1, 2, figsize=(10, 4), layout="constrained")
for label, parameters, style in (("start", start, "C7:"), ("truth", truth, "C1o"),
                                 ("fit", fit.parameters, "C0-")):
    shapes.plot(*crack(parameters)[0].point([-1, 1]).T, style, label=label)
shapes.set(xlabel="x / mm", ylabel="y / mm")
shapes.axis("equal")
shapes.legend()
gate = np.linspace(fit.gate[0], fit.gate[1], fit.data.shape[1])
echo.plot(gate, fit.data[7], label="data")
echo.plot(gate, fit.residuals[7], label="residual")
echo.set(xlabel="time / µs", title="from the first element to the last")
echo.legend()
figure.savefig("size_crack.png")
