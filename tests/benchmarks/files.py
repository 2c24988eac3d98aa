"""The error rate and power of `check-runtimes`, and the cost of `check-log`.

python -m tests.benchmarks.files runtimes | log
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from gsemo_oracle import Setting, simulate
from gsemo_oracle.runtimes.comparison import Observed, p_value
from gsemo_oracle.runtimes.laws import Sampled
from gsemo_oracle.runtimes.trials import FULL_PENALTY, power_of_two


def runtimes(n=50, tables=300):
    """The test at the full size. Both samples are drawn without replacement from one large pool."""
    pool = np.array(simulate(Setting("gsemo"), n, 100_000).results[0].evaluations, dtype=float)
    rng = np.random.default_rng(0)
    print(f"GSEMO, n = {n}: sd/mean = {pool.std() / pool.mean():.2f}")
    for runs in (30, 100, 300, 1000):
        found = {}
        for factor in (1, 1.1):
            found[factor] = np.ones(tables)
            for table in range(tables):
                drawn = rng.choice(pool, runs + power_of_two(max(1024, 8 * runs)), replace=False)
                values = np.round(drawn[:runs] * factor)
                observed = Observed(n, runs, values.mean(), values.std(), values)
                law = Sampled(np.sort(drawn[runs:]), "")
                found[factor][table] = FULL_PENALTY * p_value([(observed, law)])
        print(
            f"{runs} runs: false alarms at α = 0.05: {(found[1] <= 0.05).sum()} of {tables}; "
            f"a 10% shift is found in {(found[1.1] <= 0.05).mean():.0%} at α = 0.05, "
            f"and in {(found[1.1] <= 1e-6).mean():.0%} at α = 1e-6"
        )


def write_log(path, evaluations, n=10):
    """One run of the GSEMO on OneMinMax."""
    rng = np.random.default_rng(0)
    members = [int(rng.integers(2**n))]
    places = {members[0].bit_count(): 0}
    with path.open("w") as file:
        file.write(f"{members[0]:0{n}b}\n")
        for _ in range(evaluations // 10_000):
            masks = ((rng.random((10_000, n)) < 1 / n) @ 2 ** np.arange(n)).tolist()
            for mask, u in zip(masks, rng.random(10_000).tolist(), strict=True):
                y = members[int(u * len(members))] ^ mask
                place = places.setdefault(y.bit_count(), len(members))
                members[place : place + 1] = [y]
                file.write(f"{y:0{n}b}\n")


def log():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "log.txt")
        for evaluations in (10**6, 10**7):
            write_log(path, evaluations)
            command = [
                sys.executable,
                "-m",
                "gsemo_oracle",
                "check-log",
                path,
                "--problem=oneminmax",
            ]
            start = time.perf_counter()
            with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
                verdict = process.stdout.read().split()[0]
                peak = os.wait4(process.pid, 0)[2].ru_maxrss / 1024
            print(f"{evaluations:,}: {verdict}; {time.perf_counter() - start:.0f} s; {peak:.0f} MB")


if __name__ == "__main__":
    {"runtimes": runtimes, "log": log}[sys.argv[1]]()
