"""Shared by the tests of the exercises."""

import evolab as ev


def assert_diagnoses(task, right, wrong):
    """`right` passes, and each of `wrong` fails with a diagnosis that holds its key's words."""
    assert len(wrong) >= 3
    feedback = ev.check(task, right)
    assert feedback.passed, feedback
    for words, answer in wrong.items():
        feedback = ev.check(task, answer)
        assert not feedback.passed and words in feedback.diagnosis, (words, feedback)
        assert "&lt;" in feedback._repr_html_() or "<" not in repr(feedback)
