"""A run's crossover and mutation, from the options that algorithms share."""

from evolab.operators.variation import Variation
from evolab.problems.encodings import Bits
from evolab.steps import Search


def variation_of(
    search: Search, *, usual_rate: float | None = None, changes: float = 1
) -> Variation:
    """`usual_rate` and `changes` set the mutation, if the user has chosen neither it nor its rate."""
    options = search.options
    rate = options.get("mutation_rate")
    if rate is None and options["mutation"] is None:
        rate = usual_rate
    return Variation(
        search.problem.encoding,
        crossover=options["crossover"],
        mutation=options["mutation"],
        crossover_rate=options.get("crossover_rate", 1),
        mutation_rate=rate,
        changes=changes,
    )


def zitzler_variation(search: Search) -> Variation:
    """With the chance of a bit flip that SPEA's and FPGA's papers use."""
    on_bits = isinstance(search.problem.encoding, Bits)
    return variation_of(search, usual_rate=0.01 if on_bits else None)
