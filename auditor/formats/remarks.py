"""What auditor writes beside a row that it fitted, and how a reader finds that again."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from auditor.checks.phrases import papers, pressure
from auditor.checks.policy import Limits
from auditor.fitting.result import Fit, Grounds
from auditor.study.description import Pair, ParameterSet

PREDICTION_ALONE = "rests on a prediction alone"
_REMARK = re.compile(r"\s*\(auditor: .*\)(?=[\s;]*$)")
_SAYS_PREDICTED = re.compile(r"rests on a prediction (?:by [^,]+ )?alone")


@dataclass(frozen=True)
class NewRow:
    pair: Pair
    remark: str


# By the id of a set, and then by the position of the pair in it.
NewRows = Mapping[str, Mapping[int, NewRow]]


def new_rows(parameters: ParameterSet, fit: Fit, limits: Limits) -> dict[int, NewRow]:
    """A pair that was kept as printed gets none."""
    grounds = {frozenset((each.i, each.j)): each for each in fit.pairs}
    rows = {}
    for position, pair in enumerate(parameters.pairs):
        own = grounds.get(frozenset((pair.i, pair.j)), Grounds(pair.i, pair.j, ["data"], []))
        if own.rests_on != ["printed"]:
            made_for = holds_for(parameters, limits)
            rows[position] = NewRow(
                pair, as_remark(f"re-fitted{made_for and f' for {made_for}'}, {grounds_in_words(own)}")
            )
    return rows


def offered_rows(offered: ParameterSet, kept: ParameterSet, limits: Limits) -> dict[int, NewRow]:
    """Those that differ from the rows that were kept."""
    remark = as_remark(f"re-fitted for {holds_for(offered, limits)}, offered in place of the row")
    return {k: NewRow(pair, remark) for k, pair in enumerate(offered.pairs) if pair != kept.pairs[k]}


def holds_for(parameters: ParameterSet, limits: Limits) -> str:
    """Empty for a set that states no conditions, as its data give them."""
    kPa, span = parameters.pressure_kPa, parameters.temperature_K
    if not (kPa or span or parameters.datasets):
        kPa, span = limits.assumed_pressure_kPa, (limits.assumed_temperature_K, limits.assumed_temperature_K)
    return " and ".join([*([pressure(kPa)] if kPa else ()), *([range_in_words(span)] if span else ())])


def range_in_words(span: tuple[float, float]) -> str:
    return " to ".join(dict.fromkeys(f"{end:g}" for end in span)) + " K"


def grounds_in_words(grounds: Grounds) -> str:
    if grounds.rests_on == ["printed"]:
        return "kept as printed"
    if grounds.rests_on == ["prediction"]:
        return PREDICTION_ALONE
    names = {"data": "the study's data", "prediction": "a prediction"}
    return "rests on " + ", then ".join(names.get(kind) or papers(grounds.sources) for kind in grounds.rests_on)


def as_remark(text: str) -> str:
    """One line of ASCII, which any encoding holds, with no semicolon, which would begin a field for DWSIM."""
    return "(auditor: " + re.sub(r"[^ -~]", "?", text).replace(";", ",") + ")"


def without_remark(comment: str) -> str:
    return _REMARK.sub("", comment)


def with_remark(comment: str, remark: str) -> str:
    """In place of an earlier one."""
    kept = without_remark(comment).rstrip()
    return f"{kept} {remark}" if kept else remark


def says_predicted(note: str | None) -> bool:
    """Whether a set's note has it that a pair was fitted to the prediction and nothing else."""
    return bool(_SAYS_PREDICTED.search(note or ""))
