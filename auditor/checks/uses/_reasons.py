"""Why a set fails for a use, in a few words."""

from collections.abc import Sequence

from auditor.checks import phrases as words
from auditor.checks.result import Comparison, Finding
from auditor.equilibrium.critical import Critical

_OF_CODES = {
    "false_split": "a false split",
    "missing_split": "it lacks the split",
    "unconfirmed_split": "a split that nothing confirms",
    "multiple_gaps": "more than one gap",
    "extra_double_tangent": "a gap of the wrong shape",
    "flat_gap": "a poorly defined gap",
    "poor_fit": "a poor fit to its data",
    "not_reproduced": "it does not give its authors' figures",
    "implausible_activity": "an activity coefficient that no real pair has",
    "extreme_parameter": "an extreme parameter",
    "missing_pair": "the pair is missing",
    "conflicting_parameters": "the pair is given twice",
    "not_evaluable": "it has no finite value",
    "unproved": "it could not be checked in full",
    "three_liquids": "a third liquid",
    "extra_region": "a two-liquid island",
    "unstable_tie_line": "unstable tie-lines",
    "missing_tie_line": "missing tie-lines",
    "unstable_liquid": "it splits a measured liquid",
    "azeotrope_mismatch": "a wrong azeotrope",
}


def reason_of_finding(finding: Finding, critical: Sequence[Critical]) -> str:
    """`critical` are the points at which the set's gap of that pair opens or closes."""
    reason = _OF_CODES.get(finding.code, finding.code.replace("_", " "))
    if finding.evidence.get("missing_pair"):
        return _OF_CODES["missing_pair"]
    if finding.code in ("false_split", "unconfirmed_split"):
        kelvin = finding.evidence["temperature_K"]
        for point in sorted(critical, key=lambda point: abs(point.temperature_K - kelvin)):
            if point.upper == (kelvin < point.temperature_K):
                return f"{reason} {'below' if point.upper else 'above'} {point.temperature_K:.0f} K"
    return reason


def reason_of_comparison(each: Comparison) -> str:
    miss = each.miss or 0.0
    if each.kind == "mixing":
        return _OF_CODES["missing_split"]
    if each.kind == "azeotrope":
        if each.expected is None or each.calculated is None:
            return "a false azeotrope" if each.expected is None else "it lacks the azeotrope"
        return "a misplaced azeotrope" if each.x is None else "a false second azeotrope"
    if each.kind == "excess_gibbs":
        return f"gE/RT is off by {miss:.2f}"
    if each.kind == "bubble_pressure":
        return f"the bubble pressure is off by {words.percent(miss, 2) if miss < 0.5 else words.factor(miss, 2)}"
    what = {"relative_volatility": "the relative volatility", "solubility": "the solubility", "gamma_inf": "gamma"}
    return f"{what[each.kind]}{f' of {each.solute}' if each.solute else ''} is off by {words.factor(miss, 2)}"
