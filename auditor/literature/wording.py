"""What is known of a pair, in words."""

import statistics
from collections.abc import Sequence

from auditor.literature.mixing import MixingFact
from auditor.literature.summary import ListedFact, PairSummary

CREDIT = (
    "The shipped facts are auditor's own conclusions, derived from the NIST ThermoML Archive "
    "(doi:10.18434/mds2-2422; Riccardi et al., doi:10.1002/jcc.26842) and from AqSolDB (Sorkun et al., "
    "doi:10.1038/s41597-019-0151-1). The best estimate also draws on ChemSep's tables (Kooijman and Taylor)."
)
_MIXING = {"miscible": "miscible in all proportions", "partial": "only partly miscible", None: "papers disagree"}
_STANDINGS = {
    "firm": "that is firm",
    "single": "by one source, unconfirmed",
    "predicted": "a prediction, not a measurement",
}


def mixing_in_words(summary: PairSummary | MixingFact) -> str:
    if summary.mixing is None or summary.standing is None:
        return "papers disagree whether they mix" if summary.standing else "it is not known whether they mix"
    return f"{_MIXING[summary.mixing]} ({_STANDINGS[summary.standing]})"


def span_in_words(fact: ListedFact) -> str:
    low, high = fact.temperature_K
    return f"{low:g} K" if low == high else f"{low:g} to {high:g} K"


def fact_in_words(fact: ListedFact, summary: PairSummary) -> str:
    values, first = fact.values, summary.components[0]
    if fact.kind == "mixing":
        return _MIXING[values["mixing"]]
    if fact.kind == "critical_temperature":
        return f"the gap closes near {values['temperature_K']:g} K"
    if fact.kind == "gamma_inf":
        text = f"gamma of {values['solute']} at infinite dilution is {values['gamma_inf']:.3g}"
    elif fact.kind == "solubility":
        text = f"{values['solute']} dissolves up to x = {values['x']:.3g}"
    elif fact.kind == "excess_gibbs":
        text = f"equimolar gE/RT is {values['gE_RT']:.2f}"
    elif fact.kind == "excess_enthalpy":
        text = f"equimolar hE is {values['hE_J_mol']:.0f} J/mol"
    elif fact.kind == "azeotrope":
        text = f"an azeotrope with x({first}) = {values['x']:.2f}" + ", over two liquids" * ("liquids" in values)
    else:
        text = "no azeotrope between x({}) = {:g} and {:g}".format(first, *values["x_measured"])
    return text if len(set(fact.temperature_K)) == 1 else f"{text} at {values['temperature_K']:g} K"


def estimate_in_words(summary: PairSummary) -> list[str]:
    """A heading, and an indented line for each quantity."""
    if (estimate := summary.estimate) is None:
        return []
    lines, at = ["Best estimate, with its 90 % band:"], f"at {summary.temperature_K:g} K"
    for key, text in (("gamma_inf", "gamma of {} at infinite dilution is"), ("solubility", "{} dissolves up to x =")):
        for name, each in estimate[key].items():
            band = "{:g} to {:g}".format(*each["band"])
            lines.append(f"  {at}, {text.format(name)} {each['value']:g} ({band}; {_grounds(each['sources'])})")
    if boiling := estimate["boiling"]:
        azeotropes = [
            f"an azeotrope at x({summary.components[0]}) = {each['x']:.2f} and {each['temperature_K']:g} K"
            + ", over two liquids" * (each["liquids"] > 1)
            for each in boiling["azeotropes"]
        ]
        percent = 100.0 * statistics.fmean(boiling["band_in_ln_P"][1:-1])
        lines.append(
            f"  at {boiling['pressure_kPa']:.4g} kPa it boils from {min(boiling['temperature_K']):.1f} to "
            f"{max(boiling['temperature_K']):.1f} K, with {' and '.join(azeotropes) or 'no azeotrope'} "
            f"(bubble pressure within {percent:.0f} %; {_grounds(boiling['sources'])})"
        )
    return lines


def _grounds(sources: Sequence[str]) -> str:
    more = f" and {len(sources) - 2} more" if len(sources) > 2 else ""
    return f"from {', '.join(sources[:2])}{more}" if sources else "predicted"


def prediction_in_words(summary: PairSummary) -> str:
    if (predicted := summary.prediction) is None:
        return "There is no prediction for this pair."
    values = " and ".join(f"{value:.3g} for {name}" for name, value in predicted["gamma_inf"].items())
    return (
        f"Predicted by {predicted['method']}, not measured: {_MIXING[predicted['mixing']]}; "
        f"gamma at infinite dilution is {values}."
    )
