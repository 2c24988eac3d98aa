"""Signals, closed pipes, and what is left after kill -9."""

import os
import signal
import threading

import pytest
import z3

from gsemo_oracle.formal.smt import Obligation, failure


def test_ctrl_c_inside_z3_is_no_failed_claim():
    x, y, z = z3.Ints("x y z")
    open_problem = Obligation("cubes", [x * x * x + y * y * y + z * z * z == 114], x > 0, x < 0)
    threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        failure(open_problem)
