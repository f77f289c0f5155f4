"""Shared by the tests of the exercises."""

import evolab as ev
from evolab.course.tasks import TASKS


def assert_diagnoses(task, right, wrong):
    """`right` passes, and each of `wrong` fails with a diagnosis that holds its key's words."""
    assert len(wrong) >= 3
    feedback = ev.check(task, right)
    assert feedback.passed, feedback
    for words, answer in wrong.items():
        feedback = ev.check(task, answer)
        if (
            "The bug is still there" in feedback.message
        ):  # it is the planted one, so nothing is said
            assert words in next(iter(TASKS[task].mistakes)) and not feedback.diagnosis
        else:
            assert words in feedback.diagnosis, (words, feedback)
        assert not feedback.passed
        assert "&lt;" in feedback._repr_html_() or "<" not in repr(feedback)
