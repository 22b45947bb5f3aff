"""The content of a report, free of any output format. Every string is plain text, never markup."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, fields, is_dataclass, replace
from typing import Any

from reports.typography import printable, unbroken


@dataclass(frozen=True)
class Badge:
    """A verdict or a severity."""

    word: str
    is_weak: bool = False  # consistent, but with no measurement
    remark: str = ""


@dataclass(frozen=True)
class Link:
    text: str
    target: str  # an anchor, a page or a DOI's address; a user's text gets into it only quoted


@dataclass(frozen=True)
class Alert:
    """Text that should catch the eye."""

    text: str


@dataclass(frozen=True)
class Tally:
    """The verdicts of one or more sets, worst first, each with its count."""

    counts: Sequence[tuple[Badge, int]]
    target: str | None = None  # the worst set's page


@dataclass(frozen=True)
class Cited:
    """Words and links in a row: in a cell, or as small print of its own."""

    parts: Sequence[str | Link]


Inline = str | Badge | Link | Alert | Tally | Cited


@dataclass(frozen=True)
class Heading:
    level: int
    text: str
    anchor: str | None = None
    badge: Badge | None = None
    new_page: bool = False


@dataclass(frozen=True)
class Paragraph:
    text: str
    quiet: bool = False


@dataclass(frozen=True)
class Passage:
    """Text to be copied whole."""

    label: str
    text: str


@dataclass(frozen=True)
class Remarks:
    label: str
    sentences: Sequence[str]


@dataclass(frozen=True)
class Links:
    links: Sequence[Link]


@dataclass(frozen=True)
class Facts:
    items: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class Reason:
    badge: Badge
    text: str
    evidence: Facts | None = None
    lead: str = ""  # the gist, in bold before the text


@dataclass(frozen=True)
class VerdictCard:
    """A verdict with its reasons; `leads` says what may mend it."""

    badge: Badge
    title: Link
    summary: str
    reasons: Sequence[Reason]
    leads: Sequence[Remarks]
    good_for: str = ""
    uses: "Table | None" = None


@dataclass(frozen=True)
class Column:
    title: str
    numeric: bool = False
    group: str = ""  # a title shared with its neighbours
    prose: bool = False  # it holds sentences, and gets about half of the width


@dataclass(frozen=True)
class Table:
    """A row whose first cell is empty continues the row above."""

    caption: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Inline]]
    note: str = ""
    dense: bool = False  # its rows are set close, to fit a page


@dataclass(frozen=True)
class Listing:
    """A table that may be long. On screen it sorts, filters and turns pages; in print it is cut short."""

    table: Table
    choices: Sequence[int] = ()  # the columns that get a menu of their values


@dataclass(frozen=True)
class Figure:
    svg: str  # a whole SVG document
    title: str
    caption: str
    wide: bool = True  # two that are not wide fit side by side
    subject: str = ""  # pairs it with another set's figure whose title differs
    only_for: tuple[str, ...] = ()  # the codes of the findings that it is drawn to show, if it shows no others


@dataclass(frozen=True)
class Comparison:
    """Like figures of two sets, each under its label. One that a set does not have is None."""

    sides: Sequence[tuple[str, Figure | None]]

    @property
    def wide(self) -> bool:
        """Such figures go one above the other, as they could not be read at half their size."""
        return any(figure and figure.wide for _, figure in self.sides)


Block = (
    Heading
    | Paragraph
    | Passage
    | Remarks
    | Links
    | Cited
    | Facts
    | Reason
    | VerdictCard
    | Table
    | Listing
    | Figure
    | Comparison
)


@dataclass(frozen=True)
class Document:
    title: str
    blocks: Sequence[Block]
    first_page: int = 0  # so many blocks are printed on a page of their own, smaller if need be


def figures_in(blocks: Iterable[Block]) -> Iterator[Figure]:
    """In the order in which they are numbered. One of two compared says whose it is."""
    for block in blocks:
        if isinstance(block, Figure):
            yield block
        elif isinstance(block, Comparison):
            yield from (replace(one, title=f"{side}: {one.title}") for side, one in block.sides if one)


def as_data(value: object) -> Any:
    """For JSON. Each block is a table of its fields, with the name of its class under `kind`."""
    if is_dataclass(value):
        return {"kind": type(value).__name__} | {
            field.name: as_data(getattr(value, field.name)) for field in fields(value)
        }
    if isinstance(value, list | tuple):
        return [as_data(item) for item in value]
    return printable(unbroken(value)) if isinstance(value, str) else value
