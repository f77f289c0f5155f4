"""Marks, through nbgrader. `grading/nbgrader_config.py` puts these parts in the place of its own."""
