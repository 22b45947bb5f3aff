"""Putting the tables that a study's datasets name into the document, as rows."""

import os
from dataclasses import dataclass, replace
from pathlib import Path, PureWindowsPath
from typing import Any

from auditor.formats._table import read_table
from auditor.formats._text import refusal
from auditor.study._columns import COLUMN_NAME
from auditor.study._errors import InputError, Problem
from auditor.study._faults import Faults, KeyedProblem
from auditor.study._wording import listed, printable


@dataclass(frozen=True)
class Origins:
    """For each dataset that came from a table, by position: the table's name and the line of each row."""

    tables: dict[int, tuple[str, list[int]]]

    def point_into_table(self, problem: Problem) -> Problem:
        if isinstance(problem, KeyedProblem):
            match problem.path:
                case ("datasets", int(position), "rows", int(row), *_) if position in self.tables:
                    name, lines = self.tables[position]
                    place = f"{problem.place} ({name}, line {lines[row]})"
                    return replace(problem, place=place, path=("datasets", position, "file"))
        return problem


def read_in_tables(document: dict[str, Any], folder: Path, file: str) -> Origins:
    """Replaces each dataset's `file` with `rows`, in place. What is misshapen is left to the schema."""
    faults, tables = Faults(document, file), {}
    datasets = document.get("datasets")
    for position, dataset in enumerate(datasets if isinstance(datasets, list) else ()):
        if isinstance(dataset, dict) and isinstance(dataset.get("file"), str) and dataset.get("rows") is None:
            name = printable(dataset["file"])
            try:
                tables[position] = name, _read_in(dataset, folder, name)
            except InputError as error:
                problem = error.problems[0]
                where = f"{name}, line {problem.line}" if problem.line else name
                faults.add(("datasets", position, "file"), f"{where}: {problem.message}", problem.mend)
    faults.raise_if_any()
    return Origins(tables)


def _read_in(dataset: dict[str, Any], folder: Path, name: str) -> list[int]:
    table = read_table(_beside(folder, dataset["file"], name), name)
    header, columns = table.header, dataset.get("columns")
    if columns is None:
        if header is None:
            raise refusal(name, "The table has no header.", "Add one, or give the dataset its columns.")
        dataset["columns"] = header
    elif header and isinstance(columns, list) and _disagree(header, columns):
        message = f"Its header, {listed(header)}, contradicts the dataset's columns."
        raise refusal(name, message, "Make them agree, or remove columns.")
    del dataset["file"]
    dataset["rows"] = table.rows
    return table.lines


def _disagree(header: list[str], columns: list[Any]) -> bool:
    """`columns` overrides a header in the authors' own words, but not one that names another column."""
    return any(title != column and COLUMN_NAME.fullmatch(title) for title, column in zip(header, columns, strict=False))


def _beside(folder: Path, relative: str, name: str) -> Path:
    path = folder / relative.replace("\\", "/")
    try:
        inside = Path(os.path.realpath(path)).is_relative_to(os.path.realpath(folder))
    except ValueError:  # a NUL or half a character in the name
        inside = False
    if PureWindowsPath(relative).anchor or not inside:
        mend = "Put the table beside the study, or in a folder below it, and give its path from there."
        raise refusal(name, "The table must lie in the study's folder.", mend)
    if not os.path.isfile(path):  # noqa: PTH113 - unlike Path.is_file, this never raises
        raise refusal(name, "There is no such file beside the study.", "Check its name.")
    return path
