"""The whole check of the Coq development."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from gsemo_oracle.core.progress import Progress, silent
from gsemo_oracle.formal.coq import bounds, statements, tie
from gsemo_oracle.formal.coq.replay import Specification
from gsemo_oracle.formal.coq.workspace import SOURCES, VERSION, Rejected, Workspace, workspace


@dataclass(frozen=True)
class Development:
    """The outcome. If there is a complaint, nothing counts as proved, and the rest is empty."""

    complaints: tuple[str, ...] = ()
    version: str = ""
    statements: Mapping[str, str] = field(default_factory=dict)
    axioms: tuple[str, ...] = ()
    paths: int = 0
    iterations: int = 0
    """How much the specification and the reference were compared on."""


def check_development(
    full: bool = False,
    seed: int = 0,
    jobs: int = 1,
    progress: Progress = silent,
    sources: Path = SOURCES,
) -> Development:
    """Build it from the sources. The quick checks come first, and the first to fail ends it."""
    with workspace(sources) as built:
        version = VERSION
        try:
            version = built.version()
            return _check(built, full, seed, jobs, progress)
        except Rejected as rejection:
            first, *others = rejection.args
            if not f"{version}.".startswith(f"{VERSION}."):
                first += f" (this is Coq {version}, and the proofs are written for {VERSION})"
            return Development(complaints=(first, *others))


def _refuse(complaints: list[str] | tuple[str, ...]) -> None:
    if complaints:
        raise Rejected(*complaints)


def _check(built: Workspace, full: bool, seed: int, jobs: int, progress: Progress) -> Development:
    _refuse(statements.unproved(built))
    specification = Specification(built)
    seeded = tie.seeded_runs(specification, seed, jobs, progress)
    _refuse(seeded.differences)

    built.build(statements.FILE, *built.sources(), jobs=jobs, progress=progress)
    stated = statements.statements(built)
    progress("Coq axioms", 0, 1)
    assumed = statements.assumptions(built, list(stated), jobs)
    _refuse(
        [
            f"{name} assumes {axiom}"
            for name, axioms in assumed.items()
            for axiom in axioms
            if axiom not in statements.ALLOWED_AXIOMS
        ]
    )
    _refuse(bounds.differences(built))

    enumerated = tie.all_paths(specification, full, jobs, progress)
    _refuse(enumerated.differences)
    axioms = tuple(sorted({axiom for listed in assumed.values() for axiom in listed}))
    return Development((), built.version(), stated, axioms, enumerated.compared, seeded.compared)
