"""What there was to test a set, in the words that stand beside its verdict."""

from collections.abc import Sequence

from auditor.checks.phrases import listed
from auditor.checks.result import SetAudit
from reports.blocks import Badge, Column

SUPPORT_COLUMN = Column("Tested against")
TESTED_BY_COLUMN = Column("Tested by")
# An audit of an earlier version has None.
TESTED_AGAINST: dict[str | None, str] = {
    "data": "its own data",
    "literature": "the literature",
    "prediction": "a prediction only",
    "none": "nothing",
    None: "not recorded",
}
SUPPORT_NOTE = (
    "“The literature” is the values that others have measured, and the sets that they fitted to such values; to know "
    "only that a pair mixes tests no number. A set with no data of its own counts by its least tested pair. "
    "One that was tested against nothing, or a prediction only, can be consistent and yet far from the truth: "
    "these tables count it as unmeasured."
)
PREDICTED = "A pair of it was fitted to a prediction alone, and to no measured value."
READINGS = {
    "confirmed": "it reproduces the source's own figures",
    "stated": "the source, or the user, says what the numbers mean",
    "assumed": "it is in part our guess, or a value was looked up",
}
_WEAK: dict[str | None, str] = {"prediction": "by prediction", "none": "untested"}
_CONSISTENT: dict[str | None, str] = {
    "data": "This set is consistent with its own measured data: no check that could be made found a fault.",
    "literature": "This set is consistent with published measurements: no check that could be made found a fault.",
    "prediction": "No measured value was there to test {it}. It agrees with a prediction only, which may be wrong too.",
    "none": "Nothing was there to test {it}: no measured value and no prediction. It may be far from the truth.",
    None: "None of the checks that could be made found a fault. This older audit did not record what tested the set.",
}
_FAULTY = {
    "doubtful": "Settle the findings before relying on this set.",
    "inconsistent": "This set should not be used as printed.",
}
_TESTED: dict[str | None, str] = {
    "data": " It was tested against its own measured data.",
    "literature": " It was tested against published measurements.",
    "prediction": " No measured value was there to test {it}, only a prediction.",
    "none": " No measured value and no prediction was there to test {it}.",
    None: "",
}
# In a table, and in a sentence.
_TESTS = {
    "data": ("its own data", "its own measured data"),
    "measurements": ("measurements", "published measurements"),
    "published_sets": ("ChemSep's sets", "the sets in ChemSep's tables"),
    "prediction": ("prediction", "a prediction"),
    "miscibility": ("miscibility", "what is known of its miscibility"),
}
_ONLY_MISCIBILITY = " It is known whether the liquids mix, but that tests none of the numbers."


def tests_in_brief(tested_by: Sequence[str]) -> str:
    """That the pair mixes or splits is named only where nothing else is known of it."""
    named = [each for each in tested_by if each != "miscibility" or set(tested_by) <= {"prediction", "miscibility"}]
    return "miscibility only" if named == ["miscibility"] else ", ".join(_TESTS[k][0] for k in named) or "nothing"


def grade_of(verdict: str, support: str | None) -> str:
    """The verdict, unless it is consistent with no measurement."""
    return _WEAK[support] if is_unconfirmed(verdict, support) else verdict


def is_unconfirmed(verdict: str, support: str | None) -> bool:
    """Consistent, but with no measurement."""
    return verdict == "consistent" and support in _WEAK


def verdict_badge(verdict: str, support: str | None, *, alone: bool = False) -> Badge:
    """`alone` is for where no column or sentence beside it gives the support."""
    weak = is_unconfirmed(verdict, support)
    return Badge(verdict, weak, _WEAK[support] if weak and alone else "")


def no_fault(support: str | None) -> str:
    return "No fault was found, but no measurement confirms it." if support in _WEAK else "No fault was found."


def headline(audit: SetAudit, components: int) -> str:
    support, is_sound = audit.support, audit.verdict == "consistent"
    text = _CONSISTENT[support] if is_sound else _FAULTY[audit.verdict] + _TESTED[support]
    if support == "literature" and audit.tested_by:
        tests = listed([_TESTS[each][1] for each in audit.tested_by])
        sound = f"This set is consistent with {tests}: no check that could be made found a fault."
        text = sound if is_sound else f"{_FAULTY[audit.verdict]} It was tested against {tests}."
    elif "miscibility" in audit.tested_by:
        text += _ONLY_MISCIBILITY
    return text.format(it="this set" if components <= 2 else "at least one pair of this set")
