"""The second stage: which calls repeat a string, which are left out, and how long a phase is."""

from collections import defaultdict
from dataclasses import replace
from functools import reduce
from itertools import accumulate, pairwise
from operator import and_
from statistics import median_low

from gsemo_oracle.diagnosis.blocks import Block, Call, Grammar, mode, running_sizes, usual_size
from gsemo_oracle.diagnosis.director import Act, Director, Opening, Stage, replayed
from gsemo_oracle.diagnosis.frozen import Frozen, Iteration
from gsemo_oracle.diagnosis.grid import is_enclosed, on_grid
from gsemo_oracle.diagnosis.lab import Lab
from gsemo_oracle.diagnosis.observations import Observation, differs, named, unplaced
from gsemo_oracle.diagnosis.opening import Survey
from gsemo_oracle.diagnosis.schedule import stall
from gsemo_oracle.diagnosis.sizes import are
from gsemo_oracle.rules import calls
from gsemo_oracle.rules.variant import has_population, is_algorithm_3

_PARENT_AGAIN = "each iteration has one more call, with its parent"


def observe_calls(lab: Lab, survey: Survey) -> Frozen:
    """Freeze the population, and find the shape of an iteration."""
    largest = 8 if is_algorithm_3(lab.brief.setting) else lab.stage(survey.stage.n).largest
    stage = replace(survey.stage, largest=max(largest, survey.row + 3))
    if is_algorithm_3(lab.brief.setting) and survey.is_frozen:
        stage = replace(stage, stall=stall(lab, stage))
    runs = _frozen_runs(lab, stage, survey.is_frozen)
    still = [run for run in runs if not _has_moved(run)]
    frozen = Frozen(stage, still if 2 * len(still) > len(runs) else runs)
    _index(lab, frozen, survey.is_frozen)
    repeats = sum(len(run.calls) - len(set(run.calls)) for run in frozen.runs)
    total = sum(len(run.calls) for run in frozen.runs)
    # Without crossover, large mutations do not repeat either.
    is_far = stage.grammar.is_classic and survey.reach > 7
    if survey.is_frozen and total > 1000 and not (repeats or is_far):
        _regrammar(lab, frozen, named(calls.CACHES, f"none of {total:,} calls repeats"), True)
    elif stage.grammar.is_classic:
        _classic(lab, frozen, survey.is_frozen)
    else:
        _phases(lab, frozen, survey.is_frozen)
    if not frozen.is_exact:
        _index(lab, frozen, survey.is_frozen)
    _choose_bed(lab, frozen)
    return frozen


