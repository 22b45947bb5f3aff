"""The JSON API. Its routes and keys are public, and only ever grow."""

import json
from dataclasses import asdict
from typing import Any

from fastapi import APIRouter, Response
from starlette.exceptions import HTTPException

from auditor.formats.papers.reading import as_json as reading_as_json
from auditor.formats.template import template_workbook
from auditor.store.audits import results_of
from auditor.store.details import details_of
from auditor.store.importing import Imported
from auditor.store.jobs import JobState, cancel, job_counts, job_states
from auditor.store.operating import condition_of
from auditor.store.removing import delete_study, withdraw
from auditor.store.sets import StoredSet
from auditor.store.summaries import without_verdict
from auditor.study.description import Study
from auditor.web._forms import Answered, AskedPair, Searched, SentAnswers, Uploaded
from auditor.web._responses import as_json, download
from auditor.web._shapes import (
    Cancellation,
    Deletion,
    Error,
    Jobs,
    PairDetails,
    Reading,
    Refit,
    SetDetails,
    SetPage,
    StudyAudits,
    StudyState,
)
from auditor.web.operations import Operations, Served
from auditor.web.paper.revising import answered, current_paper, reading_of, stored_paper, uploaded
from auditor.web.paper.words import why_no_study

_PDF, _TOML = "application/pdf", "application/toml"
_WORKBOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

router = APIRouter(prefix="/api", responses={"4XX": {"model": Error}, "5XX": {"model": Error}})


def _file_of(media_type: str) -> dict[str, Any]:
    return {"response_class": Response, "responses": {200: {"content": {media_type: {}}}}}


@router.post("/studies", status_code=202, response_model=StudyState)
def upload_a_study(operations: Served, sent: Uploaded, answers: SentAnswers) -> Response:
    """Store a study or a paper, and start its audit. The same again adds nothing, but restarts what was cancelled."""
    if isinstance(sent, Study):
        if answers:
            raise HTTPException(422, "Only a paper takes answers.")
        return _accepted(operations, operations.take_in(sent))
    revision = uploaded(operations, sent, answers)
    if not revision.reading.study:
        raise why_no_study(revision.reading)
    return _accepted(operations, revision.store(operations))


@router.get("/studies/{number}/reading", response_model=Reading)
def reading_of_a_paper(operations: Served, number: int) -> Response:
    """What `auditor read --json` prints for an uploaded paper, with the answers so far."""
    paper = stored_paper(operations, number).paper
    return as_json(reading_as_json(reading_of(paper)) | {"answers": dict(paper.answers)})


@router.post("/studies/{number}/answers", status_code=202, response_model=StudyState)
def answer_questions_on_a_paper(operations: Served, number: int, given: Answered) -> Response:
    """Add to its answers, read it again, and audit the result as a new revision, which has a number of its own."""
    stored = current_paper(operations, number)
    return _accepted(operations, answered(stored, reading_of(stored.paper), given.answers).store(operations))


@router.get("/studies/{number}", response_model=StudyState)
def follow_a_study(operations: Served, number: int) -> Response:
    """How far its audit is, and the verdicts so far."""
    return as_json(_state_of(operations, number))


@router.get("/studies/{number}/audit", response_model=StudyAudits)
def audits_of_a_study(operations: Served, number: int) -> Response:
    """What `auditor audit --json` prints, once the audit is done; and the sets that have no verdict."""
    sets = operations.finished_sets(number)
    results = results_of(operations.database, [stored for stored in sets if stored.audit_id])
    lacking = [each._asdict() for each in without_verdict(operations.database, sets)]
    return as_json({"sets": [json.loads(result) for result in results], "without_verdict": lacking})


@router.post("/studies/{number}/audit", status_code=202, response_model=StudyState)
def start_the_audits_of_a_study(operations: Served, number: int) -> Response:
    """Start those that were cancelled, failed, or are missing or stale. With none to do, the status is 200."""
    is_under_way = operations.start_audits(operations.progress(number).sets)
    return as_json(_state_of(operations, number), 202 if is_under_way else 200)


@router.get("/studies/{number}/report.pdf", **_file_of(_PDF))
def pdf_of_a_study(operations: Served, number: int) -> Response:
    """Its report, once the audit is done."""
    return download(operations.pdf(operations.finished_sets(number)), f"audit-of-study-{number}.pdf", _PDF)


@router.get("/studies/{number}/summary.pdf", **_file_of(_PDF))
def one_page_on_a_paper(operations: Served, number: int) -> Response:
    """The first page of its report, with the key figures."""
    return download(operations.summary_pdf(operations.finished_sets(number)), f"summary-of-study-{number}.pdf", _PDF)


@router.get("/sets", response_model=SetPage)
def search_the_sets(operations: Served, search: Searched) -> Response:
    """The current sets that match, a page at a time."""
    total, found = search.page_in(operations.database)
    jobs = job_states(operations.database, "audit", [stored.number for stored in found])
    by_use = {"use": search.use, "without_uses": search.without_uses(operations.database)} if search.use else {}
    return as_json({"total": total, "sets": [_in_brief(each, jobs.get(each.number)) for each in found]} | by_use)


@router.get("/report.pdf", **_file_of(_PDF))
def pdf_of_a_search(operations: Served, search: Searched) -> Response:
    """The report on all sets that match."""
    return download(operations.pdf(search.all_in(operations.database)), "audit.pdf", _PDF)


@router.get("/sets/{number}", response_model=SetDetails)
def show_a_set(operations: Served, number: int) -> Response:
    """What `auditor show --json` prints, with the state of its re-fit."""
    details = details_of(operations.database, operations.set_numbered(number))
    more = {"study": details.stored.source_id, "refit": asdict(operations.refit_state(details.stored))}
    return as_json(
        {"sets": [json.loads(result) for result in details.results]} | details.as_fields(operations.policy) | more
    )


