"""Generating the vectors from the reference."""

import json
from dataclasses import dataclass, replace
from importlib.resources import files
from itertools import count
from pathlib import Path
from typing import Any

import gsemo_reference as reference
from gsemo_oracle.core.running import drive
from gsemo_oracle.vectors.cases import SITUATIONS, N, Situation
from gsemo_reference import Individual, Iteration, Population, Real, Seeded, State

VERSION = 1


@dataclass(frozen=True)
class WrittenVectors:
    """What `write_vectors` made."""

    cases: int
    files: tuple[Path, ...]


class _Recording(Seeded):
    """Notes the decisions as the algorithm sees them, and not the draws that they are made of."""

    def __init__(self, seed: int) -> None:
        self._inner = Seeded(seed)
        self.indices: list[int] = []
        self.subsets: list[list[int]] = []

    def index(self, size: int) -> int:
        self.indices.append(self._inner.index(size))
        return self.indices[-1]

    def coin(self, p: Real) -> bool:
        return self._inner.coin(p)

    def subset(self, n: int, size: int) -> frozenset[int]:
        self.subsets.append(sorted(self._inner.subset(n, size)))
        return frozenset(self.subsets[-1])


def write_vectors(folder: Path | str) -> WrittenVectors:
    """Write `vectors.json` and `vectors.schema.json` into the folder."""
    cases = [_case(situation) for situation in SITUATIONS]
    document = {"$schema": "vectors.schema.json", "version": VERSION, "cases": cases}
    schema = (files(__package__) / "vectors.schema.json").read_text(encoding="utf-8")
    Path(folder).mkdir(parents=True, exist_ok=True)
    paths = Path(folder, "vectors.json"), Path(folder, "vectors.schema.json")
    paths[0].write_text(json.dumps(document, indent=1) + "\n", encoding="utf-8")
    paths[1].write_text(schema, encoding="utf-8")
    return WrittenVectors(len(cases), paths)


def _case(situation: Situation) -> dict[str, Any]:
    for seed in count():
        source = Seeded(2 * seed)
        strings = [reference.uniform_bits(N, source) for _ in range(1 + source.index(5))]
        start, rng = reference.population_of(situation.f, strings), _Recording(2 * seed + 1)
        iteration = _iterate(situation, start, rng)
        if iteration is not None and situation.shows([z.f for z in start], iteration):
            break
    assert iteration is not None
    setting = situation.setting
    k, c = (
        setting.parameters(N)[1:]
        if setting.rule == "static"
        else (iteration.lam, 1 / iteration.lam)
    )
    given_lam = situation.lam if setting.rule == "self-adjusting" else None
    evaluated = (*start, *iteration.mutants, *iteration.offspring)
    return {
        "id": situation.id,
        "catches": situation.catches,
        "algorithm": setting.algorithm,
        "rule": setting.rule,
        "n": N,
        "lambda": iteration.lam if setting.rule == "static" else given_lam,
        "update_strength": setting.update_strength,
        "population": _spell(start),
        "values": {_spell((z,))[0]: z.f for z in evaluated},
        "decisions": _decisions(setting.algorithm, iteration, rng),
        "expected": {
            "lambda": iteration.lam,
            "k": k,
            "c": c,
            "mutants": _spell(iteration.mutants),
            "winners": _spell(iteration.winners),
            "offspring": _spell(iteration.offspring),
            "population": sorted(_spell(iteration.population)),
            "next_lambda": iteration.next_lam,
        },
    }


def _iterate(situation: Situation, start: Population, rng: _Recording) -> Iteration | None:
    setting, f, once = situation.setting, situation.f, reference.after_iterations(1)
    if setting.rule != "self-adjusting":
        return drive(setting, f, N, rng=rng, stop=once, start=start).last
    F = setting.update_strength
    if setting.algorithm == "ll-gsemo":
        return reference.self_adjusting_ll_gsemo(
            f, N, F, rng=rng, stop=once, start=start, start_lam=situation.lam
        ).last
    state: State = reference.ga(
        f, N, reference.static(situation.lam), rng=rng, stop=once, start=start
    )
    following = reference.one_fifth(F)(state)
    assert state.last is not None
    assert following is not None
    return replace(state.last, next_lam=following.lam)


def _decisions(algorithm: str, iteration: Iteration, rng: _Recording) -> dict[str, Any]:
    x, size = iteration.parent.x, len(iteration.mutants)
    parent, *ties = [0, *rng.indices] if algorithm == "ga" else rng.indices
    crossed = iteration.offspring if size else ()
    taken = [[i for i in range(N) if y.x[i] != x[i]] for y in crossed]
    return {
        "parent": parent,
        "ell": iteration.ell,
        "flips": rng.subsets,
        "ties": ties,
        "takes": taken,
    }


def _spell(individuals: tuple[Individual, ...]) -> list[str]:
    return ["".join(map(str, z.x)) for z in individuals]
