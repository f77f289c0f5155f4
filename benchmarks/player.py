"""What the player costs: time for a frame, memory on a long run, and delay in a real browser.

python benchmarks/player.py [frames] [memory] [browser]
"""

import resource
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from statistics import median
from time import perf_counter

from common import knapsack, row, run_parts

import evolab as ev
from evolab.views.drawing.canvas import DPI, ORDINARY_DPI, at_density, jpeg
from evolab.views.steps import View


def runs() -> dict[str, ev.Run]:
    """Every algorithm, with its default options, on the kind of problem that it is taught on."""
    problems = ev.problems
    taught_on = [
        (knapsack(500), [ev.seamo, ev.fpga, ev.spea]),
        (problems.zdt(1), [ev.random_search, ev.nsga2, ev.spea2, ev.moead, ev.sms_emoa]),
        (problems.dtlz(2), [ev.nsga3]),
        (problems.gong_zhou(), [ev.space_partition_ga]),
        (problems.TSP.t1(), [ev.mcc]),
        (problems.cpos_example(2), [ev.cpos]),
        (
            problems.decreasing_peaks(),
            [ev.simple_ga, ev.fitness_sharing, ev.deterministic_crowding, ev.sequential_niche],
        ),
    ]
    return {a.__name__: a(problem, seed=1) for problem, algorithms in taught_on for a in algorithms}


def seconds(action: Callable[[], object]) -> float:
    began = perf_counter()
    action()
    return perf_counter() - began


def frames() -> None:
    """A frame is all that the kernel does for one press of Step, the algorithm's work included."""
    row("Frame, and the figure anew", "Ordinary screen", "High-density screen")
    for name, run in runs().items():
        row(name, *(frame_against_figure(run, dpi) for dpi in (ORDINARY_DPI, DPI)))


def frame_against_figure(run: ev.Run, dpi: int) -> str:
    player, kept, anew = ev.play(run, at=3), [], []
    player.dpi = dpi
    for _ in range(12):
        kept += [seconds(player.forward) for _ in range(7)]
        with at_density(dpi):
            anew.append(seconds(lambda: jpeg(View(player.step).image(player.step))))
    frame, figure = median(kept), median(anew)
    return f"{frame * 1000:.1f} of {figure * 1000:.0f} ms: 1/{figure / frame:.1f}"


def memory() -> None:
    """Draw every one of 100,000 steps, then scrub back through every generation."""
    player = ev.play(ev.seamo(knapsack(500), seed=1))
    for _ in range(100_000):
        player.forward()
    for generation in reversed(range(player.step.generation)):
        player.seek(generation)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    print(f"Peak memory: {peak / (1e6 if sys.platform == 'darwin' else 1e3):.0f} MB")


def browser() -> None:
    timing = Path(__file__).with_name("browser_timing.py")
    subprocess.run([sys.executable, "-m", "pytest", "-qs", timing], check=True)


if __name__ == "__main__":
    run_parts({"frames": frames, "memory": memory, "browser": browser})
