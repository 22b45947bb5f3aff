"""From uploaded files to one study or paper. They lie in a folder of their own, which a study cannot look out of."""

import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path, PureWindowsPath
from tempfile import TemporaryDirectory

from starlette.datastructures import UploadFile

from auditor.errors import refusal
from auditor.formats.archive import is_archive
from auditor.formats.load import find_studies, load_as
from auditor.formats.paper_files.recognising import is_paper
from auditor.quoting import listed
from auditor.study.description import Study
from auditor.web.conditions import with_conditions
from auditor.web.paper.revising import SentPaper

_MOST_FILES = 50
_LONGEST_NAME = 200  # bytes


def study_or_paper_from(
    uploads: Sequence[UploadFile], temperature_K: float | None, pressure_kPa: float | None
) -> Study | SentPaper:
    """One study with any tables that it names, or one paper with its supporting information. Raises InputError."""
    with in_a_folder(uploads) as paths:
        found = paths if len(paths) == 1 else find_studies([paths[0].parent], lambda _path, _reason: None)
        studies = [path for path in found if not is_paper(path)]
        if not studies and any(map(is_paper, paths)):
            return _paper(paths, temperature_K, pressure_kPa)
        studies = [path for path in studies if not is_archive(path)] or studies
        # Beside a study file, ThermoML can only be the source of its data.
        studies = [path for path in studies if path.suffix.lower() != ".xml"] or studies
        if len(studies) != 1:
            names = listed([path.name for path in studies or paths])
            message = "Each of these is a study." if studies else "None of these is a study."
            raise refusal(names, message, "Send one study at a time, with the tables that it names.")
        study = load_as(studies[0], studies[0].name)
    return with_conditions(study, temperature_K, pressure_kPa)


def paper_from(uploads: Sequence[UploadFile]) -> SentPaper:
    with in_a_folder(uploads) as paths:
        return _paper(paths, None, None)


def _paper(paths: Sequence[Path], temperature_K: float | None, pressure_kPa: float | None) -> SentPaper:
    if others := [path.name for path in paths if not is_paper(path)]:
        mend = "Leave it out, or save it as PDF or DOCX."
        raise refusal(listed(others), "This cannot be read as part of a paper.", mend)
    return SentPaper({path.name: path.read_bytes() for path in paths}, temperature_K, pressure_kPa)


@contextmanager
def in_a_folder(uploads: Sequence[UploadFile]) -> Iterator[list[Path]]:
    if not 0 < len(uploads) <= _MOST_FILES:
        raise refusal(
            "The upload", f"It holds {len(uploads)} files.", f"Choose a study, and up to {_MOST_FILES - 1} tables."
        )
    with TemporaryDirectory(prefix="auditor-upload-") as folder:
        yield [_saved(upload, Path(folder)) for upload in uploads]


def _saved(upload: UploadFile, folder: Path) -> Path:
    name = PureWindowsPath(upload.filename or "").name  # without its folders, by either kind of slash
    if not name.strip(". ") or not name.isprintable() or ":" in name or len(name.encode()) > _LONGEST_NAME:
        raise refusal("The upload", "A file has no usable name.", "Choose a file, or give it a short and plain name.")
    try:
        with (folder / name).open("xb") as copy:
            shutil.copyfileobj(upload.file, copy)
    except FileExistsError:
        raise refusal(name, "Two files have this name.", "Send each once.") from None
    return folder / name
