"""Running the command line in this process."""

import json

from auditor.cli._main import run_command


def command(capsys, *words):
    """The exit status, standard output and standard error."""
    status = run_command([str(word) for word in words])
    captured = capsys.readouterr()
    return status, captured.out, captured.err


def document(capsys, *words, status=0):
    found, out, err = command(capsys, *words, "--json")
    assert found == status, err
    return json.loads(out)
