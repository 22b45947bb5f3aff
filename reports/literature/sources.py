"""Numbered references to the sources of facts."""

import re
from collections.abc import Iterable, Sequence
from itertools import groupby
from urllib.parse import quote

from reports.blocks import Cited, Link

STANDINGS = {"firm": "firm", "single": "one source", "predicted": "prediction", "conflict": "papers disagree"}
STANDING_NOTE = "A fact is firm if two papers agree, or one paper and the prediction do, or a curator states it."
_LONGEST_RUN = 3  # more numbers in a row are given as a range
_DOI = re.compile(r"10\.\d{4,9}/[!-~]+")


class References:
    """Numbers follow the order of first mention."""

    def __init__(self) -> None:
        self._numbers: dict[str, int] = {}

    def cite(self, sources: Sequence[str], dissenting: Sequence[str] = ()) -> Cited:
        marks = self._marks(sources)
        return Cited([*marks, "against:", *self._marks(dissenting)] if dissenting else marks)

    def in_full(self) -> list[Cited]:
        parts = [_linked(f"[{k}]\u00a0{source}", source) for source, k in self._numbers.items()]
        return [Cited(["Sources:", *parts])] if parts else []

    def _marks(self, sources: Iterable[str]) -> list[str | Link]:
        numbered = sorted((self._numbers.setdefault(source, len(self._numbers) + 1), source) for source in sources)
        marks: list[str | Link] = []
        for _, alike in groupby(enumerate(numbered), lambda each: each[1][0] - each[0]):
            run = [each for _, each in alike]
            if len(run) > _LONGEST_RUN:
                marks.append(f"[{run[0][0]}\N{EN DASH}{run[-1][0]}]")
            else:
                marks += [_linked(f"[{k}]", source) for k, source in run]
        return marks


def _linked(text: str, source: str) -> str | Link:
    """A curator's source may be the name of a file, and only a DOI leads anywhere."""
    return Link(text, f"https://doi.org/{quote(source)}") if _DOI.fullmatch(source) else text
