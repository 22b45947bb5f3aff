"""The pages. They are the report's blocks in a frame, and work without a script."""

from typing import Any
from urllib.parse import urlencode

from fastapi import APIRouter, Request, Response
from starlette.responses import RedirectResponse

from auditor.checks.result import USE_WORDS
from auditor.errors import InputError
from auditor.models.catalogue import MODELS
from auditor.store.details import is_up_to_date
from auditor.store.jobs import job_states
from auditor.store.papers import has_paper
from auditor.store.sets import StoredSet, history_of
from auditor.store.summaries import ORDERS, current_revision, header_of
from auditor.store.uses import passed_over
from auditor.study.description import Study
from auditor.web._forms import AskedPair, Searched, Uploaded
from auditor.web._pair import pair_links
from auditor.web._pair_blocks import pair_blocks
from auditor.web._responses import page
from auditor.web._tables import history_table, set_table
from auditor.web.operations import Operations, Served
from auditor.web.paper.revising import uploaded
from auditor.web.paper.words import why_no_study
from reports.blocks import Block, Paragraph, Passage
from reports.documents import overview
from reports.entry import Subjects
from reports.result import result_of
from reports.support import TESTED_AGAINST

_MOST_WATCHED = 50

router = APIRouter(include_in_schema=False)


@router.post("/studies")
def upload(operations: Served, sent: Uploaded) -> Response:
    if isinstance(sent, Study):
        return RedirectResponse(f"/studies/{operations.take_in(sent).source_id}", 303)
    revision = uploaded(operations, sent, {})
    if not revision.reading.tables:
        raise why_no_study(revision.reading)
    imported = revision.store(operations)
    return RedirectResponse(f"/studies/{imported.source_id}" + ("" if imported.sets else "/reading"), 303)


@router.get("/studies/{number}")
def study_page(operations: Served, number: int) -> Response:
    progress, database = operations.progress(number), operations.database
    has_reading, is_paper = has_paper(database, number), False
    if has_reading and not progress.sets:
        return RedirectResponse(f"/studies/{number}/reading", 303)
    if progress.waiting:
        blocks: list[Block] = [set_table("So far", progress.sets[:_MOST_WATCHED], progress.jobs)]
    else:
        subjects = operations.subjects(progress.sets)
        is_paper = subjects.are_one_paper
        if len(progress.sets) == 1 and progress.sets[0].audit_id and not (is_paper or has_reading):
            return _result_page(operations, progress.sets[0], is_whole_study=True)
        others = [stored for stored in progress.sets if stored.number in progress.jobs and stored.audit_id]
        blocks = [set_table("Sets whose latest audit failed", others, progress.jobs)] if others else []
        blocks += _overview(subjects)
    review = next((block for block in blocks if isinstance(block, Passage)), None)
    end = blocks.index(review) if review and is_paper else len(blocks)  # of a paper's one page
    current = current_revision(database, number)
    values: dict[str, Any] = {
        "progress": progress,
        "source": progress.source,
        "current": current and f"/studies/{current}",
        "has_report": not progress.waiting and any(stored.audit_id for stored in progress.sets),
        "is_paper": is_paper,
        "has_reading": has_reading,
        "questions": (header_of(database, number).get("open_questions") or []) if has_reading else [],
        "review": review and review.text,
        "continued": blocks[end + 1 :],
    }
    return page("study.html", progress.source.title, [each for each in blocks[:end] if each is not review], **values)


@router.get("/sets")
def set_list(operations: Served, search: Searched) -> Response:
    total, found = search.page_in(operations.database)
    caption = f"{search.offset + 1:,} to {search.offset + len(found):,} of {total:,}"
    caption += f", each with its verdict for {USE_WORDS[search.use]}" if search.use else ""
    table = set_table(caption, found, job_states(operations.database, "audit", [stored.number for stored in found]))
    asked, step = search.model_dump(exclude_defaults=True), search.limit
    offsets = {"Previous": max(search.offset - step, 0), "Next": search.offset + step}
    turns = {name: urlencode(asked | {"offset": k}) for name, k in offsets.items() if k != search.offset and k < total}
    values: dict[str, Any] = {
        "search": search,
        "query": urlencode(asked),
        "turns": turns,
        "models": MODELS,
        "orders": ORDERS,
        "supports": TESTED_AGAINST,
        "uses": USE_WORDS,
        "passed_over": passed_over(older) if (older := search.without_uses(operations.database)) else "",
    }
    return page("sets.html", "Stored sets", [table] if found else [], **values)


@router.get("/overview")
def overview_page(operations: Served, search: Searched) -> Response:
    blocks, query = (
        _overview(operations.subjects(search.all_in(operations.database))),
        urlencode(search.model_dump(exclude_defaults=True)),
    )
    if search.use:
        chosen = f"{search.verdict or 'consistent'} for {USE_WORDS[search.use]}"
        blocks.insert(0, Paragraph(f"These are the sets that are {chosen}. The verdicts below are their own."))
    return page("overview.html", "Overview", blocks, query=query)


@router.get("/sets/{number}")
def set_page(operations: Served, number: int) -> Response:
    return _result_page(operations, operations.set_numbered(number), is_whole_study=False)


def _result_page(operations: Operations, stored: StoredSet, is_whole_study: bool) -> Response:
    refit, jobs = operations.refit_state(stored), job_states(operations.database, "audit", [stored.number])
    is_busy = refit.is_open or any(job.state != "failed" for job in jobs.values())
    has_report = bool(stored.audit_id) and not is_busy  # a page that reloads itself should not draw
    result = result_of(operations.subjects([stored])) if has_report else None
    blocks: list[Block] = [*result.evidence] if result else [set_table("This set", [stored], jobs)]
    blocks += history_table(history_of(operations.database, stored))
    values: dict[str, Any] = {
        "result": result,
        "is_whole_study": is_whole_study,
        "refit": refit,
        "is_busy": is_busy,
        "audit_error": next((job.error for job in jobs.values()), None),
        "pairs": [] if is_busy else pair_links(operations.database, stored),
        "has_reading": has_paper(operations.database, stored.source_id),
        "is_stale": not is_up_to_date(stored, operations.policy),
    }
    return page("set.html", f"Set {stored.name}", blocks, stored=stored, **values)


@router.post("/sets/{number}/refit")
def refit(operations: Served, number: int) -> Response:
    operations.ask_for_refit(operations.set_numbered(number))
    return RedirectResponse(f"/sets/{number}", 303)


@router.get("/pair")
def pair_page(operations: Served, asked: AskedPair) -> Response:
    a, b, title = asked.a.strip(), asked.b.strip(), "What is known of a pair?"
    if not (a or b):
        return page("pair.html", title, asked=asked, problems=[])
    try:
        pair = asked.found_by(operations)
    except InputError as error:
        return page("pair.html", title, status=422, asked=asked, problems=error.problems)
    query = urlencode(asked.model_dump(exclude_none=True))
    return page("pair.html", f"{a} + {b}", list(pair_blocks(pair)), asked=asked, problems=[], query=query)


@router.get("/docs")
def api_page(request: Request) -> Response:
    """FastAPI's own loads its script from another host."""
    return page("api.html", "The JSON API", paths=request.app.openapi()["paths"])


def _overview(subjects: Subjects) -> list[Block]:
    return overview(subjects, [f"/sets/{summary.number}" for summary in subjects.summaries])