@router.post("/sets/{number}/audit", status_code=202, response_model=StudyState)
def start_the_audit_of_a_set(operations: Served, number: int) -> Response:
    """As for a study, but of this set alone. It gives the state of its study."""
    stored = operations.set_numbered(number)
    is_under_way = operations.start_audits([stored])
    return as_json(_state_of(operations, stored.source_id), 202 if is_under_way else 200)


@router.post("/sets/{number}/refit", status_code=202, response_model=Refit)
def ask_for_a_refit(operations: Served, number: int) -> Response:
    """Start a re-fit with the default choices, also after a cancelled one. Follow it under the set's `refit`."""
    return as_json({"refit": asdict(operations.ask_for_refit(operations.set_numbered(number)))}, 202)


@router.get("/sets/{number}/report.pdf", **_file_of(_PDF))
def pdf_of_a_set(operations: Served, number: int) -> Response:
    """Its report, with any re-fit beside it."""
    return download(operations.pdf([operations.set_numbered(number)]), f"audit-of-set-{number}.pdf", _PDF)


@router.get("/sets/{number}/study.toml", **_file_of(_TOML))
def study_file_of_a_set(operations: Served, number: int) -> Response:
    """The set, with its components and data."""
    return download(operations.study_file(operations.set_numbered(number)), f"set-{number}.toml", _TOML)


@router.get("/pair", response_model=PairDetails)
def look_up_a_pair(operations: Served, asked: AskedPair) -> Response:
    """What `auditor pair --json` prints, with the stored sets that hold the pair, the best first."""
    pair = asked.found_by(operations)
    numbers = [one.stored.number for one in pair.ranked] + [stored.number for stored, _ in pair.unranked]
    jobs = job_states(operations.database, "audit", numbers)
    ranked = [
        _in_brief(one.stored, jobs.get(one.stored.number))
        | {"rank": one.rank, "score": asdict(one.score), "use": one.use and asdict(one.use)}
        for one in pair.ranked
    ]
    unranked = [_in_brief(stored, jobs.get(stored.number)) | {"why": why} for stored, why in pair.unranked]
    return as_json(pair.summary.to_dict() | {"rule": pair.rule, "sets": ranked, "unranked": unranked})


@router.get("/template.xlsx", **_file_of(_WORKBOOK))
def workbook_to_fill_in() -> Response:
    """A whole study, with the numbers of the worked example."""
    return download(template_workbook(), "my-study.xlsx", _WORKBOOK)


@router.get("/status", response_model=Jobs)
def count_the_jobs(operations: Served) -> Response:
    """What is queued, running and failed; for how long; and what the watched folder refused."""
    counts = {f"{kind}s": counts for kind, counts in job_counts(operations.database).items()}
    return as_json(counts | condition_of(operations.database)._asdict())


@router.post("/studies/{number}/withdraw", response_model=StudyState)
def withdraw_a_study(operations: Served, number: int) -> Response:
    """Take it and its re-fits out of lists, reports and re-checks."""
    withdraw(operations.database, operations.study_numbered(number).id)
    return as_json(_state_of(operations, number))


@router.post("/studies/{number}/restore", response_model=StudyState)
def restore_a_study(operations: Served, number: int) -> Response:
    """Undo its withdrawal."""
    operations.restore(operations.study_numbered(number))
    return as_json(_state_of(operations, number))


@router.delete("/studies/{number}", response_model=Deletion)
def delete_a_study(operations: Served, number: int) -> Response:
    """Remove it for good, with its revisions, a paper's files, its re-fits and any facts drawn from it."""
    is_erased = delete_study(operations.database, operations.study_numbered(number).id)
    return as_json({"deleted": number, "log_emptied": is_erased})


@router.post("/sets/{number}/cancel", response_model=Cancellation)
def cancel_the_work_on_a_set(operations: Served, number: int) -> Response:
    """Stop its audit or re-fit, if one is queued or running."""
    return as_json({"cancelled": cancel(operations.database, [operations.set_numbered(number).number])})


def _accepted(operations: Operations, imported: Imported) -> Response:
    state = _state_of(operations, imported.source_id)
    if not (state["current"] or all(each["verdict"] for each in state["sets"])):
        why = "withdrawn. Restore it" if state["withdrawn"] else "replaced by a newer revision. Send that"
        raise HTTPException(409, f"This is study {imported.source_id}, which was {why} to have it audited.")
    response = as_json(state | {"change": imported.change}, 202)
    response.headers["Location"] = f"/api/studies/{imported.source_id}"
    return response


def _state_of(operations: Operations, number: int) -> dict[str, Any]:
    progress = operations.progress(number)
    source = progress.source
    return {
        "number": number,
        **{key: getattr(source, key) for key in ("title", "file", "revision")},
        "current": source.is_current,
        "withdrawn": source.withdrawn_with is not None,
        "done": progress.is_done,
        "waiting": progress.waiting,
        "sets": [_in_brief(stored, progress.jobs.get(stored.number)) for stored in progress.sets],
    }


def _in_brief(stored: StoredSet, job: JobState | None) -> dict[str, Any]:
    return {
        "number": stored.number,
        "study": stored.source_id,
        "id": stored.name,
        **{key: getattr(stored, key) for key in ("file", "model", "system", "verdict", "not_checked", "replaces")},
        "support": stored.support,
        "tested_by": stored.tested_by.split(", ") if stored.tested_by else [],
        "use_conditions": stored.use_conditions,
        "reasons": stored.reasons.split("; " if stored.use_conditions else ", ") if stored.reasons else [],
        "state": job.state if job else "audited" if stored.audit_id else "stored",
        "error": job.error if job else None,
    }
