"""What `ev.practise` sets. Each file registers drills for some kinds of step; see drill.py."""

from evolab.course.drills import (  # noqa: F401
    archives,
    breeding,
    cpos,
    cramping,
    directions,
    fronts,
    niching,
    seamo,
    space_partition,
    spea,
    survival,
)
