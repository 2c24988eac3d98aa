"""Filling in the crossover offspring that were not evaluated because they were copies."""

import math
import random
from collections import defaultdict
from collections.abc import Iterator, Sequence

from gsemo_oracle.conformance.shadow.follower import draw

_Key = tuple[int, int]
"""Evaluations used, and the set of winners that were copied unseen."""
_Filling = tuple[float, tuple[int, ...]]


def log_chance_of_taking(taken: int, differing: int, c: float) -> float:
    """That crossover takes exactly these `taken` of the `differing` bits from the winner.

    What c = 0 or 1 forbids stays barely possible, so that the check of the bias can name it.
    """
    return taken * math.log(c or 1e-15) + (differing - taken) * math.log(1 - c or 1e-15)


def alignments(
    seen: Sequence[int],
    winners: Sequence[int],
    owners: Sequence[int],
    c: float,
    skips_winner: bool,
    rng: random.Random,
) -> Iterator[tuple[float, int, tuple[int, ...]]]:
    """For each number of evaluations that the phases can take: its log weight, and all offspring.

    Strings are differences from the parent. Fillings that end alike are merged by a weighted draw,
    so the one that is left follows the posterior.
    """
    fillings: dict[_Key, _Filling] = {(0, 0): (0.0, ())}
    odds = log_chance_of_taking(1, 0, c)
    for owner in owners:
        winner = winners[owner]
        none = log_chance_of_taking(0, winner.bit_count(), c)
        longer: dict[_Key, list[_Filling]] = defaultdict(list)
        for (used, copied), (weight, made) in fillings.items():
            options = [(0, (used, copied))]
            if skips_winner and winner:
                options.append((winner, (used, copied | 1 << owner)))
            y = seen[used]
            if y and not y & ~winner and not (skips_winner and y == winner):
                options.append((y, (used + 1, copied)))
            for y, key in options:
                longer[key].append((weight + none + odds * y.bit_count(), (*made, y)))
        fillings = {}
        for key, ways in longer.items():
            if len(ways) > 1:
                chosen, total = draw([weight for weight, _ in ways], rng)
                ways[0] = total, ways[chosen][1]
            fillings[key] = ways[0]
    for (used, _), (weight, made) in fillings.items():
        yield weight, used, made
