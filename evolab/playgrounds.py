"""Pictures to poke at with the mouse."""

from evolab.widgets.cramping import cramping
from evolab.widgets.dominance import dominance
from evolab.widgets.interval import interval

__all__ = ["cramping", "dominance", "interval"]
