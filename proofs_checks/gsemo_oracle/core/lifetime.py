"""No process that we start outlives us, even if we end by kill -9 and can clean nothing up."""

import ctypes
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Sequence
from pathlib import Path

_SECONDS_BETWEEN_LOOKS = 0.2
_PR_SET_PDEATHSIG = 1
_programs: set[subprocess.Popen[str]] = set()


class Guardian:
    """Kills a process, and its group if it leads one, when we die before `dismiss` is called.

    It is a shell that waits for the end of a pipe from us. So it needs nothing from the process,
    which may be any program, or Python code that never lets go of the GIL.
    """

    def __init__(self, pid: int) -> None:
        self._shell = None
        if os.name == "posix":
            self._shell = subprocess.Popen(
                ["/bin/sh", "-c", f"read line; kill -s KILL -- -{pid} {pid}"],
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                start_new_session=True,
            )

    def dismiss(self) -> None:
        """Call it once the process is ended, before its number can be given to another."""
        if self._shell is not None:
            with self._shell:
                self._shell.kill()


def run_program(
    command: Sequence[str], folder: Path | None = None, text: str = "", seconds: float | None = None
) -> subprocess.CompletedProcess[str]:
    """As `subprocess.run` with captured output, under a guardian. `text` is its input."""
    pipe = subprocess.PIPE
    with subprocess.Popen(
        command,
        cwd=folder,
        stdin=pipe,
        stdout=pipe,
        stderr=pipe,
        encoding="utf-8",
        errors="replace",
    ) as process:
        guardian = Guardian(process.pid)
        _programs.add(process)
        try:
            out, err = process.communicate(text, seconds)
        finally:
            process.kill()
            guardian.dismiss()
            _programs.discard(process)
    return subprocess.CompletedProcess(command, process.returncode, out, err)


def end_programs() -> None:
    """For a signal handler: other threads may wait for programs, and get no signal themselves."""
    for process in list(_programs):
        process.kill()


def end_with(parent: int, is_main_thread: bool) -> None:
    """Make this worker end when its parent does. `is_main_thread`: the one that started it."""
    if sys.platform == "linux" and is_main_thread:
        # This works even if the GIL is held, but it follows the thread and not the process.
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    threading.Thread(target=_watch, args=(parent,), daemon=True).start()


def _watch(parent: int) -> None:
    if sys.platform == "win32":
        import _winapi

        handle = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, parent)
        _winapi.WaitForSingleObject(handle, _winapi.INFINITE)
    else:
        while os.getppid() == parent:
            time.sleep(_SECONDS_BETWEEN_LOOKS)
    os._exit(1)
