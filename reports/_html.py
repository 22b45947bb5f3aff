"""A document as one HTML page that needs no script and no other file."""

import re
from collections.abc import Sequence
from functools import cache
from itertools import groupby

from jinja2 import Environment, PackageLoader, StrictUndefined, Template
from markupsafe import Markup

from reports._blocks import Column, Document
from reports._words import printable, unbroken

GENERATOR = '<meta name="generator" content="auditor report">'

# Matplotlib escapes "<" and ">" in text, so these patterns meet its own markup only.
_TAG = re.compile(r"<[^>]+>")
_REFERENCE = re.compile(r'( id="|url\(#|href="#)')
_UNWANTED = re.compile(r'<style.*?</style>|(?<=<g) id="[^"]*"', re.DOTALL)


def as_html(document: Document) -> str:
    return printable(_template().render(document=document, generator=Markup(GENERATOR)))


def _typeset(value: object) -> object:
    """Plain text only: markup has been through here already, or is a figure."""
    return unbroken(value) if type(value) is str else value


def _inline(svg: str, number: int) -> Markup:
    """Figures on one page share its ids and its style sheet, so each keeps to names of its own."""
    bare = _UNWANTED.sub("", svg)
    return Markup(_TAG.sub(lambda tag: _REFERENCE.sub(rf"\1f{number}-", tag[0]), bare))


def _column_groups(columns: Sequence[Column]) -> list[tuple[str, int]]:
    groups = [(title, len(list(run))) for title, run in groupby(column.group for column in columns)]
    return groups if any(title for title, _ in groups) else []


@cache
def _template() -> Template:
    environment = Environment(
        loader=PackageLoader("reports"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
        finalize=_typeset,
    )
    environment.filters.update(inline=_inline, column_groups=_column_groups, kind=lambda it: type(it).__name__)
    return environment.get_template("page.html")
