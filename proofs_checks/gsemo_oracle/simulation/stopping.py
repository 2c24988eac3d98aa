"""Ending compiled code from outside.

Python handles a signal only in the main thread, and only between its own instructions. So compiled
code runs in other threads and watches a flag, which the waiting thread raises.
"""

import math
import time
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

Task = TypeVar("Task")
Result = TypeVar("Result")
Flag = NDArray[np.int64]
"""One number. The work is to end once it is not 0."""

_SECONDS_BETWEEN_LOOKS = 0.1


def lowered() -> Flag:
    """A new flag."""
    return np.zeros(1, np.int64)


def in_threads(
    function: Callable[[Task, Flag], Result],
    tasks: Sequence[Task],
    jobs: int = 1,
    seconds: float = math.inf,
) -> list[Result]:
    """The results in order. The flag goes up after `seconds`, on an error and on an interrupt."""
    flag, deadline = lowered(), time.monotonic() + seconds
    with ThreadPoolExecutor(jobs) as pool:
        try:
            futures = [pool.submit(function, task, flag) for task in tasks]
            while (left := deadline - time.monotonic()) > 0:
                done, running = wait(futures, min(left, _SECONDS_BETWEEN_LOOKS), FIRST_EXCEPTION)
                if not running or any(future.exception() for future in done):
                    break
        finally:
            flag[0] = 1
    return [future.result() for future in futures]
