"""The space-partition GA, as in section 2.7 of the paper."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

from numpy.typing import ArrayLike

from evolab.algorithms.space_partition.cells import Cells, final_answer, submissions
from evolab.algorithms.space_partition.equations import thin
from evolab.algorithms.space_partition.grid import Grid
from evolab.algorithms.space_partition.steps import CellStep
from evolab.arrays import Floats
from evolab.operators.variation import Operator
from evolab.options import function_of, number_between, whole_number
from evolab.problems import Problem
from evolab.problems.encodings import Reals
from evolab.steps import Algorithm, Loop, Search, Solutions, Step, Steps, runs_of
from evolab.steps.algorithm import takes_several_objectives


def takes_real_variables(problem: Problem) -> None:
    if not isinstance(getattr(problem, "encoding", None), Reals):
        raise ValueError(
            f"The space-partition GA takes a Continuous problem, which {problem} is not. "
            "Use ev.nsga2, ev.fpga or ev.seamo."
        )
    takes_several_objectives(problem)


SPACE_PARTITION_GA = Algorithm(
    "Space-partition GA",
    """
    cut the box into cells, and populate some      # start
    repeat
      in each cell, keep the best and breed:       # breed, crossover
        with no archive member there, blend two    # equation 2
        else blend with an archive member,         # equation 3
          or add a difference of two of them       # equation 4
        a mutant may land in another cell          # migrates, mutation
      every T generations:
        thin each cell's non-dominated members     # thin
        offer the rest to the archive              # rejected, displaces, accepted
          if full, the most similar solution goes  # evicts
        colonise empty cells from two neighbours   # colonise
    until it is time to stop                       # generation
    """,
    answer=final_answer,
    check=takes_real_variables,
    largest_population=5000,
    plain_members=False,
    fixed_options=("first_cells",),
    drawn_as=CellStep,
)


def evolve(search: Search, grid: Grid, period: int, update_archive: bool) -> Steps:
    cells = yield from Cells.begin(search, grid)
    for generation in search.generations():
        yield cells.breed()
        if generation % period == 0:
            if update_archive:
                for submission in submissions(cells.members, grid, search.options):
                    yield cells.thin(submission)
                    yield from cells.offer(submission)
            yield from cells.colonise()
        yield cells.census("generation")


@runs_of(SPACE_PARTITION_GA)
def space_partition_ga(
    problem: Problem,
    *,
    population: int = 600,
    generations: int = 400,
    seed: int | None = None,
    start: Step | None = None,
    initial: Solutions | None = None,
    partitions: int | Sequence[int] | None = None,
    archive: int = 50,
    period: int = 10,
    first_cells: int | None = None,
    gamma: float = 0.005,
    guided: bool = True,
    pull: bool = True,
    update_archive: bool = True,
    crossover: Operator | None = None,
    mutation: Operator | None = None,
    mutation_rate: float | None = None,
    thinning: Callable[[Floats, float], ArrayLike] = thin,
) -> Loop:
    """Gong and Zhou's algorithm, with Table 1 as its defaults. Its result is its archive.

    `population` is the total once every cell is inhabited. `partitions` is 12 unless the population
    is too small for that, and only `first_cells` of them, by default half, start inhabited. `gamma`
    sets the thinning distance. Genes mutate with chance 0.01 unless told otherwise.

    `guided=False` replaces equations 1, 3 and 4 by blends of random
    mates, `pull=False` drops only equation 4, and `update_archive=False` does without the archive.
    """
    takes_real_variables(problem)
    grid = grid_of(problem, population, partitions)
    if first_cells is not None:
        whole_number("first_cells", first_cells, most=grid.count)
    whole_number("archive", archive)
    whole_number("period", period)
    number_between("gamma", gamma, 0, 1)
    function_of("thinning", thinning, "solutions", "threshold")
    return partial(evolve, grid=grid, period=period, update_archive=update_archive)


def grid_of(problem: Problem, population: int, partitions: int | Sequence[int] | None) -> Grid:
    assert isinstance(problem.encoding, Reals)
    most_cells = whole_number("population", population, least=2) // 2
    grid = Grid(problem.encoding, min(12, most_cells) if partitions is None else partitions)
    if grid.count > most_cells:
        raise ValueError(f"population must be at least 2 for each of the {grid.count} partitions.")
    return grid
