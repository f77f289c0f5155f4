"""How is a child of a cell bred, and where do colonists come from?"""

import numpy as np

from evolab.algorithms.space_partition.steps import Breed, Colonise, InCell
from evolab.course.questions.question import Question, question_for
from evolab.steps import Decision, Mark
from evolab.words import count, digits_to_tell_apart, listed, point


@question_for(Colonise)
def colonisation(step: Colonise) -> Question | None:
    grid = step.grid
    sources = set(step.sources)
    centres = (grid.lower + grid.upper) / 2
    gaps = np.linalg.norm(centres - centres[step.cell], axis=1)
    further = [
        cell
        for cell in np.flatnonzero(step.sizes).tolist()
        if gaps[cell] > gaps[[*sources]].max() * 1.01
    ]
    if len(sources) < 2 or not further:
        return None
    cells = sorted([*sources, further[0]])
    cut = np.array(grid.slices) > 1
    places = [f"cell {cell} at {point(centres[cell, cut], 2)}" for cell in cells]
    prompt = (
        f"Cell {step.cell}, centred at {point(centres[step.cell, cut], 2)}, is to be colonised. There are "
        f"populations in {listed(places)}. Which of them sends no parents?"
    )
    before = step.population.take(slice(-len(step.settlers)))
    scene = InCell(step.moment, "question", before, archive=step.archive, grid=grid, cell=step.cell)
    return Question(
        step, prompt, [f"cell {cell}" for cell in cells], f"cell {further[0]}", scene, []
    )


@question_for(Breed)
def breeding(phase: Breed, step: Decision) -> Question | None:
    grid = phase.grid
    cell = phase.litter.cells[step.index]
    child = phase.children[step.index]
    if not step.options["guided"] or step.options["crossover"]:
        return None
    stars = int((grid.cell_of(phase.archive.solutions) == cell).sum()) if phase.archive else 0
    cut = np.array(grid.slices) > 1
    digits = digits_to_tell_apart(
        *(x[cut].round(12) for x in (child.solution, grid.lower[cell], grid.upper[cell]))
    )
    low, high, place = (
        point(x[cut].round(12), digits)
        for x in (grid.lower[cell], grid.upper[cell], child.solution)
    )
    prompt = (
        f"Cell {cell} reaches from {low} to {high}, edges included, and holds "
        f"{count(stars, 'archive member')}. After mutation a child of that cell is at {place}. "
        "Which is true of the child?"
    )
    choices = ["it stays, bred by equation 2", "it stays, bred by equation 3 or 4", "it migrates"]
    answer = {"equation 2": choices[0], "migrates": choices[2]}.get(step.kind, choices[1])
    scene = InCell(
        step.moment, "question", phase.before, archive=phase.archive, grid=grid, cell=int(cell)
    )
    return Question(step, prompt, choices, answer, scene, [Mark("child", child, "child")])
