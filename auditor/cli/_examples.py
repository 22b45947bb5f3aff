"""`auditor examples`."""

from pathlib import Path
from typing import Annotated

import typer

from auditor.cli._run import refusal, running, writing_to
from auditor.cli._terminal import counted, plain, say


def examples(
    directory: Annotated[Path, typer.Argument(metavar="DIR", help="The folder to copy them into.")],
) -> None:
    """Copy the example studies into a folder."""
    with running() as run:
        shipped = _shipped_folder()
        copied = 0
        for example in sorted(path for path in shipped.rglob("*") if path.is_file()):
            copy, content = directory / example.relative_to(shipped), example.read_bytes()
            with writing_to(directory):
                if copy.exists() and copy.read_bytes() != content:
                    mend = "Remove it, or name another folder."
                    run.refuse(refusal(str(copy), "This differs from the example, and was kept.", mend))
                    continue
                copy.parent.mkdir(parents=True, exist_ok=True)
                copy.write_bytes(content)
            copied += 1
        folder = plain(str(directory))
        say(f"Copied {counted(copied, 'file')} to {folder}. Next:")
        say("  auditor audit " + (f'"{folder}"' if " " in folder else folder) + " --report report")


def _shipped_folder() -> Path:
    """Inside the package in a wheel, and beside it in a checkout."""
    package = Path(__file__).parents[1]
    return package / "examples" if (package / "examples").is_dir() else package.parent / "examples"
