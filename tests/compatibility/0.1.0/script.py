"""A program written against release 0.1.0. It is never changed to suit a later one."""

import random
import sys
from pathlib import Path

import gsemo_oracle as oracle
import gsemo_reference as reference

folder = Path(sys.argv[1])
gsemo, static = oracle.Setting("gsemo"), oracle.Setting("ll-gsemo", 2, 2, 0.5, 1.5)


def update(population, offspring):
    if any(reference.weakly_dominates(f, offspring[1]) for _, f in population):
        return population
    kept = [z for z in population if not reference.weakly_dominates(offspring[1], z[1])]
    return [*kept, offspring]


def written(least, rate=1):
    def optimize(f, n, budget, seed):
        rng = random.Random(seed)
        y, population = [rng.randrange(2) for _ in range(n)], []
        for _ in range(budget):
            population = update(population, (y, f(y)))
            spots = [i for i in range(n) if rng.random() < rate / n] or rng.sample(range(n), least)
            y = [bit ^ (i in spots) for i, bit in enumerate(rng.choice(population)[0])]

    return optimize


result = oracle.assert_conforms(written(1), gsemo, allow=["shift-zero"], budget=4000, seed=1)
assert (result.exit_code, result.allowed, result.findings) == (0, ("shift-zero",), ())
assert result.checked
assert result.sensitivity
result = oracle.check(written(0, rate=2), gsemo, sizes=[40], budget=4000, alpha=1e-4, timeout=30)
assert (result.verdict, result.exit_code) == ("deviates", 1)
assert [(one.id, one.line, one.kind) for one in result.findings] == [
    ("flipped-bits", 4, "deviates")
]
assert oracle.CheckResult("variant", (oracle.Finding("a", 1, "b", "variant"),), "c", 0.1).exit_code
oracle.assert_archive_conforms(update, equal="reject", objectives=(2,), examples=20)

with (folder / "log.txt").open("w") as log:

    def logged(x):
        print(*x, sep="", file=log)
        return reference.one_min_max(12).f(x)

    written(0)(logged, 12, 2000, 0)
assert oracle.check_log(folder / "log.txt", gsemo, problem="oneminmax").verdict == "conforms"

assert abs(oracle.exact_runtime(gsemo, 2).mean - 19 / 3) < 1e-9
assert oracle.exact_runtime(gsemo, 4, variant="resample-zero").mean < 37
assert oracle.run(static, 6, seed=3).front_covered
(runs,) = oracle.simulate(static, 6, 500, jobs=1).results
assert oracle.check_runtimes(list(runs.evaluations), static, 6, jobs=1).verdict == "conforms"
assert oracle.check_runtimes(oracle.Summary(38, 25, 999), gsemo, 4).ratios
audit = oracle.audit(claims=["lambda-range"], jobs=1)
assert audit.claims[0].status == "proved"
oracle.write_report(audit, folder / "report")
assert oracle.write_vectors(folder / "vectors").cases
