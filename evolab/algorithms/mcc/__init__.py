"""Multi-chromosomal cramping: each member holds several solutions, and is rewarded if they differ.

Simon Ronald, "Finding Multiple Solutions with an Evolutionary Algorithm".

A member's `solution` has a row for each of its solutions (the paper's subchromes), and its
`objectives` an entry for each. Its one cost is minus its cramping fitness. Read loop.py first.
"""

from evolab.algorithms.mcc.loop import mcc

__all__ = ["mcc"]
