"""The commands put together, and the one place where errors become exit codes."""

import os
import signal
import sys
from typing import Annotated, NoReturn

import typer

from gsemo_oracle.cli import audit, check, exact, files, run, simulate, vectors
from gsemo_oracle.cli.output import print_error
from gsemo_reference import InputError

BAD_INPUT = 2
INTERRUPTED = 130

app = typer.Typer(
    help='The paper "The (1+(λ,λ)) Global SEMO Algorithm" as code: run it, audit its claims, '
    "and check your own implementation against it.",
    epilog="Example: gsemo-oracle check mine.py:optimize --algorithm ll-gsemo --lambda 4",
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
for command in (
    check.check,
    files.check_log,
    files.check_runtimes,
    vectors.vectors,
    audit.audit,
    run.run,
    simulate.simulate,
):
    app.command()(command)
app.add_typer(exact.app, name="exact")


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"gsemo-oracle {version('gsemo-oracle')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Show the version and exit.")
    ] = False,
) -> None:
    pass


def main() -> NoReturn:
    """Run the command in `sys.argv`, and exit with its code."""
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")  # Not every terminal has λ.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    sys.exit(invoke(sys.argv[1:]))


def invoke(arguments: list[str]) -> int:
    """Run one command, and give its exit code."""
    as_json = "--json" in arguments
    try:
        code = app(arguments or ["--help"], prog_name="gsemo-oracle", standalone_mode=False)
        sys.stdout.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 128 + signal.SIGPIPE
    except (InputError, OSError) as error:
        print_error(str(error), as_json)
        return BAD_INPUT
    except (KeyboardInterrupt, typer.Abort):
        code = INTERRUPTED
    except Exception as error:
        # typer's usage errors have no public base class that all of its versions share.
        if not hasattr(error, "format_message"):
            raise
        print_error(f"{error.format_message().rstrip('.')} (see --help)", as_json)
        return BAD_INPUT
    if code == INTERRUPTED:
        print_error("interrupted", as_json)
    return code or 0
