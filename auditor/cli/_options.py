"""Arguments and options that several commands share."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from auditor.checks._policy import Policy


class VerdictChoice(StrEnum):
    consistent = "consistent"
    doubtful = "doubtful"
    inconsistent = "inconsistent"


# readable=False: a file that cannot be read is refused by itself, and the others are still audited.
Paths = Annotated[
    list[Path], typer.Argument(metavar="PATH...", readable=False, help="Study files, or folders of them.")
]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON document.")]
Db = Annotated[
    str | None,
    typer.Option(
        "--db", metavar="URL", envvar="AUDITOR_DATABASE_URL", help="Database URL or file, if not auditor.db."
    ),
]
PolicyFile = Annotated[
    Path | None,
    typer.Option(
        "--policy",
        metavar="FILE",
        envvar="AUDITOR_POLICY",
        readable=False,
        help="Limits and severities to use; see `auditor policy`.",
    ),
]
Temperature = Annotated[
    float | None,
    typer.Option("--temperature", metavar="K", help="Use this temperature, in kelvin, for the set's own."),
]
Jobs = Annotated[
    int | None,
    typer.Option(
        "--jobs", metavar="N", min=1, help="Processes to use. By default, large inputs use all cores."
    ),
]
OnlyVerdict = Annotated[VerdictChoice | None, typer.Option("--verdict", help="Only sets with this verdict.")]


def policy_in_force(file: Path | None) -> "Policy":
    if file is None:
        from auditor.checks._policy import Policy

        return Policy()
    from auditor.formats._policy_file import load_policy

    return load_policy(file)
