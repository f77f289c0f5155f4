import re
from html import unescape
from itertools import islice

import pytest
from PIL import Image, ImageSequence

import evolab as ev
from evolab.views.export import export


def new_run(**options):
    problem = ev.problems.Knapsack.random(12, seed=1)
    return ev.nsga2(problem, **{"population": 6, "generations": 3, "seed": 1, **options})


@pytest.fixture
def told(tmp_path):
    def told(run, **options):
        page = export(run, tmp_path / "run.html", overwrite=True, **options).read_text("utf-8")
        return [unescape(sentence) for sentence in re.findall("<p>(.*?)</p>", page)]

    return told


def explained(steps):
    return [step.explain() for step in steps]


def test_the_run_is_neither_used_up_nor_needed_fresh(told):
    run, steps = new_run(), explained(new_run())
    assert told(run, steps=2) == steps[:2]
    assert explained(run) == steps
    assert told(run, steps=2) == steps[:2]


def test_a_stretch_begins_at_a_generation_and_stops_with_the_run(told):
    assert told(new_run(), at=3) == explained(step for step in new_run() if step.generation == 3)


def test_a_continued_run_begins_after_its_start(told):
    start = next(step for step in new_run() if step.generation == 1 and step.ends_generation)
    assert told(start.what_if(), steps=2) == explained(islice(start.what_if(), 2))


def test_decisions_follow_their_phase_and_can_begin_a_stretch(told):
    phase = next(step for step in new_run() if step.decisions())
    first, second, *_ = phase.decisions()
    assert told(new_run(), at=phase.kind, steps=2, decisions=True) == explained([phase, first])
    assert first.kind != phase.kind
    assert told(new_run(), at=first.kind, steps=2) == explained([first, second])


def test_a_gif_has_a_whole_frame_for_each_step(tmp_path):
    sentences = ["Short.", "A sentence that needs several lines. " * 8, "Short again."]

    def loop(search):
        step = next(new_run())
        for sentence in sentences:
            yield ev.Step(step.moment, "talk", step.population, sentence=sentence)

    file = export(ev.Run(loop, new_run().problem), tmp_path / "run.GIF", seconds=0.7)
    with Image.open(file) as gif:
        frames = [(f.info["duration"], f.convert("L")) for f in ImageSequence.Iterator(gif)]
    assert [duration for duration, _ in frames] == [700] * 3
    width, height = frames[0][1].size
    last_lines = [frame.crop((0, height - 50, width, height)) for _, frame in frames]
    assert [line.getextrema()[0] < 128 for line in last_lines] == [False, True, False]


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("run.mp4", {}, r"end in \.html .* or \.gif"),
        ("run.html", {"steps": 501}, "limit is 500"),
        ("run.html", {"steps": 0}, "steps must be"),
        ("run.gif", {"seconds": 0}, "seconds must"),
        ("run.html", {"at": 4}, "at is 4, and the limit is 3"),
        ("run.html", {"at": "dance"}, "no 'dance' steps. Its kinds are"),
    ],
)
def test_bad_options_write_nothing(tmp_path, name, options, message):
    with pytest.raises(ValueError, match=message):
        export(new_run(), tmp_path / name, **options)
    assert not list(tmp_path.iterdir())


def test_an_empty_stretch_is_refused(told):
    with pytest.raises(ValueError, match="nothing to export"):
        told(new_run(generations=0), at=list(new_run())[1].kind)


def test_a_file_is_not_overwritten_unasked(tmp_path):
    (tmp_path / "run.html").write_text("mine")
    with pytest.raises(FileExistsError):
        export(new_run(), tmp_path / "run.html")
    assert (tmp_path / "run.html").read_text() == "mine"
