"""Lessons 1 and 4: a whole evolutionary loop, and NSGA-II.

The student's loop is handed its first population, so chosen ones can show what it is made of: copies
of one solution need mutation to get anywhere, and two camps need crossover to mix.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from evolab.arrays import Array, Floats, Random
from evolab.course.checking.task import BehaviourTask, Case, Finding, Function
from evolab.indicators import hypervolume
from evolab.pareto import crowding, front_numbers
from evolab.problems import Binary, Continuous, Problem
from evolab.steps import Algorithm, Run, Search, Step, Steps
from evolab.words import count

WATCHES_STUDENTS = True  # so that calling `score` does not count as reading the answer

SIZE, BITS, VARIABLES = 20, 60, 6
RACES, PROBES = 5, 12
BUDGETS = {"bits": 2000, "reals": 500}
EXTRAS = 0, 10, 30  # so that a budget is not always a whole number of generations
MOST_YIELDS = 20_000
REFERENCE = 1.1, 3


def problem_of(kind: str, seed: int) -> Problem:
    """Where the best solutions lie differs from seed to seed, so that it cannot be built in."""
    rng = np.random.default_rng([seed, 1])
    if kind == "bits":
        wanted = rng.random(BITS) < 0.5
        joy = rng.integers(1, 10, BITS)
        match = partial(_joy, wanted, joy)
        return Binary(match, BITS, maximize=True, vectorized=True, objective_names=["score"])
    centre = rng.uniform(0.15, 0.35, VARIABLES - 1)
    return Continuous(partial(_moved_zdt1, centre), [0] * VARIABLES, 1, vectorized=True)


def _joy(wanted: Array, joy: Array, bits: Array) -> Floats:
    return np.asarray((bits == wanted) @ joy / joy.sum() * 100)


def _moved_zdt1(centre: Floats, x: Floats) -> Floats:
    g = 1 + 9 * abs(x[:, 1:] - centre).mean(axis=1)
    return np.column_stack([x[:, 0], g * (1 - np.sqrt(x[:, 0] / g))])


def first_population(problem: Problem, start: str, seed: int) -> Array:
    size = problem.encoding.size
    is_bits = isinstance(problem, Binary)
    population = problem.encoding.random(SIZE, np.random.default_rng([seed, 2]))
    if start == "copies":
        population[:] = population[0]
    elif start == "camps" and is_bits:  # opposites, which score about the same
        population[:] = population[0] ^ (np.arange(SIZE)[:, None] % 2 == 1)
    elif start == "camps":  # one camp dominates the other
        population[:] = np.where(np.arange(SIZE)[:, None] % 2, 0.8, 0.25) * np.ones(size)
    return population.astype(int if is_bits else float)


def trials_on(kind: str, rng: Random) -> list[Case]:
    plan = [("random", BUDGETS[kind] + EXTRAS[k % len(EXTRAS)]) for k in range(RACES)]
    plan += [("copies", 8 * SIZE), *(("camps", 3 * SIZE) for _ in range(PROBES))]
    trials = [(kind, start, budget, int(rng.integers(2**31))) for start, budget in plan]
    return [*trials, trials[-1]]  # twice, to see that a seed repeats a run


class Stop(BaseException):
    """The loop has done something after which there is no point in going on."""


def watch(loop: Function, kind: str, start: str, budget: int, seed: int) -> dict[str, Any]:
    """Every solution that the loop scores, and each population with the number scored by then."""
    problem = problem_of(kind, seed)
    record: dict[str, Any] = {"scored": [], "populations": [], "fault": None}

    def fail(seen: str, missing: str) -> Stop:
        record["fault"] = [seen, missing]
        return Stop()

    def genes_of(solution: Any, where: str) -> Array:
        try:
            genes = problem.encoding.checked(solution, where)
        except ValueError:
            wanted = f"One solution is {problem.encoding}, and a population is a list of those."
            raise fail(f"{where} is {str(solution)[:150]}.", wanted) from None
        if not np.array_equal(problem.encoding.confine(genes), genes):
            seen = f"{where} is {genes.round(3).tolist()}."
            raise fail(seen, "A gene is out of bounds. Clip each child to lie from 0 to 1.")
        return genes

    def score(solution: Any) -> Any:
        genes = genes_of(solution, "What it asked to have scored")
        if len(record["scored"]) == budget:
            raise fail(
                f"With a budget of {budget:,}, it asked for one more evaluation than that.",
                "It overruns the budget. Every call counts, the first population's too: keep the "
                "scores that you have, and stop before a generation that would not fit.",
            )
        record["scored"].append(genes.tolist())
        return as_students_get_it(problem.measure(genes[None])[0])

    first = first_population(problem, start, seed).tolist()
    try:
        populations = loop(first, score, budget, np.random.default_rng(seed))
        if not isinstance(populations, Iterator):
            raise fail(
                "It returned instead of yielding.", "Use `yield population` after each generation."
            )
        for population in populations:
            if not hasattr(population, "__len__") or len(population) != SIZE:
                seen = f"It was given {SIZE} members, and yielded {str(population)[:150]}"
                size = f", which has {len(population)}." if hasattr(population, "__len__") else "."
                raise fail(seen + size, "Yield the population itself, and keep its size the same.")
            members = [genes_of(one, "A member that it yielded").tolist() for one in population]
            record["populations"].append([len(record["scored"]), members])
            if len(record["populations"]) > MOST_YIELDS:
                raise fail(
                    "It goes on yielding for ever.", "Count the evaluations, and stop in time."
                )
    except Stop:
        pass
    return record


def as_students_get_it(objectives: Floats) -> float | tuple[float, ...]:
    return objectives.item() if len(objectives) == 1 else tuple(objectives.tolist())


class History(NamedTuple):
    """One watched run, scored afresh."""

    problem: Problem
    start: str
    budget: int
    first: Array
    scored: Array
    populations: list[Array]
    spent: list[int]  # by the time of each population

    @staticmethod
    def of(trial: Case, record: dict[str, Any]) -> "History":
        kind, start, budget, seed = trial
        problem = problem_of(kind, seed)
        first = first_population(problem, start, seed).astype(float)
        return History(
            problem,
            start,
            budget,
            first,
            scored=np.array(record["scored"], dtype=float).reshape(-1, first.shape[1]),
            populations=[first, *(np.array(one, dtype=float) for _, one in record["populations"])],
            spent=[0, *(spent for spent, _ in record["populations"])],
        )

    def costs(self, solutions: Array) -> Floats:
        return self.problem.measure(solutions) * self.problem.signs

    @property
    def children(self) -> Array:
        """All that was scored, but for the first population."""
        return np.asarray(
            self.scored[~(self.scored[:, None] == self.first).all(axis=2).any(axis=1)]
        )

    def guesses(self) -> Floats:
        return self.costs(
            self.problem.encoding.random(self.budget, np.random.default_rng(self.budget))
        )


def basic_faults(runs: list[History]) -> Iterator[Finding]:
    for run in runs[:RACES]:
        if len(run.populations) == 1:
            yield Finding("It yielded nothing.", "Use `yield population` after each generation.")
        if len(run.scored) < run.budget / 2:
            seen = f"It used only {len(run.scored):,} of its {run.budget:,} evaluations."
            yield Finding(seen, "It stops too soon. Go on for as long as another generation fits.")
        if len(run.populations) == 2 or run.spent[-1] < len(run.scored):
            yields = count(len(run.spent) - 1, "time")
            seen = f"In {len(run.scored):,} evaluations it yielded {yields}, last after {run.spent[-1]:,}."
            yield Finding(
                seen, "`yield population` must be the last thing inside the loop over generations."
            )
    if not np.array_equal(runs[-1].scored, runs[-2].scored):
        yield Finding(
            "Run twice with the same seed, it tried different solutions.",
            "Some of its randomness does not come from `rng`. Do not use `np.random` or `random`.",
        )
    if not len(runs[RACES].children):
        seen = "Started from 20 copies of one solution, it never tried anything else."
        yield Finding(
            seen, "There is no mutation, so a gene that the population lacks can never appear."
        )


def judge_loop(trials: Sequence[Case], records: Sequence[Any]) -> Finding:
    runs = list(map(History.of, trials, records))
    if fault := next(basic_faults(runs), None):
        return fault
    for run in runs[:RACES]:
        best = [-run.costs(population).min() for population in run.populations]
        for generation, (before, after) in enumerate(pairwise(best), start=1):
            if after < before and best[-1] < np.median(-run.costs(run.first)):
                seen = f"The best score fell from {best[0]:.1f} at first to {best[-1]:.1f} at last."
                return Finding(seen, "The worst survive, not the best. A higher score is better.")
            if after < before:
                return Finding(
                    f"At its yield number {generation}, the best score fell from {before:.1f} "
                    f"to {after:.1f}.",
                    "There is no elitism: the best member must survive, unchanged. (Does mutation edit a "
                    "parent, instead of a copy? Do the stored scores still match their members?)",
                )
    camps = runs[RACES + 1 :]
    likeness = np.concatenate([(run.children[:SIZE] == run.first[0]).mean(axis=1) for run in camps])
    ours = np.median([-run.costs(run.populations[-1]).min() for run in runs[:RACES]])
    theirs = np.median([-run.guesses().min() for run in runs[:RACES]])
    race = (
        f"Over {RACES} races of about {runs[0].budget:,} evaluations, its median score is {ours:.1f} of 100, "
        f"and guessing's is {theirs:.1f}."
    )
    copies = runs[RACES]
    flips = (copies.children[:SIZE] != copies.first[0]).mean()
    new_bits = copies.children[copies.children != copies.first[0]]
    mutated_places = (copies.children != copies.first[0]).any(axis=0).sum()
    if mutated_places >= 15 and len(set(new_bits)) == 1:
        seen = f"Started from 20 copies of one solution, it never turned a bit into {1 - new_bits[0]:.0f}."
        return Finding(seen, "Mutation goes only one way. It must flip 0 to 1, and 1 to 0.")
    if ours < theirs + 0.4 * (100 - theirs):
        return Finding(race, why_so_slow(runs[:RACES], flips))
    if (
        abs(likeness - 0.5) < 0.5 - max(0.2, 2.5 * flips)
    ).sum() < 0.04 * PROBES * SIZE and flips < 0.15:
        seen = (
            "Started from two camps of opposite solutions, it made hardly a child that mixes them."
        )
        return Finding(
            seen, "There is no crossover. A child should get genes from two different parents."
        )
    return Finding(f"It is a whole evolutionary algorithm. {race}")


def why_so_slow(races: list[History], flips: float) -> str:
    if flips > 0.15:
        return f"Mutation changes {flips:.0%} of a child's genes, so a child is little better than a guess."
    if any(run.costs(run.populations[-1]).min() > run.costs(run.scored).min() for run in races):
        return "It scores good children, and then does not keep them. Look at who survives."
    repeats = np.mean([1 - len(np.unique(run.scored, axis=0)) / len(run.scored) for run in races])
    if repeats > 0.5:
        return f"It spends {repeats:.0%} of its budget on solutions that it has scored before."
    return "There is too little selection. Better members must be likelier to breed, or to survive."


def judge_nsga2(trials: Sequence[Case], records: Sequence[Any]) -> Finding:
    runs = list(map(History.of, trials, records))
    races = runs[:RACES]
    if fault := next(basic_faults(runs), None) or next(survival_faults(races), None):
        return fault
    children = np.vstack([run.scored[SIZE : 2 * SIZE] for run in runs[RACES + 1 :]])
    from_the_worse = ((children.mean(axis=1) - 0.25) / 0.55).mean()
    is_pure = (np.median(abs(children[:, :, None] - [0.25, 0.8]), axis=1) < 0.02).any(axis=1)
    spreads = np.sort(abs(children - np.median(children, axis=1, keepdims=True)), axis=1)[:, -2]
    if ((spreads > 0.3) | (~is_pure & (abs(children.mean(axis=1) - 0.525) < 0.2))).mean() < 0.05:
        seen = "Started from two camps of solutions, it made hardly a child that mixes them."
        return Finding(
            seen, "There is no crossover. A child should get genes from two different parents."
        )
    if from_the_worse > 0.39:
        return Finding(
            f"When half the population dominates the other half, {from_the_worse:.0%} of the children's "
            "genes come from the worse half. With tournaments it would be about 25%.",
            "Parents are not chosen by tournaments in which the lower rank wins.",
        )
    ours = np.median([volume(run.costs(run.populations[-1])) for run in races])
    theirs = np.median([volume(run.guesses()) for run in races])
    race = (
        f"Over {RACES} races of about {runs[0].budget:,} evaluations, its median hypervolume is {ours:.2f}, "
        f"and guessing's is {theirs:.2f}."
    )
    if ours < theirs + 0.15:
        return Finding(
            race, "The right ones survive, but the children are poor. Is mutation too strong?"
        )
    return Finding(f"It is NSGA-II. {race}")


def volume(costs: Floats) -> float:
    inside = costs[(costs < REFERENCE).all(axis=1)]
    return hypervolume(inside, REFERENCE) if len(inside) else 0


def survival_faults(races: list[History]) -> Iterator[Finding]:
    """Each population should be the best of the last one and of all that was scored since."""
    wins = []  # for two rivals of a last front, of which one survived: was it the roomier?
    ends_lost = []
    for run in races:
        for (was, now), (before, after) in zip(pairwise(run.spent), pairwise(run.populations)):
            old = run.costs(before)
            new = run.costs(after)
            pool = np.unique(
                np.vstack([old, new, run.costs(np.vstack([before, run.scored[was:now]]))]), axis=0
            )
            kept = (pool[:, None] == new).all(axis=2).any(axis=1)
            ranks = front_numbers(pool)
            wronged = ~kept & (ranks < ranks[kept].max())
            if wronged.any():
                is_old = (pool[wronged][:, None] == old).all(axis=2).any()
                has_old = (new[:, None] == old).all(axis=2).any(axis=1).mean() > 0.2
                yield Finding(
                    f"After {now} evaluations it dropped a solution of front "
                    f"{ranks[wronged].min()}, and kept one of "
                    f"front {ranks[kept].max()}.",
                    "There is no elitism: parents and children must compete together."
                    if is_old and not has_old
                    else (
                        "Survival does not go by rank. Rank parents and children together, and "
                        "take the lowest ranks first."
                    ),
                )
            ends_lost.append((new.min(axis=0) > pool.min(axis=0)).any())
            last = ranks == ranks[kept].max()
            room = crowding(pool[last])
            inner = np.isfinite(room)
            wins += (room[inner & kept[last]][:, None] > room[inner & ~kept[last]]).ravel().tolist()
    if any(ends_lost):
        seen = f"In {count(int(sum(ends_lost)), 'generation')}, it dropped the best solution in an objective."
        yield Finding(
            seen,
            "It loses the extremes. In the last front the largest crowding distance "
            "survives, and the ends have infinity.",
        )
    if wins and np.mean(wins) < 0.7:
        seen = (
            "Where a front does not fit whole, it prefers the roomier of two only "
            f"{np.mean(wins):.0%} of the time."
        )
        yield Finding(
            seen,
            "Nothing keeps it spread out. Measure crowding within each front, and keep the "
            "largest distances.",
        )


def run_of(kind: str, name: str, loop: Function) -> Run:
    """The student's generator as a run, with a step for each population that it yields."""
    problem = problem_of(kind, 0)
    budget = 2000

    def steps(search: Search) -> Steps:
        def score(solution: Any) -> Any:
            return as_students_get_it(np.array(search.evaluate_one(np.array(solution)).objectives))

        first = first_population(problem, "random", 0).tolist()
        students_loop = loop(first, score, budget, search.rng)  # the player looks for this name
        for search.generation, members in enumerate(students_loop):
            population = problem.population_of(np.array(members, dtype=problem.encoding.dtype))
            yield Step(search.end, "generation", population)

    return Run(steps, problem, algorithm=Algorithm(name), generations=budget, seed=1)


