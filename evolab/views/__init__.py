"""Matplotlib pictures: a step or a result in, a figure out. There are no widgets here."""

from evolab.views.history import plot_intervals
from evolab.views.panels.own import panel_for
from evolab.views.results import plot_fronts
from evolab.views.steps import draw

__all__ = ["draw", "panel_for", "plot_fronts", "plot_intervals"]
