"""Runs of the engine, with as much memory as they turn out to need."""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from gsemo_oracle.simulation import events
from gsemo_oracle.simulation.engine import loop, records
from gsemo_oracle.simulation.engine.plans import FIRST_REACH, process_of, steps_of
from gsemo_oracle.simulation.engine.records import Ints, Plan, Positions, Run, State, record
from gsemo_oracle.simulation.events import Tallies
from gsemo_oracle.simulation.jobs import Job
from gsemo_oracle.simulation.landscapes import landscape
from gsemo_oracle.simulation.limits import MAX_BYTES, OutOfMemory, UndefinedLambda
from gsemo_oracle.simulation.stopping import Flag, lowered
from gsemo_oracle.simulation.strategies import read_equal

_FIRST_CAPACITY = 2**14
_BYTES_BESIDE_A_STRING = 60

_steps_of = lru_cache(maxsize=64)(steps_of)


def make_runs(job: Job, seed: int, numbers: Sequence[int], stop: Flag) -> Tallies:
    """The runs with these numbers. Each depends on the job, the seed and its number alone.

    If `stop` is raised, the last row is of the run that it broke off.
    """
    return _make(job, seed, numbers, stop, 0)[0]


def evaluated_strings(job: Job, seed: int, number: int) -> tuple[NDArray[np.uint8], Tallies]:
    """A row of bits for each call of f in a run, up to the job's budget; and the run's tallies."""
    tallies, trace = _make(job, seed, [number], lowered(), job.budget)
    calls = min(job.budget, tallies[0, events.moment_of(job.model)] @ events.weights(job.model))
    rows = trace.astype("<i8").reshape(job.budget, -1)[:calls].view(np.uint8)
    return np.unpackbits(rows, axis=1, count=job.n, bitorder="little"), tallies[0]


def _make(
    job: Job, seed: int, numbers: Sequence[int], stop: Flag, trace_rows: int
) -> tuple[Tallies, Ints]:
    stream = np.random.SeedSequence(seed, spawn_key=(job.n,)).generate_state(3, np.uint64)
    seeds = np.tile(stream.astype(np.uint64), (len(numbers), 1))
    seeds[:, 0] ^= np.array(numbers, np.uint64)
    results = np.zeros((len(numbers), events.MOMENTS * events.KINDS), np.int64)
    done, capacity, reach = 0, _first_capacity(job), FIRST_REACH
    # A run that outgrows its arrays is made again from its seed, with larger ones.
    while True:
        run = _allocate(job, stop, capacity, reach, trace_rows)
        done += loop.make_runs(run, seeds[done:], results[done:])
        match run.state.status:
            case records.NEEDS_STEPS:
                reach *= 4
            case records.NEEDS_MEMORY if capacity < _most_strings(job.n):
                capacity = min(8 * capacity, _most_strings(job.n))
            case records.NEEDS_MEMORY:
                raise OutOfMemory(
                    f"a run at n = {job.n:,} holds more than {capacity:,} strings, which is the "
                    f"limit; a --budget of {run.state.evaluations // 2:,} cuts it off before"
                )
            case records.NO_LAMBDA:
                raise UndefinedLambda(
                    f"the state-dependent λ is undefined on {job.problem}: a run reached a "
                    "population in which no objective takes a j in [0..n−1] without j + 1, so no "
                    "o_b(P) exists; choose another --lambda"
                )
            case _:
                return results[: done + 1].reshape(-1, events.MOMENTS, events.KINDS), run.trace


def _first_capacity(job: Job) -> int:
    """Room for the front, and more where equal or known strings are kept."""
    grows = job.model.calls.never_repeats or read_equal(job.model) > records.REPLACE
    front = landscape(job.model.setting, job.problem, job.n).front_size
    return min(max(_FIRST_CAPACITY * grows, 1 << front.bit_length()), _most_strings(job.n))


def _most_strings(n: int) -> int:
    return 1 << int(math.log2(MAX_BYTES / (n / 8 + _BYTES_BESIDE_A_STRING)))


def _narrow(size: int) -> Positions:
    return np.zeros(size, np.int32)


def _wide(size: int) -> Ints:
    return np.zeros(size, np.int64)


def _allocate(job: Job, stop: Flag, capacity: int, reach: int, trace_rows: int) -> Run:
    n, calls = job.n, job.model.calls
    process = process_of(job.model, job.problem, n, trace_rows > 0)
    steps = process.steps if reach == FIRST_REACH else _steps_of(job.model, n, reach)
    mutants, offspring = np.array([sizes for _, sizes in steps], np.int64).T.copy()
    plan = record(
        Plan,
        **dict(process.numbers),
        reach=reach,
        compares=job.tallies_all or calls.skips_best or calls.skips_siblings,
        trace_rows=trace_rows,
        capacity=capacity,
        sibling_places=8 << int(offspring.max()).bit_length(),
        budget=job.budget,
        most_iterations=job.most_iterations,
    )
    slots, heights = capacity + 1, n + plan.gap + 2
    remembers = plan.caches or plan.equal == records.KEEP_DISTINCT
    return Run(
        plan,
        record(State),
        stop,
        lengths=np.array(process.lengths, np.float64),
        steps=np.array([*(lam for lam, _ in steps), math.inf]),
        mutants=mutants,
        offspring=offspring,
        weights=events.weights(job.model),
        tallies=_wide(events.MOMENTS * events.KINDS),
        shuffled=_narrow(n),
        flips=_narrow(5 * n),
        strings=_wide(slots * plan.words),
        measures=_narrow(2 * slots),
        hashes=_wide(slots),
        members=_narrow(slots),
        places=_narrow(slots),
        stairs=_narrow(heights),
        heads=_narrow(heights),
        links=_narrow(slots),
        is_second=_narrow(heights),
        missing=_narrow(2 * heights),
        keys=np.random.SFC64(0).random_raw(n).view(np.int64),
        known=_wide(4 * capacity * remembers),
        siblings=_wide(2 * plan.sibling_places * plan.compares),
        best=_wide(4),
        trace=_wide(trace_rows * plan.words),
    )
