"""Prints every string of the paper's GA on OneMax, up to the very one that is the optimum.

python stop_at_hit.py N LAMBDA RUNS
"""

import random
import sys


def strings(n, lam, rng):
    x = [rng.randrange(2) for _ in range(n)]
    yield x
    while True:
        ell = sum(rng.random() < lam / n for _ in range(n))
        spots = [rng.sample(range(n), ell) for _ in range(lam)]
        yield from (mutants := [[bit ^ (i in s) for i, bit in enumerate(x)] for s in spots])
        pairs = list(zip(x, max(mutants, key=sum), strict=True))
        kids = [[q if rng.random() < 1 / lam else p for p, q in pairs] for _ in spots]
        yield from kids
        x = max([*kids, x], key=sum)


if __name__ == "__main__":
    (n, lam, runs), rng = map(int, sys.argv[1:]), random.Random(1)
    for _ in range(runs):
        print("# run")
        for y in strings(n, lam, rng):
            print(*y, sep="")
            if all(y):
                break
