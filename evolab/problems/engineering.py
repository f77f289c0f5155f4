"""Two design problems. Their objectives, both minimised, are in very different units."""

from itertools import pairwise

import numpy as np

from evolab.arrays import Floats
from evolab.problems.classics import FINELY, stretch
from evolab.problems.named import Traced

MOST_STRESS = 1e5  # kPa, in a bar of the truss
THICKEST_BAR = 0.01  # m²

LOAD = 6000  # pounds, at the beam's end
OVERHANG = 14  # inches
BEAM_BOUNDS = (0.125, 5), (0.1, 10), (0.1, 10), (0.125, 5)


def truss() -> Traced:
    """Two bars carry a load. The variables are their cross-sections, and the height that they span.

    A bar of no thickness has an infinite stress.
    """

    def objectives(x: Floats) -> Floats:
        areas, height = x[:, :2], x[:, 2]
        volume = (areas * bar_lengths(height)).sum(axis=1)
        with np.errstate(divide="ignore", over="ignore"):
            return np.column_stack([volume, (bar_forces(height) / areas).max(axis=1)])

    def constraints(x: Floats) -> Floats:
        return objectives(x)[:, 1] - MOST_STRESS

    def trace() -> Floats:
        """Both bars are equally stressed, at a height of 2 until the thicker can grow no more."""
        height = np.concatenate([np.full(FINELY, 2.0), stretch(2, 3)])
        forces = bar_forces(height)
        stress = forces[:, 1] / THICKEST_BAR
        stress[:FINELY] = np.geomspace(MOST_STRESS, stress[0], FINELY)
        return np.column_stack([forces / stress[:, None], height])

    return Traced(
        "truss()",
        objectives,
        [0, 0, 1],
        [THICKEST_BAR, THICKEST_BAR, 3],
        constraints=constraints,
        trace=trace,
        objective_names=["volume (m³)", "stress (kPa)"],
    )


def bar_lengths(height: Floats) -> Floats:
    return np.asarray(np.hypot([4, 1], height[:, None]))


def bar_forces(height: Floats) -> Floats:
    return np.asarray(np.array([20, 80]) * bar_lengths(height) / height[:, None])


def welded_beam() -> Traced:
    """The variables are the weld's thickness and length, and the beam's height and width, in inches.

    Its front is traced by a gradient method, as the least cost for each of many deflections.
    """
    lower, upper = np.transpose(BEAM_BOUNDS)
    return Traced(
        "welded_beam()",
        cost_and_deflection,
        lower,
        upper,
        constraints=beam_constraints,
        trace=cheapest_beams,
        objective_names=["cost", "deflection (in)"],
    )


def cost_and_deflection(x: Floats) -> Floats:
    weld, length, height, width = x.T
    cost = 1.10471 * weld**2 * length + 0.04811 * height * width * (OVERHANG + length)
    return np.column_stack([cost, 2.1952 / (width * height**3)])


def beam_constraints(x: Floats) -> Floats:
    weld, length, height, width = x.T
    radius = np.hypot(length, weld + height) / 2
    inertia = np.sqrt(2) * weld * length * (length**2 / 12 + (weld + height) ** 2 / 4)
    direct = LOAD / (np.sqrt(2) * weld * length)
    twisting = LOAD * (OVERHANG + length / 2) * radius / inertia
    shear = np.sqrt(direct**2 + twisting**2 + direct * twisting * length / radius)
    bending = 6 * LOAD * OVERHANG / (width * height**2)
    buckling_load = 64746.022 * (1 - 0.0282346 * height) * height * width**3
    return np.column_stack(
        [shear / 13600 - 1, bending / 30000 - 1, (weld - width) / 4.875, 1 - buckling_load / LOAD]
    )


def cheapest_beams() -> Floats:
    from scipy.optimize import minimize

    def slack(x: Floats, most_deflection: float) -> Floats:
        stiff_enough = 1 - cost_and_deflection(x[None])[0, 1] / most_deflection
        return np.append(-beam_constraints(x[None]), stiff_enough)

    beams = [np.array([0.25, 6.2, 8.3, 0.25])]  # each search begins where the last one ended
    for deflection in np.geomspace(0.016, 2.1952 / 5000, 200):
        found = minimize(
            lambda x: cost_and_deflection(x[None])[0, 0],
            beams[-1],
            method="SLSQP",
            bounds=BEAM_BOUNDS,
            constraints={"type": "ineq", "fun": slack, "args": [deflection]},
        )
        beams.append(found.x)
    return np.vstack([np.linspace(a, b, 25) for a, b in pairwise(beams[1:])])
