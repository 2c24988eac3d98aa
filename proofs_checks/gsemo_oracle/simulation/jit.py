"""Compiling with numba."""

import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core.types import unliteral

Function = TypeVar("Function", bound=Callable[..., Any])

# Without numba's runtime, helpers do not count references to their arrays, which would take as long
# as their work. Without wrappers for Python, they compile several times as fast.
_INNER = {
    "error_model": "numpy",
    "_nrt": False,
    "no_cpython_wrapper": True,
    "no_cfunc_wrapper": True,
}


def compiled(function: Function) -> Function:
    """Compile on first use, and keep the code on disk if some folder can be written to.

    numba notices a change of the function's own file only, so the name under which the code is kept
    gets a checksum of the files beside it.
    """
    sources = sorted(Path(function.__code__.co_filename).parent.glob("*.py"))
    function.__qualname__ += f"_{zlib.crc32(b''.join(map(Path.read_bytes, sources))):x}"
    options = {"error_model": "numpy", "nogil": True, "no_cfunc_wrapper": True}
    try:
        return cast(Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:
        return cast(Function, numba.njit(**options)(function))


def helper(function: Function) -> Function:
    """For functions that allocate nothing, and that only compiled code may call. Inlined."""
    return _inner(function, forceinline=True)


def apart(function: Function) -> Function:
    """A helper that need not be inlined, as it is long or seldom called."""
    return _inner(function, forceinline=False)


def _inner(function: Function, **options: bool) -> Function:
    """numba would compile it again for each constant that it is called with."""
    made = numba.njit(**_INNER, **options)(function)
    template = made.get_call_template
    made.get_call_template = lambda kinds, named: template([*map(unliteral, kinds)], named)
    return cast(Function, made)
