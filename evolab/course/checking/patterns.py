"""What all of an answer's failures have in common, where that says what it has assumed."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import combinations, product
from operator import eq, gt
from typing import Any

from evolab.course.checking.cases import numbers_in
from evolab.course.checking.forms import same
from evolab.course.checking.task import Case

Test = Callable[[Case], bool]


def points_in(value: Any) -> list[Sequence[float]]:
    if not isinstance(value, list | tuple):
        return []
    if isinstance(value, tuple) and all(isinstance(one, int | float) for one in value):
        return [value]
    return [point for one in value for point in points_in(one)]


def has_copies(case: Case) -> bool:
    lists = [points_in(one) for one in case if isinstance(one, list)]
    return any(len(set(points)) < len(points) for points in lists)


def has_equal_points(case: Case) -> bool:
    points = points_in(list(case))
    return len(set(points)) < len(points)


def has_ties(case: Case) -> bool:
    return any(len(set(column)) < len(column) for column in zip(*points_in(list(case))))


def has_zero(case: Case) -> bool:
    return any(one == 0 and not isinstance(one, bool) for one in numbers_in(case))


ON_LISTS: dict[str, Callable[[Any, Any], bool]] = {
    "It assumes that {} and {} are equally long, and they need not be.": lambda a, b: (
        len(a) != len(b)
    ),
}
ON_NUMBERS: dict[str, Callable[[Any, Any], bool]] = {
    "It assumes that {} and {} differ, and they may be equal.": eq,
    "It assumes that {} is no larger than {}, and it may be larger.": gt,
}


def _of_two(test: Callable[[Any, Any], bool], j: int, k: int, case: Case) -> bool:
    return test(case[j], case[k])


def assumptions(parameters: Sequence[str], example: Case) -> Iterator[tuple[str, Test]]:
    """What to say, and how to tell a case in which the assumption is false."""
    lists = [k for k, one in enumerate(example) if isinstance(one, list)]
    numbers = [k for k, one in enumerate(example) if type(one) in (int, float)]
    for places, templates in (lists, ON_LISTS), (numbers, ON_NUMBERS):
        for (j, k), (template, is_broken) in product(combinations(places, 2), templates.items()):
            says = template.format(f"`{parameters[j]}`", f"`{parameters[k]}`")
            yield says, partial(_of_two, is_broken, j, k)
    yield (
        "It goes wrong only when a list holds the same point twice. Each copy counts by itself.",
        has_copies,
    )
    yield "Every case that fails has two points that are equal.", has_equal_points
    yield (
        "Every case that fails has two pairs or points with the same number in the same place.",
        has_ties,
    )
    yield "Every case that fails has a 0 in it.", has_zero


def other_forms(case: Case, right: Any) -> Iterator[tuple[str, Any]]:
    """The right answer, as it would look if the wrong thing about it were returned."""
    if isinstance(right, list) and all(isinstance(one, bool) for one in right):
        chosen = [k for k, is_so in enumerate(right) if is_so]
        wanted = "Return True or False for each of them instead."
        yield f"It returns the positions of those that are True. {wanted}", chosen
        if isinstance(case[0], list) and len(case[0]) == len(right):
            yield f"It returns the chosen ones themselves. {wanted}", [case[0][k] for k in chosen]
    if type(right) is int and isinstance(case[0], list) and 0 <= right < len(case[0]):
        yield "It returns the item itself. Return its position in the list.", case[0][right]
    if isinstance(right, list) and len(right) == 1:
        yield "A single item must be in a list too, as in `[item]`.", right[0]


def is_reordered(answer: Any, right: Any) -> bool:
    both_lists = isinstance(answer, list) and isinstance(right, list)
    return (
        both_lists
        and all(isinstance(one, int | float) for one in answer + right)
        and same(sorted(answer), sorted(right))
    )
