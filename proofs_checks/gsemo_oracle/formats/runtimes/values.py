"""A column as numbers, under the one decimal mark that suits all of its cells."""

from collections.abc import Sequence

from gsemo_oracle.formats.numbers import number
from gsemo_oracle.formats.runtimes.frame import Frame
from gsemo_oracle.formats.runtimes.request import Request
from gsemo_reference import InputError

MAX_RUNTIME = 1e18


def numbers_of(
    frame: Frame, column: int, texts: Sequence[str | None], request: Request, whole: bool = True
) -> list[float | None]:
    """`texts` are the cells without their marks, and None where no number is expected."""
    distinct = [text for text in dict.fromkeys(texts) if text is not None]
    readings: dict[str, dict[str | None, float | None]] = {}
    complaints = []
    for mark in request.decimal or ".,":
        values = {text: number(text, mark) for text in distinct}
        if wrong := [text for text, value in values.items() if not _suits(value, whole)]:
            complaints.append((len(wrong), texts.index(wrong[0])))
        else:
            readings[mark] = dict([(None, None), *values.items()])
    if not readings:
        row = min(complaints)[1]
        is_mean = whole and any((number(texts[row] or "", mark) or 0) % 1 for mark in ".,")
        raise InputError(
            f"{frame.columns[column][row][:40]!r} in column {frame.title(column)!r}, "
            f"{frame.at(row)}, is not a {'whole number of at least 1' if whole else 'number'}"
            + "; if the column holds means, give --runs with the number of runs in each"
            * is_mean
        )
    chosen = next(iter(readings.values()))
    if not request.decimal and _is_doubtful(readings, distinct, frame, whole):
        example = next(text for text in distinct if number(text, ".") != number(text, ","))
        raise InputError(
            f"{example!r} in {frame.name} has decimals or a mark between thousands; "
            "give --decimal . or --decimal ,"
        )
    return [chosen[text] for text in texts]


def _suits(value: float | None, whole: bool) -> bool:
    if value is None:
        return False
    return 1 <= value < MAX_RUNTIME and value % 1 == 0 if whole else 0 <= value < MAX_RUNTIME**2


def _is_doubtful(
    readings: dict[str, dict[str | None, float | None]],
    texts: list[str],
    frame: Frame,
    whole: bool,
) -> bool:
    """Points between thousands are usual beside semicolons. Elsewhere they may be decimals."""
    beside_semicolons = frame.sources[0].delimiter == ";"
    if list(readings) == [","]:
        is_other = all(number(text, ".") is not None for text in texts)
        return is_other and not beside_semicolons
    if len(readings) < 2 or readings["."] == readings[","]:
        return False
    has_comma = any("," in text for text in texts)
    return whole or beside_semicolons or (has_comma and frame.sources[0].delimiter != "&")
