"""nbgrader's step that runs a submission, replaced by one that judges it from outside.

nbgrader gives a test cell its points unless the cell shows an error. So the student's process never
runs those cells: we ask it for its answers, and write each cell's output ourselves.
"""

from __future__ import annotations

import secrets
from collections.abc import Sequence
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import Any

from nbformat import NotebookNode
from nbgrader.api import Gradebook
from nbgrader.preprocessors import NbGraderPreprocessor
from nbgrader.utils import is_grade, is_solution
from traitlets import Float, Integer

from evolab.course.checking.feedback import Feedback
from evolab.course.checking.judging import judge_behaviour, judge_function, judge_value, key_of
from evolab.course.checking.task import BehaviourTask, Case, CodeTask, FunctionTask, HandTask, Task
from evolab.course.checking.trial import Outcome, stops_the_rest
from evolab.course.grading.reading import Origins, statements_of
from evolab.course.grading.session import Lost, Session
from evolab.course.tasks import TASKS

FLAGGED = "Flagged"  # the name of the error in a test cell that a person should look at
Resources = dict[str, Any]


class Mark(NbGraderPreprocessor):  # type: ignore[misc]
    timeout = Float(30, help="Seconds for one statement, or for one task's cases.").tag(config=True)
    long_timeout = Float(120, help="The same for a whole algorithm, or an experiment.").tag(
        config=True
    )
    seed = Integer(secrets.randbelow(10**9) + 1, help="Of the unseen cases; by default, new.").tag(
        config=True
    )

    def preprocess(self, nb: Any, resources: Resources) -> tuple[Any, Resources]:
        cells = [cell for cell in nb.cells if cell.cell_type == "code"]
        tests = [k for k, cell in enumerate(cells) if is_grade(cell) and not is_solution(cell)]
        origins = Origins()
        with closing(Session(Path(resources["metadata"]["path"]))) as session:
            for k, cell in enumerate(cells):
                name = cell.metadata.nbgrader.get("grade_id") if k in tests else None
                if name in TASKS:
                    cell.outputs = [self._mark(TASKS[name], session, origins)]
                else:
                    seconds = self.timeout if k <= max(tests, default=0) else self.long_timeout
                    cell.outputs = _outputs_of(cell.source, session, origins, seconds)
                cell.execution_count = k + 1
        return nb, resources

    def _mark(self, task: Task, session: Session, origins: Origins) -> NotebookNode:
        try:
            feedback = self._judge(task, session)
        except Lost as loss:
            return _error(FLAGGED, f"The answer {loss}")
        suspects = origins.from_library if isinstance(task, HandTask) else origins.from_checker
        note = f"(The unseen cases had the seed {self.seed}.)"
        if not feedback:
            return _error("NotPassed", f"{feedback.message}\n{feedback.diagnosis}\n{note}")
        if feedback.borrowed:
            return _error(FLAGGED, f"The answer is right, but it calls {feedback.borrowed}.")
        if task.name in suspects:
            return _error(
                FLAGGED, "The answer is right, but it comes from the library or its checker."
            )
        return _printed(f"✓ {feedback.message}\n{note}")

    def _judge(self, task: Task, session: Session) -> Feedback:
        if isinstance(task, HandTask):
            return judge_value(task, session.ask("value", task.name, seconds=self.timeout))
        if objection := session.ask("objection", task.name, seconds=self.timeout):
            return Feedback(task.name, False, str(objection))
        if isinstance(task, BehaviourTask):
            trier = partial(_attempts, session, task, self.long_timeout)
            return judge_behaviour(task, trier, self.seed)
        trier = partial(_attempts, session, task, self.timeout)
        return judge_function(key_of(task.name, self.seed), trier).feedback


def _attempts(
    session: Session, task: CodeTask, seconds: float, cases: Sequence[Case], on_arrays: bool
) -> list[Outcome]:
    replies = session.ask("attempts", task.name, cases, on_arrays, seconds=seconds)
    outcomes = list(map(Outcome._make, replies))
    if len(outcomes) != len(cases) and not (outcomes and stops_the_rest(task, outcomes[-1])):
        raise Lost("did not reply to every case.")
    if isinstance(task, FunctionTask):  # JSON has no tuples
        tidy = task.form.tidy
        return [
            one._replace(value=tidy(one.value)) if one.kind == "returned" else one
            for one in outcomes
        ]
    return outcomes


def _outputs_of(
    cell: str, session: Session, origins: Origins, seconds: float
) -> list[NotebookNode]:
    """An ordinary cell. As in a notebook, an error ends it; but a hang costs only its own statement."""
    outputs = []
    statements = [one for one in statements_of(cell) if not one.startswith("ev.check(")]
    for number, statement in enumerate(statements, start=1):
        origins.read(statement)
        try:
            reply = session.run(statement, number == len(statements), seconds)
        except Lost as loss:
            outputs.append(_error("Stopped", f"`{statement.splitlines()[0]}` {loss}"))
            continue
        outputs += [_printed(reply["printed"])] if reply["printed"] else []
        outputs += [
            NotebookNode(output_type="display_data", data=data, metadata={})
            for data in reply["shown"]
        ]
        if reply["error"]:
            return [*outputs, _error("Error", reply["error"])]
    return outputs


def _printed(text: str) -> NotebookNode:
    return NotebookNode(output_type="stream", name="stdout", text=text)


def _error(name: str, text: str) -> NotebookNode:
    return NotebookNode(output_type="error", ename=name, evalue=text, traceback=[f"{name}: {text}"])


class AskForReview(NbGraderPreprocessor):  # type: ignore[misc]
    """After the marks are saved: a flagged task has none, and waits for a person in Formgrader."""

    def preprocess(self, nb: Any, resources: Resources) -> tuple[Any, Resources]:
        where = resources["nbgrader"]
        with Gradebook(where["db_url"]) as gradebook:
            for cell in filter(is_grade, nb.cells):
                if any(output.get("ename") == FLAGGED for output in cell.get("outputs", [])):
                    name = cell.metadata.nbgrader.grade_id
                    grade = gradebook.find_grade(
                        name, where["notebook"], where["assignment"], where["student"]
                    )
                    grade.needs_manual_grade = True
                    self.log.warning(
                        "Flagged, %s, %s: %s", where["student"], name, cell.outputs[0].evalue
                    )
            gradebook.db.commit()
        return nb, resources
