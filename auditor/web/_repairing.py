"""A table that is sent and comes back repaired, and a set from two names. Nothing is stored."""

import base64
import threading
import time
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated, Any

from fastapi import APIRouter, Depends, File, Form, Request, Response, UploadFile
from starlette.exceptions import HTTPException

from auditor.checks.policy import Policy, with_library
from auditor.errors import refusal
from auditor.formats.editing import EDITORS
from auditor.formats.simulators.chemsep import DWSIM_NAMES
from auditor.models.catalogue import MODELS
from auditor.quoting import listed
from auditor.repairing.from_names import set_from_names
from auditor.repairing.result import Repair
from auditor.repairing.table import RepairOrder, TableRepair
from auditor.repairing.wording import tally
from auditor.store.evidence import library_in
from auditor.study.conditions import AS_FIELDS, check_asked
from auditor.web._forms import AskedSet
from auditor.web._repair_blocks import repair_blocks
from auditor.web._responses import as_json, download, page
from auditor.web._shapes import Error, RepairedTable
from auditor.web._uploads import in_a_folder
from auditor.web.operations import Operations, Served

MOST_ROWS, LONGEST_S = 2000, 600
_BYTES = "application/octet-stream"
_ON_THE_COMMAND_LINE = "Send it in parts, or run: auditor refit TABLE --out FILE."
_ERRORS: dict[int | str, dict[str, Any]] = {"4XX": {"model": Error}, "5XX": {"model": Error}}
_A_FILE: dict[str, Any] = {"response_class": Response, "responses": {200: {"content": {_BYTES: {}}}} | _ERRORS}

router = APIRouter()
_one_at_a_time = threading.Lock()  # a repair takes a whole core, which the pages share


@dataclass(frozen=True)
class _Repaired:
    file: str
    order: RepairOrder
    repair: Repair
    table: bytes


def _repaired(
    operations: Served,
    file: Annotated[list[UploadFile], File(description=f"the table; again for DWSIM's {DWSIM_NAMES}")],
    temperature_K: Annotated[float | None, Form(description="in place of the conditions of every row")] = None,
    pressure_kPa: Annotated[float | None, Form(description="likewise, along the boiling range")] = None,
) -> _Repaired:
    """Not a coroutine, so it runs in a thread and the server goes on answering."""
    check_asked(temperature_K, pressure_kPa, AS_FIELDS)
    order = RepairOrder(None, temperature_K, pressure_kPa)
    with in_a_folder(file) as paths, TemporaryDirectory(prefix="auditor-repair-") as folder:
        if len(tables := [path for path in paths if path.name != DWSIM_NAMES]) != 1:
            mend = f"Send one table at a time. Only DWSIM's {DWSIM_NAMES} goes with it."
            raise refusal(listed([path.name for path in paths]), "This is not one table.", mend)
        table = TableRepair(tables[0], tables[0].name, order, "The pressure")
        if len(table.ids) > MOST_ROWS:
            raise refusal(tables[0].name, f"It holds over {MOST_ROWS:,} sets.", _ON_THE_COMMAND_LINE)
        out = Path(folder, f"{tables[0].stem}-repaired{tables[0].suffix.lower()}")
        return _Repaired(tables[0].name, order, _in_time(table, out, _policy(operations)), out.read_bytes())


def _in_time(table: TableRepair, out: Path, policy: Policy) -> Repair:
    if not _one_at_a_time.acquire(blocking=False):
        raise HTTPException(429, "Another table is being repaired. Send this again in a minute.", {"Retry-After": "60"})
    deadline = time.monotonic() + LONGEST_S

    def step() -> None:
        if time.monotonic() > deadline:
            raise refusal(table.study.file, f"Its repair takes over {LONGEST_S} s.", _ON_THE_COMMAND_LINE)

    try:
        return table.in_this_process(out, out.name, policy, step)
    finally:
        _one_at_a_time.release()


def _policy(operations: Operations) -> Policy:
    return with_library(operations.policy, library_in(operations.database))


Repaired = Annotated[_Repaired, Depends(_repaired)]


@router.get("/repair", include_in_schema=False)
def repair_form(request: Request) -> Response:
    megabytes = request.app.state.access.most_bytes / 1e6
    return page("repair.html", "Repair a table", endings=list(EDITORS), megabytes=megabytes, most_rows=MOST_ROWS)


@router.post("/repair", include_in_schema=False)
def repair_page(done: Repaired) -> Response:
    """The page holds the file itself, as the server keeps no copy."""
    values: dict[str, Any] = {
        "done": done,
        "content": base64.b64encode(done.table).decode(),
        "tally": tally(done.repair),
    }
    return page("repaired.html", f"Repair of {done.file}", list(repair_blocks(done.repair)), **values)


@router.post("/api/repair", response_model=RepairedTable, responses=_ERRORS)
def repair_a_table(done: Repaired) -> Response:
    """What `auditor refit TABLE --out TABLE --json` prints, with the repaired table. It answers when that is done."""
    return as_json(done.repair.to_dict() | {"table": base64.b64encode(done.table).decode()})


@router.post("/api/repair/table", **_A_FILE)
def repaired_table_alone(done: Repaired) -> Response:
    """The same repair, but only the file comes back."""
    return download(done.table, f"repaired{Path(done.repair.written).suffix}", _BYTES)


@router.get("/pair/set", include_in_schema=False)
@router.get("/api/pair/set", **_A_FILE)
def set_from_two_names(operations: Served, asked: AskedSet) -> Response:
    """The file that `auditor pair A B --model NAME --out FILE` writes. Where no set is found, 422 says why."""
    check_asked(asked.temperature_K, asked.pressure_kPa, AS_FIELDS)
    names, policy = (asked.a.strip(), asked.b.strip()), replace(_policy(operations), literature=True)
    with TemporaryDirectory(prefix="auditor-pair-") as folder:
        out = Path(folder, f"{asked.model}.{asked.format}")
        result = set_from_names(names, asked.model, asked.temperature_K, asked.pressure_kPa, policy, out)
        if result.study is None:
            raise HTTPException(422, f"No {MODELS[asked.model].label} set was found. {result.fits[0].failure}")
        if (verdict := result.sets[0].verdict) != "consistent":
            raise RuntimeError(f"the set is {verdict} when its file is read again")
        return download(out.read_bytes(), out.name, _BYTES)
