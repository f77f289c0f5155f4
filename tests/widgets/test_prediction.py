import numpy as np
import pytest

import evolab as ev


def test_nothing_of_the_answer_goes_to_the_browser_before_the_commitment():
    figure = ev.run(ev.nsga2(ev.problems.zdt(1), generations=1, seed=1)).plot()
    prediction = ev.predict("How many?", 4711.5, show=[{"secret": 1}, "hush", figure])
    assert not prediction.frame["images"] and prediction.right is None
    assert not any(word in str(prediction.frame) for word in ("4711", "47.", "secret", "hush"))
    assert "4711" not in str(prediction._repr_mimebundle_())
    visible, _, folded = prediction.poster()[0]["text/html"].partition("<details>")
    assert "4711" not in visible and all(word in folded for word in ("4711", "secret", "<img"))
    prediction.commit(4000)
    prediction.commit(4711)  # too late
    assert prediction.right is False and "the answer is 4711" in prediction.frame["sentence"]
    assert len(prediction.frame["images"]) == 1 and prediction.frame["printed"] == "hush"


@pytest.mark.parametrize(
    ("answer", "options", "right", "wrong"),
    [
        (0.125, {}, "1/8", "0.13"),
        (0.125, {"within": 0.01}, "13%", "0.14"),
        (np.float64(1200), {}, "1,200", "1201"),
        (-0.5, {}, "−0,5", "0.5"),
        (np.inf, {}, "inf", "1e9"),
        (np.array([3]), {}, "3.0", "4"),
        (np.bool_(False), {}, "no", "yes"),
        (2.0, {"choices": range(4)}, 2, 3),
        (np.array([2, 0]), {"choices": [[2], [2, 0]]}, [2, 0], [2]),
    ],
)
def test_guesses_are_judged_as_people_type_them(answer, options, right, wrong):
    for guess, verdict in (right, True), (wrong, False):
        prediction = ev.predict("?", answer, **options)
        prediction.commit(guess)
        assert prediction.right is verdict


def test_a_guess_that_is_no_number_is_not_spent():
    prediction = ev.predict("?", 3)
    for guess in "", "three", "1/0", "nan":
        prediction.commit(guess)
        assert prediction.given is None and "Type a number" in prediction.frame["notice"]


def test_bad_input_is_named_and_text_stays_text():
    with pytest.raises(ValueError, match="not among the choices"):
        ev.predict("?", "c", choices=["a", "b"])
    with pytest.raises(TypeError, match="needs choices="):
        ev.predict("?", "c")
    with pytest.raises(TypeError, match="choices must be a list"):
        ev.predict("?", "a", choices="ab")
    text = "<script>"
    still = ev.predict(text, text, choices=[text, 1], show=[{text: text}, text]).poster()
    assert text not in still[0]["text/html"]
