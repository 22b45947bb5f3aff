"""Changing a paper's answers, from the page's form or from the API."""

import re
from collections.abc import Iterator, Mapping

from auditor.errors import InputError, Problem
from auditor.formats.grid import Grid
from auditor.formats.papers.corrections import key_of
from auditor.formats.papers.reading import PaperReading
from auditor.formats.printed.questions import Answers, Question
from auditor.quoting import listed, printable, quoted
from auditor.web.paper.words import HOLDS, levelled_titles
from reports import typography

Changes = Mapping[str, str | None]  # None takes an answer back

# A question and a control of its table may have one key, so the question's fields have these before it.
ASKED, OTHER = "ask.", "other."
UNDO = "undo"
_LONGEST_TABLE, _LONGEST_ANSWER = 200_000, 5_000
_OF_TABLE = re.compile(r"(t\d+\.)(.+)")
# What was said of the old cells or columns would land on others.
_OUTDATES = {"text": ("cell.", "column.", "checked"), "holds": ("column.",)}


def shown_values(reading: PaperReading, answers: Answers) -> dict[str, str]:
    """What each field of the page holds at first."""
    values = {}
    for question in (*reading.questions, *reading.answered):
        values[ASKED + question.key] = given = answers.get(question.key, "")
        if question.choices and _takes_text(question):
            values[OTHER + question.key] = "" if any(each.value == given for each in question.choices) else given
    for n, table in enumerate(reading.tables):
        own = {"caption": table.grid.caption, "holds": answers.get(key_of(n, "holds"), table.holds or "")}
        own |= {key: answers.get(key_of(n, key), "") for key in ("text", "checked")}
        own |= {"text": _as_text(table.grid)} if table.grid.rows else {}
        own |= {f"column.{c}": answers.get(key_of(n, f"column.{c}"), each) for c, each in enumerate(table.meanings)}
        own |= {f"cell.{r}.{c}": cell for r, row in enumerate(table.grid.rows) for c, cell in enumerate(row.cells)}
        values |= {key_of(n, key): value for key, value in own.items()}
    return values


def changes_in(typed: Mapping[str, str], reading: PaperReading, answers: Answers) -> Changes:
    """A browser without scripts sends every field, and only those that differ from the page are answers."""
    shown = shown_values(reading, answers)
    changes: dict[str, str | None] = {}
    for name in sorted(typed.keys() & shown.keys(), key=lambda n: (n.startswith(OTHER), n.startswith(ASKED), n)):
        value = typed[name].replace("\r\n", "\n")
        is_table = name.endswith(".text")
        if _as_in_a_field(value, is_table) != _as_in_a_field(shown[name], is_table):
            key = name.partition(".")[2] if name.startswith((ASKED, OTHER)) else name
            if value.strip() or (key == name and (".cell." in key or key.endswith(".caption"))):
                changes[key] = value
            else:
                changes.setdefault(key, None)
    undone = tuple(key_of(n, "") for n in range(len(reading.tables)) if typed.get(key_of(n, UNDO)))
    return {key: None for key in answers if key.startswith(undone)} | changes


def changed(answers: Answers, changes: Changes) -> dict[str, str]:
    outdated = tuple(
        match[1] + start
        for key, value in changes.items()
        if value != answers.get(key) and (match := _OF_TABLE.fullmatch(key))
        for start in _OUTDATES.get(match[2], ())
    )
    kept = {key: value for key, value in answers.items() if not key.startswith(outdated)}
    return {key: value for key, value in {**kept, **changes}.items() if value is not None}


def check_lengths(changes: Changes) -> None:
    for key, value in changes.items():
        most = _LONGEST_TABLE if key.endswith(".text") else _LONGEST_ANSWER
        if len(value or "") > most:
            problem = Problem(printable(key), "It is too long.", f"Shorten it to {most:,} characters.")
            raise InputError("The answers", [problem])


def check_fit(changes: Changes, *readings: PaperReading) -> None:
    """An answer that nothing reads would look as if it had been taken. `readings` are those before and after it."""
    allowed: dict[str, list[str] | None] = {}
    for key, choices in (each for reading in readings for each in _open_to_answers(reading)):
        earlier = allowed.get(key, [])
        allowed[key] = None if earlier is None or choices is None else [*dict.fromkeys([*earlier, *choices])]
    problems = []
    for key, value in changes.items():
        if value is not None and key not in allowed:
            problems.append(Problem(printable(key), "Nothing has this key.", "Give that of a question or a cell."))
        elif value is not None and (choices := allowed[key]) is not None and value not in choices:
            problems.append(Problem(printable(key), f"{quoted(value)} is not offered.", f"Use {listed(choices)}."))
    if problems:
        raise InputError("The answers", problems)


def _open_to_answers(reading: PaperReading) -> Iterator[tuple[str, list[str] | None]]:
    """Each key with its choices, or with None if any text will do."""
    for question in (*reading.questions, *reading.answered):
        if question.key:
            yield question.key, None if _takes_text(question) else [choice.value for choice in question.choices]
    for n, table in enumerate(reading.tables):
        cells = (f"cell.{r}.{c}" for r, row in enumerate(table.grid.rows) for c in range(len(row.cells)))
        yield from ((key_of(n, key), None) for key in ("caption", "text", *cells))
        yield from ((key_of(n, f"column.{c}"), table.offered) for c in range(len(table.meanings)))
        yield key_of(n, "holds"), list(HOLDS)
        yield key_of(n, "checked"), ["yes"]


def _takes_text(question: Question) -> bool:
    """Choices that are shown as they would be typed, such as names or values of alpha, are only the likeliest."""
    is_on_a_column = ".column." in question.key  # whose meanings are all offered
    return not question.choices or (all(each.value == each.label for each in question.choices) and not is_on_a_column)


def _as_text(grid: Grid) -> str:
    """As a spreadsheet would copy it."""
    titles = ("\t".join(level) for level in zip(*levelled_titles(grid), strict=True))
    rows = (row.cells[0] if row.is_heading else "\t".join(row.cells) for row in grid.rows)
    return "\n".join([*titles, *rows])


def _as_in_a_field(text: str, is_table: bool) -> str:
    """A page cannot show every character, and a field of one line drops its line breaks."""
    text = typography.printable(text)
    return text.strip("\r\n") if is_table else " ".join(text.replace("\r", "").replace("\n", "").split())
