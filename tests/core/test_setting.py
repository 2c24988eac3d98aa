import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gsemo_oracle.core.expressions import evaluate
from gsemo_oracle.core.setting import Setting
from gsemo_reference import InputError


@pytest.mark.parametrize(
    ("text", "value"),
    [("7*ln(n)", 7 * math.log(16)), ("log2(n)^2", 16), (" 2.5", 2.5), ("-1+ceil(n/5)", 3)],
)
def test_expressions(text, value):
    assert evaluate(text, 16) == value


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("__import__('os')", "not a number or an expression"),
        ("n.real", "not a number or an expression"),
        ("7 ln n", "not a number or an expression"),
        ("7*log(n)", "base of 'log' is open"),
        ("9**9**9**9", "no value"),
        ("1/(n-16)", "no value"),
        ("1+" * 200 + "1", "200 characters"),
    ],
)
def test_bad_expressions(text, cause):
    with pytest.raises(InputError, match=cause):
        evaluate(text, 16)


@given(st.text("0123456789n+-*/^()., lsqrtmi", max_size=12))
def test_any_text_gives_a_number_or_a_clear_error(text):
    try:
        outcome = evaluate(text, 5)
    except InputError as error:
        outcome = error
    assert isinstance(outcome, float | InputError)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("nsga",), "unknown algorithm"),
        (("gsemo", 2), "no λ"),
        (("ll-gsemo",), "needs --lambda"),
        (("ga", "one-fifth", 2), "sets k = λ"),
        (("ga", "one-fifth", None, None, 1), "above 1"),
    ],
)
def test_contradictory_settings(arguments, cause):
    with pytest.raises(InputError, match=cause):
        Setting(*arguments)
