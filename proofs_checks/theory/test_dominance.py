"""Dominance is a preorder, and its strict part a strict order."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gsemo_oracle.claims import orders
from gsemo_reference import strictly_dominates, weakly_dominates

# Few values, so that ties and chains are common.
TRIPLES = st.integers(1, 4).flatmap(lambda d: st.tuples(*[st.tuples(*[st.integers(0, 2)] * d)] * 3))


def check_order_laws(weak, strict):
    @given(TRIPLES)
    def laws(triple):
        u, v, w = triple
        assert weak(u, u)
        assert not (weak(u, v) and weak(v, w)) or weak(u, w)
        assert strict(u, v) == (weak(u, v) and not weak(v, u))
        assert not strict(u, u)
        assert not (strict(u, v) and strict(v, w)) or strict(u, w)

    laws()


def test_the_order_laws_hold():
    check_order_laws(weakly_dominates, strictly_dominates)


def test_dominance_that_mishandles_ties_is_rejected():
    with pytest.raises(AssertionError):
        check_order_laws(
            weakly_dominates, lambda u, v: all(a > b for a, b in zip(u, v, strict=True))
        )


def test_it_is_proved_for_any_number_of_objectives_and_tied_to_the_code(effort):
    claim = orders.check_dominance(effort)
    assert [item.shows for item in claim.evidence] == ["proved", "verified"], claim.evidence
