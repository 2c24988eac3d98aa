"""Which column of a table of runtimes means what."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from gsemo_oracle.formats.numbers import is_number, require_decimal
from gsemo_oracle.formats.tables import Row, Table
from gsemo_reference.errors import require

_EVALUATIONS = {
    *("evaluations", "evals", "fitnessevaluations", "functionevaluations", "fes", "nfe", "nfev"),
    *("numevaluations", "nevals", "numevals", "fevals"),
}
_RUNTIMES = {"runtime", "runtimes", "optimizationtime", "optimisationtime", "hittingtime", "t"}
_SIZES = {"n", "dimension", "dim", "size", "problemsize", "bits"}
_LABELS = {"", "run", "runid", "seed", "index", "unnamed0", "id", "trial", "rep", "repetition"}
_FINISHED = {"success", "successful", "solved", "finished", "covered", "done", "frontcovered"}
_CUT = {"censored", "timeout", "timedout", "cutoff"}
_SETTINGS = {"algorithm", "algo", "alg", "method", "problem", "variant", "function"}
_PARAMETERS = {"lambda", "λ", "k", "c"}


@dataclass(frozen=True)
class Layout:
    """What a user says of a file, where the file itself leaves a doubt."""

    column: str | None = None
    """Of the runtimes, or of the strings of a log: a name, or a number from 1."""
    n_column: str | None = None
    where: Mapping[str, str] = field(default_factory=dict)
    """Keep the rows that have these values in these columns."""
    delimiter: str | None = None
    decimal: str | None = None

    def __post_init__(self) -> None:
        require_decimal(self.decimal)


@dataclass(frozen=True)
class Columns:
    """Counted from 0."""

    runtime: int
    size: int | None
    flag: int | None
    flag_means_cut: bool
    wanted: Mapping[int, str]

    def select(self, table: Table, rows: list[Row]) -> list[Row]:
        """The rows that `--where` keeps. They have to be of one algorithm."""
        for column, value in self.wanted.items():
            rows = [row for row in rows if row[1][column].casefold() == value.casefold()]
            require(bool(rows), f"no row has {value!r} in column {table.label(column)}")
        for column in table.find(_SETTINGS | _PARAMETERS):
            # A parameter may follow n.
            by_size = self.size if column in table.find(_PARAMETERS) else None
            seen: dict[str, str] = {}
            for _, cells in rows:
                value = cells[column].casefold()
                other = seen.setdefault("" if by_size is None else cells[by_size], value)
                require(
                    other == value,
                    f"column {table.label(column)} of {table.file.path} holds both {other[:40]!r} "
                    f"and {value[:40]!r}; choose with --where COLUMN=VALUE",
                )
        return rows


def choose_columns(table: Table, layout: Layout) -> Columns:
    """By the options, by the usual names, or as the only column that is left."""
    sizes = [table.column(layout.n_column)] if layout.n_column else table.find(_SIZES)
    path = table.file.path
    require(len(sizes) <= 1, f"which of {table.listing(sizes)} in {path} is n? Give --n-column")
    require(
        not table.find({"mean", "avg", "average"}) or bool(table.find(_EVALUATIONS | _RUNTIMES)),
        f"{path} holds means, and not runs; judge a row with --mean, --sd, --runs and -n",
    )
    flags = table.find(_FINISHED | _CUT)
    if layout.column:
        runtimes = [table.column(layout.column)]
    else:
        taken = {*sizes, *flags, *table.find(_LABELS | _SETTINGS | _PARAMETERS)}
        others = [
            column
            for column in range(table.width)
            if column not in taken
            and any(is_number("".join(cells[column : column + 1])) for _, cells in table.sample)
            and not (table.width > 1 and table.counts_rows(column))
        ]
        runtimes = table.find(_EVALUATIONS) or table.find(_RUNTIMES) or others
    require(
        len(runtimes) == 1,
        f"which column of {path} holds the runtimes: {table.listing(runtimes)}? Give --column, "
        "and --n-column if one of them holds n",
    )
    require(len(flags) <= 1, f"both {table.listing(flags)} in {path} mark cut-off runs; remove one")
    flag = next(iter(flags), None)
    wanted = {table.column(name): value for name, value in layout.where.items()}
    return Columns(runtimes[0], next(iter(sizes), None), flag, flag in table.find(_CUT), wanted)
