"""Feedback on exercises (`ev.check`, `ev.hint`), and the questions of the quiz."""
