from collections import Counter
from itertools import combinations

import pytest
from scipy.stats import binom, binomtest

from gsemo_reference import InputError, Scripted, Seeded

ERROR_RATE = 1e-6  # for each law
DRAWS = 20_000


def fits(draw, law):
    seen = Counter(draw() for _ in range(DRAWS))
    p_values = [binomtest(seen[outcome], DRAWS, p).pvalue for outcome, p in law.items()]
    return set(seen) <= set(law) and min(p_values) > ERROR_RATE / len(law)


def test_seeded_decisions_have_their_laws():
    rng = Seeded(0)
    subsets = {frozenset(pair): 1 / 10 for pair in combinations(range(5), 2)}
    assert fits(lambda: rng.index(3), dict.fromkeys(range(3), 1 / 3))
    assert fits(lambda: rng.coin(0.3), {True: 0.3, False: 0.7})
    assert fits(lambda: rng.binomial(4, 0.4), {i: binom.pmf(i, 4, 0.4) for i in range(5)})
    assert fits(lambda: rng.subset(5, 2), subsets)


def test_a_wrong_law_is_rejected():
    rng = Seeded(0)
    assert not fits(lambda: rng.coin(0.33), {True: 0.3, False: 0.7})


def test_a_negative_seed_is_refused():
    with pytest.raises(InputError, match="seed must be at least 0"):
        Seeded(-1)


def test_a_script_may_flip_every_bit():
    assert Scripted([3]).binomial(3, 0.5) == 3


@pytest.mark.parametrize(
    ("script", "ask", "cause"),
    [
        ([], lambda rng: rng.index(2), "^the script has run out of decisions$"),
        ([2], lambda rng: rng.coin(0.5), r"2 is not in \[0..1\]"),
        ([-1], lambda rng: rng.index(2), "-1 is not in"),
        ([4], lambda rng: rng.binomial(3, 0.5), r"4 is not in \[0..3\]"),
        ([1, 1], lambda rng: rng.subset(3, 2), "^the scripted subset repeats a position$"),
    ],
)
def test_a_script_that_does_not_fit_is_refused(script, ask, cause):
    with pytest.raises(InputError, match=cause):
        ask(Scripted(script))
