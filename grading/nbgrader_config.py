c = get_config()  # noqa: F821

c.CourseDirectory.course_id = "evolab"

# Dots instead of nbgrader's `raise NotImplementedError`, so an untouched notebook runs to its end.
c.ClearSolutions.code_stub = {"python": "...  # your answer here"}
c.ClearSolutions.text_stub = "*Double-click here, and write what you found.*"
c.ExecutePreprocessor.timeout = 120
