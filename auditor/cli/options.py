"""Arguments and options that several commands share."""

import os
import sys
from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Sequence
from dataclasses import replace
from glob import glob
from pathlib import Path
from typing import Any

from auditor.checks.policy import Policy
from auditor.checks.result import SUPPORTS, USES, VERDICTS


def at_least_one(text: str) -> int:
    if not (text.isdecimal() and int(text) >= 1):
        raise ArgumentTypeError(f"'{text}' is not a whole number of 1 or more")
    return int(text)


def _answer(text: str) -> tuple[str, str]:
    key, sign, value = text.partition("=")
    if not (key.strip() and sign):
        raise ArgumentTypeError(f"'{text}' is not KEY=VALUE, as `auditor read` prints it")
    return key.strip(), value


_SHARED: dict[str, dict[str, Any]] = {
    "paths": {
        "metavar": "PATH",
        "nargs": "+",
        "type": Path,
        "help": "papers, study files, folders of them, or archives of ThermoML",
    },
    "study": {"metavar": "STUDY", "help": "its DOI, file or title, or the number that `show` gives it"},
    "--answer": {
        "metavar": "KEY=VALUE",
        "dest": "answers",
        "type": _answer,
        "action": "append",
        "default": [],
        "help": "settle a question about a paper, as `auditor read` shows; can be repeated",
    },
    "--json": {"action": "store_true", "help": "print one JSON document"},
    "--db": {"metavar": "URL", "help": "database URL or file (else AUDITOR_DATABASE_URL, else auditor.db)"},
    "--policy": {
        "metavar": "FILE",
        "dest": "policy_file",
        "help": "limits and severities to use (else AUDITOR_POLICY); see `auditor policy`",
    },
    "--temperature": {"metavar": "K", "type": float, "help": "in kelvin, in place of the set's own"},
    "--pressure": {
        "metavar": "KPA",
        "type": float,
        "help": "along the boiling range at this pressure in kPa, in place of the set's own conditions",
    },
    "--use": {"choices": USES, "help": "go by the verdict for this use; alone, only sets that are consistent for it"},
    "--jobs": {
        "metavar": "N",
        "type": at_least_one,
        "help": "processes to use (else all cores, if it pays)",
    },
    "--report": {"metavar": "DIR", "type": Path, "help": "write DIR/index.html, with figures"},
    "--refit": {"action": "store_true", "help": "also re-fit the sets that do not pass"},
    "--miscibility": {"metavar": "FILE", "help": "a table of which pairs mix, for studies that do not say"},
    "--verdict": {"choices": VERDICTS, "help": "only sets with this verdict"},
    "--support": {"choices": SUPPORTS, "help": "only sets whose verdict rests on this"},
    "--no-literature": {
        "dest": "literature",
        "action": "store_false",
        "help": "judge by the study alone: no published facts, added evidence or prediction",
    },
}
_VARIABLES = {"--db": "AUDITOR_DATABASE_URL", "--policy": "AUDITOR_POLICY"}


def add_shared(parser: ArgumentParser, *names: str) -> None:
    for name in names:
        default: dict[str, Any] = {"default": os.environ.get(_VARIABLES[name])} if name in _VARIABLES else {}
        parser.add_argument(name, **(_SHARED[name] | default))


def with_wildcards_expanded(paths: Sequence[Path]) -> list[Path]:
    """The shells of Windows leave *.toml to the program."""
    if sys.platform != "win32":
        return list(paths)
    matches = ([path] if path.exists() else sorted(glob(str(path))) or [path] for path in paths)  # noqa: PTH207
    return [Path(match) for each in matches for match in each]


def policy_in_force(file: str | None, literature: bool = True) -> Policy:
    if not literature:
        return replace(policy_in_force(file), literature=False)
    if not file:
        return Policy()
    from auditor.formats.policy_file import load_policy  # slow to import

    return load_policy(file)
