"""Pictures to poke at with the mouse."""

from evolab.widgets.dominance import dominance

__all__ = ["dominance"]
