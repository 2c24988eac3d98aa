"""What a check that found nothing has shown, and what it has not."""

from gsemo_oracle.conformance.checks.crossover import BIAS, TAKEN
from gsemo_oracle.conformance.checks.length import LENGTH, MEAN
from gsemo_oracle.conformance.checks.parent import PARENT
from gsemo_oracle.conformance.trial import Trial
from gsemo_oracle.rules.lines import line

_LEAST_RUNS = 30
_LEAST_TIES = 30


def lines_checked(trial: Trial) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The lines that the traces put to the test, and the others with the reason."""
    setting, seen, fates = trial.model.setting, trial.exposure, trial.exposure.fates
    is_ga, has_phases = setting.algorithm == "ga", setting.algorithm != "gsemo"
    crossed = (BIAS.id, TAKEN) in trial.tally.cells
    several = max(seen.sizes, default=0) > 1
    rejected = bool(fates & {"rejected", "rejected-tied", "worse"})
    removed = bool(fates & {"removed", "removed-tied", "replaced"})
    tied = bool(fates & {"rejected-tied", "removed-tied"})
    adapts = setting.rule != "static"
    # The role, what it is, whether the algorithm has it, whether it was tested, and why not.
    rows = (
        ("start", "initial point", True, seen.runs >= _LEAST_RUNS, f"it takes {_LEAST_RUNS} runs"),
        ("parent", "parent", not is_ga, seen.largest_population > 1, "there was one member only"),
        ("length", "law of ℓ", True, seen.mutants > 0, "no iteration was whole"),
        ("mutants", "flipped positions", True, seen.mutants > 0, "no iteration was whole"),
        ("winners", "winners", has_phases, several, "there was one mutant only"),
        ("cross", "crossover", has_phases, crossed, "no winner was unique"),
        ("offer", "choice of y", is_ga, "not-best" in fates, "no two offspring differed in f"),
        ("accept", "acceptance", True, rejected, "no offspring was strictly dominated"),
        ("remove", "removal", not is_ga, removed, "no member was strictly dominated"),
        ("remove", "replacement", is_ga, removed, "no offspring was good enough"),
        ("accept", "dominance with a tie", not is_ga, tied, "no such pair was compared"),
        (
            "shrink",
            "λ after a success",
            setting.rule == "self-adjusting",
            seen.has_shrunk,
            "the rounded λ never fell",
        ),
        ("grow", "λ schedule", adapts, len(seen.sizes) > 1, "the rounded λ never changed"),
    )
    present = [
        (f"line {line(setting, role)}, {name}", tested, reason)
        for role, name, exists, tested, reason in rows
        if exists
    ]
    return (
        tuple(name for name, tested, _ in present if tested),
        tuple(f"{name}: {reason}" for name, tested, reason in present if not tested),
    )


def sensitivity(trial: Trial) -> tuple[str, ...]:
    """Relative errors that would have raised an alarm in about 19 of 20 checks."""
    sizes = []
    for name, key in (
        ("the mutation rate", (LENGTH.id, MEAN)),
        ("the crossover bias", (BIAS.id, TAKEN)),
        ("the newest member's chance to be the parent", (PARENT.id, _NEWEST)),
    ):
        cell = trial.tally.cells.get(key)
        if cell is not None and cell.expected > 0:
            # The variance of a sum of independent events is below its mean.
            sizes.append(
                f"{trial.tally.visible_shift(cell.expected) / cell.expected:.1%} in {name}"
            )
    return (f"an error of {'; '.join(sizes)}",) if sizes else ()


_NEWEST = "share of parents that are the newest"


def tie_reading(trial: Trial) -> list[str]:
    """How the subject chooses among tied mutants, if enough ties showed it."""
    ties = trial.exposure.ties
    if ties.total() - ties[True, True] < _LEAST_TIES:
        return []
    if all(first for first, _ in ties):
        return ["the first of tied mutants wins"]
    if all(last for _, last in ties):
        return ["the last of tied mutants wins"]
    return ["ties among mutants are broken at random, or by a rule other than first or last"]
