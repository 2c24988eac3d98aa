"""Running CrossHair on `contracts`."""

import sys
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

from gsemo_oracle.core.lifetime import run_program

DOMINANCE = ("dominance", "false_dominance_is_total")
UPDATES = ("rejecting_update", "replacing_update", "false_updates_agree")

_SECONDS = 300


def unconfirmed(contracts: Sequence[str], jobs: int = 1) -> list[str]:
    """The true contracts that are not confirmed over all paths, and the false ones not refuted."""
    with ThreadPoolExecutor(jobs) as pool:
        return [complaint for complaint in pool.map(_complaint, contracts) if complaint]


def _complaint(contract: str) -> str | None:
    # CrossHair patches the interpreter that it runs in, so it gets one of its own.
    command = [
        *(sys.executable, "-P", "-m", "crosshair", "check", "--report_all"),
        *("--analysis_kind=PEP316", f"--per_condition_timeout={_SECONDS}"),
        f"{__package__}.contracts.{contract}",
    ]
    done = run_program(command)
    wanted = "error: false when calling" if contract.startswith("false_") else "Confirmed over all"
    said = (done.stdout + done.stderr).strip().rpartition(".py:")[2]
    return None if wanted in said else f"{contract}: CrossHair says {said[-300:]!r}"
