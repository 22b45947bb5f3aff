"""Reading a paper that was sent, answered or added to, and storing what it gives. None of it runs in the event loop."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from starlette.exceptions import HTTPException

from auditor.formats.grid import Document
from auditor.formats.paper_files.supporting import article_name, front_of
from auditor.formats.papers.read import read_paper
from auditor.formats.papers.reading import PaperReading
from auditor.store.importing import Imported
from auditor.store.papers import Paper, StoredPaper, file_hash, paper_of, paper_record, paper_with
from auditor.store.records import StudyRecord
from auditor.web.conditions import with_conditions
from auditor.web.operations import Operations
from auditor.web.paper.answers import Changes, changed, check_fit, check_lengths
from auditor.web.paper.files import found_in


@dataclass(frozen=True)
class SentPaper:
    files: Mapping[str, bytes]  # by name
    temperature_K: float | None = None
    pressure_kPa: float | None = None


@dataclass(frozen=True)
class Revision:
    """A paper that has been read, and is yet to be stored."""

    paper: Paper
    reading: PaperReading
    earlier: StoredPaper | None
    contents: Mapping[str, bytes]  # of its new files, by hash

    def store(self, operations: Operations) -> Imported:
        return operations.take_in_paper(record_of(self.paper, self.reading), self.paper, self.contents, self.earlier)


def stored_paper(operations: Operations, number: int) -> StoredPaper:
    if stored := paper_of(operations.database, number):
        return stored
    operations.progress(number)  # or 404
    raise HTTPException(404, f"Study {number} was not uploaded as a paper, so no reading of it is stored.")


def current_paper(operations: Operations, number: int) -> StoredPaper:
    if not (stored := stored_paper(operations, number)).is_current:
        raise HTTPException(409, "The study is withdrawn or has a newer revision, so nothing was changed.")
    return stored


def reading_of(paper: Paper) -> PaperReading:
    return read_paper(list(paper.documents.values()), paper.answers)


def record_of(paper: Paper, reading: PaperReading) -> StudyRecord:
    study = reading.study and with_conditions(reading.study, paper.temperature_K, paper.pressure_kPa)
    return paper_record(paper, study)


def uploaded(operations: Operations, sent: SentPaper, changes: Changes) -> Revision:
    """The same files again are the same paper, and keep their answers."""
    check_lengths(changes)
    earlier = paper_with(operations.database, set(map(file_hash, sent.files.values())))
    paper, contents = (earlier.paper, {}) if earlier else _with_files(Paper({}, {}), sent)
    temperature_K = paper.temperature_K if sent.temperature_K is None else sent.temperature_K
    pressure_kPa = paper.pressure_kPa if sent.pressure_kPa is None else sent.pressure_kPa
    before = [reading_of(paper)] if changes else []
    paper = Paper(paper.documents, changed(paper.answers, changes), temperature_K, pressure_kPa)
    reading = reading_of(paper)
    check_fit(changes, *before, reading)
    return Revision(paper, reading, earlier, contents)


def answered(earlier: StoredPaper, before: PaperReading, changes: Changes) -> Revision:
    check_lengths(changes)
    paper = replace(earlier.paper, answers=changed(earlier.paper.answers, changes))
    reading = before if paper.answers == earlier.paper.answers else reading_of(paper)
    check_fit(changes, before, reading)
    return Revision(paper, reading, earlier, {})


def added_to(earlier: StoredPaper, sent: SentPaper) -> Revision:
    """The new files come last, so each table keeps its number and its answers."""
    paper, contents = _with_files(earlier.paper, sent)
    return Revision(paper, reading_of(paper), earlier, contents)


def _with_files(paper: Paper, sent: SentPaper) -> tuple[Paper, dict[str, bytes]]:
    found, contents = dict[str, Document](), {}
    for name, content in sent.files.items():
        if (digest := file_hash(content)) not in paper.documents and digest not in found:
            found[digest], contents[digest] = found_in(name, content), content
    in_order = sorted(found.items(), key=lambda each: _is_supporting(each[1]))
    return replace(paper, documents={**paper.documents, **dict(in_order)}), contents


def _is_supporting(document: Document) -> bool:
    """A browser sends files in the order of their names, and not the article first."""
    labels = [grid.label for grid in document.grids if grid.label]
    is_numbered_so = bool(labels) and all(label.upper().startswith("S") for label in labels)
    return is_numbered_so or front_of(document).says_supporting or article_name(Path(document.file)) is not None
