import pytest

import evolab as ev


def test_each_way_to_go_wrong_has_its_own_message():
    def unanswered(a, b):
        """Only a docstring."""

    def not_implemented(a, b):
        raise NotImplementedError

    def raises(a, b):
        return a[5] < b[5]

    def forgets_to_return(a, b):
        ev.pareto.dominates(a, b)

    def endless(a, b):
        while True:
            pass

    for function, words in [
        (unanswered, "Not answered"),
        (not_implemented, "Not answered"),
        (..., "Not answered"),
        (raises, "raised IndexError at `return a[5] < b[5]`"),
        (forgets_to_return, "Does every path end in `return`"),
        (endless, "still running"),
        (lambda a, b: "yes", "returned 'yes', but it should return True or False"),
        (lambda a: True, "must take (a, b)"),
        (True, "Pass the function itself"),
    ]:
        feedback = ev.check("dominates", function)
        assert not feedback and words in feedback.message


def test_an_edited_argument_matters_only_where_the_statement_forbids_it():
    def swap(order, i, j):
        order[i], order[j] = order[j], order[i]
        return order

    def hypervolume(points, reference):
        points.sort()
        area, lowest = 0, reference[1]
        for x, y in points:
            area += max(reference[0] - x, 0) * max(lowest - y, 0)
            lowest = min(lowest, y)
        return area

    assert "changed its argument `order`" in ev.check(swap).message
    assert ev.check(hypervolume)


def test_the_smallest_failing_case_is_shown_with_a_picture():
    feedback = ev.check("nondominated", lambda points: [True] * len(points))
    assert "points = [(1, 1), (2, 2)]" in feedback.message and "<img alt=" in feedback._repr_html_()


def test_an_unknown_mistake_gets_no_false_diagnosis_and_prints_nothing(capsys):
    feedback = ev.check("dominates", lambda a, b: print(a) or a[0] == 2)
    assert not feedback and not feedback.diagnosis and not capsys.readouterr().out
    assert feedback.play() is None and "Once 'dominates' passes" in capsys.readouterr().out


def test_what_a_student_returns_stays_text():
    assert "<b>" not in ev.check("dominates", lambda a, b: "<b>x</b>")._repr_html_()


def test_hints_come_one_at_a_time(capsys):
    for _ in range(3):
        ev.hint("hypervolume")
    lines = capsys.readouterr().out.splitlines()
    assert [line[:11] for line in lines] == ["Hint 1 of 3", "Hint 2 of 3", "Hint 3 of 3"]
    with pytest.raises(ValueError, match="Did you mean: dominates"):
        ev.hint("dominate")
