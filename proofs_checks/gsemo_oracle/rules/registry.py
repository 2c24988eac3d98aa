"""Every known reading, variant and fault. A new one is registered here, and nowhere else."""

from gsemo_oracle.rules import (
    calls,
    keep_copies,
    length,
    order,
    positions,
    schedule,
    selection,
    start,
)

KNOWN = (
    selection.EQUAL_REPLACES,
    order.INTERLEAVED,
    order.LAST_PHASE_FIRST,
    order.ANY_ORDER,
    calls.OFFSPRING_AS_SET,
    order.STOPS_AT_ONCE,
    length.RESAMPLE_ZERO,
    length.SHIFT_ZERO,
    length.ONE_BIT,
    start.ZERO_START,
    selection.KEEP_EQUAL,
    keep_copies.KEEP_COPIES,
    selection.STRICT_ACCEPTANCE,
    selection.WINNER_COMPETES,
    selection.MUTANTS_COMPETE,
    schedule.ROUND_DOWN,
    schedule.ROUND_UP,
    schedule.ROUND_HALF_EVEN,
    schedule.LAMBDA_MAX,
    schedule.CROSSOVER_LAMBDA,
    calls.REEVALUATE_PARENT,
    positions.WITH_REPLACEMENT,
    calls.COPIES_NOT_EVALUATED,
    calls.CACHES,
    calls.REEVALUATES,
    calls.DROPS_EMPTY,
    start.START_NOT_EVALUATED,
    start.EXTRA_STARTS,
    selection.LATE_UPDATE,
    selection.EQUAL_REPLACES_WRONGLY,
    schedule.SUCCESS_ON_CHANGE,
    schedule.SLOW_GROWTH,
    selection.MINIMISES,
)
"""Of two that fit equally well, the earlier one is named first."""

VARIANTS = {item.name: item for item in KNOWN if item.kind == "variant"}
"""Those that `--allow` takes."""
