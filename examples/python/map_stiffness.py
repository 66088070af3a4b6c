"""The stiffness of a fractured disc of rock, as its map gains ever more traces.

The crack density is the sum of the squared half-lengths, over the area. Randomly turned cracks that
did not feel each other would divide the modulus by 1 + pi times the density. For a map of your own,
take the traces from GeoPandas: [np.array(line.coords) for line in frame.geometry].
"""

import numpy as np
from matplotlib import pyplot

import arcwave as aw

ROCK = aw.Material.from_young_modulus(50e9, poisson_ratio=0.25, density=2700)
RADIUS, N_TRACES = 10.0, 80
AREA = np.pi * RADIUS**2

random = np.random.default_rng(3)
centres = RADIUS * np.sqrt(random.random(N_TRACES)) * np.exp(2j * np.pi * random.random(N_TRACES))
halves = random.uniform(0.6, 1.8, N_TRACES) * np.exp(1j * np.pi * random.random(N_TRACES))
ends = np.stack([centres - halves, centres + halves], axis=1)
traces = np.stack([ends.real, ends.imag], axis=2)

densities, moduli = [], []
print("traces  density  modulus  without interaction")
for n in (10, 20, 40, 60, 80):
    cracks = aw.arcs_from_traces(list(traces[:n]), snap_distance=0.05)
    problem = aw.Problem(cracks, ROCK, omega=0, tolerance=1e-3, junctions=True)
    compliance = problem.effective_compliance(AREA)
    intact = compliance["total"] - compliance["of_cracks"]
    # The mean of the compliances along x and y.
    moduli.append(np.trace(intact[:2, :2]) / np.trace(compliance["total"][:2, :2]))
    densities.append(sum((crack.length / 2) ** 2 for crack in cracks) / AREA)
    print(f"{n:6}  {densities[-1]:7.3f}  {moduli[-1]:7.3f}  {1 / (1 + np.pi * densities[-1]):7.3f}")

figure, (stress, curve) = pyplot.subplots(1, 2, figsize=(11, 4.5), layout="constrained")
aw.plot(problem.solve(aw.Load.remote_stress(syy=1e6)), axes=stress, resolution=120)
curve.plot(densities, moduli, "o-", label="this map")
curve.plot(densities, 1 / (1 + np.pi * np.array(densities)), "--", label="without interaction")
curve.set(xlabel="crack density", ylabel="modulus over that of the intact rock")
curve.legend()
figure.savefig("map_stiffness.png")
