"""Pictures to poke at with the mouse."""

from evolab.widgets.playgrounds.archives import archives
from evolab.widgets.playgrounds.cramping import cramping
from evolab.widgets.playgrounds.dominance import dominance
from evolab.widgets.playgrounds.interval import interval

__all__ = ["archives", "cramping", "dominance", "interval"]
