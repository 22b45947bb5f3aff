"""What a report is made from."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from auditor.checks.case import Case
from auditor.checks.policy import CHECKS_VERSION, Policy
from auditor.checks.result import SetAudit
from auditor.fitting.result import Fit
from auditor.formats.paper_files.copies import Copies
from auditor.mixture.mixture import Mixture
from auditor.models.catalogue import MODELS
from auditor.study.description import ParameterSet, Study

NONE_FOUND = "none found"


@dataclass(frozen=True)
class ReportEntry:
    """One audited set. `study` may be cut down to that set."""

    study: Study
    audit: SetAudit
    policy: Policy
    fit: Fit | None = None  # how auditor fitted this set
    refit: "ReportEntry | None" = None  # its replacement
    failed_fit: Fit | None = None  # an attempt at one that found nothing
    beside: SetAudit | None = None  # the set with whose figures this one's share the width of the page
    evidence_has_changed: bool = False  # a curator's, since the audit

    @property
    def is_up_to_date(self) -> bool:
        """Whether the checks would find today what the audit holds, so that figures may ask them for more."""
        is_recent = bool(self.audit.uses) and self.audit.checks_version == CHECKS_VERSION
        return is_recent and not self.evidence_has_changed

    @cached_property
    def case(self) -> Case:
        """For the set's evidence and vapour pressures. Its conditions are not the audit's: those are in the uses."""
        return Case(self.study, self.parameters, self.policy)

    @property
    def narrow(self) -> bool:
        """Whether its figures should fit half of the page."""
        return self.beside is not None

    @cached_property
    def parameters(self) -> ParameterSet:
        return {parameters.id: parameters for parameters in self.study.sets}[self.audit.id]

    @cached_property
    def mixture(self) -> Mixture:
        return Mixture(self.study, self.parameters)


@dataclass(frozen=True)
class Summary:
    """As much of an audited set as a list needs. It is cheap to get for thousands."""

    number: int
    id: str
    model: str
    system: str
    title: str
    file: str
    verdict: str
    findings: Sequence[tuple[str, str, str]]  # code, severity and message, worst first
    not_checked: int
    refit: str | None = None  # the verdict of its replacement, or NONE_FOUND
    support: str | None = None
    uses: Mapping[str, tuple[str, str]] = field(default_factory=dict)  # the verdict and support of each

    @property
    def label(self) -> str:
        return MODELS[self.model].label

    @property
    def reasons(self) -> list[str]:
        return [message for _, severity, message in self.findings if severity != "note"]


@dataclass(frozen=True)
class Subjects:
    """The sets of one report. `load` gives those at some positions whole, in that order, a few at a time."""

    summaries: Sequence[Summary]
    load: Callable[[Sequence[int]], Iterable[ReportEntry]]
    policies: Mapping[str, Policy]  # by hash
    without_verdict: Sequence[Sequence[str]] = ()  # the number, id, system and file of each such set, and why
    # By title and file, the papers that are here with all their sets. Each gives its comparison with ThermoML.
    papers: Mapping[tuple[str, str], Callable[[], Copies | None]] = field(default_factory=dict)

    @property
    def are_one_paper(self) -> bool:
        studies = {(summary.title, summary.file) for summary in self.summaries}
        return len(studies) == 1 and studies <= self.papers.keys()
