"""Pictures to poke at with the mouse."""

from evolab.widgets.archives import archives
from evolab.widgets.cramping import cramping
from evolab.widgets.dominance import dominance
from evolab.widgets.interval import interval

__all__ = ["archives", "cramping", "dominance", "interval"]
