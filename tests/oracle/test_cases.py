"""Subjects in the ways that public code is written. Each docstring gives the right answer.

A verdict errs with rate at most 10⁻⁶.
"""

import json
import shlex
import sys
from pathlib import Path
from typing import NamedTuple

import pytest

CASES = Path(__file__).with_name("cases")
GSEMO, GA, FIFTH = (
    "--algorithm gsemo",
    "--algorithm ga --lambda 4",
    "--algorithm ga --lambda one-fifth",
)
SUBSET = f"{GSEMO} --second-objective fewer-ones"
PRACTICAL = "resample-zero copies-not-evaluated winner-competes"


class Case(NamedTuple):
    """`differs` are the lines without a name, and `plant` is a change that breaks `line`."""

    subject: str
    options: str
    names: str = ""
    differs: tuple[int, ...] = ()
    plant: tuple[str, str, int] | None = None

    def __str__(self):
        return self.subject


RATE = ("< 1 / n", "< 2 / n", 4)
REMOVAL = ("if not beats(fy, fz)]", "if not beats(fz, fy)]", 11)
BIAS = ("< 1 / lam", "< 2 / lam", 6)
QUICK = [
    Case("asks_again:optimize", GSEMO, "reevaluates", (), ("not covers(y, z)]", "True]", 11)),
    Case("winner_again:optimize", GA, "reevaluates", (), BIAS),
    Case("chained_flips:optimize", GSEMO, "one-bit", (5,)),
    Case("stops_at_n:optimize", GA, plant=BIAS),
    Case("own_problem:optimize", f"{SUBSET} --ioh", plant=RATE),
    Case("orders:shuffled", "--lambda 4", plant=("< lam / n", "< 2 * lam / n", 4)),
    Case("orders:minus_first", "--lambda 4"),
    Case("orders:sorted_mutants", "--lambda 4"),
    Case("orders:two_roots", "--lambda state-dependent -n 18"),
]
SLOW = [
    Case("first_step_free:optimize", GA, PRACTICAL, (8,)),
    Case("cap_n_minus_1:optimize", FIFTH, "lambda-max", (), ("if fy >= fx", "if fy >= fx - 1", 8)),
    Case("cap_n_minus_1:resampled", FIFTH, "lambda-max resample-zero"),
    Case("first_step_free:mended", GA, PRACTICAL, (), ("< 1 / 4", "< 1 / 2", 6)),
    Case(
        "any_mutant_competes:optimize",
        GA,
        "resample-zero copies-not-evaluated mutants-compete",
        plant=("w = max(pool", "w = min(pool", 5),
    ),
    Case("skips_best:optimize", GA, "copies-not-evaluated winner-competes", (), BIAS),
    Case(
        "practical_fifth:optimize",
        FIFTH,
        f"{PRACTICAL} strict-acceptance lambda-max",
        plant=("w = max(", "w = min(", 5),
    ),
    Case(
        "batch_update:optimize",
        GSEMO,
        "resample-zero copies-not-evaluated late-update",
        plant=("if not covers(fy, fz)]", "if fz != fy]", 11),
    ),
    Case("capped:optimize", f"{GSEMO} --allow keep-equal", "", (11,)),
    Case("duplicates:optimize", GSEMO, "keep-copies", (), REMOVAL),
    Case("duplicates:optimize", f"{GSEMO} --allow keep-equal", "keep-copies"),
    Case("duplicates:one_number", SUBSET, "keep-copies"),
    Case("duplicates:from_zero", SUBSET, "zero-start shift-zero keep-copies", (), REMOVAL),
    Case("subset_style:optimize", SUBSET, "zero-start start-not-evaluated max-ones", (), RATE),
    Case("subset_style:row", SUBSET, "zero-start start-not-evaluated max-ones"),
    Case("subset_style:longer", SUBSET, "zero-start start-not-evaluated max-ones"),
    Case(
        "two_starts:optimize",
        GSEMO,
        "extra-starts",
        plant=("rng.choice(pool)[0]", "pool[-1][0]", 3),
    ),
    Case("two_starts:optimize", f"{GSEMO} --allow zero-start", "extra-starts"),
]


@pytest.fixture
def check(cli):
    def run(subject, options, folder=CASES):
        return json.loads(cli(f"check {folder}/{subject.replace(':', '.py:')} {options} --json")[1])

    return run


def assert_is_right(result, case):
    named = {one["id"] for one in result["findings"] if one["kind"] == "variant"}
    differing = {one["line"] for one in result["findings"] if one["kind"] == "deviates"}
    assert (named, differing) == (set(case.names.split()), set(case.differs)), result
    assert {one["line"] for one in result["lines"] if one["status"] == "differs"} == differing
    assert result["verdict"] == ("deviates" if differing else "variant" if named else "conforms")


@pytest.mark.parametrize("case", QUICK, ids=str)
def test_the_right_answer_at_a_small_budget(check, case):
    assert_is_right(check(case.subject, f"{case.options} --budget 15000"), case)


@pytest.mark.slow
@pytest.mark.parametrize("case", QUICK + SLOW, ids=str)
def test_the_right_answer_then_allowed_then_with_a_fault(check, case, tmp_path):
    result = check(case.subject, case.options)
    assert_is_right(result, case)
    options = f"{case.options} {result['accept'] or ''}"
    if result["accept"]:
        assert_is_right(check(case.subject, options), case._replace(names=""))
    if case.plant:
        (old, new, line), name = case.plant, f"{case.subject.partition(':')[0]}.py"
        source = (CASES / name).read_text(encoding="utf-8")
        assert old in source
        (tmp_path / name).write_text(source.replace(old, new), encoding="utf-8")
        planted = case._replace(names="", differs=(line,))
        assert_is_right(check(case.subject, options, tmp_path), planted)


@pytest.mark.slow
def test_a_program_gets_the_diagnosis_of_the_function(cli, check):
    command = shlex.quote(f"{sys.executable} -S {CASES}/chained_flips.py")
    result = json.loads(cli(f"check --command {command} {GSEMO} --json")[1])
    assert result["lines"] == check("chained_flips:optimize", GSEMO)["lines"]


def test_an_unseeded_parent_is_noticed(check):
    result = check("unseeded_parent:optimize", f"{GSEMO} --budget 10000")
    assert result["verdict"] == "conforms"
    assert "the same seed gives different runs" in result["notes"]
