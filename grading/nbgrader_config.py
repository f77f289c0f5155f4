c = get_config()  # noqa: F821

c.CourseDirectory.course_id = "evolab"

# Dots instead of nbgrader's `raise NotImplementedError`, so an untouched notebook runs to its end.
c.ClearSolutions.code_stub = {"python": "...  # your answer here"}
c.ClearSolutions.text_stub = "*Double-click here, and write what you found.*"
c.ExecutePreprocessor.timeout = 120  # for `nbgrader validate`

# Answers are judged outside the process that runs them, on cases that students have not seen.
c.Autograde.autograde_preprocessors = [
    "evolab.course.grading.marking.Mark",
    "nbgrader.preprocessors.LimitOutput",
    "nbgrader.preprocessors.SaveAutoGrades",
    "evolab.course.grading.marking.AskForReview",
    "nbgrader.preprocessors.AssignLatePenalties",
    "nbgrader.preprocessors.CheckCellMetadata",
]
c.OverwriteCells.add_missing_cells = True  # a student may have deleted a check
c.ExportApp.plugin_class = "evolab.course.grading.export.Marks"
