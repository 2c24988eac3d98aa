"""The ledger for a terminal."""

import textwrap

from gsemo_oracle.claims.ledger import Audit
from gsemo_oracle.claims.records import Cell, Claim, Table
from gsemo_oracle.report.summary import meanings, omissions

_WIDTH = 100
_LONGEST_TABLE = 40
_INDENT = "    "


def show(cell: Cell) -> str:
    """A cell as people read it.

    >>> show(12345), show(0.012345), show(220300.4), show(None)
    ('12,345', '0.01235', '220,300', '-')
    """
    if cell is None or isinstance(cell, str):
        return cell or "-"
    return f"{cell:,.0f}" if isinstance(cell, int) or abs(cell) >= 1000 else f"{cell:.4g}"


def ledger_text(audit: Audit, *, verbose: bool = False) -> str:
    """Each claim's status and finding. With `verbose`, its evidence and tables come first."""
    parts = list(map(_claim_text, audit.claims)) if verbose else []
    parts.append(_findings(audit))
    if audit.failed and not verbose:
        parts.append(_failures(audit))
    parts.append("\n".join(f"{status}: {text}" for status, text in meanings(audit).items()))
    notes = omissions(audit)
    if not verbose:
        notes.append("For the evidence and tables, add --claim ID or --verbose.")
    parts.append("\n".join(_wrap(note) for note in notes))
    return "\n\n".join(filter(None, parts))


def _wrap(text: str, lead: str = "") -> str:
    later = " " * len(lead)
    return textwrap.fill(
        text, _WIDTH, initial_indent=lead, subsequent_indent=later, break_on_hyphens=False
    )


def _findings(audit: Audit) -> str:
    ids = max(len(claim.id) for claim in audit.claims)
    statuses = max(len(claim.status) for claim in audit.claims)
    return "\n".join(
        _wrap(claim.finding, f"{claim.id:<{ids}}  {claim.status:<{statuses}}  ")
        for claim in audit.claims
    )


def _failures(audit: Audit) -> str:
    """Each once: a fault in the Coq development fails many claims."""
    failing: dict[str, list[str]] = {}
    for claim in audit.claims:
        for item in claim.evidence:
            if item.shows == "failed":
                failing.setdefault(item.text, []).append(claim.id)
    return "\n".join(_wrap(f"{', '.join(ids)}: {text}.", "- ") for text, ids in failing.items())


def _claim_text(claim: Claim) -> str:
    lines = [f"{claim.id}: {claim.status}", _wrap(claim.statement, _INDENT)]
    lines += [
        _wrap(f"{item.text}. Range: {item.range}.", f"{_INDENT}- ") for item in claim.evidence
    ]
    if trusted := dict.fromkeys(name for item in claim.evidence for name in item.trusted):
        lines.append(_wrap(f"Trusted: {'; '.join(trusted)}.", _INDENT))
    for table in claim.tables:
        lines += ["", textwrap.indent(_table_text(table), _INDENT)]
    return "\n".join(lines)


def _table_text(table: Table) -> str:
    if len(table.rows) > _LONGEST_TABLE:
        return f"{table.title}: {len(table.rows):,} rows, which --out and --json give"
    rows = [table.columns, *(tuple(map(show, row)) for row in table.rows)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join([table.title, *("  ".join(map(str.rjust, row, widths)) for row in rows)])
