"""Archives keep the non-dominated solutions seen so far. They differ in what goes when one is full.

>>> archive = NearestInObjectives(capacity=2)
>>> for point in (1, 9), (5, 5), (2, 7):
...     step = archive.offer(point)
>>> step.kind, archive.objectives.tolist()
('evicts', [[5.0, 5.0], [2.0, 7.0]])
"""

from evolab.archives.archive import Archive
from evolab.archives.clustering import Clustering
from evolab.archives.policies import Crowding, NearestInDecisions, NearestInObjectives, Unbounded

__all__ = [
    "Archive",
    "Clustering",
    "Crowding",
    "NearestInDecisions",
    "NearestInObjectives",
    "Unbounded",
]
