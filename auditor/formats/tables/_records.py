"""A sheet whose columns are named fields: pairs, components, miscibility."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from difflib import get_close_matches

from auditor.errors import InputError
from auditor.formats.tables.headers import UnclearTitle, heading_of
from auditor.formats.tables.numbers import Cell, Numbers
from auditor.formats.tables.sheets import Row, Sheet

_UNIT = re.compile(
    r"(.+?) ?(?:[(\[/,_]|\bin\b) ?(k|k?j ?/ ?mol|k?cal ?/ ?mol|k?j mol\^?-1|k?cal mol\^?-1)[)\]]?", re.IGNORECASE
)
_BARE_UNIT = re.compile(
    r"[(\[/]? ?(k|°? ?c|k?(?:j|cal) ?(?:/ ?mol|mol\^?-1)|cm3/mol|g/mol|[km]?pa|bar|atm|mmhg"
    r"|[-\u2013\u2014]) ?[)\]]?",
    re.IGNORECASE,
)
_HEADER_WITHIN = 30
NOTE_TITLES = "note notes remark remarks comment comments source reference citation"


def squashed(text: str) -> str:
    """For comparing names whatever their case, spaces and punctuation."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", text).casefold())


@dataclass(frozen=True)
class Title:
    column: int
    word: str  # as it stood, squashed and without its unit
    unit: str | None = None
    offset: Decimal = Decimal(0)
    further: tuple[int, ...] = ()  # more columns of notes
    factor: Decimal = Decimal(1)


@dataclass(frozen=True)
class Record:
    sheet: Sheet
    row: Row
    titles: Mapping[str, Title]
    numbers: Numbers

    def text(self, field: str) -> str:
        if (title := self.titles.get(field)) is None:
            return ""
        return "; ".join(filter(None, map(self.row.text, (title.column, *title.further))))

    def number(self, field: str, cell: Cell | None = None) -> float | None:
        """None where the cell is empty. `cell` stands in for a part of it."""
        if not self.text(field):
            return None
        try:
            title = self.titles[field]
            printed = self.numbers.read(self.row.cells[title.column] if cell is None else cell)
            return float(printed * title.factor + title.offset)
        except ValueError as error:
            raise self.refusal(f"{field}: {error}", "Give a plain number, with a decimal point.") from None

    def refusal(self, message: str, mend: str) -> InputError:
        return self.sheet.refusal(message, mend, self.row)


def _holds_units(row: Row) -> bool:
    cells = [row.text(k) for k in range(len(row.cells)) if row.text(k)]
    return all(map(_BARE_UNIT.fullmatch, cells))


def _with_units(header: Row, units: Row) -> Row:
    """A row of units under the titles, as part of them."""
    found = (_BARE_UNIT.fullmatch(units.text(k)) for k in range(len(header.cells)))
    given = [match[1] if match and len(match[1].strip("-\u2013\u2014")) else "" for match in found]
    titles = (header.text(k) for k in range(len(header.cells)))
    return Row(
        header.line,
        [
            title if squashed(title).endswith(squashed(unit)) else f"{title} ({unit})"
            for title, unit in zip(titles, given, strict=True)
        ],
    )


class Fields:
    """`spellings` gives, for each field, its other titles, squashed. `required` tell the header from a title."""

    def __init__(self, spellings: Mapping[str, str], required: tuple[str, ...]) -> None:
        self.spellings, self.required = spellings, required
        self._field_of = {
            word: field for field, words in spellings.items() for word in (squashed(field), *words.split())
        }

    def header_of(self, sheet: Sheet) -> Row | None:
        for row in sheet.rows[:_HEADER_WITHIN]:
            if {self._field(row.text(k), k)[0] for k in range(len(row.cells))} >= set(self.required):
                return row
        return None

    def records(self, sheet: Sheet) -> Iterator[Record]:
        header = self.header_of(sheet)
        if header is None:
            raise sheet.refusal("The header was not found.", f"It needs the columns {', '.join(self.required)}.")
        titles: dict[str, Title] = {}
        body = [row for row in sheet.rows if row.line > header.line and row.cells != header.cells]
        if body and _holds_units(body[0]):
            header = _with_units(header, body.pop(0))
        while body and body[-1].filled == 1 < len(self.required):  # a note under the table
            body.pop()
        for k in range(len(header.cells)):
            field, title = self._field(header.text(k), k)
            if field is not None and "%" in header.text(k):
                raise sheet.refusal(
                    f'The column "{header.text(k)}" cannot be in per cent.', "Give the plain value.", header
                )
            if field == "note" and field in titles:
                titles[field] = replace(titles[field], further=(*titles[field].further, k))
                continue
            if field in titles:
                raise sheet.refusal(f"Two columns give {field}.", "Keep one.", header)
            if field is not None:
                titles[field] = title
            elif header.text(k) or any(row.text(k) for row in body):
                nearest = get_close_matches(header.text(k).lower(), list(self.spellings), 1, 0.0)[0]
                mend = f'The nearest known one is "{nearest}". A temperature or pressure needs its unit, as in "T/K".'
                raise sheet.refusal(f'The column "{header.text(k)}" is not known.', mend, header)
        worded = (title for field, title in titles.items() if field in ("i", "j", "id", "name", "note"))
        texts = {column for title in worded for column in (title.column, *title.further)}
        numbers = Numbers(cell for row in body for k, cell in enumerate(row.cells) if k not in texts)
        return (Record(sheet, row, titles, numbers) for row in body)

    def _field(self, text: str, column: int) -> tuple[str | None, Title]:
        if (word := squashed(text)) in self._field_of:
            return self._field_of[word], Title(column, word)
        if (match := _UNIT.fullmatch(text)) and self._field_of.get(squashed(match[1])) in ("ij", "ji"):
            return self._field_of[squashed(match[1])], Title(column, squashed(match[1]), match[2])
        if "note" in self.spellings and word.rstrip("0123456789") in NOTE_TITLES.split():
            return "note", Title(column, word)
        try:
            heading = heading_of(text)
        except UnclearTitle:
            heading = None
        if heading and heading.name == "T_K" and "temperature_K" in self.spellings:
            return "temperature_K", Title(column, word, offset=heading.offset)
        if heading and heading.name == "P_kPa" and "pressure_kPa" in self.spellings:
            return "pressure_kPa", Title(column, word, factor=heading.factor)
        return None, Title(column, word)
