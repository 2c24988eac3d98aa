"""JSON, with a limit on nesting."""

import json
import re
from itertools import accumulate
from typing import Any

from gsemo_reference import InputError
from gsemo_reference.errors import require

MAX_DEPTH = 32
_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?')


def require_shallow(text: str, where: str) -> None:
    """Refuse nesting that would exhaust the parser's stack."""
    if text.count("[") + text.count("{") > MAX_DEPTH:
        brackets = re.findall(r"[][{}]", _STRING.sub("", text))
        depth = max(accumulate(1 if mark in "[{" else -1 for mark in brackets), default=0)
        require(depth <= MAX_DEPTH, f"{where} is nested more than {MAX_DEPTH} deep")


def parse_json(text: str, where: str) -> Any:
    """The value, or an `InputError` that names the place."""
    require_shallow(text, where)
    try:
        return json.loads(text)
    except ValueError as error:
        raise InputError(f"{where} is not valid JSON, or is cut off: {error}") from None
