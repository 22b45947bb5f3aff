"""What a request can ask, for the pages and the API alike."""

import json
from typing import Annotated, Literal

from fastapi import Depends, File, Form, Query, UploadFile
from pydantic import BaseModel, BeforeValidator, Field

from auditor.errors import refusal
from auditor.store.database import Database
from auditor.store.sets import StoredSet, count_without_uses, sets_numbered
from auditor.store.summaries import search_sets
from auditor.study.description import Study
from auditor.web._pair import StoredPair, stored_pair
from auditor.web._uploads import study_or_paper_from
from auditor.web.operations import Operations
from auditor.web.paper.revising import SentPaper

_TEXT = r"^[^\x00]*$"
_FILE = "a paper, study, workbook or table; again for supporting information, or for each table that it names"
_Use = Literal["", "distillation", "liquid_liquid", "dilute"]
_Optional = Annotated[float | None, BeforeValidator(lambda given: None if given == "" else given)]  # as a form sends it


class Search(BaseModel):
    q: str = Field("", max_length=200, pattern=_TEXT, description="words in a name, a source or a finding's code")
    verdict: Literal["", "consistent", "doubtful", "inconsistent"] = ""
    support: Literal["", "data", "literature", "prediction", "none"] = Field("", description="what tested the set")
    use: _Use = Field("", description="go by the verdict for this use; alone, only sets that are consistent for it")
    model: str = Field("", max_length=50, pattern=_TEXT)
    order: Literal["newest", "oldest", "verdict", "system", "model"] = "newest"
    offset: int = Field(0, ge=0, le=10**9)
    limit: int = Field(50, ge=1, le=1000)

    def page_in(self, database: Database) -> tuple[int, list[StoredSet]]:
        return search_sets(
            database, self.q, self.verdict, self.model, self.order, self.offset, self.limit, self.support, self.use
        )

    def all_in(self, database: Database) -> list[StoredSet]:
        """Each with its own verdict, as its report gives that."""
        found = search_sets(database, self.q, self.verdict, self.model, "oldest", 0, None, self.support, self.use)[1]
        return sets_numbered(database, [stored.number for stored in found]) if self.use else found

    def without_uses(self, database: Database) -> int:
        return count_without_uses(database) if self.use else 0


class _Names(BaseModel):
    a: str = Field("", max_length=300, pattern=_TEXT, description="a name, a CAS number or an InChIKey")
    b: str = Field("", max_length=300, pattern=_TEXT, description="the other compound")


class Pair(_Names):
    temperature_K: float = Field(298.15, allow_inf_nan=False)
    pressure_kPa: _Optional = Field(None, description="at which the pair boils; by default 1 atm")
    use: _Use = Field("", description="rank the sets for this use, at this temperature or pressure")

    def found_by(self, operations: Operations) -> StoredPair:
        asked = self.a.strip(), self.b.strip(), self.temperature_K, self.pressure_kPa, self.use or None
        return stored_pair(operations.database, operations.policy, *asked)


class PairSet(_Names):
    model: Literal["nrtl", "uniquac", "wilson"] = "nrtl"
    format: Literal["toml", "json", "ipd"] = "toml"
    temperature_K: _Optional = Field(None, description="with no pressure either, it is for 1 atm and 298.15 K")
    pressure_kPa: _Optional = Field(None, description="along the boiling range at this pressure")


class Answered(BaseModel):
    answers: dict[str, str | None] = Field(description="by the key of a question or a correction; null takes one back")


def _uploaded(
    file: Annotated[list[UploadFile], File(description=_FILE)],
    temperature_K: Annotated[float | None, Form(description="for sets with no temperature and no data")] = None,
    pressure_kPa: Annotated[float | None, Form(description="for sets with no data, in place of their own")] = None,
) -> Study | SentPaper:
    return study_or_paper_from(file, temperature_K, pressure_kPa)


def _sent_answers(
    answers: Annotated[str, Form(description="for a paper: a JSON object, by the keys of its questions")] = "{}",
) -> dict[str, str | None]:
    try:
        return Answered(answers=json.loads(answers)).answers
    except (ValueError, RecursionError):
        raise refusal("The answers", "They are not a JSON object of texts.", 'Write them as {"KEY": "TEXT"}.') from None


SentAnswers = Annotated[dict[str, str | None], Depends(_sent_answers)]
Searched = Annotated[Search, Query()]
AskedPair = Annotated[Pair, Query()]
AskedSet = Annotated[PairSet, Query()]
Uploaded = Annotated[Study | SentPaper, Depends(_uploaded)]
