"""What `ev.compare` returns: the trials, and the ways to look at them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from itertools import combinations
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from evolab import indicators
from evolab.arrays import Floats
from evolab.experiments.statistics import effect_size, holm, rank_test
from evolab.experiments.trial import Trial
from evolab.io.records import Table
from evolab.io.text import FilePath
from evolab.portable import Portable
from evolab.problems import Knapsack, Problem
from evolab.problems.knapsack import PackingOrders
from evolab.steps import Result
from evolab.volumes import Estimate, volume
from evolab.words import count, listed, point

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Study(Portable):
    """A run's score is its hypervolume; or with one objective, its best value."""

    def __init__(
        self, problem: Problem, trials: Sequence[Trial], evaluations: int, reference: Floats | None
    ) -> None:
        self.problem = problem
        self.trials = list(trials)
        self.evaluations = evaluations
        self.failures = [trial for trial in trials if trial.error]
        self.results: dict[str, list[Result]] = {}  # by algorithm, in order of seed
        for trial in trials:
            if trial.result:
                self.results.setdefault(trial.name, []).append(trial.result)
        example = next(iter(self.results.values()))[0]
        self.maximize = example.maximize
        self.objective_names = example.objective_names
        single = len(self.maximize) == 1
        self.measure = self.objective_names[0] if single else "hypervolume"
        self.higher_is_better = self.maximize[0] if single else True
        self.reference = self._usual_reference() if reference is None else reference
        scores = {name: list(map(self._score, self.fronts(name))) for name in self.results}
        self.scores = {name: np.array(values) for name, values in scores.items()}
        self.estimated = any(isinstance(one, Estimate) for row in scores.values() for one in row)

    def fronts(self, name: str) -> list[Floats]:
        """The feasible objectives that each of an algorithm's runs ended with."""
        return [result.objectives[result.violations == 0] for result in self.results[name]]

    def score(self, found: Floats) -> float:
        return float(self._score(found))

    def _score(self, found: Floats) -> float:
        signs = np.where(self.maximize, -1, 1)
        if len(signs) == 1:
            return float((found * signs).min(initial=np.inf) * signs[0])
        costs, corner = found * signs, self.reference * signs
        inside = costs[(costs < corner).all(axis=1)]
        return np.inf if np.isinf(inside).any() else volume(inside, corner)

    def _usual_reference(self) -> Floats:
        """Zero for profits, and otherwise a tenth of the range behind the worst that any run ended with."""
        signs = np.where(self.maximize, -1, 1)
        costs = np.vstack([found for name in self.results for found in self.fronts(name)]) * signs
        costs = costs[np.isfinite(costs).all(axis=1)]
        if not len(costs) or (
            isinstance(self.problem, Knapsack | PackingOrders) and (costs < 0).any(axis=0).all()
        ):
            return np.zeros(len(signs))
        span = np.ptp(costs, axis=0)
        return np.asarray((costs.max(axis=0) + np.where(span > 0, span / 10, 1)) * signs)

    def pairs(self) -> Table:
        """Every two algorithms: a rank test with Holm's correction, and the chance that the first wins."""
        gains = {
            name: scores if self.higher_is_better else -scores
            for name, scores in self.scores.items()
        }
        pairs = list(combinations(self._ranking(), 2))
        raw = [rank_test(gains[a], gains[b]) for a, b in pairs]
        return Table(
            {
                "first": a,
                "second": b,
                "p": p,
                "corrected p": corrected,
                "first wins": effect_size(gains[a], gains[b]),
            }
            for (a, b), p, corrected in zip(pairs, raw, holm(raw))
        )

    def table(self) -> Table:
        """Best median first. The test and the effect size are against that best."""
        best = self._ranking()[0]
        rows = Table()
        against = {row["second"]: row for row in self.pairs() if row["first"] == best}
        for name in self._ranking():
            low, median, high = quartiles(self.scores[name]).tolist()
            rows.append(
                {"algorithm": name, "runs": len(self.scores[name]), "median": median}
                | {"lower quartile": low, "upper quartile": high}
                | {"p (Holm)": against[name]["corrected p"] if name != best else None}
                | {"beats the best": 1 - against[name]["first wins"] if name != best else None}
            )
        measure = (
            f"{'Estimated hypervolume' if self.estimated else 'Hypervolume'} from {point(self.reference)}"
            if len(self.maximize) > 1
            else f"Best {self.measure}"
        )
        direction = "higher" if self.higher_is_better else "lower"
        caption = f"{measure}, within {self.evaluations:,} evaluations; {direction} is better."
        if self.failures:
            caption += f" {count(len(self.failures), 'run')} failed: see .failures."
        return rows.titled(" ".join([caption, *self.cautions()]))

    def cautions(self) -> list[str]:
        """What a reader should know before trusting the scores."""
        estimates = "The hypervolumes are estimates, since exact ones could take very long."
        return [
            *self._on_feasibility(),
            *self._on_reference(),
            *([estimates] if self.estimated else []),
            *self._on_versions(),
        ]

    def _on_feasibility(self) -> list[str]:
        empty = {name: sum(not len(found) for found in self.fronts(name)) for name in self.results}
        if not any(empty.values()):
            return []
        advice = (
            "Allow more evaluations, and check that each constraint is at most 0 when satisfied."
        )
        if all(runs == len(self.results[name]) for name, runs in empty.items()):
            return [f"No run found a feasible solution, so the scores say nothing. {advice}"]
        shares = [f"{n} of {len(self.results[name])} of {name}" for name, n in empty.items() if n]
        return [
            f"Some runs found no feasible solution, and have the worst score: {listed(shares)}."
        ]

    def _on_reference(self) -> list[str]:
        found_any = any(len(found) for name in self.results for found in self.fronts(name))
        if len(self.maximize) == 1 or not found_any or any(map(np.any, self.scores.values())):
            return []
        return [
            f"No solution is better than the reference {point(self.reference)} in every objective, "
            "so every score is 0. Choose a worse reference, or check maximize=."
        ]

    def _on_versions(self) -> list[str]:
        versions = Counter(trial.version for trial in self.trials if trial.result)
        if len(versions) == 1:
            return []
        shares = listed([f"{runs} from {version}" for version, runs in sorted(versions.items())])
        return [
            f"The runs come from different versions of evolab ({shares}), and an algorithm may "
            "have changed between them. A new folder makes them all afresh."
        ]

    def coverage(self) -> Table:
        """The mean share of a column's front that a row's front covers, over every two runs."""

        def share(a: str, b: str) -> float | None:
            pairs = [(x, y) for x in self.fronts(a) for y in self.fronts(b) if len(y) and a != b]
            shares = [
                indicators.coverage(x, y, maximize=self.maximize) if len(x) else 0 for x, y in pairs
            ]
            return float(np.mean(shares)) if shares else None

        return Table({"covers →": a} | {b: share(a, b) for b in self.results} for a in self.results)

    def records(self) -> Table:
        """A row for each run, failed ones included."""
        return Table(
            {"algorithm": trial.name, "seed": trial.seed}
            | {"evaluations": trial.result and trial.result.evaluations}
            | {"solutions": trial.result and len(trial.result.solutions)}
            | {
                "hypervolume" if len(self.maximize) > 1 else "best": trial.result
                and self.score(trial.history[-1])
            }
            | {
                "error": trial.error.strip().rpartition("\n    ")[2].partition("\n")[2]
                or trial.error
            }
            for trial in self.trials
        )

    def to_csv(self, path: FilePath, *, overwrite: bool = False) -> Path:
        return self.records().to_csv(path, overwrite=overwrite)

    def plot_convergence(self) -> Figure:
        """The median score as the budget is spent, in a band between the quartiles."""
        from evolab.views.studies import plot_convergence

        return plot_convergence(self)

    plot = plot_convergence

    def plot_attainment(self) -> Figure:
        """What half of the runs reached, in a band from what all reached to what any did."""
        from evolab.views.studies import plot_attainment

        return plot_attainment(self)

    def _ranking(self) -> list[str]:
        return sorted(
            self.scores,
            key=lambda name: quartiles(self.scores[name])[1],
            reverse=self.higher_is_better,
        )

    def __repr__(self) -> str:
        return repr(self.table())

    def _repr_html_(self) -> str:
        return self.table()._repr_html_()


def quartiles(scores: Floats) -> Floats:
    """Along the first axis. A run that found nothing may score infinity, which cannot be averaged."""
    method = "linear" if np.isfinite(scores).all() else "nearest"
    return np.asarray(np.quantile(scores, [0.25, 0.5, 0.75], axis=0, method=method))  # type: ignore[call-overload]
