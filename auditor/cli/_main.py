"""The `auditor` command.

Each command imports the layers below only when it runs, so that `--help` and `list` answer at once.
"""

import io
import os
import sys
from typing import Annotated

import typer

from auditor._version import __version__
from auditor.cli._audit import audit
from auditor.cli._examples import examples
from auditor.cli._import import import_
from auditor.cli._list import list_
from auditor.cli._policy import policy
from auditor.cli._recheck import recheck
from auditor.cli._report import report
from auditor.cli._schema import schema
from auditor.cli._show import show
from auditor.cli._stability import stability

# The matrices are tiny and the cores are used by processes. Children inherit these.
_THREAD_LIMITS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
    epilog="To try it: auditor examples my-studies, then auditor audit my-studies --report report",
)
for command in (audit, import_, recheck, list_, show, report, stability, examples, policy, schema):
    app.command(command.__name__.rstrip("_"))(command)


def _print_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"auditor {__version__}")
        raise typer.Exit


@app.callback()
def _overview(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Tells whether published activity-coefficient parameters can be trusted.

    Exit status: 0 when the work was done, whatever the verdicts; 1 when --fail-on is met; 2 when an input
    was refused; 3 for a fault of auditor or of the database.
    """


def main() -> None:
    for variable in _THREAD_LIMITS:
        os.environ.setdefault(variable, "1")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a console may lack the letters of a name
    # Typer expands *.toml on Windows, but only in arguments that it reads for itself.
    sys.argv[1:] = command_first(sys.argv[1:])
    app(prog_name="auditor")


def command_first(words: list[str]) -> list[str]:
    """Lets --db and --policy stand before the command as well as after it."""
    start = 0
    while start < len(words) and words[start].partition("=")[0] in ("--db", "--policy"):
        start += 1 if "=" in words[start] else 2
    return words[start : start + 1] + words[:start] + words[start + 1 :]
