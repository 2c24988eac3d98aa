"""The one rule for the seeds that commands take."""

from gsemo_reference.errors import require


def require_seed(seed: int) -> None:
    """Refuse a negative seed before any work is done."""
    require(seed >= 0, f"the seed must be at least 0, not {seed}")
