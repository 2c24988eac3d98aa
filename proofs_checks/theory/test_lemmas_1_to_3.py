"""The lemmas are proved, and the reference's frequencies fit them (family-wise error rate 10⁻⁴)."""

from dataclasses import replace

import pytest

import gsemo_reference as reference
from gsemo_oracle.claims import lemma_1, lemma_2, lemma_3
from gsemo_oracle.claims.frequencies import measure
from gsemo_reference import algorithm2


@pytest.mark.parametrize("lemma", [lemma_1, lemma_2, lemma_3])
def test_the_lemma_is_proved_and_observed(lemma, effort):
    claim = lemma.check(effort)
    assert claim.status == "proved", claim.evidence
    assert claim.evidence[-1].shows == "supported"


def only(experiment, index):
    return replace(experiment, cases=experiment.cases[index : index + 1])


def test_lemma_1_rejects_a_winner_that_is_not_the_best(monkeypatch):
    monkeypatch.setattr(algorithm2, "best", lambda mutants, b, rng: mutants[0])
    (found,) = measure(only(lemma_1.EXPERIMENT, 6), seed=0)
    assert max(found.p_bound, found.p_exact) <= found.level


def test_lemma_2_rejects_swapped_biases(monkeypatch):
    monkeypatch.setattr(algorithm2, "cross", lambda x, w, c, rng: reference.cross(x, w, 1 - c, rng))
    (found,) = measure(only(lemma_2.EXPERIMENT, 6), seed=0)
    assert max(found.p_bound, found.p_exact) <= found.level


def test_lemma_3_rejects_half_the_bias_but_only_by_its_exact_value(monkeypatch):
    monkeypatch.setattr(algorithm2, "cross", lambda x, w, c, rng: reference.cross(x, w, c / 2, rng))
    (found,) = measure(only(lemma_3.EXPERIMENT, 0), seed=0)
    assert found.p_exact <= found.level < found.p_bound


def test_lemma_3_rejects_an_algorithm_that_accepts_nothing(monkeypatch):
    monkeypatch.setattr(algorithm2, "update", lambda P, y: P)
    (found,) = measure(only(lemma_3.EXPERIMENT, 1), seed=0)
    assert found.p_bound <= found.level


def test_a_constant_above_the_infimum_is_not_certified():
    assert lemma_3.certificate(0.46).shows == "failed"
