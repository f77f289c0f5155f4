"""What `ev.compare` returns for several problems: a study of each, and how they add up."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from pathlib import Path

import numpy as np

from evolab.experiments.study import Study, quartiles
from evolab.io.records import Table, distinct
from evolab.io.text import FilePath

CONVINCING = 0.05


class Studies(Mapping[str, Study]):
    """A dict of studies, by the name of the problem."""

    def __init__(self, studies: Mapping[str, Study]) -> None:
        self._studies = dict(studies)

    def __getitem__(self, name: str) -> Study:
        return self._studies[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._studies)

    def __len__(self) -> int:
        return len(self._studies)

    def table(self) -> Table:
        """Scores on different problems cannot be added, so the algorithms are ranked on each."""
        names = list(dict.fromkeys(trial.name for one in self.values() for trial in one.trials))
        ranks = np.array([_ranks(study, names) for study in self.values()]).mean(axis=0)
        headings = distinct(["algorithm", "mean rank", "unbeaten on", *self])
        rows = Table()
        for k in ranks.argsort(kind="stable"):
            name = names[k]
            unbeaten = sum(_is_unbeaten(study, name) for study in self.values())
            medians = [_median(study, name) for study in self.values()]
            rows.append(dict(zip(headings, [name, float(ranks[k]), unbeaten, *medians])))
        caption = (
            "Under each problem is the median score; rank 1 is the best median. Unbeaten means that "
            f"no other is better with p below {CONVINCING}, after Holm's correction."
        )
        lower = [name for name, study in self.items() if not study.higher_is_better]
        if lower:
            caption += f" Lower is better on {', '.join(lower)}."
        for name, study in self.items():
            failed = [f"{len(study.failures)} of its runs failed."] if study.failures else []
            caption += "".join(f" {name}: {remark}" for remark in [*failed, *study.cautions()])
        return rows.titled(caption)

    def records(self) -> Table:
        """A row for each run. Its score is its hypervolume; or with one objective, its best value."""
        return Table(
            {"problem": name}
            | {
                "score" if key in ("hypervolume", "best") else key: value
                for key, value in row.items()
            }
            for name, study in self.items()
            for row in study.records()
        )

    def to_csv(self, path: FilePath, *, overwrite: bool = False) -> Path:
        return self.records().to_csv(path, overwrite=overwrite)

    def __repr__(self) -> str:
        return repr(self.table())

    def _repr_html_(self) -> str:
        return self.table()._repr_html_()


def _median(study: Study, name: str) -> float | None:
    return float(quartiles(study.scores[name])[1]) if name in study.scores else None


def _ranks(study: Study, names: list[str]) -> list[float]:
    """Ties share their ranks, and an algorithm whose every run failed comes last."""
    sign = -1 if study.higher_is_better else 1
    medians = [_median(study, name) for name in names]
    costs = np.array([np.inf if median is None else sign * median for median in medians])
    return [float((costs < cost).sum() + ((costs == cost).sum() + 1) / 2) for cost in costs]


def _is_unbeaten(study: Study, name: str) -> bool:
    for pair in study.pairs():
        loser = pair["second"] if pair["first wins"] > 0.5 else pair["first"]
        if loser == name and pair["corrected p"] < CONVINCING:
            return False
    return name in study.scores
