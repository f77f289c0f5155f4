"""A population for each cell of the search space, and one archive for them all.

Dun-wei Gong and Yong Zhou, "Multi-population Genetic Algorithms with Space Partition for
Multi-objective Optimization Problems". Read loop.py first; equations.py has the paper's equations.
"""

from evolab.algorithms.space_partition.loop import space_partition_ga

__all__ = ["space_partition_ga"]
