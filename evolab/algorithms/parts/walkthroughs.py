"""Single operators as runs of their own, so that they can be stepped through and played."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from numpy.typing import ArrayLike

from evolab.algorithms.parts.breeding import born, variation_of
from evolab.algorithms.parts.making import making_of
from evolab.algorithms.parts.ranking import Rank
from evolab.algorithms.parts.repair import Repair
from evolab.arrays import Array, Direction, Floats, Indices, Mask, as_points
from evolab.operators.tours import EdgeTable, edge_table, edges, walk
from evolab.operators.variation import Operator
from evolab.pareto import front_numbers
from evolab.problems import TSP, Knapsack, Problem
from evolab.problems.points import Points
from evolab.problems.problem import as_labels
from evolab.steps import Algorithm, Population, Run, Search, Step, Steps, frozen
from evolab.words import listed

__all__ = ["breed", "edge_recombination", "repair", "sort_into_fronts"]


@frozen
class Weighing(Step):
    """The chosen items, before any is taken out."""


BREED = Algorithm(
    "Breeding",
    """
    cross the two parents                           # crossover
    mutate the child                                # mutation
    """,
    answer=lambda step: step.population.take([-1]),
)
SORT = Algorithm(
    "Sort into fronts",
    """
    count each point's dominators
    repeat
      the points whose count is 0 are a front       # front
      take them away; whom they dominate count down
    """,
    answer=lambda step: step.population,
)
REPAIR = Algorithm(
    "Greedy repair",
    """
    weigh the chosen items                          # repaired, fits
    while some knapsack is overloaded
      take out the item with the worst ratio        # drop item
    """,
    drawn_as=Weighing,
)
EDGE_RECOMBINATION = Algorithm(
    "Edge recombination",
    """
    list each city's neighbours in either parent    # edge table
    start where the first parent starts             # first city
    repeat, striking visited cities off the table
      go to the neighbour with fewest edges left    # fewest edges, only choice
      if several tie, to any of them                # tie
      if there is none, to any unvisited city       # dead end
    close the tour                                  # closed
    """,
    answer=lambda step: step.population.take([-1]),
)


def breed(
    problem: Problem,
    first: ArrayLike,
    second: ArrayLike,
    *,
    crossover: Operator | None = None,
    mutation: Operator | None = None,
    mutation_rate: float | None = None,
    seed: int | None = None,
) -> Run:
    """How two parents make one child, gene by gene. The result is the child."""
    if not isinstance(problem, Problem):
        raise TypeError(f"Breeding takes a problem, to know the encoding; not {problem!r}.")
    check = problem.encoding.checked
    parents = [problem.encoding.confine(check(first, "first"))]
    parents.append(problem.encoding.confine(check(second, "second")))
    return Run(
        partial(cross_and_mutate, parents=parents),
        problem,
        algorithm=BREED,
        generations=0,
        seed=seed,
        crossover=crossover,
        mutation=mutation,
        mutation_rate=mutation_rate,
    )


def cross_and_mutate(search: Search, parents: list[Array]) -> Steps:
    birth = born(variation_of(search), parents[0], parents[1], search.rng)
    family = search.evaluate([*parents, birth.child])
    yield from making_of(Step(search.now, "family", family), birth)


def sort_into_fronts(
    points: ArrayLike, *, maximize: Direction = False, names: Sequence[str] | None = None
) -> Run:
    """The counting sort (FPGA's FIA, and NSGA-II's sort), front by front. `names` are the objectives'."""
    table = as_points(points)
    if len(table) == 0:
        raise ValueError("points must hold at least one point.")

    loop = partial(peel, points=table)
    problem = Points(table.shape[1], maximize, as_labels(names, table.shape[1], "names"))
    return Run(loop, problem, algorithm=SORT, generations=0, seed=0)


def peel(search: Search, points: Floats) -> Steps:
    pool = search.evaluate(points)
    ranks = front_numbers(pool.costs)
    yield from Rank(search.now, "rank", pool, pool=pool, ranks=ranks).decisions()


