"""What a report is made from."""

from dataclasses import dataclass
from functools import cached_property

from auditor.checks._policy import Policy
from auditor.checks._result import SetAudit
from auditor.fitting._result import Fit
from auditor.study._description import ParameterSet, Study
from auditor.study._mixture import Mixture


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
