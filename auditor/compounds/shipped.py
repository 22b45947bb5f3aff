"""The tables that ship in the package: sorted lines of text, packed, with no date or path in them."""

import lzma
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from pathlib import Path


def read_lines(path: Path) -> list[str]:
    """Without the heading."""
    return [line for line in lzma.decompress(path.read_bytes()).decode().split("\n") if line and line[0] != "#"]


def fields_under(key: str, lines: Sequence[str]) -> list[str]:
    """Of the line that begins with this key, the key first; empty if there is none."""
    position = bisect_left(lines, f"{key}\t")
    fields = lines[position].split("\t") if position < len(lines) else []
    return fields if fields[:1] == [key] else []


def packed(heading: Iterable[str], lines: Iterable[str]) -> bytes:
    text = "".join([*(f"# {line}\n" for line in heading), *(f"{line}\n" for line in sorted(lines))])
    return lzma.compress(text.encode(), preset=6)
