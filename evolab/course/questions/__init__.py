"""The quiz's questions. Each file registers those for some kinds of step; see question.py."""

from evolab.course.questions import (  # noqa: F401
    archives,
    cpos,
    deterministic_crowding,
    fitness_sharing,
    mcc,
    moead,
    nsga2,
    nsga3,
    random_search,
    seamo,
    sms_emoa,
    space_partition,
    tournaments,
)
