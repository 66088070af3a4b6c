"""The mean and the spread of the echo of a randomly rough crack, in three ways.

The crack is two pressure wavelengths long. Its height is a sum of cosines with Gaussian amplitudes,
and its echo is the P wave that goes straight back.
"""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
from numpy.typing import NDArray
from scipy.stats import qmc

import arcwave as aw

SOLID, OMEGA = aw.Material(lam=2, mu=1, density=1), 4 * np.pi
WAVE = aw.Load.plane_wave("P", np.radians(70))
ECHO = aw.Reading.far_field("P", np.radians(250))
MODES = np.arange(1, 9)
AMPLITUDES = 0.01 * np.exp(-(MODES / 5) ** 2)


def crack(draw: NDArray[np.float64]) -> list[aw.Arc]:
    """For independent standard normal numbers, one for each mode."""
    heights = AMPLITUDES * draw
    return [aw.Arc.curve(lambda t: (t, heights @ np.cos(MODES * (np.pi / 2 * (t + 1)))))]


def echo(draw: NDArray[np.float64]) -> complex:
    solution = aw.Problem(crack(draw), SOLID, OMEGA, tolerance=1e-6).solve(WAVE)
    return complex(aw.take_readings([solution], [ECHO])[0, 0])


def echoes(draws: NDArray[np.float64]) -> NDArray[np.complex128]:
    """A solve releases the interpreter's lock, so threads work side by side."""
    with ThreadPoolExecutor(2) as pool:
        return np.array(list(pool.map(echo, draws)))


def sobol_draws(n: int, seed: int) -> NDArray[np.float64]:
    return np.asarray(qmc.MultivariateNormalQMC(np.zeros(len(MODES)), seed=seed).random(n))


def main() -> None:
    from matplotlib import pyplot

    # Independent runs of each method show its error.
    runs, counts = 6, [8, 16, 32, 64, 128]
    plain = np.random.default_rng(0).standard_normal((runs, counts[-1], len(MODES)))
    samples = {"quasi-Monte Carlo": [echoes(sobol_draws(counts[-1], run)) for run in range(runs)],
               "Monte Carlo": [echoes(draws) for draws in plain]}
    axes = pyplot.figure(layout="constrained").add_subplot()
    for name, values in samples.items():
        errors = [np.std(np.mean(np.array(values)[:, :n], axis=1), ddof=1) for n in counts]
        axes.loglog(counts, errors, "o-", label=name)
        print(f"{name:>17}: mean {np.mean(values):.3f}, spread {np.std(values):.3f}; "
              f"{counts[-1]} draws give the mean to {errors[-1]:.4f}")

    # To first order the mean is the flat crack's echo, and each mode adds to the variance.
    flat = np.zeros(len(MODES))
    jacobian = aw.Jacobian(aw.Problem(crack(flat), SOLID, OMEGA, tolerance=1e-6), [WAVE], [ECHO],
                           aw.velocities(crack, flat))
    mean, spread = jacobian.values[0, 0], np.linalg.norm(jacobian.derivatives())
    print(f"      first order: mean {mean:.3f}, spread {spread:.3f}")
    axes.axhline(abs(mean - np.mean(samples["quasi-Monte Carlo"])), color="gray",
                 label="first order, from one solve")
    axes.set(xlabel="draws", ylabel="error of the mean echo")
    axes.legend()
    axes.figure.savefig("rough_crack.png")


if __name__ == "__main__":
    main()
