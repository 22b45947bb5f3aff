"""Tells whether published activity-coefficient parameters can be trusted.

    import auditor

    for result in auditor.audit(auditor.load("study.toml")):
        print(result.id, result.verdict)

The names in `__all__` are the supported interface. Everything else is private and may change.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from auditor.version import __version__

if _TYPE_CHECKING:
    from auditor._api import (
        activities,
        audit,
        bubble_point,
        fit_pair,
        from_thermo,
        pair,
        refit,
        repair,
        stability,
        to_thermo,
        with_dataset,
    )
    from auditor.calculate.activities import Activities
    from auditor.calculate.bubble_point import Boiling
    from auditor.checks.policy import Policy
    from auditor.checks.result import Audit, Finding, SetAudit, Stability
    from auditor.errors import InputError
    from auditor.fitting.result import Refit
    from auditor.formats.load import load
    from auditor.formats.paper_files.opening import read
    from auditor.formats.policy_file import load_policy
    from auditor.formats.study_file import save
    from auditor.formats.tables.miscibility_table import load_miscibility
    from auditor.literature.summary import PairSummary
    from auditor.repairing.result import Repair
    from auditor.study.description import Study

__all__ = [
    "Activities",
    "Audit",
    "Boiling",
    "Finding",
    "InputError",
    "PairSummary",
    "Policy",
    "Refit",
    "Repair",
    "SetAudit",
    "Stability",
    "Study",
    "__version__",
    "activities",
    "audit",
    "bubble_point",
    "fit_pair",
    "from_thermo",
    "load",
    "load_miscibility",
    "load_policy",
    "pair",
    "read",
    "refit",
    "repair",
    "save",
    "stability",
    "to_thermo",
    "with_dataset",
]

# Imported on first use, so that the command line can start without the numerical libraries.
_HOMES = {
    "Activities": "auditor.calculate.activities",
    "Audit": "auditor.checks.result",
    "Boiling": "auditor.calculate.bubble_point",
    "Finding": "auditor.checks.result",
    "InputError": "auditor.errors",
    "PairSummary": "auditor.literature.summary",
    "Policy": "auditor.checks.policy",
    "Refit": "auditor.fitting.result",
    "Repair": "auditor.repairing.result",
    "SetAudit": "auditor.checks.result",
    "Stability": "auditor.checks.result",
    "Study": "auditor.study.description",
    "activities": "auditor._api",
    "audit": "auditor._api",
    "bubble_point": "auditor._api",
    "fit_pair": "auditor._api",
    "from_thermo": "auditor._api",
    "load": "auditor.formats.load",
    "load_miscibility": "auditor.formats.tables.miscibility_table",
    "load_policy": "auditor.formats.policy_file",
    "pair": "auditor._api",
    "read": "auditor.formats.paper_files.opening",
    "refit": "auditor._api",
    "repair": "auditor._api",
    "save": "auditor.formats.study_file",
    "stability": "auditor._api",
    "to_thermo": "auditor._api",
    "with_dataset": "auditor._api",
}

if not _TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'auditor' has no attribute {name!r}")
        return getattr(_import_module(_HOMES[name]), name)

    def __dir__() -> list[str]:
        return __all__
