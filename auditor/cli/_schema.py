"""`auditor schema`."""

import json
from argparse import ArgumentParser

from auditor.cli._run import Run
from auditor.cli._terminal import say
from auditor.formats._study_file import json_schema


def declare(parser: ArgumentParser) -> None:
    """It takes no arguments."""


def execute(run: Run) -> None:
    say(json.dumps(json_schema(), indent=2))
