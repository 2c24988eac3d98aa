"""Algorithm 3 keeps λ in [1, n]. The proof's obligations each refute a false version."""

from gsemo_oracle.claims import orders


def test_it_is_proved(effort):
    assert orders.check_lambda_range(effort).status == "proved"
