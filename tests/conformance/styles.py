"""Correct subjects in different styles, none of which uses the reference."""

import itertools
import random
from pathlib import Path

from gsemo_oracle import Setting
from gsemo_oracle.core.loading import load_function
from tests.conformance import fresh_numpy

EXAMPLES = Path(__file__).parents[2] / "examples"


def gsemo_integers(f, n, budget, seed):
    """Strings as integers and text, a dictionary by value, and no end of its own."""
    rng = random.Random(seed)
    y, front = rng.getrandbits(n), {}
    while True:
        a, b = f(format(y, f"0{n}b"))
        if not any(p >= a and q >= b for p, q in front):
            front = {(p, q): x for (p, q), x in front.items() if p > a or q > b} | {(a, b): y}
        y = rng.choice(list(front.values()))
        y ^= sum(1 << i for i in range(n) if rng.randrange(n) == 0)


def one_fifth_in_place(f, n, budget, seed):
    """One list of floats, changed before each call and changed back after it."""
    random.seed(seed)
    x = [float(random.getrandbits(1)) for _ in range(n)]
    fitness, lam, calls = f(x), 1.0, itertools.count(2)

    def toggle(places):
        for i in places:
            x[i] = 1 - x[i]

    def value(places):
        toggle(places)
        result = f(x)
        toggle(places)
        return result

    while next(calls) < budget:
        times, ell = range(int(lam + 0.5)), sum(random.random() * n < lam for _ in x)
        winner = max((random.sample(range(n), ell) for _ in times), key=value)
        children = [[i for i in winner if random.random() * lam < 1] for _ in times]
        best, _, places = max((value(child), j, child) for j, child in enumerate(children))
        lam = max(lam / 1.5, 1) if best > fitness else min(lam * 1.5**0.25, n)
        if best >= fitness:
            toggle(places)
            fitness = best


CORRECT = {
    "example": (load_function(f"{EXAMPLES}/gsemo.py:optimize"), Setting("gsemo")),
    "numpy gsemo": (fresh_numpy.gsemo, Setting("gsemo")),
    "numpy static": (fresh_numpy.ll_gsemo, Setting("ll-gsemo", 3)),
    "numpy state-dependent": (fresh_numpy.state_dependent, Setting("ll-gsemo", "state-dependent")),
    "numpy self-adjusting": (fresh_numpy.self_adjusting, Setting("ll-gsemo", "self-adjusting")),
    "integers": (gsemo_integers, Setting("gsemo")),
    "in-place": (one_fifth_in_place, Setting("ga", "one-fifth")),
}
