"""Pictures look the same under any matplotlib settings, and names find a font."""

import io

import matplotlib
import matplotlib.style
import numpy as np
import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from matplotlib.figure import Figure
from matplotlib.font_manager import fontManager

import evolab as ev
from evolab.views.drawing.lettering import outline

pytestmark = pytest.mark.filterwarnings("error")
SMALL = {"population": 8, "generations": 2, "seed": 1}
ZDT = ev.problems.zdt(1, variables=3)
HOSTILE = [
    "seaborn-v0_8",
    "dark_background",
    {
        "text.usetex": True,
        "figure.constrained_layout.use": True,
        "font.family": "no such font",
        "font.size": 30,
        "lines.markeredgewidth": 0,
        "axes.grid": True,
        "xtick.minor.visible": True,
        "path.sketch": (1, 100, 2),
    },
]


def every_picture():
    result = ev.run(ev.nsga2(ZDT, **SMALL))
    study = ev.compare(ev.nsga2, ZDT, seeds=2, evaluations=200)
    player = ev.play(ev.space_partition_ga(ZDT, **SMALL))
    player.forward()
    things = [
        result.plot(),
        result.last,
        ev.run(ev.nsga2(ev.problems.dtlz(2), **SMALL)).plot(),
        ev.run(ev.simple_ga(ev.problems.himmelblau(), **SMALL)).plot(),
        study.plot_convergence(),
        study.plot_attainment(),
        ev.views.plot_intervals(ev.cpos(ev.problems.cpos_example(1), **SMALL)),
        ev.quiz(ev.seamo(ev.problems.Knapsack.random(12, seed=1), **SMALL), seed=1),
        ev.playgrounds.dominance(),
        ev.playgrounds.archives(offered=3),
        ev.playgrounds.cramping(),
        ev.playgrounds.interval(),
    ]
    saved = io.BytesIO()
    result.plot().savefig(saved, format="raw", facecolor="white", bbox_inches="tight")
    stills = [thing._repr_mimebundle_()[0]["image/png"] for thing in things]
    feedback = ev.check("dominates", lambda a, b: True)._repr_html_()
    return list(map(hash, [*stills, player.frame["images"][0], saved.getvalue(), feedback]))


@pytest.fixture(scope="module")
def usual():
    return every_picture()


@pytest.mark.parametrize("style", HOSTILE, ids=["seaborn", "dark", "TeX and more"])
def test_the_same_picture_under_any_style(usual, style):
    with matplotlib.style.context(style):
        chosen = matplotlib.rcParams.copy()
        assert every_picture() == usual
        assert dict.items(matplotlib.rcParams) == dict.items(chosen)


def test_solutions_are_visible_on_the_users_own_axes():
    with matplotlib.style.context("seaborn-v0_8"):
        ax = Figure().add_subplot()
        ev.run(ev.nsga2(ZDT, **SMALL)).plot(ax=ax)
    assert ax.lines[0].get_markeredgewidth() > 0


def test_a_name_finds_a_font_that_has_its_letters(tmp_path, monkeypatch):
    rare = "\U0002b820"  # a Chinese character that hardly any machine has a font for
    pen = TTGlyphPen(None)
    pen.moveTo((100, 0))
    pen.lineTo((500, 800))
    pen.lineTo((900, 0))
    pen.closePath()
    font = FontBuilder(1000)
    font.setupGlyphOrder([".notdef", "rare"])
    font.setupCharacterMap({ord(rare): "rare"})
    font.setupGlyf({".notdef": TTGlyphPen(None).glyph(), "rare": pen.glyph()})
    font.setupHorizontalMetrics({".notdef": (1000, 0), "rare": (1000, 100)})
    font.setupHorizontalHeader(ascent=800, descent=-200)
    font.setupNameTable({"familyName": "AAA Sans", "styleName": "Regular"})
    font.setupOS2()
    font.setupPost()
    font.save(tmp_path / "triangle.ttf")
    monkeypatch.setattr(fontManager, "ttflist", list(fontManager.ttflist))
    fontManager.addfont(tmp_path / "triangle.ttf")

    corners = np.unique(outline(rare)[0].round(1), axis=0).tolist()
    assert [0.5, 0.8] in corners and len(corners) <= 4
    named = ev.problems.Continuous(lambda x: (x, -x), 0, 1, objective_names=[rare, "b"])
    result = ev.run(ev.nsga2(named, **SMALL))
    for picture in ev.views.plot_fronts({rare: result}), result.last:
        assert picture._repr_mimebundle_()  # a missing letter would warn