def _frozen_runs(lab: Lab, stage: Stage, is_frozen: bool) -> list[Director]:
    setting = lab.brief.setting
    if not is_frozen:
        return lab.play("calls", replace(stage, size=1), [[Act(calm=1)]] * 250)

    def play(count: int, script: list[Act], most: int = 0) -> list[Director]:
        """In one run of three, the winner is better than the others by a little only."""
        narrow = lab.play("calls", replace(stage, is_narrow=True), [script] * (count // 3), most)
        return lab.play("calls", stage, [script] * (count - count // 3), most) + narrow

    if setting.rule != "self-adjusting":
        # A subject that keeps copies gets slower with each call, so the runs are many and short.
        # A descent takes long, and is not worth repeating that often.
        descends = stage.opening is Opening.DESCENT
        iterations = 400 if stage.grammar.is_classic else 200 if descends else 70
        count = max(3, min(5000, 20_000 // stage.size) // iterations) * lab.effort
        most = 0 if descends else 12 * iterations * lab.brief.phases * stage.size
        return play(count, [Act(calm=iterations)], most)
    if stage.stall:  # P may be growing all the time, which makes a long run very slow.
        return play(15 * lab.effort, [Act(calm=150)])
    # Until λ has grown to about 10, or to 5 where that takes long.
    count, top = (3, 5.2) if has_population(setting) else (150, 11)
    iterations, lam = 0, 1.0
    while lam < top and iterations < 5000:
        iterations, lam = iterations + 1, lam * lab.model.growth(stage.n)
    script = [Act(calm=int(iterations * 0.85))]
    calls_at_most = 15 * iterations * lab.brief.phases + 60 * stage.n
    runs = play(count * lab.effort, script, calls_at_most)
    if sum(len(run.blocks) for run in runs) < 600:  # λ grew so fast that the runs were ended.
        runs += play(60, script, calls_at_most)
    return runs


def _has_moved(run: Director) -> bool:
    """A rare fault of selection has let in another parent, whose bits all late mutants share."""
    late = [block.mutants[0] for block in run.blocks[-8:]]
    return len(late) == 8 and bool(reduce(and_, late))


def _index(lab: Lab, frozen: Frozen, is_frozen: bool) -> None:
    setting, frozen.iterations = lab.brief.setting, []
    whole = [run.blocks[0 if run.stage.opening is Opening.FIRST else 1 :] for run in frozen.runs]
    whole = whole if is_frozen else [run.blocks[:1] for run in frozen.runs]
    usual = usual_size(block for blocks in whole for block in blocks)
    merges = frozen.stage.grammar.has_gaps
    for run, blocks in zip(frozen.runs, whole, strict=True):
        sizes = [usual] * len(blocks)
        if setting.rule == "self-adjusting" and is_frozen:
            sizes = running_sizes(blocks, min(15, 1 + len(blocks) // 60))
            if run.stage.grammar.has_gaps:
                sizes = list(accumulate(reversed(sizes), min))[::-1]
        index = _zeros(frozen, run.parser.leading, sizes[0]) if sizes else 0
        for block, size in zip(blocks, sizes, strict=True):
            length = (frozen.tails or {}).get(size, 0)
            extra = len(block.tail) - (frozen.tails or {}).get(size, len(block.tail))
            zeros = _zeros(frozen, extra if frozen.tails else block.tail.count(0), size)
            frozen.iterations.append(Iteration(run, block, size, index, zeros, length))
            index += zeros + (max(1, round(len(block.mutants) / size)) if merges else 1)


def _zeros(frozen: Frozen, copies: int, size: int) -> int:
    """The iterations with ℓ = 0 that so many further calls with the parent amount to."""
    if not frozen.counts_zeros:
        return 0
    return max(0, round(copies / (size + (frozen.tails or {}).get(size, 0))))


def _reread(frozen: Frozen, grammar: Grammar) -> list[Director]:
    """The same calls and values under another grammar."""
    runs = []
    for run in frozen.runs:
        stage = replace(run.stage, grammar=grammar)
        runs.append(replayed(stage, [Act(calm=10**9)], run.seed, run.calls, run.values))
    return runs


def _regrammar(lab: Lab, frozen: Frozen, seen: Observation, drops_repeats: bool) -> None:
    is_constant = lab.brief.setting.rule != "self-adjusting"
    grammar = replace(frozen.stage.grammar, drops_repeats=drops_repeats, has_gaps=True)
    if is_constant:
        blocks = (block for run in _reread(frozen, grammar) for block in run.blocks)
        grammar = replace(grammar, size=mode(len(b.mutants) for b in blocks if b.ell > 1))
    frozen.runs, frozen.stage = _reread(frozen, grammar), replace(frozen.stage, grammar=grammar)
    frozen.observations.append(seen)


def _classic(lab: Lab, frozen: Frozen, is_frozen: bool) -> None:
    blocks = [one.block for one in frozen.iterations]
    far = [block for block in blocks if block.ell > 1] or blocks
    strings = {
        (id(one.run), one.block.mutants[0]) for one in frozen.iterations if one.block.ell > 1
    }
    twice = sum(a.mutants == b.mutants for a, b in pairwise(blocks))
    followed = sum(bool(block.tail) for block in blocks)
    if len(far) > 1.5 * len(strings) > 0 or twice > 0.3 * len(blocks):
        text = "an offspring is evaluated several times in a row"
        _regrammar(lab, frozen, named(calls.REEVALUATES, text), drops_repeats=True)
        return
    frozen.tails, frozen.counts_zeros = {1: 0}, is_frozen
    copies = sum(len(block.tail) for block in blocks)
    if followed == len(blocks) and lab.is_too_few(0, followed, followed / (followed + copies + 1)):
        frozen.tails[1] = extra = min(len(block.tail) for block in blocks)
        text = f"every offspring comes with {extra} more call{'s' * (extra > 1)} with its parent"
        variant = calls.REEVALUATE_PARENT if extra == 1 else calls.REEVALUATES
        frozen.observations.append(named(variant, text, calls.REEVALUATES))


def _phases(lab: Lab, frozen: Frozen, is_frozen: bool) -> None:
    is_still = is_frozen and not frozen.stage.grammar.follows
    groups: dict[int, list[Block]] = defaultdict(list)
    for one in frozen.iterations:
        if len(one.block.mutants) == one.size:
            groups[one.size].append(one.block)
    telling = {size: blocks for size, blocks in groups.items() if size > 1 and len(blocks) >= 15}
    if not telling and _is_interleaved(frozen):
        text = "calls with known strings come between the mutants of an iteration"
        _regrammar(lab, frozen, named(calls.REEVALUATES, text), drops_repeats=True)
        return
    chosen = telling or groups
    blocks = [block for group in chosen.values() for block in group]
    tails = {s: sorted(len(b.tail) for b in group)[len(group) // 10] for s, group in groups.items()}
    usual = mode(len(block.mutants) for block in blocks)
    fixed = sum(_is_whole(block, tails[len(block.mutants)], is_still) for block in blocks)
    is_fixed = fixed >= 0.7 * len(blocks) or (not is_still and _have_one_least(blocks, tails))
    # First iterations all have one λ. If they look otherwise, several have run together.
    is_fixed &= all(tails[size] for size in chosen) and (is_frozen or frozen.misread < 0.6)
    is_clear = is_fixed and bool(telling) and frozen.misread < 0.15
    if is_still and (cut := on_grid(lab, frozen.runs, usual, tails.get(usual, 0), not is_clear)):
        frozen.iterations, frozen.is_exact = cut, True
        frozen.is_enclosed = all(is_enclosed(one.block) for one in cut)
        frozen.tails, frozen.counts_zeros = {one.size: one.length for one in cut}, True
        _columns(lab, frozen)
    elif is_fixed:
        frozen.tails, frozen.counts_zeros = tails, True
        for one in frozen.iterations:
            one.length = tails.get(one.size, 0) * (one.size in chosen)
        _columns(lab, frozen)
    else:
        _varying(lab, frozen, blocks)


def _is_whole(block: Block, length: int, is_still: bool) -> bool:
    """Its tail has that length, and then holds nothing but whole iterations with ℓ = 0."""
    rest, whole = block.tail[length:], len(block.mutants) + length
    is_cut = len(rest) % whole if is_still else 0 < len(rest) < whole - 1
    return len(block.tail) >= length and len(set(rest)) <= 1 and not is_cut


def _have_one_least(blocks: list[Block], tails: dict[int, int]) -> bool:
    """Once P has moved, the next iteration can add any number of known strings to a tail."""
    excess = [len(block.tail) - tails[len(block.mutants)] for block in blocks]
    return mode(excess) == 0 and sum(more < 0 for more in excess) < 0.02 * len(blocks)


def _is_interleaved(frozen: Frozen) -> bool:
    """Without the repeats there are phases, and mostly a repeat follows their first mutant."""
    runs = _reread(frozen, replace(frozen.stage.grammar, drops_repeats=True, has_gaps=True))
    are_apart = [
        bool(block.mutants[1:]) and run.calls[block.start + 1] != block.x ^ block.mutants[1]
        for run in runs
        for block in run.blocks
        if block.tail and block.ell > 2
    ]
    return sum(are_apart) > len(are_apart) / 2 > 15


def _columns(lab: Lab, frozen: Frozen) -> None:
    """Of more calls than the paper has offspring, which are always known strings?"""
    groups: dict[tuple[int, int], list[Block]] = defaultdict(list)
    for one in frozen.iterations:
        if len(one.block.mutants) == one.size and len(one.block.tail) >= one.length > 0:
            groups[one.size, one.length].append(one.block)
    for (size, length), blocks in groups.items():
        wanted = size * (lab.brief.phases - 1)
        places = _known_places(blocks[:600], length) if length != wanted else []
        if length < wanted and places not in ([0], [length - 1]):
            places = []
        if places is None and len(groups) == 1:
            places = list(range(wanted, length)) if size == 1 else []
        if places is not None:
            frozen.again[size, length] = places
    shapes = [shape for shape, places in frozen.again.items() if places]
    if not shapes:
        return
    size, length = max(shapes, key=lambda shape: len(groups[shape]))
    again = [block.tail[i] for block in groups[size, length] for i in frozen.again[size, length]]
    count, runs = len(frozen.again[size, length]), frozen.runs
    # If P moves, the call with the next parent can be any string. The first one is always x.
    leads = frozen.again[size, length] == [length - 1] and all(run.parser.leading for run in runs)
    if count == 1 and (leads or again.count(0) > 0.97 * len(again)):
        frozen.observations.append(named(calls.REEVALUATE_PARENT, _PARENT_AGAIN, calls.REEVALUATES))
        frozen.stage = replace(frozen.stage, shows_parent=True)
    elif size == 1 and lab.brief.setting.rule == "self-adjusting" and all(again):
        text = f"at λ = 1 the mutant has {length} copies: further offspring, or repeated calls"
        frozen.observations += unplaced(text, "mutants", "cross", "cross-2")
    else:
        text = f"an iteration has {count} more call{'s' * (count > 1)} where there {are(size)}"
        frozen.observations.append(named(calls.REEVALUATES, text))
        frozen.stage = replace(frozen.stage, repeats=count * all(again))


def _known_places(blocks: list[Block], length: int) -> list[int] | None:
    """A place is an offspring's if it now and then holds a new string, or else if it varies."""
    places = range(length)
    news = [
        sum(bool(b.tail[i]) and b.tail[i] not in (*b.mutants, *b.tail[:i]) for b in blocks)
        for i in places
    ]
    if max(news) >= max(25, len(blocks) / 20):
        return [i for i in places if news[i] <= 0.01 * max(news)]
    parents = [sum(not block.tail[i] for block in blocks) for i in places]
    rarer = [min(count, len(blocks) - count) for count in parents]
    return [i for i in places if rarer[i] <= 0.03 * max(rarer)] if max(rarer) >= 40 else None


def _varying(lab: Lab, frozen: Frozen, blocks: list[Block]) -> None:
    inner = [_without_last_copies(block.tail) for block in blocks]
    with_parent = sum(0 in tail for tail in inner)
    with_twins = sum(len(set(tail)) < len(tail) for tail in inner)
    far = [block for block in blocks if block.ell > 2 and len(block.mutants) > 1]
    wanted = sum(len(block.mutants) for block in blocks) * (lab.brief.phases - 1)
    is_long = sum(map(len, inner)) > 1.02 * wanted or sum(
        len(b.tail) > len(b.mutants) * (lab.brief.phases - 1) for b in blocks
    ) > 0.6 * len(blocks)
    winners = lab.brief.phases - 1
    doubled = sum(abs(len(b.tail) / winners - 2 * len(b.mutants)) <= 1 for b in blocks)
    steady = sum(len(a.tail) == len(b.tail) for a, b in pairwise(blocks))
    if doubled > 0.7 * len(blocks) or (is_long and steady > 0.6 * len(blocks)):
        # Their number is rounded on its own, so it is nearly fixed. The distinct ones will tell.
        by_size = defaultdict(list)
        for one in frozen.iterations:
            by_size[one.size].append(len(one.block.tail))
        frozen.tails = {size: median_low(own) for size, own in by_size.items()}
        frozen.counts_zeros = True
        return
    if is_long or sum(b.tail[0] in b.mutants for b in far if b.tail) > 0.9 * len(far) > 0:
        text = "the number of calls with known strings varies from iteration to iteration"
        _regrammar(lab, frozen, named(calls.REEVALUATES, text), drops_repeats=True)
    elif with_parent <= 0.02 * len(blocks):
        _without_copies(lab, frozen, blocks)
    elif with_twins <= 0.02 * len(blocks):
        seen = named(calls.OFFSPRING_AS_SET, calls.OFFSPRING_AS_SET.text)
        if not calls.OFFSPRING_AS_SET.applies(lab.brief.setting):
            seen = named(calls.CACHES, "equal offspring of an iteration are evaluated once")
        frozen.observations.append(seen)
    elif 2 * sum(len(b.mutants) for b in blocks if b.mutants[1:] and b.is_even) < sum(
        len(one.block.mutants) for one in frozen.iterations
    ):
        text = "the calls do not fall into phases of mutants and of their offspring"
        frozen.observations += unplaced(text)
        frozen.is_readable = False
    else:
        frozen.varies = True


def _without_copies(lab: Lab, frozen: Frozen, blocks: list[Block]) -> None:
    """Calls with the parent are then mutants with ℓ = 0, unless every iteration has one."""
    variant = calls.COPIES_NOT_EVALUATED
    is_repeated = sum(0 in block.tail for block in blocks) > 0.97 * len(blocks)
    # A parent that has to be followed is now and then mistaken.
    whole = sum(one.block.tail.count(0) >= one.size for one in frozen.iterations)
    shows_zeros = whole > 0.004 * len(frozen.iterations) * frozen.stage.grammar.follows
    if is_repeated:
        frozen.observations.append(differs("parent", calls.REEVALUATE_PARENT.name, _PARENT_AGAIN))
        frozen.stage = replace(frozen.stage, shows_parent=True)
        counts = {block.tail.count(0) for block in blocks if block.mutants[1:]}
        shows_zeros = 2 not in counts and max(counts, default=0) > 2
    if shows_zeros:
        variant = replace(variant, forms=tuple(f for f in variant.forms if not f.skips_mutants))
    text = f"no offspring equals its parent in {len(blocks):,} iterations"
    _regrammar(lab, frozen, named(variant, text), drops_repeats=False)
    frozen.counts_zeros = not is_repeated


def _without_last_copies(tail: list[int]) -> list[int]:
    """Those may belong to the next iteration."""
    return tail[: max((i + 1 for i, y in enumerate(tail) if y), default=0)]


def _choose_bed(lab: Lab, frozen: Frozen) -> None:
    """Plant offspring if new ones are common, and mutants if crossover only copies."""
    stage, setting = frozen.stage, lab.brief.setting
    is_slow = is_algorithm_3(setting)
    blocks = [one.block for one in frozen.iterations if not is_slow or one.index < stage.n]
    size = 1 if setting.rule == "self-adjusting" else mode(one.size for one in frozen.iterations)
    made = sum(any(map(one.block.sources, one.block.tail)) for one in frozen.iterations)
    if not frozen.is_enclosed:
        return
    tails = frozen.tails or {}
    stage = replace(stage, has_offspring=made > 0.05 * len(frozen.iterations), tails=tails)
    offspring = [y.bit_count() for block in blocks for y in set(block.tail) if block.sources(y)]
    # If mutants are seldom copied either, it is better to wait for an offspring.
    copied = sum(any(m in block.tail for m in block.mutants) for block in blocks)
    waits = stage.has_offspring and not stage.grammar.has_gaps and copied < 0.2 * len(blocks)
    for bed, distances in ((Call.OFFSPRING, offspring), (Call.MUTANT, [b.ell for b in blocks])):
        for gap in (2, 1):
            is_common = sum(distance >= gap for distance in distances) > 0.06 * len(blocks)
            if is_common or (waits and gap == 1):
                frozen.stage = replace(stage, size=max(1, size), bed=bed, gap=gap)
                grammar = stage.grammar
                frozen.can_plant = (
                    bed is Call.OFFSPRING or copied > 0 or grammar.is_classic or grammar.has_gaps
                )
                return
