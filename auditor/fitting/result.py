"""What a re-fit returns. Field names are JSON keys; a field added later needs a default."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

from auditor.checks.result import JSON_SCHEMA, Audit, SetAudit
from auditor.study.description import Study
from auditor.tabulating import as_html


@dataclass(frozen=True)
class Estimate:
    """One fitted number, in the form and unit of the set."""

    i: str
    j: str
    name: str  # ij, ji or alpha; with the coefficient, as in "ij[1]" or "ij.b", where there are several
    value: float
    standard_error: float | None  # None where the data give none
    determined: bool


@dataclass(frozen=True)
class Grounds:
    """What the parameters of one pair were fitted to."""

    i: str
    j: str
    rests_on: list[str]  # of data, literature and prediction, the weightiest first; or else printed, if it was kept
    sources: list[str]


@dataclass(frozen=True)
class Fit:
    """How one new set was arrived at, or why there is none."""

    id: str
    model: str
    original: str | None  # the id of the set that it replaces
    failure: str | None  # None when a set was found
    estimates: list[Estimate]
    correlations: list[list[float | None]]  # between the estimates, in their order
    warnings: list[str]
    options: dict[str, Any]
    pairs: list[Grounds] = field(default_factory=list)
    # Where a set is kept because no one set serves all its uses: one for the use at fault, as a study file gives it.
    offered: dict[str, Any] | None = None

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)


def fit_from_dict(document: Mapping[str, Any]) -> Fit:
    estimates = [Estimate(**estimate) for estimate in document["estimates"]]
    return Fit(**{**document, "estimates": estimates, "pairs": [Grounds(**each) for each in document.get("pairs", ())]})


@dataclass(frozen=True)
class Refit:
    """The outcome of `auditor.refit`. Iterating gives the audits of the new sets."""

    study: Study | None  # the same components and data with the new sets only; None if none was found
    sets: list[SetAudit]
    fits: list[Fit]  # one for each set that was tried, found or not

    def __iter__(self) -> Iterator[SetAudit]:
        return iter(self.sets)

    def to_dict(self) -> dict[str, Any]:
        """The document that `auditor refit --json` prints."""
        fits = [fit.to_dict() for fit in self.fits]
        return {"schema": JSON_SCHEMA, "sets": [audited.to_dict() for audited in self.sets], "fits": fits}

    def _repr_html_(self) -> str:
        failed = [{"id": fit.id, "no set was found": fit.failure} for fit in self.fits if fit.failure]
        estimates = [{"id": fit.id, **asdict(each)} for fit in self.fits for each in fit.estimates]
        return Audit(self.sets)._repr_html_() + "".join(as_html(rows) for rows in (estimates, failed) if rows)
