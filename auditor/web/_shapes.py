"""The shapes of the API's answers, for its OpenAPI document. A test holds the real answers to them."""

from typing import Any, Literal

from pydantic import BaseModel, Field

from auditor.checks.literature.ranking import Score
from auditor.checks.result import SetAudit, Support, Use, UseName, Verdict
from auditor.errors import Problem
from auditor.literature.summary import ListedFact


class _Answer(BaseModel):
    version: Literal[1] = Field(alias="schema")


class Refused(BaseModel):
    file: str
    problems: list[Problem]


class Error(_Answer):
    error: str
    refused: list[Refused] = []


class SetInBrief(BaseModel):
    number: int
    study: int
    id: str
    file: str
    model: str
    system: str
    verdict: Verdict | None
    support: Support | None = Field(description="what there was to test it; null with no audit, or an older one")
    tested_by: list[str] = Field(description="the detail of `support`")
    use_conditions: str | None = Field(description="in a search by use: where that was judged")
    reasons: list[str] = Field(description="the codes of its findings, but for notes; in a search by use, words")
    not_checked: int | None
    replaces: int | None
    state: Literal["stored", "queued", "running", "audited", "failed"]
    error: str | None


class StudyState(_Answer):
    number: int
    title: str
    file: str
    revision: int
    current: bool
    withdrawn: bool
    done: bool = Field(description="each set has a verdict, or has failed")
    waiting: int
    sets: list[SetInBrief]
    change: Literal["new", "revised", "restored", "unchanged"] | None = Field(None, description="of an upload")


class Reading(_Answer, extra="allow"):
    tables: list[dict[str, Any]]
    questions: list[dict[str, Any]] = Field(description="those that are open, each with its `key` and any `choices`")
    answers: dict[str, str]


class SetPage(_Answer):
    total: int
    sets: list[SetInBrief]
    use: UseName | None = Field(None, description="if given, each verdict, support and reason is that for this use")
    without_uses: int | None = Field(None, description="sets that were passed over, as their audit is older than uses")


class Audits(_Answer):
    sets: list[SetAudit]


class RepairedTable(Audits):
    fits: list[dict[str, Any]]
    repair: dict[str, Any] = Field(description="the counts, and the rows that were `replaced` and `left`")
    table: str = Field(description="the repaired file, in base64")


class WithoutVerdict(BaseModel):
    number: int
    id: str
    system: str
    file: str
    has_failed: bool
    why: str


class StudyAudits(Audits):
    without_verdict: list[WithoutVerdict]


class Deletion(_Answer):
    deleted: int
    log_emptied: bool = Field(description="false while another program's read keeps the text in SQLite's log")


class Cancellation(_Answer):
    cancelled: int


class RefitInBrief(BaseModel):
    state: Literal["possible", "queued", "running", "done", "none_found", "failed", "impossible"]
    number: int | None = Field(description="of the new set")
    reason: str | None


class Refit(_Answer):
    refit: RefitInBrief


class SetDetails(Audits, Refit):
    number: int
    study: int
    source: dict[str, Any]
    parameters: dict[str, Any]
    up_to_date: bool
    history: list[dict[str, Any]]
    replaces: int | None
    replaced_by: int | None
    fit: dict[str, Any] | None


class RankedSet(SetInBrief):
    rank: int = Field(description="from 1; sets that nothing tells apart share one")
    score: Score
    use: Use | None = Field(description="with `use`: the verdict on this pair for that, under the conditions asked for")


class UnrankedSet(SetInBrief):
    why: str


class PairDetails(_Answer):
    components: list[str]
    inchikeys: list[str | None]
    temperature_K: float
    mixing: Literal["miscible", "partial"] | None
    standing: Literal["firm", "single", "predicted", "conflict"] | None
    facts: list[ListedFact]
    prediction: dict[str, Any] | None = Field(description="never a measurement")
    estimate: dict[str, Any] | None = Field(description="from all the evidence, with its uncertainty")
    notes: list[str]
    rule: str = Field(description="by which the sets are ranked")
    sets: list[RankedSet]
    unranked: list[UnrankedSet]


class Jobs(_Answer):
    audits: dict[str, int]
    refits: dict[str, int]
    oldest_job_s: float | None
    worker_seen_s: float | None = Field(description="how long ago")
    refused_files: list[dict[str, str]]
