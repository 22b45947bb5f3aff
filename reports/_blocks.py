"""The content of a report, free of any output format. Every string is plain text, never markup."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Badge:
    """A verdict or a severity."""

    word: str


@dataclass(frozen=True)
class Link:
    text: str
    target: str  # an anchor or a page of the same report; never made from a user's text


@dataclass(frozen=True)
class Alert:
    """Text that should catch the eye."""

    text: str


Inline = str | Badge | Link | Alert


@dataclass(frozen=True)
class Heading:
    level: int
    text: str
    anchor: str | None = None
    badge: Badge | None = None


@dataclass(frozen=True)
class Paragraph:
    text: str
    quiet: bool = False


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


@dataclass(frozen=True)
class VerdictCard:
    """A verdict with its reasons; by label, `leads` says what may mend it and `remarks` what qualifies it."""

    badge: Badge
    title: Link
    summary: str
    reasons: Sequence[Reason]
    remarks: Sequence[tuple[str, Sequence[str]]]
    leads: Sequence[tuple[str, Sequence[str]]] = ()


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


@dataclass(frozen=True)
class Figure:
    svg: str  # a whole SVG document
    title: str
    caption: str
    wide: bool = True  # two that are not wide fit side by side
    subject: str = ""  # pairs it with another set's figure whose title differs


@dataclass(frozen=True)
class Comparison:
    """Like figures of two sets, each under its label. One that a set does not have is None."""

    sides: Sequence[tuple[str, Figure | None]]

    @property
    def wide(self) -> bool:
        """Such figures go one above the other, as they could not be read at half their size."""
        return any(figure and figure.wide for _, figure in self.sides)


Block = Heading | Paragraph | Links | Facts | Reason | VerdictCard | Table | Figure | Comparison


@dataclass(frozen=True)
class Document:
    title: str
    blocks: Sequence[Block]
