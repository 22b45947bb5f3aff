"""`auditor schema`."""

import json

from auditor.cli._run import running
from auditor.cli._terminal import say


def schema() -> None:
    """Print the JSON Schema of a study file."""
    with running():
        from auditor.formats._study_file import json_schema

        say(json.dumps(json_schema(), indent=2))
