"""What the simulator takes. This can be asked without loading numba."""

from gsemo_reference.errors import require

_MAX_N = 10**7
_MAX_LAMBDA = 10**6


def require_simulable(n: int, lam: float = 1) -> None:
    """Refuse an n or a λ beyond the limits."""
    require(n <= _MAX_N, f"the simulator is limited to n ≤ {_MAX_N:,}, not {n:,}")
    require(lam <= _MAX_LAMBDA, f"the simulator is limited to λ ≤ {_MAX_LAMBDA:,}")
