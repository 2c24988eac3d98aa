"""Cutting frozen runs by counting, which misreads nothing.

While no offspring succeeds, the lengths of the phases are the same in every run. A grid of such
lengths fits if, without exception, the offspring flip only bits that their mutants flipped, or
else if the mutants of most iterations share one distance.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cache, partial, reduce
from itertools import count, product
from operator import or_

from gsemo_oracle.diagnosis.blocks import Block
from gsemo_oracle.diagnosis.director import Director, Opening
from gsemo_oracle.diagnosis.frozen import Iteration
from gsemo_oracle.diagnosis.lab import Lab
from gsemo_oracle.rules.model import Model
from gsemo_oracle.rules.registry import KNOWN
from gsemo_oracle.rules.schedule import crossover_lambda

MULTIPLES = ("2*lambda", "2*floor(lambda+0.5)", "3*lambda", "4*lambda")
_Shape = Callable[[int], tuple[int, int]]
"""For each iteration of a run, the number of mutants and that of the calls after them."""


def on_grid(
    lab: Lab, runs: list[Director], size: int, length: int, may_be_open: bool
) -> list[Iteration] | None:
    """The iterations, if some grid fits. The one with these numbers is tried first.

    `may_be_open` says that the calls were hard to read, as they are if offspring flip own bits.
    """
    shapes: list[_Shape] = [partial(_constant, size, length)] * bool(length)
    phases = lab.brief.phases - 1
    others: list[_Shape] = [partial(_constant, own, phases * own) for own in range(2, 13)]
    if lab.brief.setting.rule == "self-adjusting":
        shapes += (others := list(_schedules(lab, runs[0].stage.n)))
    for shape in shapes:
        if cut := _fit(runs, shape, is_enclosed, 0):
            return _iterations(runs, cut)
    for shape in others if may_be_open else ():
        cut = _fit(runs, shape, lambda block: block.is_even, 0.4)
        if _has_open_phases([block for blocks in cut for block in blocks if block.mutants[1:]]):
            return _iterations(runs, cut)
    return None


def _has_open_phases(blocks: list[Block]) -> bool:
    """The first calls are like mutants, and the others like offspring with bits of their own."""
    by_time: dict[int, list[bool]] = defaultdict(list)
    for block in (block for block in blocks if block.ell > 1):
        first, last = block.mutants[0], block.mutants[-1]
        by_time[block.start].append(first != last and first.bit_count() == last.bit_count())
    even = [is_even for own in by_time.values() for is_even in own]
    far = [y.bit_count() > 2 and not y & block.flipped for block in blocks for y in block.tail]
    # The first call after the mutants may just be one more of them.
    alike = [b.tail[0].bit_count() == b.ell and not is_enclosed(b) for b in blocks if b.ell > 2]
    return (
        sum(alike) < 0.7 * len(alike)
        and len({block.ell for block in blocks if block.is_even}) > 3
        and sum(even) > max(100, 0.7 * len(even), 0.4 * len(blocks))
        and all(sum(own) > len(own) / 4 for own in by_time.values() if len(own) > 11)
        and sum(far) < 0.15 * len(far)
        and sum(map(is_enclosed, blocks)) < 0.75 * len(blocks)
    )


def is_enclosed(block: Block) -> bool:
    """No call after the mutants flips a bit that none of them flipped."""
    return not any(y & ~block.flipped for y in block.tail)


def _constant(size: int, length: int, _: int) -> tuple[int, int]:
    return size, length


def _schedules(lab: Lab, n: int) -> Iterator[_Shape]:
    """The paper's growth, with the known roundings, numbers of offspring and further calls."""
    phases, growth, cap = lab.brief.phases - 1, lab.model.growth(n), lab.model.largest_lambda(n)

    @cache
    def sizes(model: Model, error: float, time: int) -> tuple[int, int]:
        lam = min(cap, growth ** min(time, 5000) * (error if time else 1))
        return model.size(lam), model.offspring(lam, n)

    def shape(model: Model, error: float, more: int, time: int) -> tuple[int, int]:
        size, offspring = sizes(model, error, time)
        return size, phases * offspring + more

    models = [lab.model, *(lab.model.plus(one) for one in KNOWN if one.slot == "rounding")]
    models += [model.plus(crossover_lambda(own)) for model in models for own in MULTIPLES[:2]]
    for model, error, more in product(models, (1 + 1e-9, 1 - 1e-9), sorted({0, 1, phases})):
        yield partial(shape, model, error, more)


def _fit(
    runs: list[Director], shape: _Shape, fits: Callable[[Block], bool], tolerance: float
) -> list[list[Block]]:
    """The blocks of each run, or nothing if a run has more than that share of misfits."""

    def cut(run: Director, at: int) -> list[Block] | None:
        blocks, misfits, telling = list[Block](), 0, 0
        for size, length in map(shape, count()):
            if at + size + length > len(run.calls) or not run.parser.members:
                break
            x = run.parser.members[0]
            flips = [x ^ string for string in run.calls[at : at + size + length]]
            block = Block(0, x, at, flips[:size], True, 0, flips[size:], reduce(or_, flips[:size]))
            blocks.append(block)
            at, misfits = at + size + length, misfits + (not fits(block))
            telling += size > 1 and block.ell > 0
            if misfits > tolerance * (telling + 15):
                return None
        return blocks

    found = []
    for run in runs:
        # A further call may come first, and after a long opening a run is anywhere.
        shifts = range(2 if run.stage.opening is Opening.FIRST else sum(shape(0)))
        tries = (cut(run, run.opened + shift) for shift in shifts)
        if (blocks := next((one for one in tries if one is not None), None)) is None:
            return []
        found.append(blocks)
    return found if any(found) else []


def _iterations(runs: list[Director], cut: list[list[Block]]) -> list[Iteration]:
    found: list[Iteration] = []
    for run, blocks in zip(runs, cut, strict=True):
        for index, block in enumerate(blocks):
            if block.ell:
                found.append(Iteration(run, block, len(block.mutants), index, 0, len(block.tail)))
            elif found and found[-1].run is run:
                found[-1].zeros += 1
    return found