def repair(problem: Knapsack, bits: ArrayLike) -> Run:
    """The greedy repair of one choice of items, item by item. The result is what stays packed."""
    if not isinstance(problem, Knapsack):
        raise TypeError(f"The repair takes a Knapsack, not {problem!r}.")
    chosen = problem.encoding.checked(bits, "bits")
    loop = partial(lighten, knapsack=problem, bits=chosen)
    return Run(loop, problem, algorithm=REPAIR, generations=0, seed=0)


def lighten(search: Search, knapsack: Knapsack, bits: Mask) -> Steps:
    child = search.evaluate([bits])
    (verdict,) = Repair(search.now, "repair", child, knapsack=knapsack).decisions()
    yield Weighing(search.now, verdict.kind, child, sentence=verdict.explain())
    yield from verdict.decisions()


def edge_recombination(
    problem: TSP, first: ArrayLike, second: ArrayLike, *, seed: int | None = None
) -> Run:
    """One crossover of two tours, city by city. The result is the child."""
    if not isinstance(problem, TSP):
        raise TypeError(f"Edge recombination takes a TSP, not {problem!r}.")
    tours = [problem.encoding.checked(first, "first"), problem.encoding.checked(second, "second")]
    loop = partial(recombine, tours=tours)
    return Run(loop, problem, algorithm=EDGE_RECOMBINATION, generations=0, seed=seed)


def recombine(search: Search, tours: list[Indices]) -> Steps:
    parents = search.evaluate(tours)
    table = edge_table(tours[0], tours[1])
    path: list[int] = []
    report = partial(move, search, table=table, path=path)
    yield report("edge table", parents)
    for city, choices in walk(table, int(tours[0][0]), search.rng):
        path.append(city)
        kind = "first city" if len(path) == 1 else why_chosen(city, choices, table)
        yield report(kind, parents, choices=choices)
    yield report("closed", parents + search.evaluate([path]))


def why_chosen(city: int, choices: list[int], table: EdgeTable) -> str:
    if not choices:
        return "dead end"
    if len(choices) == 1:
        return "only choice"
    # The city has already been struck off its neighbours' rows, so count it back in.
    edges_left = [len(table[choice]) + (choice in table[city]) for choice in choices]
    return "tie" if edges_left.count(len(table[city])) > 1 else "fewest edges"


def move(
    search: Search,
    kind: str,
    tours: Population,
    table: EdgeTable,
    path: list[int],
    choices: Sequence[int] = (),
) -> Move:
    rows = tuple(tuple(sorted(row)) for row in table)
    return Move(
        search.now, kind, tours, path=tuple(path), table=rows, choices=tuple(sorted(choices))
    )


@frozen
class Move(Step):
    """The population is the two parents, and at the end the child too."""

    path: tuple[int, ...]
    table: tuple[tuple[int, ...], ...]  # each city's unvisited neighbours, after the move
    choices: tuple[int, ...]

    def explain(self) -> str:
        if self.kind == "edge table":
            return "The edge table lists each city's neighbours in either parent."
        here = self.path[-1]
        if self.kind == "first city":
            return f"The child starts at {here}, like the first parent; {here} is struck off."
        if self.kind == "closed":
            foreign = len(self.path) - len(edges(self.path) & self.parents_edges)
            return (
                f"The tour closes, with length {self.population[-1].describe()}. "
                f"{foreign} of its {len(self.path)} edges came from neither parent."
            )
        before = self.path[-2]
        if self.kind == "dead end":
            return f"No neighbour of {before} is left, so the child jumps to {here}, at random."
        if self.kind == "only choice":
            return f"From {before}, the only neighbour left is {here}."
        counts = [len(self.table[city]) + (city in self.table[here]) for city in self.choices]
        reason = "wins the toss among those with fewest" if self.kind == "tie" else "has the fewest"
        return (
            f"From {before}, the choices {listed(self.choices)} had {listed(counts)} edges left "
            f"before this move; {here} {reason}."
        )

    @property
    def parents_edges(self) -> set[tuple[int, int]]:
        return edges(self.solutions[0].tolist()) | edges(self.solutions[1].tolist())
