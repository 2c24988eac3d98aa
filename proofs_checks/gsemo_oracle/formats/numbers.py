"""Numbers as people and spreadsheets write them."""

import re

from gsemo_reference.errors import require

_SPACES = " \u00a0\u202f\u2009'’_"


def _pattern(decimal: str, group: str) -> re.Pattern[str]:
    marks = f"[{group}{_SPACES}]"
    grouped = rf"[1-9]\d{{0,2}}(?:{marks}\d{{3}})+|[1-9]\d?(?:{marks}\d\d)+{marks}\d{{3}}"
    mantissa = rf"(?:{grouped}|\d+)(?:\{decimal}\d*)?|\{decimal}\d+"
    return re.compile(rf"[-+]?(?:{mantissa})(?:[eE][-+]?\d{{1,3}})?", re.ASCII)


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_PLAIN = {
    ".": str.maketrans("", "", f",{_SPACES}"),
    ",": str.maketrans(",", ".", f".{_SPACES}"),
}


def number(text: str, decimal: str) -> float | None:
    """The value under this decimal mark, with the other mark or a space between thousands.

    >>> number("1,234.5", "."), number("1.234,5", ","), number("6.5e4", "."), number("1,5", ".")
    (1234.5, 1234.5, 65000.0, None)
    """
    text = text.replace("−", "-")
    return float(text.translate(_PLAIN[decimal])) if _PATTERNS[decimal].fullmatch(text) else None


def exact_number(text: str, decimal: str) -> float | None:
    """The same, but plain digits give an integer, which loses none of them."""
    return int(text) if text.isdecimal() and len(text) < 100 else number(text, decimal)


def is_number(text: str) -> bool:
    """Under either decimal mark."""
    return any(number(text, decimal) is not None for decimal in _PATTERNS)


def require_decimal(decimal: str | None) -> None:
    """Refuse a `--decimal` that is no decimal mark."""
    require(decimal in (None, *_PATTERNS), f"--decimal is . or , and not {decimal!r}")
