"""The ledger for a terminal."""

import textwrap

from gsemo_oracle.claims.ledger import Audit
from gsemo_oracle.claims.records import Cell, Claim, Table

_LONGEST_TABLE = 25
_INDENT = "    "


def show(cell: Cell) -> str:
    """A cell as people read it.

    >>> show(12345), show(0.012345), show(220300.4), show(None)
    ('12,345', '0.01235', '220,300', '-')
    """
    if cell is None or isinstance(cell, str):
        return cell or "-"
    return f"{cell:,.0f}" if isinstance(cell, int) or abs(cell) >= 1000 else f"{cell:.4g}"


def ledger_text(audit: Audit) -> str:
    """Each claim with its evidence and its shorter tables, and then all statuses."""
    width = max(len(claim.id) for claim in audit.claims) + 2
    summary = "\n".join(f"{claim.id:<{width}}{claim.status}" for claim in audit.claims)
    return "\n\n".join([*map(_claim_text, audit.claims), summary])


def _claim_text(claim: Claim) -> str:
    def wrap(text: str, lead: str = "") -> str:
        later = _INDENT + " " * len(lead)
        return textwrap.fill(text, 100, initial_indent=_INDENT + lead, subsequent_indent=later)

    lines = [f"{claim.id}: {claim.status}", wrap(claim.statement)]
    lines += [wrap(f"{item.text}. Range: {item.range}.", "- ") for item in claim.evidence]
    if trusted := dict.fromkeys(name for item in claim.evidence for name in item.trusted):
        lines.append(wrap(f"Trusted: {'; '.join(trusted)}."))
    for table in claim.tables:
        if len(table.rows) <= _LONGEST_TABLE:
            lines += ["", textwrap.indent(_table_text(table), _INDENT)]
    return "\n".join(lines)


def _table_text(table: Table) -> str:
    rows = [table.columns, *(tuple(map(show, row)) for row in table.rows)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join([table.title, *("  ".join(map(str.rjust, row, widths)) for row in rows)])
