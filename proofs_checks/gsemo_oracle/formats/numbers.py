"""Numbers as people and spreadsheets write them."""

import re
from collections.abc import Mapping

from gsemo_reference import InputError
from gsemo_reference.errors import require

_SPACES = " \u00a0\u202f\u2009'’_"


def _pattern(decimal: str, group: str) -> re.Pattern[str]:
    marks = f"[{group}{_SPACES}]"
    grouped = rf"[1-9]\d{{0,2}}(?:{marks}\d{{3}})+|[1-9]\d?(?:{marks}\d\d)+{marks}\d{{3}}"
    mantissa = rf"(?:{grouped}|\d+)(?:\{decimal}\d*)?|\{decimal}\d+"
    return re.compile(rf"[-+]?(?:{mantissa})(?:[eE][-+]?\d{{1,3}})?", re.ASCII)


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_POWER = re.compile(
    r"(?:([\d.,]+) ?(?:[×·⋅*x]|\\times|\\cdot) ?)?10(?:(?:\^|\*\*)\{?(-?\d+)\}?|([⁰¹²³⁴⁵⁶⁷⁸⁹]+))"
)
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")
# Spreadsheets translate their errors. Nearly all have a slash or end in ! or ?.
_ERROR = re.compile(
    r"#[^\s/]{1,4}/[^\s/]{1,3}(?: N/A)?|#[^\sa-z#]+[!?]|(?:Err|Fehler): ?\d{3}|"
    r"#(?:NV|NA|ND|YOK|HI.NYZIK|NEN._K_DISPOZICI|NEDOSTUPN.|GETTING_DATA|PUUTTUU|SAKNAS|BRAK)"
)
_PLAIN = {
    ".": str.maketrans("", "", f",{_SPACES}"),
    ",": str.maketrans(",", ".", f".{_SPACES}"),
}


def number(text: str, decimal: str) -> float | None:
    """The value under this decimal mark, with the other mark or a space between thousands.

    >>> number("1,234.5", "."), number("1.234,5", ","), number("6.5e4", "."), number("1,5", ".")
    (1234.5, 1234.5, 65000.0, None)
    >>> number("6.5·10⁴", "."), number("10^6", ".")
    (65000.0, 1000000.0)
    """
    if text.isdecimal():
        return float(text)
    text = text.replace("−", "-")
    if power := _POWER.fullmatch(text):
        text = f"{power[1] or 1}e{(power[2] or power[3]).translate(_RAISED)}"
    return float(text.translate(_PLAIN[decimal])) if _PATTERNS[decimal].fullmatch(text) else None


def exact_number(text: str, decimal: str) -> float | None:
    """The same, but plain digits give an integer, which loses none of them."""
    return int(text) if text.isdecimal() and len(text) < 100 else number(text, decimal)


def is_number(text: str) -> bool:
    """Under either decimal mark."""
    return any(number(text, decimal) is not None for decimal in _PATTERNS)


def is_error(cell: str) -> bool:
    """Whether it is a spreadsheet's error for certain.

    >>> [is_error(cell) for cell in ("#N/A", "#Н/Д", "#¡VALOR!", "#NV", "# N/A", "#GSEMO")]
    [True, True, True, True, False, False]
    """
    return _ERROR.fullmatch(cell) is not None


def printed_numbers(texts: Mapping[str, str], decimal: str | None) -> dict[str, float]:
    """Options by their names, as papers print them. A point is the decimal mark if all allow it.

    >>> printed_numbers({"--mean": "65,755.93", "--sd": "2.07×10^4"}, None)
    {'--mean': 65755.93, '--sd': 20700.0}
    >>> printed_numbers({"--mean": "65.755,93", "--runs": "1.024"}, None)
    {'--mean': 65755.93, '--runs': 1024.0}
    """
    require_decimal(decimal)
    plain = {name: re.sub(r"\{,\}|\\,", " ", text).strip("$ ") for name, text in texts.items()}
    for mark in decimal or ".,":
        values = {name: number(text, mark) for name, text in plain.items()}
        if None not in values.values():
            return {name: value or 0.0 for name, value in values.items()}
    for name, text in plain.items():
        require(is_number(text), f"{name} takes a number, not {texts[name][:40]!r}")
    raise InputError(
        f"{' and '.join(texts)} need one decimal mark, that of --decimal if it is given"
    )


def require_decimal(decimal: str | None) -> None:
    """Refuse a `--decimal` that is no decimal mark."""
    require(decimal in (None, *_PATTERNS), f"--decimal is . or , and not {decimal!r}")