PARAMETERS = ["population", "score", "budget", "rng"]
TASKS = [
    BehaviourTask(
        name="evolve",
        parameters=PARAMETERS,
        trials=partial(trials_on, "bits"),
        watch=watch,
        judge=judge_loop,
        own_versions=["evolab.algorithms"],
        hints=[
            "Score the first population once, and keep the scores in a list beside it.",
            "`rng.integers(20)` draws a member. For a tournament draw two, and take the better.",
            "Put the parents and the children together, sort them by score, and keep the best 20.",
            "Go on while `spent + len(population) <= budget`.",
        ],
        in_action=partial(run_of, "bits", "Your algorithm"),
    ),
    BehaviourTask(
        name="nsga2",
        parameters=PARAMETERS,
        trials=partial(trials_on, "reals"),
        watch=watch,
        judge=judge_nsga2,
        own_versions=["evolab.algorithms"],
        hints=[
            "Start from your loop of exercises 1. Only the tournament, the child and survival differ.",
            "Write a helper that gives `rank` and `room` for a list of points. Room is "
            "measured front by front.",
            "`sorted(range(len(pool)), key=lambda k: (rank[k], -room[k]))` puts the survivors first.",
        ],
        in_action=partial(run_of, "reals", "Your NSGA-II"),
    ),
]
