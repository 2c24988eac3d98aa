"""Values for Algorithm 1 that go by the parent which the calls show, wherever that has moved."""

import random
from typing import NamedTuple

from gsemo_oracle.diagnosis.blocks import Block, Call


class Slope(NamedTuple):
    """The gains over the parent that the new strings of an iteration draw from."""

    mutants: tuple[int, ...]
    offspring: tuple[int, ...]


DOWNHILL = Slope((-3, -2, -1), (-3, -2, -1))
GENTLY_DOWN = Slope((-6, -5, -4), (-2, -1))
HILLS = (
    Slope((-6, -5, -4, -3), (1, 2, 3)),
    Slope((1, 2, 3, 4), (1, 2, 3, 4)),
    Slope((3, 4), (1, 2)),
    Slope((-2, -1, 0, 1), (0,)),
    GENTLY_DOWN,
    Slope((-3, -2, -1, 1, 2), (-3, -2, -1, 1, 2)),
    Slope((1, 2), (-2, -1)),
    Slope((-1, 0), (0,)),
)
STEEPEST = 6
_PATIENCE = 20


class Terrain(NamedTuple):
    """Each iteration gets one of the slopes."""

    slopes: tuple[Slope, ...]
    floor: int
    """Gains count from here while the parent is lower."""
    summit: int
    """A run ends with a parent this high."""
    sizes: tuple[int, ...] = (0,)
    """A run draws one, and goes downhill for a while when there are fewer mutants."""


class Walker:
    """One run on a terrain."""

    def __init__(self, terrain: Terrain, rng: random.Random) -> None:
        self._terrain, self._rng, self._size = terrain, rng, rng.choice(terrain.sizes)
        self._slope, self._seen, self._waited = DOWNHILL, 0, 0

    def value(self, blocks: list[Block], parent: float, call: Call) -> int:
        """Of the new string that the last block has just read."""
        if len(blocks) > self._seen:
            self._seen, size = len(blocks), len(blocks[-2].mutants) if blocks[1:] else 0
            waits = size < self._size and self._waited < _PATIENCE
            self._waited = self._waited + 1 if waits else 0
            self._slope = DOWNHILL if waits else self._rng.choice(self._terrain.slopes)
        gains = self._slope.mutants if call is Call.MUTANT else self._slope.offspring
        base = min(max(int(parent), self._terrain.floor), self._terrain.summit)
        return base + self._rng.choice(gains)
