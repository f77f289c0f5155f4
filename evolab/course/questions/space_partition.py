"""How is a child of a cell bred, and where do colonists come from?"""

import numpy as np

from evolab.algorithms.space_partition.steps import Breed, Colonise
from evolab.course.questions.question import Question, bare, question_for
from evolab.steps import Decision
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
    scene = bare(step, step.population.take(slice(-len(step.settlers))), step.archive)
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
    choices = ["equation 2", "equation 3 or 4", "it migrates"]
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
        "If it stays, how was it bred?"
    )
    answer = {"migrates": "it migrates", "equation 2": "equation 2"}.get(
        step.kind, "equation 3 or 4"
    )
    return Question(step, prompt, choices, answer, bare(step, phase.before, phase.archive), [])
