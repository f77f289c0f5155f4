"""The sentences on how a child was made."""

import numpy as np
from sentences.reading import edges, lists, reads, shows

PART = "[|Solution 1: |Solution 2: |Solution 3: |Equation 2: |Equation 3: |Equation 4: ]"


def genes(scene):
    """The parents', and the child's after crossover. Each parent was alive in this run."""
    birth = scene.step.birth
    assert scene.step.explain().startswith(birth.part)
    if scene.past and scene.step.algorithm.name != "Breeding":
        size = len(birth.first)
        groups = [one for step in scene.past for one in (step.population, step.archive) if one]
        alive = np.vstack([one.solutions.reshape(-1, size) for one in groups])
        assert all((alive == parent).all(axis=1).any() for parent in (birth.first, birth.second))
    return birth.first, birth.second, birth.unmutated


@reads(
    "crossover",
    PART + "There is no crossover this time: the child begins as a copy of the first parent.",
)
def not_crossed(scene):
    first, _, child = genes(scene)
    assert np.array_equal(first, child)


def possible_cuts(scene):
    first, second, child = genes(scene)
    return [k for k in range(1, len(child)) if [*first[:k], *second[k:]] == [*child]]


RULE = " The child takes the first parent's genes before the cut, and the second's after it."


@reads("crossover", PART + "The cut falls after <i> [gene|genes]." + RULE)
def one_cut(scene, cut):
    assert possible_cuts(scene) == [cut]


@reads(
    "crossover",
    PART
    + "The cut falls after at least <i> and at most <i> genes; the parents agree in between, so "
    "the exact place makes no difference." + RULE,
)
def several_cuts(scene, fewest, most):
    assert possible_cuts(scene) == list(range(fewest, most + 1))


@reads(
    "crossover",
    PART + "After crossover the child has <i> <text>: <i> from the first parent only, <i> from the "
    "second only, <i> from both and <i> from neither.",
)
def tally(scene, total, noun, *sizes):
    parts = edges if noun == "edges" else lambda solution: set(enumerate(solution.tolist()))
    first, second, child = map(parts, genes(scene))
    found = [(part in first, part in second) for part in child]
    assert total == len(child)
    assert list(sizes) == [found.count(where) for where in [(1, 0), (0, 1), (1, 1), (0, 0)]]


@reads(
    "crossover",
    "Cycle <i> is positions <text>, over which the parents arrange the same <i> items "
    "differently. It is the <which> "
    "parent's turn, so the child gets <text> there.<text>",
)
def cycle(scene, number, positions, size, which, items, remark):
    first, second, child = (solution.tolist() for solution in genes(scene))
    cycles = []
    for start in range(len(first)):
        if not any(start in one for one in cycles):
            cycles.append([start])
            while (onward := first.index(second[cycles[-1][-1]])) != start:
                cycles[-1].append(onward)
    own = sorted(cycles[number - 1])
    giver = first if which == "first" else second
    lists(positions, own)
    lists(items, [giver[k] for k in own])
    assert size == len(own) and all(child[k] == giver[k] for k in own)
    assert bool(remark) == (number > 1 and len(cycles[number - 2]) == 1)


@reads("crossover", PART + "This time SBX leaves every gene as the first parent has it.")
def nothing_drawn(scene):
    not_crossed(scene)


@reads(
    "crossover",
    PART
    + "SBX draws <i> of <i> [gene|genes] anew, and leaves the rest as the first parent's. For <text> "
    "the first parent has <n> and the second <n>, and the child gets <n>.",
)
def spread(scene, moved, size, name, *values):
    k = scene.problem.variable_names.index(name) + 1
    first, second, child = genes(scene)
    assert (moved, size) == ((child != first).sum(), len(child))
    shows(" ".join(values), [first[k - 1], second[k - 1], child[k - 1]], digits=4)


@reads("mutation", PART + "Mutation <text>.")
def mutation(scene, text):
    *_, crossed = genes(scene)
    encoding, child = scene.problem.encoding, scene.step.birth.child
    before = np.clip(crossed, encoding.lower, encoding.upper) if crossed.dtype == float else crossed
    text, _, held = text.partition(". The bounds hold back ")
    assert int(held.split()[0] if held else 0) == (before != crossed).sum()
    where = np.flatnonzero(before != child).tolist()
    match text.split():
        case ["changes", "nothing", *_]:
            assert not where
        case ["gives", "the", "tour", new, *_]:
            assert int(new) == len(edges(child) - edges(before))
        case ["flips", size, *_] | ["changes", size, "positions:", *_]:
            assert int(size) == len(where)
            lists(text.split(maxsplit=2)[2], where)
        case ["swaps", *_]:
            lists(text, [*before[where], *where])
        case ["changes", size, _, name, "goes", "from", was, "to", now]:
            k = encoding.names.index(name)
            assert int(size) == len(where) and k in where
            values = scene.problem.decode(np.array([before, child]))[:, k]
            if encoding.is_real[k]:
                shows(f"{was} {now}", values.astype(float))
            else:
                assert [was, now] == list(map(str, values))
        case ["changes", size, _, name, _, _, shift, *rest]:
            k = scene.problem.variable_names.index(name)
            assert int(size) == len(where) and k in where
            shows(" ".join([shift, *rest]), [child[k] - before[k], before[k], child[k]])
        case _:
            raise AssertionError(text)
