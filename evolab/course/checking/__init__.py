"""Feedback on exercises: `ev.check` and `ev.hint`."""
