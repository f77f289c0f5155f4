"""`nbgrader export`, with a status for each mark. Work that could not be graded has no mark, not a 0."""

from pathlib import Path
from typing import Any

from nbgrader.api import MissingEntry
from nbgrader.plugins import ExportPlugin

from evolab.io.records import Table

NOT_GRADED = "NOT GRADED: run nbgrader autograde, and read what it says"


class Marks(ExportPlugin):  # type: ignore[misc]
    def export(self, gradebook: Any) -> None:
        known = {student.id: student for student in gradebook.students}
        handed_in = {
            path.name for path in self._folder("submitted", "*", "*").parents[1].glob("*/")
        }
        rows = Table(
            self._row(gradebook, assignment, name, known.get(name))
            for assignment in gradebook.assignments
            for name in sorted({*known, *handed_in})
            if assignment.name in (self.assignment or [assignment.name])
            and name in (self.student or [name])
        )
        self.log.info(
            "Exporting grades to %s", rows.to_csv(self.to or "grades.csv", overwrite=True)
        )
        for row in rows:
            if row["status"] == NOT_GRADED:
                self.log.warning("Not graded: %s, %s", row["student_id"], row["assignment"])

    def _folder(self, step: str, student: str, assignment: str) -> Path:
        course = self.parent.coursedir
        return Path(course.format_path(getattr(course, f"{step}_directory"), student, assignment))

    def _row(self, gradebook: Any, assignment: Any, name: str, student: Any) -> dict[str, Any]:
        """nbgrader's own columns, and then the status."""
        row = {"assignment": assignment.name, "duedate": assignment.duedate, "timestamp": None}
        row["student_id"] = name
        row |= {key: getattr(student, key, None) for key in ("last_name", "first_name", "email")}
        row |= dict.fromkeys(["raw_score", "late_submission_penalty", "score"])
        row["max_score"] = assignment.max_score
        try:
            submission = gradebook.find_submission(assignment.name, name)
        except MissingEntry:
            submission = None
        if not submission and not self._folder("submitted", name, assignment.name).exists():
            nothing = dict.fromkeys(["raw_score", "late_submission_penalty", "score"], 0.0)
            return row | nothing | {"status": "nothing handed in"}
        graded = self._folder("autograded", name, assignment.name)
        if not submission or not any(graded.glob("*.ipynb")) or not _has_marks(submission):
            return row | {"status": NOT_GRADED}
        waiting = [
            grade.name
            for notebook in submission.notebooks
            for grade in notebook.grades
            if grade.needs_manual_grade
        ]
        penalty = submission.late_submission_penalty
        return row | {
            "timestamp": submission.timestamp,
            "raw_score": submission.score,
            "late_submission_penalty": penalty,
            "score": max(0.0, submission.score - penalty),
            "status": f"to mark by hand: {', '.join(sorted(waiting))}" if waiting else "graded",
        }


def _has_marks(submission: Any) -> bool:
    """If grading was killed half way, its files are there and its marks are not."""
    return any(grade.auto_score is not None for one in submission.notebooks for grade in one.grades)
