"""Single operators as runs of their own, so that they can be stepped through and played."""

from __future__ import annotations

from numpy.typing import ArrayLike

from evolab.algorithms.ranking import Rank
from evolab.algorithms.repair import Repair
from evolab.arrays import Direction, as_points
from evolab.operators.tours import edge_table, edges, walk
from evolab.pareto import front_numbers
from evolab.problems import TSP, Knapsack
from evolab.problems.points import Points
from evolab.steps import Algorithm, Run, Search, Step, Steps, frozen
from evolab.words import listed

__all__ = ["edge_recombination", "repair", "sort_into_fronts"]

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


def sort_into_fronts(points: ArrayLike, *, maximize: Direction = False) -> Run:
    """The counting sort (FPGA's FIA, and NSGA-II's sort), front by front."""
    table = as_points(points)
    if len(table) == 0:
        raise ValueError("points must hold at least one point.")

    def evolve(search: Search) -> Steps:
        pool = search.evaluate(table)
        yield from Rank(search.now, "rank", pool, pool, front_numbers(pool.costs)).decisions()

    return Run(evolve, Points(table.shape[1], maximize), algorithm=SORT, generations=0, seed=0)


def repair(problem: Knapsack, bits: ArrayLike) -> Run:
    """The greedy repair of one choice of items, item by item. The result is what stays packed."""
    if not isinstance(problem, Knapsack):
        raise TypeError(f"The repair takes a Knapsack, not {problem!r}.")
    chosen = problem.encoding.checked(bits, "bits")

    def evolve(search: Search) -> Steps:
        child = search.evaluate([chosen])
        (verdict,) = Repair(search.now, "repair", child, problem).decisions()
        yield Step(search.now, verdict.kind, child, sentence=verdict.explain())
        yield from verdict.decisions()

    return Run(evolve, problem, algorithm=REPAIR, generations=0, seed=0)


def edge_recombination(
    problem: TSP, first: ArrayLike, second: ArrayLike, *, seed: int | None = None
) -> Run:
    """One crossover of two tours, city by city. The result is the child."""
    if not isinstance(problem, TSP):
        raise TypeError(f"Edge recombination takes a TSP, not {problem!r}.")
    tours = [problem.encoding.checked(first, "first"), problem.encoding.checked(second, "second")]

    def evolve(search: Search) -> Steps:
        parents, table, path = search.evaluate(tours), edge_table(*tours), list[int]()

        def report(kind: str, choices: list[int]) -> Move:
            rows = tuple(tuple(sorted(row)) for row in table)
            return Move(search.now, kind, parents, tuple(path), rows, tuple(sorted(choices)))

        yield report("edge table", [])
        for city, choices in walk(table, int(tours[0][0]), search.rng):
            equals = sum(len(table[c]) + (c in table[city]) == len(table[city]) for c in choices)
            kind = {0: "dead end", 1: "only choice"}.get(
                len(choices), "tie" if equals > 1 else "fewest edges"
            )
            path.append(city)
            yield report(kind if len(path) > 1 else "first city", choices)
        parents += search.evaluate([path])
        yield report("closed", [])

    return Run(evolve, problem, algorithm=EDGE_RECOMBINATION, generations=0, seed=seed)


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
            f"From {before}, the choices {listed(self.choices)} have {listed(counts)} edges left; "
            f"{here} {reason}."
        )

    @property
    def parents_edges(self) -> set[tuple[int, int]]:
        return edges(self.solutions[0].tolist()) | edges(self.solutions[1].tolist())
