import math

import numpy as np
import pytest

import evolab as ev
from evolab.course.checking.trial import attempt
from evolab.course.tasks import TASKS


def test_each_way_to_go_wrong_has_its_own_message():
    def unanswered(a, b):
        """Only a docstring."""

    def not_implemented(a, b):
        raise NotImplementedError

    def raises(a, b):
        return a[5] < b[5]

    def forgets_to_return(a, b):
        ev.pareto.dominates(a, b)

    def leaves(a, b):
        raise SystemExit

    def endless(a, b):
        while True:
            pass

    for function, words in [
        (unanswered, "Not answered"),
        (not_implemented, "Not answered"),
        (..., "Not answered"),
        (raises, "raised IndexError at `return a[5] < b[5]`"),
        (forgets_to_return, "Does every path end in `return`"),
        (leaves, "raised SystemExit"),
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

    assert "returned `order` itself" in ev.check(swap).message
    assert (
        "changed its argument `order`" in ev.check("swap", lambda *case: list(swap(*case))).message
    )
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


def forgets_the_reference(points, reference):
    area, lowest = 0, reference[1]
    for x, y in sorted(points):
        if y < lowest:
            area += (reference[0] - x) * (lowest - y)
            lowest = y
    return area


def only_two_objectives(points, front):
    return np.mean([min(math.dist(p[:2], q[:2]) for p in points) for q in front])


def one_zip(a, b):
    pairs = zip(a, b)
    return all(x <= y for x, y in pairs) and any(x < y for x, y in pairs)


def compares_tuples(child, first, second, best_so_far, members):
    if child < best_so_far:
        return "new best"
    for name, parent in ("first", first), ("second", second):
        if ev.pareto.dominates(child, parent):
            return "duplicate" if child in members else f"dominates {name} parent"
    return "not better"


def removes_while_looping(members, newcomer, capacity):
    if any(m == newcomer or ev.pareto.dominates(m, newcomer) for m in members):
        return members
    kept = list(members)
    for member in kept:
        if ev.pareto.dominates(newcomer, member):
            kept.remove(member)
    if len(kept) == capacity:
        kept.remove(min(kept, key=lambda m: math.dist(m, newcomer)))
    return [*kept, newcomer]


def inverts_each(dominated):
    return (sum(~one for one in dominated) - sum(dominated)) / len(dominated)


def starts_at_zero(point, weights, ideal):
    worst = 0
    for value, weight, best in zip(point, weights, ideal):
        worst = max(worst, weight * (value - best))
        return worst


def nearly(a, b):
    return all(x <= y + 1e-9 for x, y in zip(a, b)) and any(x < y - 1e-9 for x, y in zip(a, b))


def sentinel(points, front):
    return np.mean([min([1e9, *(math.dist(p, q) for p in points)]) for q in front])


def off_by_one(a, b):
    def edges(tour):
        return {frozenset((tour[k - 1], tour[k])) for k in range(len(tour))}

    return len(edges(a) - edges(b)) / (len(a) - 1)


@pytest.mark.parametrize(
    ("task", "answer", "words"),
    [
        ("hypervolume", forgets_the_reference, "right of the reference"),
        ("igd", only_two_objectives, "more than two"),
        ("dominates", lambda a, b: np.all(a <= b) and np.any(a < b), "right only on arrays"),
        ("degree", inverts_each, "right only on arrays"),
        ("dominates", one_zip, "only once"),
        ("replacement", compares_tuples, "dictionary"),
        ("fuc", removes_while_looping, "changes while a loop"),
        ("tchebycheff", starts_at_zero, "`return` is inside the loop"),
        ("dominates", nearly, "tiny"),
        ("igd", sentinel, "huge"),
        ("edge_distance", off_by_one, "`len(a) - 1`"),
        ("degree", lambda flags: round(1 - 2 * np.mean(flags), 2), "rounded"),
    ],
)
def test_the_true_cause_is_named(task, answer, words):
    feedback = ev.check(task, answer)
    assert not feedback and words in feedback.diagnosis


def test_a_misconception_that_fits_nearly_every_case_is_not_named():
    def nearly_weak(a, b):
        return len(a) != 5 and all(x <= y for x, y in zip(a, b))

    assert "Equal points" not in ev.check("dominates", nearly_weak).diagnosis


def test_an_answer_that_refuses_lists_passes_on_arrays_and_is_told_so():
    feedback = ev.check("dominates", lambda a, b: (a <= b).all() and (a < b).any())
    assert feedback and "right only on arrays" in feedback.message


def test_small_differences_and_what_was_printed_can_be_seen():
    def split(low, high, cut, dominated):
        print("cut at", cut)
        return [(low, cut + 1e-9), (cut, high)] if dominated else [(low, high)]

    message = ev.check(split).message
    assert "(0, 1.000000001)" in message and message.endswith("it printed:\n    cut at 1")


def test_entries_in_any_order_are_matched_in_any_order():
    assert "2 of 3 entries agree" in ev.check("shelf", [(9, 3), (5, 5), (10, 2)]).message


def test_a_planted_bug_gives_nothing_away_but_a_case_of_ones_own_is_judged():
    def fits(bits, weights, capacity):
        return np.dot(bits, weights) < capacity

    assert "capacity =" not in repr(ev.check(fits)) and not ev.check(fits).diagnosis
    assert "which is right" in ev.check(fits, on=[[1], [3], 4]).message
    assert "found a case that fails" in ev.check(fits, on=[[1], [3], 3]).message
    with pytest.raises(ValueError, match="list of the arguments"):
        ev.check(fits, on=[1])
    with pytest.raises(ValueError, match="not a case that the task allows"):
        ev.check(fits, on=[[1, 0], [3, 4, 5], 3])


def test_the_librarys_own_version_is_pointed_out():
    feedback = ev.check("dominates", lambda a, b: ev.pareto.dominates(a, b))
    assert feedback.borrowed and "no marks" in repr(feedback)


def test_an_endless_loop_is_stopped_even_if_it_swallows_every_error():
    def stubborn(a, b):
        while True:
            try:
                a = list(a)
                b = list(b)
            except:  # noqa: E722
                a = b

    def closes_generators(a, b):
        while True:
            any(x == x for x in a)

    task = TASKS["dominates"]
    for function in stubborn, closes_generators:
        for most_lines in range(50, 70):
            assert attempt(task, function, ((1, 2), (2, 1)), most_lines).kind == "endless"


def overwrites(values):
    total = 0
    for value in values:
        total = max(value, 0)
    return total


def leaves_early(values):
    total = 0
    for value in values:
        if value < 0:
            return total
        total += value
    return total


def forgets_the_last_return(a, b):
    if ev.pareto.dominates(a, b):
        return True


def returns_the_points(points):
    return [p for p in points if not any(ev.pareto.dominates(q, p) for q in points)]


def assumes_equal_lengths(a, b):
    return sum((x > y) + (x == y) / 2 for x in a for y in b) / len(a) ** 2


@pytest.mark.parametrize(
    ("task", "answer", "words"),
    [
        ("violation", overwrites, "overwrites what the rounds before it found"),
        ("violation", leaves_early, "only go on to its next round"),
        ("dominates", forgets_the_last_return, "ends with no `return`"),
        ("nondominated", returns_the_points, "the chosen ones themselves"),
        ("effect_size", assumes_equal_lengths, "are equally long"),
        ("ranks", lambda points: sorted(ev.pareto.ranks(points)), "in the wrong order"),
    ],
)
def test_faults_of_shape_and_hidden_assumptions_are_named(task, answer, words):
    assert words in ev.check(task, answer).diagnosis


def test_an_earlier_run_that_is_cleared_away_during_a_check_is_not_blamed_on_the_answer():
    runs = [ev.nsga2(ev.problems.zdt(1))]
    next(runs[0])

    def associate(point, directions):
        runs.clear()
        return 0

    assert not attempt(TASKS["associate"], associate, ((1, 2), [(1, 0)])).borrowed
