"""Two-dimensional elastic waves and stresses around cracks, holes and rigid arcs.

    import arcwave as aw

    crack = aw.Arc.from_formulas("t", "0.3 * sin(2 * t)")
    problem = aw.Problem([crack], aw.Material(2, 1, 1), omega=12)
    solution = problem.solve(aw.Load.plane_wave("P", 1.0))
    print(solution.tips["K_I"])
    aw.plot(solution)

Angles are radians, and units are any consistent ones. Long calls release the interpreter's lock,
and end at Ctrl-C.
"""

from ._core import (AccuracyWarning, Arc, Array, ArrayFit, Fit, InvalidInput, Jacobian, Load,
                    Material, Measurement, NoConvergence, Nuisance, Problem, Reading, ReadingFit,
                    Signal, Solution, Surface, Velocity, __version__, arcs_from_traces,
                    array_traces, fit_readings, fit_traces, pulse_traces, take_readings, velocities)
from ._files import solve_file
from ._plot import plot

__all__ = [
    "AccuracyWarning", "Arc", "Array", "ArrayFit", "Fit", "InvalidInput", "Jacobian", "Load",
    "Material", "Measurement", "NoConvergence", "Nuisance", "Problem", "Reading", "ReadingFit",
    "Signal", "Solution", "Surface", "Velocity", "__version__", "arcs_from_traces",
    "array_traces", "fit_readings", "fit_traces", "plot", "pulse_traces", "solve_file",
    "take_readings", "velocities",
]
