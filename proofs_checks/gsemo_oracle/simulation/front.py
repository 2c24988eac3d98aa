"""The covered numbers of ones, with the edges at which they meet uncovered ones.

Edge 2v says that v is covered and v + 1 is not; edge 2v + 1 says the same of v − 1.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gsemo_oracle.simulation.jit import compiled, helper

MEMBERS, EDGES = 0, 1


class Front(NamedTuple):
    """Lists of fixed capacity; `sizes` says how much of each is in use."""

    covered: NDArray[np.bool_]
    members: NDArray[np.int32]
    edges: NDArray[np.int32]
    places: NDArray[np.int32]
    """Of each edge in `edges`."""
    sizes: NDArray[np.int64]


@compiled
def empty_front(n: int) -> Front:
    """Nothing is covered."""
    return Front(
        np.zeros(n + 1, np.bool_),
        np.zeros(n + 1, np.int32),
        np.zeros(n + 2, np.int32),
        np.zeros(2 * n + 2, np.int32),
        np.zeros(2, np.int64),
    )


@helper
def cover(front: Front, ones: int) -> None:
    """Add a value, unless it is covered."""
    covered, members, edges, places, sizes = front
    if covered[ones]:
        return
    covered[ones], members[sizes[MEMBERS]] = True, ones
    sizes[MEMBERS] += 1
    for side in range(2):
        neighbour = ones + 1 - 2 * side
        if not 0 <= neighbour < len(covered):
            continue
        if covered[neighbour]:
            sizes[EDGES] -= 1
            place, last = places[2 * neighbour + 1 - side], edges[sizes[EDGES]]
            edges[place], places[last] = last, place
        else:
            edges[sizes[EDGES]], places[2 * ones + side] = 2 * ones + side, sizes[EDGES]
            sizes[EDGES] += 1


@helper
def all_covered(front: Front, low: int, high: int) -> bool:
    """Whether every value of the front in [low..high] is covered."""
    for ones in range(max(low, 0), min(high + 1, len(front.covered))):
        if not front.covered[ones]:
            return False
    return True


@helper
def owner(front: Front, edge: int, distance: int) -> int:
    """The member whose nearest gap lies `distance` away across this edge, or −1.

    A member with gaps equally near on both sides belongs to the upper one.
    """
    side = edge & 1
    ones = (edge >> 1) + (distance - 1) * (2 * side - 1)
    if 0 <= ones < len(front.covered) and all_covered(
        front, ones - distance + 1, ones + distance - 1 + side
    ):
        return ones
    return -1


@helper
def easiest_distance(front: Front) -> int:
    """n − min(o₁(P), o₂(P))."""
    n, largest = len(front.covered) - 1, 1
    for edge in front.edges[: front.sizes[EDGES]]:
        largest = max(largest, edge >> 1 if edge & 1 else n - (edge >> 1))
    return largest
