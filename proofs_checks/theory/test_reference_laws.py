"""The reference has exactly the closed-form laws, and a fault planted in it is noticed."""

import os
import shutil
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

import gsemo_reference
from gsemo_oracle.formal import equivalence

STARTS = list(equivalence.starts(3, (Fraction(1), Fraction(2))))

SMALL_CHECKS = """
from fractions import Fraction
from gsemo_oracle.formal import equivalence as e, symbolic
print(bool(e.operator_differences(3)))
print(any(map(e.iteration_differences, e.starts(2, (Fraction(2),)))))
print(bool(symbolic.unconfirmed(["rejecting_update"])))
"""


@pytest.mark.parametrize("n", range(1, 7))
def test_each_operator(n):
    assert equivalence.operator_differences(n) == []


@pytest.mark.parametrize("algorithm", ["the GSEMO", "Algorithm 2", "Algorithm 3"])
@pytest.mark.parametrize(
    "members", [1, *(pytest.param(size, marks=pytest.mark.exhaustive) for size in (2, 3)), 4]
)
def test_a_whole_iteration_from_every_covered_set(algorithm, members):
    starts = [one for one in STARTS if (one.algorithm, len(one.covered)) == (algorithm, members)]
    assert starts
    assert [found for start in starts for found in equivalence.iteration_differences(start)] == []


@pytest.mark.parametrize("largest_n", [2, pytest.param(3, marks=pytest.mark.slow)])
def test_the_same_without_merging_any_decisions(largest_n):
    for start in equivalence.starts(largest_n, (Fraction(1), Fraction(2))):
        assert equivalence.iteration_differences(start, merge=False) == []


@pytest.mark.parametrize(
    ("file", "right", "wrong", "operators_iterations_symbolic"),
    [
        ("operators.py", "subset(len(x), ell)", "subset(len(x), min(ell, 1))", "True True False"),
        ("operators.py", "rng.coin(c)", "rng.coin(c * c)", "True True False"),
        (
            "archive.py",
            "not weakly_dominates(y.f, z.f)), y)",
            "z.f[0] > y.f[0]), y)",
            "False True True",
        ),
    ],
    ids=["mutation", "crossover", "archive"],
)
def test_a_planted_fault_fails_a_formal_check(
    tmp_path, file, right, wrong, operators_iterations_symbolic
):
    copy = shutil.copytree(Path(gsemo_reference.__file__).parent, tmp_path / "gsemo_reference")
    source = (copy / file).read_text(encoding="utf-8")
    assert source.count(right) == 1
    (copy / file).write_text(source.replace(right, wrong), encoding="utf-8")
    environment = os.environ | {"PYTHONPATH": str(tmp_path)}
    printed = subprocess.check_output(
        [sys.executable, "-c", SMALL_CHECKS], env=environment, text=True
    )
    assert printed.split() == operators_iterations_symbolic.split()
