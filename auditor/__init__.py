"""Tells whether published activity-coefficient parameters can be trusted.

    import auditor

    for result in auditor.audit(auditor.load("study.toml")):
        print(result.id, result.verdict)

The names in `__all__` are the supported interface. Everything else is private and may change.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from auditor._version import __version__

if _TYPE_CHECKING:
    from auditor._api import activities, audit, bubble_point, refit, stability
    from auditor.checks._activities import Activities
    from auditor.checks._one_bubble import Boiling
    from auditor.checks._policy import Policy
    from auditor.checks._result import Audit, Finding, SetAudit, Stability
    from auditor.fitting._result import Refit
    from auditor.formats._load import load
    from auditor.formats._miscibility_table import load_miscibility
    from auditor.formats._policy_file import load_policy
    from auditor.formats._study_file import save
    from auditor.study._description import Study
    from auditor.study._errors import InputError

__all__ = [
    "Activities",
    "Audit",
    "Boiling",
    "Finding",
    "InputError",
    "Policy",
    "Refit",
    "SetAudit",
    "Stability",
    "Study",
    "__version__",
    "activities",
    "audit",
    "bubble_point",
    "load",
    "load_miscibility",
    "load_policy",
    "refit",
    "save",
    "stability",
]

# Imported on first use, so that the command line can start without the numerical libraries.
_HOMES = {
    "Activities": "auditor.checks._activities",
    "Audit": "auditor.checks._result",
    "Boiling": "auditor.checks._one_bubble",
    "Finding": "auditor.checks._result",
    "InputError": "auditor.study._errors",
    "Policy": "auditor.checks._policy",
    "Refit": "auditor.fitting._result",
    "SetAudit": "auditor.checks._result",
    "Stability": "auditor.checks._result",
    "Study": "auditor.study._description",
    "activities": "auditor._api",
    "audit": "auditor._api",
    "bubble_point": "auditor._api",
    "load": "auditor.formats._load",
    "load_miscibility": "auditor.formats._miscibility_table",
    "load_policy": "auditor.formats._policy_file",
    "refit": "auditor._api",
    "save": "auditor.formats._study_file",
    "stability": "auditor._api",
}

if not _TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'auditor' has no attribute {name!r}")
        return getattr(_import_module(_HOMES[name]), name)

    def __dir__() -> list[str]:
        return __all__
