"""`gsemo-oracle vectors`."""

from pathlib import Path
from typing import Annotated

from typer import Option

from gsemo_oracle.cli import options
from gsemo_oracle.cli.output import print_json, print_text


def vectors(
    out: Annotated[Path, Option(metavar="DIR", help="The folder to write to.")] = Path("vectors"),
    json: options.Json = False,
) -> None:
    """Write test vectors for single iterations, and their JSON schema.

    \b
    Example: gsemo-oracle vectors --out vectors
    """
    from gsemo_oracle.vectors.build import write_vectors

    written = write_vectors(out)
    if json:
        print_json({"cases": written.cases, "files": list(map(str, written.files))})
    else:
        print_text(f"wrote {written.cases} cases: {', '.join(map(str, written.files))}")
