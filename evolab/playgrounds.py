"""Pictures to poke at with the mouse or the keyboard."""

from evolab.widgets.playgrounds.archives import archives
from evolab.widgets.playgrounds.brush import brush
from evolab.widgets.playgrounds.cramping import cramping
from evolab.widgets.playgrounds.dominance import dominance
from evolab.widgets.playgrounds.interval import interval
from evolab.widgets.playgrounds.luck import luck
from evolab.widgets.playgrounds.niches import niches
from evolab.widgets.playgrounds.survival import survival
from evolab.widgets.playgrounds.weights import weights

__all__ = [
    "archives",
    "brush",
    "cramping",
    "dominance",
    "interval",
    "luck",
    "niches",
    "survival",
    "weights",
]
