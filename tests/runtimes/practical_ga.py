"""Two GAs on OneMax, written as public code is, and without the engine or the reference."""

import random


def _mutants(rng, x, ell, size):
    sets = [rng.sample(range(len(x)), ell) for _ in range(size)]
    return [[bit ^ (i in chosen) for i, bit in enumerate(x)] for chosen in sets]


def _cross(rng, x, winner, c):
    return [b if rng.random() < c else a for a, b in zip(x, winner, strict=True)]


def practical(n, seed):
    """Fitness-dependent. ℓ ≥ 1, the winner competes, and copies are not evaluated."""
    rng = random.Random(seed)
    x, calls = [rng.randrange(2) for _ in range(n)], 1
    while not all(x):
        lam, ell = (n / (n - sum(x))) ** 0.5, 0
        while not ell:
            ell = sum(rng.random() < lam / n for _ in range(n))
        size = int(lam + 0.5)
        winner = max(_mutants(rng, x, ell, size), key=sum)
        offspring = [_cross(rng, x, winner, 1 / lam) for _ in range(size)]
        calls += size + sum(y not in (x, winner) for y in offspring)
        x = max([winner, *offspring, x], key=sum)
    return calls


def stopping_at_once(n, lam, seed):
    """The paper's GA, which ends with the first evaluation of the optimum."""
    rng = random.Random(seed)
    strings = [x := [rng.randrange(2) for _ in range(n)]]
    while [1] * n not in strings:
        mutants = _mutants(rng, x, sum(rng.random() < lam / n for _ in range(n)), lam)
        offspring = [_cross(rng, x, max(mutants, key=sum), 1 / lam) for _ in range(lam)]
        strings += mutants + offspring
        x = max([*offspring, x], key=sum)
    return strings.index([1] * n) + 1
