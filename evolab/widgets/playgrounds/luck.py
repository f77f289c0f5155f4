"""The luck playground: how sure a comparison is, how consistent, and how large are three things."""

import numpy as np

from evolab.arrays import Floats
from evolab.experiments.statistics import deals_by_sum, effect_size, rank_test
from evolab.options import number_between, whole_number
from evolab.views.drawing.canvas import Canvas
from evolab.views.drawing.house_style import DRAWING
from evolab.views.drawing.palette import GREY, INK, RED, STYLES, Style, series
from evolab.widgets.stage import Control, Scene, Stage

USUAL_SCORE, CHART = 100, 35
REPEATS, CONVINCING, LEAST_P = 100, 0.05, 1e-4


@DRAWING
def luck(*, difference: float = 5, spread: float = 5, runs: int = 10) -> "LuckPlayground":
    """Two made-up algorithms, whose scores are 100 and 100 + `difference`, give or take `spread`."""
    return LuckPlayground(difference, spread, runs)


class LuckPlayground(Stage):
    def __init__(self, difference: float, spread: float, runs: int) -> None:
        self.difference = number_between("difference", difference, 0, 10)
        self.spread = number_between("spread", spread, 0.1, 10)
        self.runs = whole_number("runs", runs, least=2, most=30)
        self.seed = 0
        self.canvas = Canvas(3.2)
        self.scores = self.canvas.panel(
            (0.1, 0.15, 0.5, 0.66), "score  (better →)", "", "this study"
        )
        self.scores.ax.set(xlim=(USUAL_SCORE - CHART, USUAL_SCORE + CHART), ylim=(-0.6, 1.6))
        self.scores.ax.set_yticks([0, 1], ["old", "new"])
        title = f"{REPEATS} such studies"
        self.repeats = self.canvas.panel((0.69, 0.15, 0.29, 0.66), "new − old", "p-value", title)
        self.repeats.ax.set(xlim=(-20, 25), ylim=(np.log10(LEAST_P) - 0.2, 0.2))
        self.repeats.ax.set_yticks([0, -1, -2, -3, -4], ["1", "0.1", "0.01", "0.001", "less"])
        super().__init__()
        self.refresh()

    def on_difference(self, difference: float) -> None:
        self.difference = difference

    def on_spread(self, spread: float) -> None:
        self.spread = spread

    def on_runs(self, runs: int) -> None:
        self.runs = runs

    def on_again(self, _: None) -> None:
        self.seed += 1

    def studies(self) -> tuple[Floats, Floats]:
        """The old's scores and the new's, a row for each study. The sliders do not change the luck."""
        noise = np.random.default_rng(self.seed).normal(size=(2, REPEATS, 30))[..., : self.runs]
        old, new = USUAL_SCORE + self.spread * noise
        return old, new + self.difference

    def scene(self) -> Scene:
        old, new = self.studies()
        wins = np.array([effect_size(*pair) for pair in zip(new, old)])
        p_values = p_values_of(wins, self.runs)
        gaps = np.median(new, axis=1) - np.median(old, axis=1)
        self.canvas.clear()
        self._draw_scores(old[0], new[0])
        self._draw_repeats(gaps, p_values)
        convincing = int((p_values < CONVINCING).sum())
        sentence = (
            f"Could it be luck? p = {rank_test(new[0], old[0]):.2g}. Is it consistent? New wins "
            f"{wins[0]:.0%} of the pairs. Is it large? New's median minus old's is {gaps[0]:.1f}, which is "
            f"{gaps[0] / np.median(old[0]):.1%}. Of {REPEATS} such studies, {convincing} would "
            f"give p below {CONVINCING}."
        )
        controls = [
            Control("slider", "difference", "true difference", self.difference, (0, 10, 0.1)),
            Control("slider", "spread", "spread", self.spread, (0.1, 10, 0.1)),
            Control("slider", "runs", "runs", self.runs, (2, 30, 1)),
            Control("button", "again", "Run again"),
        ]
        return Scene(images=[self.canvas.render()], sentence=sentence, controls=[controls])

    def _draw_scores(self, old: Floats, new: Floats) -> None:
        heights = np.linspace(-0.3, 0.3, self.runs)  # only so that all can be seen
        for row, scores in enumerate([old, new]):
            self.scores.dots(np.column_stack([scores, row + heights]), series(row))
            middle = np.median(scores)
            self.scores.line([(middle, row - 0.45), (middle, row + 0.45)], STYLES["curve"])
        self.canvas.key("median", STYLES["curve"], "line")

    def _draw_repeats(self, gaps: Floats, p_values: Floats) -> None:
        places = np.column_stack([gaps.clip(-20, 25), np.log10(p_values.clip(LEAST_P))])
        below = p_values < CONVINCING
        sure = Style(RED, "v", 4)
        self.repeats.dots(places[~below], Style(GREY, "o", 3.5, hollow=True, width=0.7))
        self.repeats.dots(places[below], sure)
        self.repeats.dots(places[0], Style(INK, "o", 11, hollow=True))
        self.repeats.line([(x, np.log10(CONVINCING)) for x in (-20, 25)], STYLES["link"])
        self.canvas.key(f"p below {CONVINCING}", sure)
        self.canvas.key("this study", Style(INK, "o", 11, hollow=True))


def p_values_of(wins: Floats, runs: int) -> Floats:
    """`rank_test` for many studies without ties, where the share of pairs won settles it."""
    deals = deals_by_sum(np.arange(1, 2 * runs + 1), runs)
    lopsidedness = abs(np.arange(len(deals)) - runs * (2 * runs + 1) / 2)
    seen = abs(wins - 0.5) * runs**2
    return np.asarray((lopsidedness >= seen[:, None] - 1e-6) @ deals / deals.sum())
