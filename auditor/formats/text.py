"""Reading a user's file as text, however their editor saved it."""

# ruff: noqa: PTH110, PTH112 - unlike those of Path, the tests of os.path never raise

import codecs
import os
import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from auditor.errors import refusal
from auditor.formats.limits import FILE_BYTES

# UTF-32 comes first because its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def require_file(path: Path, file: str) -> None:
    if os.path.isdir(path):
        raise refusal(file, "This is a folder.", "Name a file in it, and check that you may open it.")
    if not os.path.exists(path):
        raise refusal(file, "There is no such file.", "Check the name and the folder.")


def read_bytes(path: Path, file: str) -> bytes:
    """`file` is the name to use in a refusal."""
    require_file(path, file)
    try:
        with path.open("rb") as stream:
            data = b"" if path.stat().st_size > FILE_BYTES else stream.read(path.stat().st_size or FILE_BYTES + 1)
            too_large = max(len(data), path.stat().st_size) > FILE_BYTES
    except OSError as error:
        message = f"The file cannot be read: {error.strerror}."
        raise refusal(file, message, "Check that you may open it and that no program locks it.") from None
    if too_large:
        raise refusal(file, f"The file is over {FILE_BYTES / 1e6:.0f} MB.", "Split it.")
    return data


def read_text(path: Path, file: str) -> str:
    """The text with plain line feeds."""
    return decode(read_bytes(path, file), file)


def check_name(out: Path, endings: Sequence[str], original: Path | None = None) -> None:
    """Of a file that is to be written."""
    if out.suffix.lower() not in endings or out.is_dir():
        raise refusal(str(out), "This cannot hold a set.", f"Give a file name that ends in {' or '.join(endings)}.")
    if original is not None and out.exists() and out.samefile(original):
        raise refusal(str(out), "This is the original, which is never changed.", "Name another file.")


def write_whole(path: Path, data: bytes) -> None:
    """An earlier file is replaced only by a finished one."""
    unfinished = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        unfinished.write_bytes(data)
        unfinished.replace(path)
    finally:
        unfinished.unlink(missing_ok=True)


def decode(data: bytes, file: str) -> str:
    encoding = _encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise refusal(file, "The file is not text in UTF-8 or UTF-16.", "Save it as UTF-8.", line) from None
    text = text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise refusal(file, "The file holds a NUL character.", "Save it as plain text, in UTF-8.", line)
    if not text.strip():
        raise refusal(file, "The file is empty.", "Check that it was saved.")
    return text


class VerbatimText:
    """The lines of a file that a reader has taken, to be written back with its own encoding, mark and line ends."""

    def __init__(self, data: bytes) -> None:
        self._encoding = _encoding(data)
        if self._encoding in ("utf-16", "utf-32"):
            self._encoding += "-le" if data.startswith(codecs.BOM_UTF16_LE) else "-be"
        try:
            text = data.decode(self._encoding)
        except UnicodeDecodeError:
            self._encoding = "cp1252"
            text = data.decode(self._encoding, "surrogateescape")
        body = text.lstrip("\ufeff")
        self._mark = text.removesuffix(body)
        parts = re.split(r"(\r\n|\r|\n)", body)
        self.lines, self._ends = parts[::2], [*parts[1::2], ""]

    def with_lines(self, changed: Mapping[int, Sequence[str]]) -> bytes:
        """Each of those lines, counted from 1, gives way to any number of others."""
        text = [self._mark]
        for number, (line, end) in enumerate(zip(self.lines, self._ends, strict=True), 1):
            if new := changed.get(number, [line]):
                text.append((end or self._ends[0]).join(new) + end)
        return "".join(text).encode(self._encoding, "surrogateescape")


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Unmarked UTF-16 shows by the zero half of its first character, which is ASCII in all our formats.
    if len(data) > 1 and (data[0] == 0) != (data[1] == 0):
        return "utf-16-le" if data[0] else "utf-16-be"
    return "utf-8"
