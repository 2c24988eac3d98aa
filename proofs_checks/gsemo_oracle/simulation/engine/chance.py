"""Random decisions. The generator is numpy's SFC64, written out so that it can be inlined."""

import math

import numpy as np

from gsemo_oracle.simulation.engine.machine import scaled
from gsemo_oracle.simulation.engine.records import State
from gsemo_oracle.simulation.jit import apart, helper

_WARM_UP = 24


@helper
def draw(state: State) -> np.uint64:
    """64 random bits."""
    a, b, c = state.a, state.b, state.c
    bits = a + b + state.counter
    state.a, state.b = b ^ (b >> np.uint64(11)), c + (c << np.uint64(3))
    state.c = ((c << np.uint64(24)) | (c >> np.uint64(40))) + bits
    state.counter += np.uint64(1)
    return bits


@helper
def seed(state: State, a: np.uint64, b: np.uint64, c: np.uint64) -> None:
    """Begin a stream. Seeds that differ in a single bit give unrelated ones."""
    state.a, state.b, state.c, state.counter = a, b, c, np.uint64(1)
    for _ in range(_WARM_UP):
        draw(state)


@helper
def below(state: State, size: int) -> int:
    """A uniform number in [0..size−1]."""
    return scaled(draw(state), size)


@helper
def uniform(state: State) -> float:
    """A uniform number in [0, 1)."""
    return scaled(draw(state), 2**53) * 2.0**-53


@apart
def binomial(state: State, n: int, p: float) -> int:
    """Bin(n, p) for p > 0, by the waiting times between successes."""
    scale, trials, successes = 1 / math.log1p(-p), 0.0, -1
    while trials <= n:
        trials += 1 + math.floor(math.log(1 - uniform(state)) * scale)
        successes += 1
    return successes
