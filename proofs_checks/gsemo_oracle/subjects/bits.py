"""Reading what a subject passes to f, and what it returns."""

import reprlib
from collections.abc import Iterable, Mapping
from typing import Any

from gsemo_reference import InputError

_DIGITS = bytes.maketrans(b"\0\1", b"01")


def key_of(x: Any) -> bytes:
    """A quick, hashable copy of x. `string_of` says whether it holds bits."""
    try:
        if type(x) is list or type(x) is tuple:
            return bytes(x)
    except (TypeError, ValueError):
        pass
    if isinstance(x, str):
        return x.encode(errors="replace")
    try:
        items = _items(x)
        if isinstance(x, set | frozenset | Mapping):
            raise TypeError
        try:
            return bytes(items)
        except (TypeError, ValueError):
            return bytes(0 if b in (0, "0") else 1 if b in (1, "1") else 2 for b in items)
    except (TypeError, ValueError):
        raise InputError(f"f got {reprlib.repr(x)}, which is not a sequence of bits") from None


def _items(x: Any) -> list[Any]:
    """A matrix with one row, or one column, is one string."""
    items = list(x.tolist() if hasattr(x, "tolist") else x)
    if items and isinstance(items[0], list | tuple):
        if len(items) == 1:
            return list(items[0])
        if all(isinstance(item, list | tuple) and len(item) == 1 for item in items):
            return [item[0] for item in items]
    return items


def string_of(x: Any, n: int) -> int:
    """x as an integer, or an `InputError` if it is not n bits.

    >>> string_of([1, 0, 0], 3), string_of("011", 3), string_of((0.0, True, 0), 3)
    (4, 3, 2)
    """
    digits = key_of(x).translate(_DIGITS)
    if digits.strip(b"01"):
        if not isinstance(x, str) and any(isinstance(item, list | tuple) for item in _items(x)):
            raise InputError("f got several strings; it takes one at a time")
        raise InputError(f"f got {reprlib.repr(x)}, which holds more than 0 and 1")
    if len(digits) != n:
        raise InputError(f"f got {len(digits)} bits, but n = {n}")
    return int(digits, 2)


def population_in(returned: Any, n: int) -> list[int] | None:
    """The strings in a returned population; None if it is something else.

    It may be one member or a collection of them. A member is a string, a pair or a mapping that
    holds one, or an object with the attribute `x`.
    """
    if n <= 2 or returned is None:
        return None  # At n = 2, objective values can look like strings.
    returned = getattr(returned, "population", returned)
    if (single := _member(returned, n, is_inner=False)) is not None:
        return [single]
    if isinstance(returned, Mapping):
        returned = returned.items()
    if not isinstance(returned, Iterable) or not hasattr(returned, "__len__"):
        return None
    members = [_member(item, n, is_inner=True) for item in returned]
    found = [member for member in members if member is not None]
    return found if found and len(found) == len(members) else None


def _member(item: Any, n: int, is_inner: bool) -> int | None:
    """A pair at the top level stays shut: it may be a population and a count."""
    parts = [getattr(item, "x", item)]
    if isinstance(item, Mapping) and (is_inner or "x" in item):
        parts = list(item.values())
    elif isinstance(item, tuple | list) and len(item) == 2 and is_inner:
        parts = list(item)
    for part in parts:
        try:
            return string_of(part, n)
        except InputError:
            continue
    return None
