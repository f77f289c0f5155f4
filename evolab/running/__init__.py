"""Finishing a run: within a budget, on several cores, and in spite of a crash."""
